package app

import (
	"fmt"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/wayout/wayout/traces"
)

const (
	progressDelay = 700 * time.Millisecond // a short run shows no bar
	progressTick  = 100 * time.Millisecond
)

// HasWatcher reports whether standard error is a terminal. Progress goes nowhere else.
func (a *Env) HasWatcher() bool { return term.IsTerminal(int(a.Stderr.Fd())) }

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
