//go:build unix

package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// standIn puts a script named gtkwave first on the PATH, and returns the folder for temporary files.
func standIn(t *testing.T, script string) (temporary string) {
	bin, temporary := t.TempDir(), t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(bin, "gtkwave"), []byte("#!/bin/sh\n"+script), 0o777))
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	t.Setenv("TMPDIR", temporary)
	return temporary
}

func TestViewOpensGTKWaveOnTheAccess(t *testing.T) {
	testenv.NeedTools(t, "xvfb-run", "gtkwave", "vcd2fst")
	gtkwave, err := exec.LookPath("gtkwave")
	require.NoError(t, err)
	folder := t.TempDir()
	t.Chdir(folder)
	require.NoError(t, os.WriteFile("show.tcl", []byte(`
set out [open shown w]
for {set i 0} {$i < [gtkwave::getTotalNumTraces]} {incr i} {
	puts $out "[gtkwave::getTraceNameFromIndex $i] = [gtkwave::getTraceValueAtMarkerFromIndex $i]"
}
set marker [gtkwave::getMarker]
puts $out "visible [expr [gtkwave::getWindowStartTime] < $marker && $marker < [gtkwave::getWindowEndTime]]"
close $out
gtkwave::/File/Quit
`), 0o666))
	// The real GTKWave, with a script that reads the screen and quits.
	temporary := standIn(t, "exec '"+gtkwave+`' -S show.tcl "$@"`)
	out, err := exec.CommandContext(t.Context(), "xvfb-run", "-a", "-s", "-screen 0 1600x1100x24",
		"wayout", "view", "sample:hash", "--ways", "4", "--at", "150010", "--fst").CombinedOutput()
	require.NoError(t, err, "%s", out)

	shown, err := os.ReadFile("shown")
	require.NoError(t, err)
	for _, want := range []string{
		"access[63:0] = 150010\n", "state[2:0] = PICK\n", "set_index[5:0] = 52\n", "\nset 52 ", "visible 1",
	} {
		require.Contains(t, string(shown), want)
	}
	left, err := filepath.Glob(filepath.Join(temporary, "wayout*"))
	require.NoError(t, err)
	require.Empty(t, left)
}

func TestViewSaysWhatIsWrongWithGTKWave(t *testing.T) {
	program, err := exec.LookPath("wayout")
	require.NoError(t, err)
	fails := func(want string, args ...string) {
		command := exec.CommandContext(t.Context(), program, append(args, "sample:belady", "--engine", "interp")...)
		out, _ := command.CombinedOutput()
		require.Equal(t, 2, command.ProcessState.ExitCode())
		require.Contains(t, string(out), want)
	}
	t.Chdir(t.TempDir())
	t.Setenv("DISPLAY", "none")
	standIn(t, "echo chatter; echo no display >&2; exit 1")
	fails(`gtkwave failed (exit status 1): "no display"; --text`, "view")

	temporary := standIn(t, "kill -INT $PPID; exec sleep 60")
	fails("wayout: interrupted", "view")
	left, err := os.ReadDir(temporary)
	require.NoError(t, err)
	require.Empty(t, left)

	t.Setenv("PATH", t.TempDir())
	fails("needs gtkwave, which is not on the PATH: install the package gtkwave", "view")
	fails("needs vcd2fst, which is not on the PATH: install the package gtkwave", "run", "--fst", "a.fst")
}
