//go:build unix

package synth

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAnInterruptEndsAToolsChildrenToo(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, syscall.Mkfifo(filepath.Join(folder, "pipe"), 0o600))
	ctx, interrupt := context.WithCancel(t.Context())
	ended := make(chan error, 1)
	go func() {
		_, err := runTool(ctx, folder, "sh", "-c", "(sleep 10; echo survived) >pipe & wait")
		ended <- err
	}()

	// The pipe opens once the child runs, and ends once it is gone.
	pipe, err := os.Open(filepath.Join(folder, "pipe"))
	require.NoError(t, err)
	t.Cleanup(func() { _ = pipe.Close() })
	interrupt()
	said, err := io.ReadAll(pipe)
	require.NoError(t, err)
	require.Empty(t, string(said))
	require.ErrorIs(t, <-ended, context.Canceled)
}
