package cli_test

import (
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// rowsOf reads a table of answers: a trace, flags, and fields that are exact (=) or within 0.0002 (~).
func rowsOf(t *testing.T, path string) (rows [][]string) {
	table, err := os.ReadFile(path)
	require.NoError(t, err)
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		rows = append(rows, strings.Split(row, "\t"))
	}
	require.NotEmpty(t, rows)
	return rows
}

// A file with two readings must be read right, or else get a note that names the flag that settles it.
func requireRightOrNoted(t *testing.T, args []string, expected string, settledBy []string) {
	if len(settledBy) == 0 {
		requireFields(t, wayoutJSON[map[string]any](t, args...), expected)
		return
	}
	requireFields(t, wayoutJSON[map[string]any](t, slices.Concat(args, settledBy)...), expected)
	said, _ := exec.CommandContext(t.Context(), "wayout", args...).CombinedOutput() // a refusal may name it too
	if !strings.Contains(string(said), settledBy[0]) {
		requireFields(t, wayoutJSON[map[string]any](t, args...), expected)
	}
}

func TestFilesThatPeopleBring(t *testing.T) {
	for _, cells := range rowsOf(t, "testdata/brought/cases.tsv") {
		t.Run(cells[0], func(t *testing.T) {
			t.Parallel()
			args := append([]string{"run", "testdata/brought/" + cells[0]}, strings.Fields(cells[1])...)
			requireRightOrNoted(t, args, cells[2], strings.Fields(strings.TrimSuffix(cells[3], "-")))
		})
	}
}

func TestPublishedFilesWithoutTheirFlags(t *testing.T) {
	needed := map[string]string{"wild/ramulator-444.namd.zst": "--format", "wild/adaptsize-request.trace.zst": "--unit"}
	for _, cells := range rowsOf(t, testenv.Corpus(t, "answers-wild.tsv")) {
		flags := strings.Fields(cells[1])
		args := append([]string{"run", testenv.Corpus(t, cells[0]), "--engine", "golden"}, flags...)
		if at := slices.Index(args, needed[cells[0]]); at >= 0 {
			requireRightOrNoted(t, args[:at:at], cells[2], args[at:])
		} else if at := slices.Index(args, "--radix"); at >= 0 {
			requireRightOrNoted(t, args[:at], cells[2], nil)
		}
	}
	said, err := exec.CommandContext(t.Context(), "wayout", "run",
		testenv.Corpus(t, "wild/champsim-72-byte.trace.zst")).CombinedOutput()
	require.Error(t, err)
	require.Contains(t, string(said), "72 bytes long")
}

func TestPublishedAnswers(t *testing.T) {
	var rows [][]string
	for _, table := range []string{"answers.tsv", "answers-wild.tsv", "answers-more.tsv", "answers-cpu.tsv"} {
		rows = append(rows, rowsOf(t, testenv.Corpus(t, table))...)
	}
	for _, cells := range rows {
		flags := strings.Fields(cells[1])
		t.Run(cells[0]+" "+cells[1], func(t *testing.T) {
			t.Parallel()
			skipIfPolicyIsToCome(t, flags)
			name, _, _ := strings.Cut(flags[slices.Index(flags, "--policy")+1], ":")
			p, err := policy.Find(name)
			require.NoError(t, err)
			ways, err := strconv.Atoi(flags[slices.Index(flags, "--ways")+1])
			require.NoError(t, err)
			engines := []string{"golden"}
			if ways <= sets.MaxCircuitWays && p.Circuit != nil {
				engines = append(engines, "rtl")
			}
			for _, engine := range engines {
				args := slices.Concat([]string{"run", testenv.Corpus(t, cells[0]), "--engine", engine}, flags)
				result := wayoutJSON[map[string]any](t, args...)
				require.Equal(t, engine, result["engine"])
				requireFields(t, result, cells[2])
			}
		})
	}
}

// skipIfPolicyIsToCome names the policies that may be missing, so that the loss of any other fails.
func skipIfPolicyIsToCome(t *testing.T, flags []string) {
	for _, flag := range flags {
		name, _, _ := strings.Cut(flag, ":")
		if _, err := policy.Find(name); err != nil && slices.Contains([]string{"ship", "hawkeye", "mockingjay"}, name) {
			t.Skipf("there is no policy %s yet", name)
		}
	}
}

func requireFields(t *testing.T, result map[string]any, expected string) {
	for _, field := range strings.Fields(expected) {
		at := strings.IndexAny(field, "=~")
		want, err := strconv.ParseFloat(field[at+1:], 64)
		require.NoError(t, err)
		tolerance := map[byte]float64{'=': 0, '~': 0.0002}[field[at]]
		got := result[field[:at]]
		if level, name, nested := strings.Cut(field[:at], "."); nested {
			got = result[level].(map[string]any)[name]
		}
		require.InDelta(t, want, got, tolerance, "%s on %s", field[:at], result["engine"])
	}
}
