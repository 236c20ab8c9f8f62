package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/wayout/wayout/traces"
)

const (
	progressDelay = 700 * time.Millisecond // a short run shows no bar
	progressTick  = 100 * time.Millisecond
)

// showProgress draws how much of the trace has been read, on a terminal only,
// until the returned function is called.
func showProgress(trace *traces.Reader) (stop func()) {
	// Drawing is a courtesy, so its errors are ignored.
	var bar *progressbar.ProgressBar
	return keepDrawing(func() {
		read, total := trace.Progress()
		if bar == nil {
			bar = newBar(total)
		}
		_ = bar.Set64(read)
	}, func() { _ = bar.Clear() })
}

// keepDrawing calls draw again and again, on a terminal only, until stop is
// called. If it has drawn, it then calls erase.
func keepDrawing(draw, erase func()) (stop func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return func() {}
	}
	done := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait := progressDelay; ; wait = progressTick {
			select {
			case <-done:
				if wait == progressTick {
					erase()
				}
				return
			case <-time.After(wait):
				draw()
			}
		}
	})
	return func() {
		close(done)
		drawing.Wait()
	}
}

// showStatus keeps one line up to date, on a terminal only, for work that a
// bar of the trace would not measure.
func showStatus() (update func(format string, args ...any), stop func()) {
	isTerminal := term.IsTerminal(int(os.Stderr.Fd()))
	due, shown := time.Now().Add(progressDelay), false
	update = func(format string, args ...any) {
		if isTerminal && !time.Now().Before(due) {
			due, shown = time.Now().Add(progressTick), true
			showLine(fmt.Sprintf(format, args...))
		}
	}
	return update, func() {
		if shown {
			showLine("")
		}
	}
}

// showLine writes over the terminal's last line. An empty one erases it.
func showLine(line string) { fmt.Fprintf(os.Stderr, "\r%-40s\r", line) }

func newBar(total int64) *progressbar.ProgressBar {
	if total == 0 {
		total = -1 // unknown: a spinner
	} else {
		total++ // the reader runs ahead of the cache, and a full bar would stop drawing
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription("running"),
		progressbar.OptionSetWidth(30),
		progressbar.OptionShowBytes(true),
		progressbar.OptionSetSpinnerChangeInterval(0),
	)
}
