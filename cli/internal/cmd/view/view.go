// Package view is the command `wayout view`.
package view

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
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
	"github.com/wayout/wayout/waves"
	"github.com/wayout/wayout/waves/dump"
)

type options struct {
	run.Options
	at, width flagset.Count
	text      bool
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	o := options{Options: run.Options{Opener: a}}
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
		RunE: func(cmd *cobra.Command, args []string) error { return runView(a, cmd, args, &o) },
	}
	cmd.Flags().Var(&o.at, "at", "open on this `ACCESS`, counted from 1, and on its set")
	cmd.Flags().BoolVar(&o.text, "text", false, "draw the waveform as text, even if there is a screen")
	cmd.Flags().Var(&o.width, "width", "characters in a line of the text (default the terminal's, COLUMNS or 100)")
	o.AddTo(cmd)
	return cmd
}

func runView(a *app.Env, cmd *cobra.Command, args []string, o *options) error {
	args = o.Waves.FST.TakePath(args)
	vcd, asText := o.Waves.Files.VCD, o.text || !hasScreen()
	switch {
	case cmd.Flags().Changed("vcd") && !strings.HasSuffix(vcd, ".vcd"):
		return fmt.Errorf("found --vcd %q, expected a name that ends in .vcd, by which GTKWave knows the format", vcd)
	case !asText:
		if err := waves.NeedGTKWave("view without --text"); err != nil {
			return err
		}
	}
	ctx, stop := app.Interruptible()
	defer stop()
	if !signal.Ignored(syscall.SIGHUP) { // closing the terminal must not leave a dump behind
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	if vcd == "" && o.Waves.FST.Path == "" {
		folder, err := os.MkdirTemp("", "wayout-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder) //nolint:errcheck // it is only a temporary folder
		dumpTemporarily(&o.Waves, folder)
	}
	if o.at > 0 {
		// A dump must know its sets before it starts, so the trace is read twice.
		copies, err := app.UnlessInterrupted(ctx, func() (pipeCopies, error) { return copyPipes(a, args) })
		defer copies.close()
		if err != nil {
			return err
		}
		o.Opener, o.Waves.At = copies, uint64(o.at)
		findSet := func() (int, error) { return setOfAccess(ctx, a, cmd, args, o) }
		if o.Waves.SetAt, err = app.UnlessInterrupted(ctx, findSet); err != nil {
			return err
		}
	}
	o.Waves.Files.Readable = asText
	defer o.Waves.Files.Close()
	waveform, err := run.Run(ctx, a, cmd, args, &o.Options)
	switch {
	case err != nil:
		return err
	case !asText:
		return openGTKWave(ctx, a, o.Waves.Files.SaveFilePath())
	case a.JSON:
		a.Tell("there is no screen for GTKWave, and --json leaves no room for a waveform as text")
		return nil
	case !o.text:
		a.Tell("there is no screen for GTKWave (DISPLAY is not set), so the waveform is text")
	}
	return draw(ctx, a, o, waveform, cmd.Flags().Changed("vcd-accesses"))
}

func dumpTemporarily(w *run.Waves, folder string) {
	w.Temporary = true
	if w.FST.On {
		w.FST.Path = filepath.Join(folder, "wayout.fst")
	} else {
		w.Files.VCD = filepath.Join(folder, "wayout.vcd")
	}
}

func hasScreen() bool {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.Getenv("SSH_CONNECTION") == "" || os.Getenv("DISPLAY") != ""
	}
	return os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
}

func openGTKWave(ctx context.Context, a *app.Env, saveFile string) error {
	if err := a.Out.Flush(); err != nil {
		return err
	}
	err := waves.RunGTKWave(ctx, saveFile)
	switch {
	case ctx.Err() != nil:
		return app.ErrInterrupted
	case err != nil:
		return fmt.Errorf("%w; --text needs no screen", err)
	}
	return nil
}

// mostDrawnWhole is how many accesses a dump may have for all to be drawn unasked.
const mostDrawnWhole = 50

// draw draws the rows that GTKWave would show at first.
func draw(ctx context.Context, a *app.Env, o *options, w *tb.Waveform, rangeGiven bool) error {
	width := cmp.Or(int(o.width), screen.Columns(a.Stdout), screen.DefaultColumns)
	picture, set := dump.Picture(w.SaveFile, width)
	remark := " This is a part of the dump; choose another with --at or --vcd-accesses."
	if rangeGiven || o.at == 0 && w.Last < w.First+mostDrawnWhole {
		picture.From, picture.To, remark = 0, math.MaxUint64, ""
	}
	a.Printf("\nThe rows under victim_way are of %s.%s\n", set, remark)
	vcd, err := o.Waves.Files.Open()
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
