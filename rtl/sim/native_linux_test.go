package sim_test

import (
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/sim"
)

// A hardened service may not make memory executable. A process can ask for
// that rule but never drop it, so the test starts itself again.
func TestRefusedExecutableMemoryIsAnErrorAndNoPanic(t *testing.T) {
	if _, err := unix.PrctlRetInt(unix.PR_GET_MDWE, 0, 0, 0, 0); err != nil {
		t.Skip("skipped: it needs Linux 6.3")
	}
	if os.Getenv("WAYOUT_TEST_CHILD") == "" {
		again := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		again.Env = append(os.Environ(), "WAYOUT_TEST_CHILD=1")
		out, err := again.CombinedOutput()
		require.NoError(t, err, "%s", out)
		return
	}
	require.NoError(t, unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0))
	circuit, err := rtl.Build("wire", func(m *rtl.Module) { m.Output("y", m.Input("x", 1)) })
	require.NoError(t, err)
	_, err = sim.Compile(circuit, sim.Options{})
	require.ErrorIs(t, err, sim.ErrNoCompiler)
	require.ErrorContains(t, err, "refuses to make memory executable")
}
