//go:build unix

package cli_test

import (
	"bufio"
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// storedPoints returns the files of a folder's finished points.
func storedPoints(t *testing.T, folder string) map[string]os.FileInfo {
	paths, err := filepath.Glob(filepath.Join(folder, "points", "*.json"))
	require.NoError(t, err)
	points := map[string]os.FileInfo{}
	for _, path := range paths {
		points[path], err = os.Stat(path)
		require.NoError(t, err)
	}
	return points
}

// requireKept checks that no point was lost or written again.
func requireKept(t *testing.T, before, after map[string]os.FileInfo) {
	for path, file := range before {
		require.Contains(t, after, path)
		require.True(t, os.SameFile(file, after[path]), "%s was written again", path)
	}
}

func waitForPoints(t *testing.T, folder string, count int) {
	end := time.Now().Add(2 * time.Minute)
	for ; len(storedPoints(t, folder)) < count; time.Sleep(200 * time.Microsecond) {
		require.True(t, time.Now().Before(end), "the sweep stores nothing")
	}
}

func TestASweepSurvivesBeingKilled(t *testing.T) {
	kills, widths := 3, "1..2"
	if testenv.Long() {
		kills, widths = 20, "1..10"
	}
	folder := t.TempDir()
	whole, killed := filepath.Join(folder, "whole"), filepath.Join(folder, "killed")
	sweep := []string{"sweep", writeSweepTrace(t, filepath.Join(folder, "trace"), 3000),
		"-p", "lfu:fbits=" + widths, "--ways", "1..6", "--sets", "1..8", "--memory", "40MiB", "-o"}
	wayout(t, append(sweep, whole)...)
	total := len(storedPoints(t, whole))

	random := rand.New(rand.NewPCG(5, 6))
	for kills > 0 {
		before := storedPoints(t, killed)
		command := exec.CommandContext(t.Context(), "wayout", append(sweep, killed)...)
		require.NoError(t, command.Start())
		// A third strike while it starts. The others are timed by its progress, not by the
		// clock, so that on any machine they fall among its runs and writes.
		pause := 60 * time.Millisecond
		if random.IntN(3) > 0 {
			waitForPoints(t, killed, min(total, len(before)+1+random.IntN(6)))
			pause = 3 * time.Millisecond
		}
		time.Sleep(time.Duration(random.Int64N(int64(pause))))
		require.NoError(t, command.Process.Kill())
		_ = command.Wait() // it was killed
		after := storedPoints(t, killed)
		requireKept(t, before, after)
		if len(after) < total {
			kills--
		} else { // too late to count
			require.NoError(t, os.RemoveAll(killed))
		}
	}
	before := storedPoints(t, killed)
	wayout(t, append(sweep, killed)...)
	requireKept(t, before, storedPoints(t, killed))
	require.Equal(t, sweepTables(t, whole), sweepTables(t, killed))
}

func TestAFullDiskAndHalfWrittenFilesLoseNoPoint(t *testing.T) {
	whole, folder := t.TempDir(), t.TempDir()
	sweep := []string{"sweep", "sample:2dpr-1", "-p", "lru,fifo", "--ways", "1..4", "-o"}
	wayout(t, append(sweep, whole)...)
	wayout(t, append(sweep, folder, "--shard", "1/2")...)
	before := storedPoints(t, folder)
	require.Len(t, before, 4)

	// With a file size limit of 0, every write fails.
	limited := slices.Concat([]string{"-c", `ulimit -f 0; exec wayout "$@"`, "sh"}, sweep, []string{folder})
	out, err := exec.CommandContext(t.Context(), "sh", limited...).CombinedOutput()
	require.EqualError(t, err, "exit status 2")
	const message = `\nwayout: cannot write .* holds 4 of 8 points, and the same command does the rest\n$`
	require.Regexp(t, message, string(out))
	entries, err := os.ReadDir(filepath.Join(folder, "points"))
	require.NoError(t, err)
	require.Len(t, entries, 4, "no temporary file is left")

	// What a crash of a network file system can leave: a file cut short, or one of zeros.
	damage := []func([]byte) []byte{
		func(b []byte) []byte { return b[:len(b)/2] },
		func(b []byte) []byte { return make([]byte, len(b)) },
	}
	for path := range before {
		if len(damage) > 0 {
			content, err := os.ReadFile(path)
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(path, damage[0](content), 0o666))
			damage = damage[1:]
			delete(before, path)
		}
	}
	require.Contains(t, string(wayout(t, "sweep", "status", folder)), "2 of 8 points done, 6 missing")
	require.NoError(t, os.Truncate(filepath.Join(folder, "sweep.json"), 100))
	wayout(t, append(sweep, folder)...)
	requireKept(t, before, storedPoints(t, folder))
	require.Equal(t, sweepTables(t, whole), sweepTables(t, folder))
}

func TestASweepShowsTheTimeLeftAndStopsAtCtrlC(t *testing.T) {
	terminal, screen, err := pty.Open()
	require.NoError(t, err)
	defer terminal.Close() //nolint:errcheck // it is only read
	folder := t.TempDir()
	var stdout bytes.Buffer
	command := exec.CommandContext(t.Context(), "wayout", "sweep", "sample:2dpr-1", "-p", "lfu:fbits=1..32",
		"--ways", "1..64", "--sets", "1..8", "--memory", "20MiB", "--jobs", "1", "-o", folder)
	command.Stdout, command.Stderr = &stdout, screen
	require.NoError(t, command.Start())
	require.NoError(t, screen.Close())

	lines, line := bufio.NewReader(terminal), ""
	for !strings.Contains(line, "left") {
		line, err = lines.ReadString('\r')
		require.NoError(t, err)
	}
	require.Regexp(t, `^\d+ of 8192 points, \d+%, about \w+ left`, line)
	waitForPoints(t, folder, 1)
	require.NoError(t, command.Process.Signal(os.Interrupt))
	line, err = lines.ReadString('\n')
	require.NoError(t, err)
	require.EqualError(t, command.Wait(), "exit status 2")
	require.Regexp(t, `wayout: interrupted; .* holds [1-9]\d* of 8192 points`, line)
	require.Empty(t, stdout.String())
	require.NoFileExists(t, filepath.Join(folder, "results.csv"))
}
