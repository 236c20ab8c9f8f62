package traces

import (
	"cmp"
	"embed"
	"fmt"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
)

//go:embed samples/*.refs samples/*.lackey.zst
var sampleFiles embed.FS

// Sample is a built-in trace, which Open knows as "sample:" and its name.
type Sample struct{ Name, Summary string }

// Samples lists the built-in traces.
func Samples() []Sample {
	return []Sample{
		{"2dpr-1", "first reference string of the 2-DPR paper (Abbas and Hussein, 2016)"},
		{"2dpr-2", "second reference string of the 2-DPR paper"},
		{"2dpr-3", "third reference string of the 2-DPR paper"},
		{"belady", "Belady's anomaly: FIFO misses more with 4 blocks than with 3"},
		{"matmul", "a C program multiplies matrices, recorded with Valgrind"},
		{"sort", "a C program quicksorts records, recorded with Valgrind"},
		{"hash", "a C program looks up hot and cold keys in a hash table, recorded with Valgrind"},
		{"search", "a C program does binary searches, most of whose reads miss, recorded with Valgrind"},
	}
}

func openSample(name string, o Options) (*Reader, error) {
	for _, kind := range []struct{ suffix, format string }{{".refs", "refs"}, {".lackey.zst", "lackey"}} {
		if file, err := sampleFiles.Open("samples/" + name + kind.suffix); err == nil {
			o.Format = cmp.Or(o.Format, kind.format)
			return NewReader(file, "sample:"+name, o) // an embedded file needs no closing
		}
	}
	var names []string
	for _, sample := range Samples() {
		names = append(names, sample.Name)
	}
	return nil, fmt.Errorf("unknown sample %s; the samples are %s", record.Quote(name), strings.Join(names, ", "))
}
