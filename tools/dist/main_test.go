//go:build linux

package main

import (
	"debug/elf"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

func TestTheArchiveUnpacksAndRunsElsewhere(t *testing.T) {
	testenv.NeedLong(t)
	t.Chdir("../..")
	out := t.TempDir()
	require.NoError(t, buildAll([]string{"linux/" + runtime.GOARCH}, out))

	script := `sha256sum -c SHA256SUMS && tar xzf *.tar.gz && cd / &&
		"$0/wayout/wayout" run sample:2dpr-1 -p 2dpr --ways 11`
	command := exec.CommandContext(t.Context(), "sh", "-c", script, out)
	command.Dir = out
	printed, err := command.CombinedOutput()
	require.NoError(t, err, "%s", printed)
	require.Regexp(t, `on the rtl engine(?s).*hits +23 `, string(printed))

	program, err := elf.Open(filepath.Join(out, "wayout", "wayout"))
	require.NoError(t, err)
	require.Nil(t, program.Section(".interp"), "it is static")
	require.NoError(t, program.Close())
	require.FileExists(t, filepath.Join(out, "wayout", "completions", "wayout.bash"))
	require.FileExists(t, filepath.Join(out, "wayout", "docs", "labs", "lru.md"))
	require.NoFileExists(t, filepath.Join(out, "wayout", "docs", "labs", "labs.go"))
	require.FileExists(t, filepath.Join(out, "wayout", "man", "wayout.1"))
	require.FileExists(t, filepath.Join(out, "wayout", "man", "wayout-trace-gen.1"))
}
