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

// hasWatcher reports whether standard error is a terminal. Progress goes nowhere else.
func hasWatcher() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

// showProgress draws how much of the trace has been read, on a terminal only,
// until the returned function is called.
func showProgress(trace *traces.Reader) (stop func()) {
	start := time.Now()
	var bar *progressbar.ProgressBar
	var estimate traceLength
	return keepDrawing(func() {
		read, total := trace.Progress()
		if bar == nil {
			bar = newBar(total > 0)
		}
		records, elapsed := float64(trace.Records()), time.Since(start)
		text := fmt.Sprintf("%.0f records in %s", records, elapsed.Round(time.Second))
		share := estimate.shareDone(records, read, total)
		if share > 0 {
			text += fmt.Sprintf(", about %s left", time.Duration(float64(elapsed)*(1/share-1)).Round(time.Second))
		}
		bar.Describe(text)
		_ = bar.Set(int(share * barSteps)) // drawing is a courtesy, so its errors are ignored
	}, func() { _ = bar.Clear() })
}

const barSteps = 1000

// traceLength guesses how many records a file holds. A compressed one is read in
// large steps, and a step's records have all been seen only when the next begins.
type traceLength struct {
	read           int64
	recordsPerByte float64
}

func (l *traceLength) shareDone(records float64, read, total int64) float64 {
	if read > l.read && l.read > 0 {
		l.recordsPerByte = records / float64(l.read)
	}
	if l.read = read; l.recordsPerByte == 0 || total == 0 {
		return 0
	}
	return min(0.99, records/l.recordsPerByte/float64(total)) // a full bar would stop drawing
}

// keepDrawing calls draw again and again, on a terminal only, until stop is
// called. If it has drawn, it then calls erase.
func keepDrawing(draw, erase func()) (stop func()) {
	if !hasWatcher() {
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
	isTerminal := hasWatcher()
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
func showLine(line string) { fmt.Fprintf(os.Stderr, "\r%-60s\r", line) }

func newBar(sizeIsKnown bool) *progressbar.ProgressBar {
	steps := barSteps
	if !sizeIsKnown {
		steps = -1 // a spinner
	}
	return progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetWidth(15),
		progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSetSpinnerChangeInterval(0),
	)
}

// showStages draws the trace's bar while that is read, and then names each
// stage of the work, on a terminal only.
func showStages(trace *traces.Reader) (update func(stage string), stop func()) {
	if !hasWatcher() {
		return nil, func() {}
	}
	stopBar := sync.OnceFunc(showProgress(trace))
	update = func(stage string) {
		stopBar()
		showLine(stage)
	}
	return update, func() { update("") }
}

// showTimeSpent counts the seconds until the returned function is called.
func showTimeSpent(limit time.Duration) (stop func()) {
	start := time.Now()
	return keepDrawing(func() {
		showLine(fmt.Sprintf("proving: %s of at most %s", time.Since(start).Round(time.Second), limit))
	}, func() { showLine("") })
}
