package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestThePagesSayWhatTheHelpSays(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, write(folder))
	for name, want := range map[string]string{
		"wayout.1":           `\.SH EXIT STATUS\n0 if it is done`,
		"wayout-trace-gen.1": `--seed`,
		"wayout-prove.1":     `\n  same     there is a proof.*\n  differs  a trace`,
		"wayout-run.1":       `--mem-latency\\fP=N\s+cycles .* \(default 10\)`,
	} {
		page, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		require.Regexp(t, want, string(page))
	}
}
