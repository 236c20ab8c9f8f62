package cli

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"
)

// showStatus keeps one line up to date, on a terminal only, for work that a
// bar of the trace would not measure.
func showStatus() (update func(format string, args ...any), stop func()) {
	isTerminal := term.IsTerminal(int(os.Stderr.Fd()))
	show := func(line string) { fmt.Fprintf(os.Stderr, "\r%-40s\r", line) }
	due, shown := time.Now().Add(progressDelay), false
	update = func(format string, args ...any) {
		if isTerminal && !time.Now().Before(due) {
			due, shown = time.Now().Add(progressTick), true
			show(fmt.Sprintf(format, args...))
		}
	}
	return update, func() {
		if shown {
			show("")
		}
	}
}

// showWidthsProgress goes on after the trace has been read, since most of the work comes then.
func showWidthsProgress() (update func(done, planned uint64), stop func()) {
	show, stop := showStatus()
	return func(done, planned uint64) {
		if planned == 0 {
			show("reading: %d accesses", done)
		} else {
			show("trying widths: %d%%", 100*done/planned)
		}
	}, stop
}
