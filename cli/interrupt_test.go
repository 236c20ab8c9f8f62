//go:build unix

package cli_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// interrupt presses Ctrl-C on a run that dumps to a.vcd, while it waits for more input.
func interrupt(t *testing.T, folder string) (message string) {
	var stdout, stderr bytes.Buffer
	args := strings.Fields("run - --vcd a.vcd --vcd-limit 1MiB --log a.csv")
	command := exec.CommandContext(t.Context(), "wayout", args...)
	command.Dir, command.Stdout, command.Stderr = folder, &stdout, &stderr
	stdin, err := command.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, command.Start())
	// This is more than all buffers hold, so the run is under way once it is written.
	_, err = stdin.Write([]byte(strings.Repeat("r 0x1000\nw 0x2040\n", 300_000)))
	require.NoError(t, err)
	require.NoError(t, command.Process.Signal(os.Interrupt))
	require.Error(t, command.Wait())
	require.Equal(t, 2, command.ProcessState.ExitCode())
	require.Empty(t, stdout.String())
	return stderr.String()
}

func TestCtrlCLeavesADumpThatOpensAndSparesAnEarlierOne(t *testing.T) {
	folder := t.TempDir()
	require.Regexp(t, `^wayout: interrupted; the dump up to access \d+ is in a.vcd\n$`, interrupt(t, folder))
	first, err := os.ReadFile(filepath.Join(folder, "a.vcd"))
	require.NoError(t, err)
	require.Regexp(t, `interrupted here \$end\n#\d+\n$`, string(first[len(first)-100:]))

	require.NoError(t, os.WriteFile(filepath.Join(folder, "a.vcd"), []byte("earlier"), 0o666))
	require.Contains(t, interrupt(t, folder), "is in a.partial1.vcd")
	kept, err := os.ReadFile(filepath.Join(folder, "a.vcd"))
	require.NoError(t, err)
	require.Equal(t, "earlier", string(kept))

	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	for _, entry := range entries {
		require.Regexp(t, `^a\..*(vcd|gtkw|filter)$`, entry.Name(), "no partial log and no temporary file")
	}
}

func TestAClosedPipeOrAFullDiskEndsWithOneLineAndSparesEarlierOutput(t *testing.T) {
	const smallDisk = `trap "" XFSZ; ulimit -f 100; `
	for want, script := range map[string]string{
		"broken pipe":    `{ wayout run sample:hash --log - --vcd a.vcd; echo "status $?" >&2; } | head -1 >/dev/null`,
		"file too large": smallDisk + `wayout run sample:hash --vcd a.vcd >/dev/null; echo "status $?" >&2`,
	} {
		folder := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(folder, "a.vcd"), []byte("earlier"), 0o666))
		command := exec.CommandContext(t.Context(), "sh", "-c", script)
		command.Dir = folder
		out, err := command.CombinedOutput()
		require.NoError(t, err)
		require.Regexp(t, "^wayout: .*"+want+".*\nstatus 2\n$", string(out))

		entries, err := os.ReadDir(folder)
		require.NoError(t, err)
		require.Len(t, entries, 1)
		kept, err := os.ReadFile(filepath.Join(folder, "a.vcd"))
		require.NoError(t, err)
		require.Equal(t, "earlier", string(kept))
	}
}

func TestNeitherAnInputNorHalfAResultIsLeftBehind(t *testing.T) {
	script := `seq 20000 >t; wayout run - --log t <t; echo x! >>t; wayout step t --json; wc -l <t`
	command := exec.CommandContext(t.Context(), "sh", "-c", script)
	command.Dir = t.TempDir()
	out, err := command.CombinedOutput()
	require.NoError(t, err)
	require.Regexp(t, `^wayout: cannot write "t": it is also an input\nwayout: t:20001: .*\n *20001\n$`, string(out))
}
