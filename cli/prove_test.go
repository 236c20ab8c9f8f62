package cli_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/cli"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

// With this variable, the scripts' wayout is a user's program with a policy of its own.
func init() {
	if os.Getenv("WAYOUT_TEST_OWN_POLICY") == "1" {
		cli.Main(sets.Policy{Name: "almost-lru", Circuit: func(u *sets.Unit) {
			rank := u.Ranks("rank")
			rank.Touch(u.Touch(), u.Way())
			oldest := rank.Oldest("oldest")
			u.Evict(rtl.Mux(u.SetIndex().Extend(32).Is(37), oldest.Not(), oldest))
		}})
	}
}

func TestProvesJSONTraceDiffersOnItsLastAccessOnly(t *testing.T) {
	for _, c := range []struct {
		a, b      string
		flags     []string
		hasWrites bool
	}{
		{"2dpr:r=rank,fbits=2", "2dpr:r=rank,fbits=4", []string{"--ways", "4"}, false},
		{"lru-counter", "lru", []string{"--ways", "3"}, false},
		{"arc", "car", []string{"--ways", "4"}, false},
		{"drrip", "brrip", []string{"--ways", "2", "--sets", "4"}, false},
		{"nru", "bit-plru", []string{"--ways", "2"}, true},
		{"nru:period=1", "nfu:bits=1", []string{"--ways", "3", "--no-write-allocate"}, true},
	} {
		args := append([]string{"prove", c.a, c.b, "--json"}, c.flags...)
		out, err := exec.CommandContext(t.Context(), "wayout", args...).Output()
		require.EqualError(t, err, "exit status 1")
		var answer struct {
			Verdict         string
			Trace           []uint64
			Writes, Victims []int
		}
		require.NoError(t, json.Unmarshal(out, &answer))
		require.Equal(t, "differs", answer.Verdict)
		require.Equal(t, c.hasWrites, len(answer.Writes) > 0, c.a)

		text, path := "op,block\n", filepath.Join(t.TempDir(), "trace.csv")
		for i, block := range answer.Trace {
			op := map[bool]string{false: "r", true: "w"}[slices.Contains(answer.Writes, i+1)]
			text += fmt.Sprintf("%s,%d\n", op, block)
		}
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
		var ways [2][]string
		for side, spec := range []string{c.a, c.b} {
			log := wayout(t, append([]string{"run", path, "-p", spec, "--log", "-"}, c.flags...)...)
			rows, err := csv.NewReader(bytes.NewReader(log)).ReadAll()
			require.NoError(t, err)
			for _, row := range rows[1:] {
				ways[side] = append(ways[side], row[slices.Index(rows[0], "way")])
			}
		}
		last := len(answer.Trace) - 1
		require.Equal(t, ways[0][:last], ways[1][:last])
		require.NotEqual(t, ways[0][last], ways[1][last])
		victims := []string{strconv.Itoa(answer.Victims[0]), strconv.Itoa(answer.Victims[1])}
		require.Equal(t, victims, []string{ways[0][last], ways[1][last]})
	}
}

func TestCtrlCEndsAProofWithNoVerdictAndNoFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Windows cannot send Ctrl-C to one process")
	}
	var stdout, stderr bytes.Buffer
	endless := []string{"prove", "lru-counter:rbits=32", "lru", "--timeout", "1h", "-o", "a.csv"}
	command := exec.CommandContext(t.Context(), "wayout", endless...)
	command.Dir, command.Stdout, command.Stderr = t.TempDir(), &stdout, &stderr
	require.NoError(t, command.Start())
	hasFile := func() bool {
		entries, err := os.ReadDir(command.Dir)
		return err != nil || len(entries) > 0
	}
	// The temporary file shows that the command is under way.
	require.Eventually(t, hasFile, time.Minute, 10*time.Millisecond)
	require.NoError(t, command.Process.Signal(os.Interrupt))
	require.EqualError(t, command.Wait(), "exit status 2")
	require.Equal(t, []string{"", "wayout: interrupted\n"}, []string{stdout.String(), stderr.String()})
	require.False(t, hasFile())
}
