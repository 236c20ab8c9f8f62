package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/process"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/cosim"
)

// Marking runs a student's Verilog on the instructor's machine. Verilog reaches
// files and programs only through system tasks and directives, so these are
// refused first; and what is left gets a bounded time.

var (
	commentOrString = lazyPattern(`(?s)//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"`)
	beyondLogic     = lazyPattern("[$`][\\w$]*|[\"\\\\]|\\b(?:force|import|bind|defparam)\\b")
)

const tooSlow = "It did not finish within"

func isHarmless(word string) bool {
	return slices.Contains([]string{"$clog2", "$bits", "$signed", "$unsigned", "`timescale", "`default_nettype"}, word)
}

// withoutComments keeps the line numbers.
func withoutComments(verilog string) string {
	return commentOrString().ReplaceAllStringFunc(verilog, func(found string) string {
		if found[0] == '"' {
			return found
		}
		return " " + strings.Repeat("\n", strings.Count(found, "\n"))
	})
}

// screen refuses all but plain logic.
func screen(verilog string) error {
	for i, line := range strings.Split(verilog, "\n") {
		for _, word := range beyondLogic().FindAllString(line, -1) {
			if !isHarmless(word) {
				const advice = "take out system tasks, strings and macros"
				return fmt.Errorf("line %d has %s, but marking runs only plain logic: %s", i+1, clip(word, 30), advice)
			}
		}
	}
	return nil
}

// verilogUnit is a question whose answer is a replacement_unit for the cache's policy.
func verilogUnit(config sets.Config, start file, solution string) question {
	judge := func(ctx context.Context, verilog string, o Options) verdict {
		// What runs is the very text that was screened.
		verilog = withoutComments(verilog)
		if err := screen(verilog); err != nil {
			return unreadable("%v", err)
		}
		return simulate(ctx, config, file{start.name, verilog + "\n"}, o)
	}
	return question{unit: &start, solution: solution, judge: judge}
}

func simulate(ctx context.Context, config sets.Config, unit file, o Options) verdict {
	for _, program := range []string{"iverilog", "vvp"} {
		if _, err := exec.LookPath(program); err != nil {
			return verdict{Unmarked, "marking Verilog needs Icarus Verilog; install the package iverilog"}
		}
	}
	folder, err := os.MkdirTemp("", "wayout-lab-")
	if err != nil {
		return verdict{Unmarked, err.Error()}
	}
	defer os.RemoveAll(folder) //nolint:errcheck // it is only a temporary folder
	path := filepath.Join(folder, unit.name)
	if err := os.WriteFile(path, []byte(unit.text), 0o666); err != nil {
		return verdict{Unmarked, err.Error()}
	}

	timeout := cmp.Or(o.Timeout, DefaultTimeout)
	ctx, stop := context.WithTimeout(ctx, timeout)
	defer stop()
	var report cosim.Report
	if err = tryCompiling(ctx, folder, unit.name); err == nil {
		report, err = cosim.Check(ctx, config, []string{path}, cosim.Options{Simulator: "icarus", Seed: 1})
	}
	var trouble *os.PathError
	switch {
	case err != nil && ctx.Err() != nil:
		return wrong("%s %s: look for an endless loop, or an input that it drives.", tooSlow, timeout)
	case errors.As(err, &trouble):
		return verdict{Unmarked, err.Error()}
	case err != nil:
		message := strings.ReplaceAll(err.Error(), folder+string(filepath.Separator), "")
		return wrong("%s.", strings.TrimSuffix(strings.ToUpper(message[:1])+message[1:], "."))
	case report.Verdict != "pass":
		return wrong("At access %d, %s.", max(report.Accesses, 1), strings.TrimSuffix(report.Message, "?"))
	}
	return rightIf(true)
}

// tryCompiling makes sure that compiling fits in memory, which cosim does not
// limit. Other faults are left for cosim to explain.
func tryCompiling(ctx context.Context, folder, name string) error {
	for _, standard := range []string{"-g2012", "-g2005"} {
		command := confined(ctx, "iverilog", standard, "-s", "replacement_unit", "-o", "unit.vvp", name)
		command.Dir, command.Env = folder, process.TempEnv(".")
		messages, err := command.CombinedOutput()
		switch {
		case err == nil || ctx.Err() != nil:
			return ctx.Err()
		case strings.Contains(string(messages), "bad_alloc") || strings.Contains(string(messages), "out of memory"):
			return errors.New("compiling it ran out of memory")
		}
	}
	return nil
}
