package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/wayout/wayout/internal/sweep"
	"github.com/wayout/wayout/internal/words"
)

// showSweepProgress keeps one line up to date, on a terminal only, until the
// returned function is called.
func showSweepProgress(runner *sweep.Runner, points int) (stop func()) {
	start := time.Now()
	show := func(line string) { fmt.Fprintf(os.Stderr, "\r%-60s\r", line) }
	return keepDrawing(func() {
		done, share := runner.Progress()
		line := fmt.Sprintf("%d of %s, %.0f%%", done, words.Count(points, "point"), 100*share)
		if share > 0 {
			left := time.Since(start).Seconds() * (1 - share) / share
			line += fmt.Sprintf(", about %s left", time.Duration(left+1)*time.Second)
		}
		show(line)
	}, func() { show("") })
}
