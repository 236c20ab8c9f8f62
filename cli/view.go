package cli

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
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/internal/textwave"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/waves"
)

type viewFlags struct {
	runFlags
	at, width count
	text      bool
}

func (a *app) viewCommand() *cobra.Command {
	var f viewFlags
	cmd := &cobra.Command{
		Use:   "view TRACE...",
		Short: "Run a trace and open its waveform in GTKWave",
		Long: "Run a trace as `run` does, and open its waveform in GTKWave on the first eviction.\n" +
			"Where there is no screen, the waveform is drawn as text. The dump is removed\n" +
			"afterwards, unless --vcd or --fst names a file.\n\n" + traceHelp(),
		Example: `  wayout view sample:2dpr-1 -p 2dpr --ways 11
  wayout view sample:hash -p srrip --at 150000
  wayout view --refs "A B C A" -p clock --ways 2 --text
  wayout view sample:sort --fst sort.fst`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.view(cmd, args, &f) },
	}
	cmd.Flags().Var(&f.at, "at", "open on this `ACCESS`, counted from 1, and on its set")
	cmd.Flags().BoolVar(&f.text, "text", false, "draw the waveform as text, even if there is a screen")
	cmd.Flags().Var(&f.width, "width", "characters in a line of the text (default the terminal's, COLUMNS or 100)")
	f.addTo(cmd)
	return cmd
}

func (a *app) view(cmd *cobra.Command, args []string, f *viewFlags) error {
	args = f.waves.fst.takePath(args)
	asText := f.text || !hasScreen()
	switch {
	case cmd.Flags().Changed("vcd") && !strings.HasSuffix(f.waves.path, ".vcd"):
		return fmt.Errorf("found --vcd %q, expected a name that ends in .vcd, by which GTKWave knows the format", f.waves.path)
	case !asText:
		if err := needFromGTKWave("gtkwave", "view without --text"); err != nil {
			return err
		}
	}
	ctx, stop := interruptible()
	defer stop()
	if !signal.Ignored(syscall.SIGHUP) { // closing the terminal must not leave a dump behind
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	defer f.waves.cleanUp()
	f.waves.drawing = asText
	if err := f.waves.forViewer(); err != nil {
		return err
	}
	if f.at > 0 {
		again, err := unlessInterrupted(ctx, func() ([]string, error) { return a.findAccess(ctx, cmd, args, f) })
		if err != nil {
			return err
		}
		args = again
	}
	waveform, err := a.run(ctx, cmd, args, &f.runFlags)
	switch {
	case err != nil:
		return err
	case !asText:
		return a.openGTKWave(ctx, f.waves.stem()+".gtkw")
	case a.asJSON:
		tell("there is no screen for GTKWave, and --json leaves no room for a waveform as text")
		return nil
	case !f.text:
		tell("there is no screen for GTKWave (DISPLAY is not set), so the waveform is text")
	}
	return a.drawWaveform(ctx, f, waveform, cmd.Flags().Changed("vcd-accesses"))
}

func hasScreen() bool {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.Getenv("SSH_CONNECTION") == "" || os.Getenv("DISPLAY") != ""
	}
	return os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
}

// openGTKWave waits for it to close, since it reads the dump again on request.
func (a *app) openGTKWave(ctx context.Context, saveFile string) error {
	if err := a.out.Flush(); err != nil {
		return err
	}
	saveFile, err := filepath.Abs(saveFile) // or a name could be taken for a flag
	if err != nil {
		return err
	}
	out, err := exec.CommandContext(ctx, "gtkwave", saveFile).CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return errInterrupted
	case err != nil:
		return fmt.Errorf("%w; --text needs no screen", failure("gtkwave", err, out))
	}
	return nil
}

// mostDrawnWhole is how many accesses a dump may have for all to be drawn unasked.
const mostDrawnWhole = 50

// drawWaveform draws the rows that GTKWave would show at first.
func (a *app) drawWaveform(ctx context.Context, f *viewFlags, w *tb.Waveform, rangeGiven bool) error {
	picture := textwave.Picture{
		Ruler: waves.Variable{Scope: []string{"cache", "bench"}, Name: "cycle"},
		From:  w.SaveFile.From, To: w.SaveFile.To + waves.Period, Width: cmp.Or(int(f.width), screen.Columns(), screen.DefaultColumns),
	}
	remark := "This is a part of the dump; choose another with --at or --vcd-accesses."
	if rangeGiven || f.at == 0 && w.Last < w.First+mostDrawnWhole {
		picture.From, picture.To, remark = 0, math.MaxUint64, ""
	}
	for _, group := range w.SaveFile.Groups {
		if group.Closed {
			continue
		}
		// A column is a cycle, so there is no need for the clock.
		picture.Rows = append(picture.Rows, slices.DeleteFunc(slices.Clone(group.Rows), func(r waves.Row) bool { return r.Variable.Name == "clk" })...)
		if group.Title != "" {
			a.printf("\n%s\n", strings.TrimSpace(fmt.Sprintf("The rows under victim_way are of %s. %s", group.Title, remark)))
		}
	}
	vcd, err := f.waves.readBack()
	if err != nil {
		return err
	}
	defer func() { _ = vcd.Close() }() // it was only read
	// Closing the file ends the drawing.
	defer context.AfterFunc(ctx, func() { _ = vcd.Close() })()
	if err = picture.Draw(a.out, vcd); ctx.Err() != nil {
		return errInterrupted
	}
	return err
}
