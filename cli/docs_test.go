//go:build unix

package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// pages are the README and the manual. The labs have a test of their own.
func pages(t *testing.T) map[string]string {
	paths, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	texts := map[string]string{}
	for _, path := range append(paths, "../README.md") {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		texts[path] = string(text)
	}
	return texts
}

// Each page's commands run in order in an empty folder, which gets the files
// that the page shows in blocks such as "```verilog lru.v".
func TestEveryCommandInTheManualRuns(t *testing.T) {
	testenv.NeedLong(t)
	for path, text := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			for _, file := range regexp.MustCompile("(?ms)^```\\w+ (\\S+)\n(.*?)^```").FindAllStringSubmatch(text, -1) {
				require.NoError(t, os.WriteFile(filepath.Join(folder, file[1]), []byte(file[2]), 0o666))
			}
			for _, match := range regexp.MustCompile(`(?m)^    (wayout .*)$`).FindAllStringSubmatch(text, -1) {
				t.Run(match[1], func(t *testing.T) { runFromManual(t, folder, match[1]) })
			}
		})
	}
}

func runFromManual(t *testing.T, folder, line string) {
	//nolint:gocritic // the space ends a file's name
	needs := map[string][]string{".v ": {"iverilog"}, "--synth": {"yosys", "sta"}, "--fst": {"vcd2fst"}}
	for word, programs := range needs {
		if strings.Contains(line, word) {
			testenv.NeedTools(t, programs...)
		}
	}
	if strings.Contains(line, "$WAYOUT_CORPUS") {
		testenv.Corpus(t, "")
	}
	if strings.Contains(line, "--slurm") {
		line += " --dry-run" // its partition is an example; Slurm has tests of its own
	}
	command := exec.CommandContext(t.Context(), "sh", "-c", line)
	command.Dir = folder
	out, err := command.CombinedOutput()
	mayAnswerNo := strings.HasPrefix(line, "wayout prove") || strings.HasPrefix(line, "wayout check lru.v -p plru")
	if !mayAnswerNo || command.ProcessState.ExitCode() != 1 {
		require.NoError(t, err, "%s", out)
	}
}

func TestEveryLinkInTheManualLeadsSomewhere(t *testing.T) {
	texts := pages(t)
	for path, text := range texts {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(text, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			_, err := os.Stat(target)
			if assert.NoError(t, err, path) && link[2] != "" {
				heading := regexp.MustCompile(`(?mi)^#+ ` + strings.ReplaceAll(link[2], "-", `\W+`) + `\W*$`)
				assert.True(t, heading.MatchString(texts[target]), "%s links to %s#%s", path, link[1], link[2])
			}
		}
		if name := filepath.Base(path); name != "README.md" {
			assert.Contains(t, texts["../README.md"], "(docs/"+name+")")
		}
	}
}
