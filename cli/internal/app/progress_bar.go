package app

import (
	"fmt"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/wayout/wayout/traces"
)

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
			left := time.Duration(float64(elapsed) * (1/share - 1))
			text += fmt.Sprintf(", about %s left", left.Round(time.Second))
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
