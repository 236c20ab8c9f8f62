// Package examples_test builds the examples, which are modules of their own, as a user would.
package examples_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	_ "github.com/wayout/wayout/cli" // so that a change to it runs these tests again
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

const guide = "../docs/your-own-policy.md"

func read(t *testing.T, name string) string {
	content, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(content)
}

// blocks returns the guide's fenced blocks in one language.
func blocks(t *testing.T, language string) (each []string) {
	fenced := regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
	for _, match := range fenced.FindAllStringSubmatch(read(t, guide), -1) {
		each = append(each, match[1])
	}
	require.NotEmpty(t, each)
	return each
}

// build returns a folder with the example's program. It adds wayout's own
// requirements to a copy of go.mod, so it needs only modules that are already here.
func build(t *testing.T) string {
	folder := t.TempDir()
	_, requirements, _ := strings.Cut(read(t, "../go.mod"), "\nrequire")
	goMod := filepath.Join(folder, "go.mod")
	require.NoError(t, os.WriteFile(goMod, []byte(read(t, "ownpolicy/go.mod")+"require"+requirements), 0o644))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "go.sum"), []byte(read(t, "../go.sum")), 0o644))

	command := exec.CommandContext(t.Context(), "go", "build", "-modfile", goMod, "-buildvcs=false", "-o", folder, ".")
	command.Dir, command.Env = "ownpolicy", append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	out, err := command.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return folder
}

// shell runs a line as it is typed, and returns its standard output.
func shell(t *testing.T, folder, line string) string {
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), "sh", "-c", line)
	command.Dir, command.Stderr = folder, &stderr
	out, err := command.Output()
	require.NoError(t, err, "%s: %s", line, &stderr)
	return string(out)
}

func TestOwnPolicy(t *testing.T) {
	folder := build(t)

	t.Run("worked by hand", func(t *testing.T) {
		// A's F reaches 4, so C evicts B and A hits again. In one bit, A ties with B and goes.
		var results []tb.Result
		const compare = `./ownpolicy compare --refs "A A A A B C A" --ways 2 --json`
		out := shell(t, folder, compare+" -p halving:fbits=1 -p halving")
		require.NoError(t, json.Unmarshal([]byte(out), &results))
		require.Len(t, results, 2)
		row := func(i int) []any { return []any{results[i].Policy, results[i].Hits, results[i].Cost.PolicyTotal} }
		require.Equal(t, []any{"halving", uint64(4), int64(8)}, row(0))
		require.Equal(t, []any{"halving:fbits=1", uint64(3), int64(2)}, row(1))
	})
	t.Run("compared with all, unless it needs a golden model", func(t *testing.T) {
		require.Regexp(t, `\nhalving +\d+ `, shell(t, folder, "./ownpolicy compare sample:belady --ways 3"))
		const compare = "./ownpolicy compare sample:belady"
		require.Regexp(t, `\nhalving +it has no golden model`, shell(t, folder, compare+" --engine golden"))
		require.Regexp(t, `\nhalving +65 ways are past the limit`, shell(t, folder, compare+" --ways 65"))
	})
	t.Run("the guide's commands", func(t *testing.T) {
		for _, block := range blocks(t, "console") {
			line, shown, _ := strings.Cut(strings.TrimPrefix(block, "$ "), "\n")
			require.Equal(t, shown, shell(t, folder, line))
		}
		for line := range strings.Lines(strings.Join(blocks(t, "sh"), "")) {
			if strings.Contains(line, " prove ") {
				line = strings.TrimSpace(line) + "; test $? = 1" // the two differ
			}
			require.NotEmpty(t, shell(t, folder, line))
		}
		require.Contains(t, read(t, filepath.Join(folder, "halving.vcd")), "least_used")
	})
}

func TestTheGuideShowsTheExamplesCode(t *testing.T) {
	require.Equal(t, []string{read(t, "ownpolicy/halving.go"), read(t, "ownpolicy/main.go")}, blocks(t, "go"))
}

func TestTheGuideCoversTheUnit(t *testing.T) {
	text := read(t, guide)
	for method := range reflect.TypeFor[*sets.Unit]().Methods() {
		if _, inherited := reflect.TypeFor[sets.Spec]().MethodByName(method.Name); !inherited {
			require.Regexp(t, "`(u\\.)?"+method.Name+"[`(]", text, "the guide does not mention Unit.%s", method.Name)
		}
	}
}
