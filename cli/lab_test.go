package cli_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/docs/labs"
	"github.com/wayout/wayout/internal/testenv"
)

type labMarks struct {
	Score     int
	MaxScore  int `json:"max_score"`
	Questions []struct{ ID, Result, Answer string }
}

// runLabPage runs each command of a page in a folder, and returns how many there were.
func runLabPage(t *testing.T, page, dir string) int {
	lines := regexp.MustCompile(`(?m)^    wayout (.*?)\r?$`).FindAllStringSubmatch(page, -1)
	for _, line := range lines {
		words := csv.NewReader(strings.NewReader(line[1]))
		words.Comma = ' '
		args, err := words.Read()
		require.NoError(t, err)
		command := exec.CommandContext(t.Context(), "wayout", args...)
		command.Dir = dir
		if args[0] == "view" {
			command.Args = append(command.Args, "--text") // or it would wait for a window to close
		}
		out, err := command.CombinedOutput()
		var exit *exec.ExitError
		if errors.As(err, &exit) && exit.ExitCode() == 1 && regexp.MustCompile(`(?m)^(differs|FAIL):`).Match(out) {
			continue
		}
		require.NoError(t, err, "%s\n%s", line[0], out)
	}
	return len(lines)
}

func TestEveryCommandOfTheLabsRuns(t *testing.T) {
	all := wayoutJSON[[]struct{ Name string }](t, "lab", "list")
	require.Len(t, all, 6)
	for _, lab := range all {
		t.Run(lab.Name, func(t *testing.T) {
			if lab.Name == "verilog" {
				testenv.NeedTools(t, "iverilog")
			}
			if lab.Name == "counters" || lab.Name == "verilog" || lab.Name == "budget" {
				testenv.NeedLong(t)
			}
			dir := filepath.Join(t.TempDir(), "work")
			wayout(t, "lab", "start", lab.Name, "--seed", "11", "-o", dir)
			page, err := os.ReadFile(filepath.Join(dir, "README.md"))
			require.NoError(t, err)
			assert.GreaterOrEqual(t, runLabPage(t, string(page), dir), 5)

			// No command of a lab has answered a question, or spoiled a file.
			marks := wayoutJSON[map[string]any](t, "lab", "check", dir)
			assert.Equal(t, []any{0.0, []any{}}, []any{marks["score"], marks["notes"]})
		})
	}
}

func TestEveryCommandForInstructorsRuns(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "names.csv"), []byte("José Núñez\n"), 0o666))
	assert.GreaterOrEqual(t, runLabPage(t, labs.Text("README"), dir), 5)
	assert.DirExists(t, filepath.Join(dir, "week2", "jose-nunez"))
	assert.FileExists(t, filepath.Join(dir, "marks.csv"))
}

// The lab works its answers out on the golden models, but students read them off `widths`.
func TestTheCountersLabAgreesWithWidths(t *testing.T) {
	testenv.NeedLong(t)
	type point struct {
		Bits, Hits  int
		Wrap        struct{ Hits int }
		FirstChange struct{ Access int } `json:"first_change"`
	}
	type counter struct {
		Param string
		Max   int `json:"max_value"`
		Exact int `json:"exact_bits"`
		Curve []point
	}
	for _, seed := range []string{"1", "2"} {
		dir := filepath.Join(t.TempDir(), "work")
		wayout(t, "lab", "start", "counters", "--seed", seed, "-o", dir)
		widths := func(policy string, traces ...string) (f, r counter) {
			args := []string{"widths", "-p", policy, "--sets", "1", "--ways", "10"}
			for _, name := range traces {
				args = append(args, filepath.Join(dir, name))
			}
			byParam := map[string]counter{}
			for _, c := range wayoutJSON[struct{ Counters []counter }](t, args...).Counters {
				byParam[c.Param] = c
			}
			return byParam["fbits"], byParam["rbits"]
		}
		f, r := widths("2dpr", "trace.txt")
		_, both := widths("2dpr", "trace.txt", "other.txt")
		awrpF, awrpR := widths("awrp", "trace.txt")
		sheet := fmt.Sprintf("Q1: %d %d\nQ2: %d %d\nQ3: %d\nQ4: %d\nQ5: %d %d\nQ6: %d %d\nQ7: %d %d\n",
			r.Max, len(fmt.Sprintf("%b", r.Max)), r.Exact, f.Exact, r.Curve[r.Exact-2].FirstChange.Access, both.Exact,
			awrpF.Max, awrpR.Max, awrpF.Exact, awrpR.Exact, awrpF.Curve[2].Hits, awrpF.Curve[2].Wrap.Hits)
		require.NoError(t, os.WriteFile(filepath.Join(dir, "answers.txt"), []byte(sheet), 0o666))
		marks := wayoutJSON[labMarks](t, "lab", "check", dir)
		assert.Equal(t, 7, marks.Score, "seed %s: %+v", seed, marks.Questions)
		assert.Greater(t, both.Exact, r.Exact)
	}
}
