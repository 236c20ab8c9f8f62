package rtl

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
)

// mistake is an error in a circuit's description. It travels to Build as a
// panic, so that describing a circuit needs no error checks.
type mistake struct {
	where place
	what  string
}

func (m mistake) Error() string { return m.where.String() + ": " + m.what }

func fail(format string, args ...any) { failAt(here(), format, args...) }

func failAt(where place, format string, args ...any) {
	panic(mistake{where, fmt.Sprintf(format, args...)})
}

// asError also turns an ordinary panic, such as a bad index in a user's
// policy, into an error that names its line.
func asError(cause any) error {
	if m, ok := cause.(mistake); ok {
		return m
	}
	return mistake{here(), fmt.Sprint(cause)}
}

// place is a call stack, turned into a file and line only if that is needed.
type place []uintptr

func here() place {
	stack := make(place, 16)
	return stack[:runtime.Callers(2, stack)]
}

// String names the innermost line outside the parts that circuits are made of.
func (p place) String() string {
	frames := runtime.CallersFrames(p)
	for {
		frame, more := frames.Next()
		if !more || !isPart(frame.Function) {
			return fmt.Sprintf("%s:%d", filepath.Base(frame.File), frame.Line)
		}
	}
}

func isPart(function string) bool {
	const module = "github.com/wayout/wayout/"
	for _, prefix := range []string{"runtime.", module + "rtl.", module + "counters.", module + "sets."} {
		if strings.HasPrefix(function, prefix) {
			return true
		}
	}
	return false
}
