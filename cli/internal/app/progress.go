package app

import (
	"fmt"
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

// HasWatcher reports whether standard error is a terminal. Progress goes nowhere else.
func (a *Env) HasWatcher() bool { return term.IsTerminal(int(a.Stderr.Fd())) }

// ShowProgress draws how much of the trace has been read, on a terminal only,
// until the returned function is called.
func (a *Env) ShowProgress(trace *traces.Reader) (stop func()) {
	start := time.Now()
	var bar *progressbar.ProgressBar
	var estimate traceLength
	return a.KeepDrawing(func() {
		read, total := trace.Progress()
		if bar == nil {
			bar = a.newBar(total > 0)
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

// KeepDrawing calls draw again and again, on a terminal only, until stop is
// called. If it has drawn, it then calls erase.
func (a *Env) KeepDrawing(draw, erase func()) (stop func()) {
	if !a.HasWatcher() {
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

// ShowStatus keeps one line up to date, on a terminal only, for work that a
// bar of the trace would not measure.
func (a *Env) ShowStatus() (update func(format string, args ...any), stop func()) {
	isTerminal := a.HasWatcher()
	due, shown := time.Now().Add(progressDelay), false
	update = func(format string, args ...any) {
		if isTerminal && !time.Now().Before(due) {
			due, shown = time.Now().Add(progressTick), true
			a.ShowLine(fmt.Sprintf(format, args...))
		}
	}
	return update, func() {
		if shown {
			a.ShowLine("")
		}
	}
}

// ShowLine writes over the terminal's last line. An empty one erases it.
func (a *Env) ShowLine(line string) { fmt.Fprintf(a.Stderr, "\r%-60s\r", line) }

func (a *Env) newBar(sizeIsKnown bool) *progressbar.ProgressBar {
	steps := barSteps
	if !sizeIsKnown {
		steps = -1 // a spinner
	}
	return progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(a.Stderr),
		progressbar.OptionSetWidth(15),
		progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSetSpinnerChangeInterval(0),
	)
}

// ShowStages draws the trace's bar while that is read, and then names each
// stage of the work, on a terminal only.
func (a *Env) ShowStages(trace *traces.Reader) (update func(stage string), stop func()) {
	if !a.HasWatcher() {
		return nil, func() {}
	}
	stopBar := sync.OnceFunc(a.ShowProgress(trace))
	update = func(stage string) {
		stopBar()
		a.ShowLine(stage)
	}
	return update, func() { update("") }
}

// ShowTimeSpent counts the seconds until the returned function is called.
func (a *Env) ShowTimeSpent(limit time.Duration) (stop func()) {
	start := time.Now()
	return a.KeepDrawing(func() {
		a.ShowLine(fmt.Sprintf("proving: %s of at most %s", time.Since(start).Round(time.Second), limit))
	}, func() { a.ShowLine("") })
}
