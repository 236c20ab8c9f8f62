package cli_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/cli"
	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets/policy"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"wayout": func() { cli.Main() },
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Values["t"] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// refused PATTERN ARGS...: status 2, one line that matches, and no result.
			"refused": func(ts *testscript.TestScript, _ bool, args []string) {
				requireStatus(ts, 2, args[1:])
				message := ts.ReadFile("stderr")
				isOneLine := strings.Count(message, "\n") == 1
				if !isOneLine || !strings.Contains(message, args[0]) || ts.ReadFile("stdout") != "" {
					ts.Fatalf("expected only one line with %q", args[0])
				}
			},
			// needs PROGRAM...: the rest of the script needs outside programs.
			"needs": func(ts *testscript.TestScript, _ bool, programs []string) {
				testenv.NeedTools(ts.Value("t").(testing.TB), programs...)
			},
			// long: the rest of the script is slow.
			"long": func(ts *testscript.TestScript, _ bool, _ []string) {
				testenv.NeedLong(ts.Value("t").(testing.TB))
			},
			// status N ARGS...
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				want, err := strconv.Atoi(args[0])
				ts.Check(err)
				requireStatus(ts, want, args[1:])
			},
		},
	})
}

func requireStatus(ts *testscript.TestScript, want int, args []string) {
	var exit *exec.ExitError
	if err := ts.Exec("wayout", args...); !errors.As(err, &exit) || exit.ExitCode() != want {
		ts.Fatalf("expected exit status %d, got %v", want, err)
	}
}

// wayout runs the command and returns its standard output.
func wayout(t *testing.T, args ...string) []byte {
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), "wayout", args...)
	command.Stderr = &stderr
	out, err := command.Output()
	require.NoError(t, err, "wayout %s: %s", strings.Join(args, " "), &stderr)
	return out
}

func wayoutJSON[T any](t *testing.T, args ...string) (value T) {
	require.NoError(t, json.Unmarshal(wayout(t, append(args, "--json")...), &value))
	return value
}

func TestEveryPolicyRunsFromTheCommandLine(t *testing.T) {
	for _, p := range policy.All() {
		result := wayoutJSON[map[string]any](t, "run", "sample:2dpr-1", "--sets", "4", "--ways", "4", "-p", p.Name)
		require.Equal(t, p.Name, result["policy"])
		require.Equal(t, p.Circuit == nil, result["cycles"] == nil)
		if p.Circuit != nil {
			area := wayoutJSON[any](t, "area", "--sets", "4", "--ways", "4", "--line", "1", "-p", p.Name)
			require.Equal(t, area, result["cost"])
		}
	}
}
