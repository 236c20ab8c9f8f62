package cli

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"
)

// showWidthsProgress keeps one line up to date, on a terminal only. A bar of
// the trace would not do, since most of the work comes after it has been read.
func showWidthsProgress() (update func(done, planned uint64), stop func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil, func() {}
	}
	show := func(line string) { fmt.Fprintf(os.Stderr, "\r%-40s\r", line) }
	due, shown := time.Now().Add(progressDelay), false
	update = func(done, planned uint64) {
		if time.Now().Before(due) {
			return
		}
		due, shown = time.Now().Add(progressTick), true
		if planned == 0 {
			show(fmt.Sprintf("reading: %d accesses", done))
		} else {
			show(fmt.Sprintf("trying widths: %d%%", 100*done/planned))
		}
	}
	return update, func() {
		if shown {
			show("")
		}
	}
}
