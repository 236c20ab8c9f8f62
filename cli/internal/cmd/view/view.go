// Package view is the command `wayout view`.
package view

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/cmd/run"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/tb"
)

type viewFlags struct {
	run.RunFlags
	at, width flagset.Count
	text      bool
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var f viewFlags
	cmd := &cobra.Command{
		Use:   "view TRACE...",
		Short: "Run a trace and open its waveform in GTKWave",
		Long: "Run a trace as `run` does, and open its waveform in GTKWave on the first eviction.\n" +
			"Where there is no screen, the waveform is drawn as text. The dump is removed\n" +
			"afterwards, unless --vcd or --fst names a file.\n\n" + flagset.TraceHelp(),
		Example: `  wayout view sample:2dpr-1 -p 2dpr --ways 11
  wayout view sample:hash -p srrip --at 150000
  wayout view --refs "A B C A" -p clock --ways 2 --text
  wayout view sample:sort --fst sort.fst`,
		RunE: func(cmd *cobra.Command, args []string) error { return view(a, cmd, args, &f) },
	}
	cmd.Flags().Var(&f.at, "at", "open on this `ACCESS`, counted from 1, and on its set")
	cmd.Flags().BoolVar(&f.text, "text", false, "draw the waveform as text, even if there is a screen")
	cmd.Flags().Var(&f.width, "width", "characters in a line of the text (default the terminal's, COLUMNS or 100)")
	f.AddTo(cmd)
	return cmd
}

func view(a *app.Env, cmd *cobra.Command, args []string, f *viewFlags) error {
	args = f.Waves.Fst.TakePath(args)
	asText := f.text || !hasScreen()
	switch {
	case cmd.Flags().Changed("vcd") && !strings.HasSuffix(f.Waves.Path, ".vcd"):
		return fmt.Errorf("found --vcd %q, expected a name that ends in .vcd, by which GTKWave knows the format", f.Waves.Path)
	case !asText:
		if err := run.NeedFromGTKWave("gtkwave", "view without --text"); err != nil {
			return err
		}
	}
	ctx, stop := app.Interruptible()
	defer stop()
	if !signal.Ignored(syscall.SIGHUP) { // closing the terminal must not leave a dump behind
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	defer f.Waves.CleanUp()
	f.Waves.Drawing = asText
	if err := f.Waves.ForViewer(); err != nil {
		return err
	}
	if f.at > 0 {
		again, err := app.UnlessInterrupted(ctx, func() ([]string, error) { return findAccess(a, ctx, cmd, args, f) })
		if err != nil {
			return err
		}
		args = again
	}
	waveform, err := run.Run(a, ctx, cmd, args, &f.RunFlags)
	switch {
	case err != nil:
		return err
	case !asText:
		return openGTKWave(a, ctx, f.Waves.Stem()+".gtkw")
	case a.JSON:
		a.Tell("there is no screen for GTKWave, and --json leaves no room for a waveform as text")
		return nil
	case !f.text:
		a.Tell("there is no screen for GTKWave (DISPLAY is not set), so the waveform is text")
	}
	return drawWaveform(a, ctx, f, waveform, cmd.Flags().Changed("vcd-accesses"))
}

func hasScreen() bool {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.Getenv("SSH_CONNECTION") == "" || os.Getenv("DISPLAY") != ""
	}
	return os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
}

// openGTKWave waits for it to close, since it reads the dump again on request.
func openGTKWave(a *app.Env, ctx context.Context, saveFile string) error {
	if err := a.Out.Flush(); err != nil {
		return err
	}
	saveFile, err := filepath.Abs(saveFile) // or a name could be taken for a flag
	if err != nil {
		return err
	}
	out, err := exec.CommandContext(ctx, "gtkwave", saveFile).CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return app.ErrInterrupted
	case err != nil:
		return fmt.Errorf("%w; --text needs no screen", run.Failure("gtkwave", err, out))
	}
	return nil
}

// mostDrawnWhole is how many accesses a dump may have for all to be drawn unasked.
const mostDrawnWhole = 50

// drawWaveform draws the rows that GTKWave would show at first.
func drawWaveform(a *app.Env, ctx context.Context, f *viewFlags, w *tb.Waveform, rangeGiven bool) error {
	picture, set := w.Picture(cmp.Or(int(f.width), screen.Columns(), screen.DefaultColumns))
	remark := " This is a part of the dump; choose another with --at or --vcd-accesses."
	if rangeGiven || f.at == 0 && w.Last < w.First+mostDrawnWhole {
		picture.From, picture.To, remark = 0, math.MaxUint64, ""
	}
	a.Printf("\nThe rows under victim_way are of %s.%s\n", set, remark)
	vcd, err := f.Waves.ReadBack()
	if err != nil {
		return err
	}
	defer func() { _ = vcd.Close() }() // it was only read
	// Closing the file ends the drawing.
	defer context.AfterFunc(ctx, func() { _ = vcd.Close() })()
	if err = picture.Draw(a.Out, vcd); ctx.Err() != nil {
		return app.ErrInterrupted
	}
	return err
}
