//go:build linux && amd64 && !race

package cli_test

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// onProcessor runs a command as one of QEMU's processors would, and requires the status.
func onProcessor(t *testing.T, model string, status int, line string) (stdout, stderr string) {
	testenv.NeedTools(t, "qemu-x86_64")
	program, err := exec.LookPath("wayout")
	require.NoError(t, err)
	var out, messages bytes.Buffer
	args := append([]string{"-cpu", model, program}, strings.Fields(line)...)
	command := exec.CommandContext(t.Context(), "qemu-x86_64", args...)
	command.Stdout, command.Stderr = &out, &messages
	err = command.Run()
	require.Equal(t, status, command.ProcessState.ExitCode(), "%s: %v: %s", line, err, &messages)
	return out.String(), messages.String()
}

func TestAnOldProcessorInterpretsAndSaysWhy(t *testing.T) {
	const run = "run sample:2dpr-1 --ways 8 -p arc" // it counts bits, and compares ways in vectors
	native := string(wayout(t, strings.Fields(run)...))
	for model, lacks := range map[string]string{"qemu64": "SSE4.1", "Penryn": "POPCNT"} {
		out, messages := onProcessor(t, model, 0, run)
		require.Equal(t, strings.Replace(native, "rtl engine", "interp engine", 1), out)
		require.Contains(t, messages, "(its processor has no "+lacks+"), so this ran on the slower interp engine")
	}
	out, _ := onProcessor(t, "Penryn,+popcnt", 0, run)
	require.Contains(t, out, "rtl engine", "those two are all that native code needs")
}

func TestEveryCommandWorksOnAnOldProcessor(t *testing.T) {
	testenv.NeedTools(t, "iverilog")
	unit, err := os.ReadFile("internal/lab/units/lru.v")
	require.NoError(t, err)
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("lru.v", unit, 0o666))
	wayout(t, "lab", "start", "counters", "--seed", "1")
	for _, line := range []string{
		"compare sample:belady --ways 3 -p lru -p fifo",
		"widths sample:2dpr-1 --ways 4 -p 2dpr",
		"step sample:belady --ways 3 -p clock --print",
		"report sample:belady --ways 3 -p clock -o report.html",
		"sweep sample:belady --ways 2,4 -p lru,fifo",
		"prove lru lru-matrix --ways 4",
		"lab solve counters",
		"lab check counters",
	} {
		out, _ := onProcessor(t, "qemu64", 0, line)
		require.Equal(t, string(wayout(t, strings.Fields(line)...)), out, line)
	}

	onProcessor(t, "qemu64", 0, "verilog -p lru --ways 4 --sets 4 -o old")
	wayout(t, strings.Fields("verilog -p lru --ways 4 --sets 4 -o new")...)
	oldVectors, err := os.ReadFile("old/tb/vectors.txt")
	require.NoError(t, err)
	newVectors, err := os.ReadFile("new/tb/vectors.txt")
	require.NoError(t, err)
	require.Equal(t, newVectors, oldVectors)

	_, messages := onProcessor(t, "qemu64", 0, "check lru.v -p lru --ways 4 --sets 4 --addr-bits 16")
	require.Contains(t, messages, "no SSE4.1")
	// Only a long counterexample is replayed on native code.
	out, _ := onProcessor(t, "qemu64", 1, "prove lru-counter:rbits=11,overflow=wrap lru --ways 2 --timeout 10m --json")
	require.Contains(t, out, `"verdict": "differs"`)
}
