package cosim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/wayout/wayout/internal/process"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/verilog"
	"github.com/wayout/wayout/sets"
)

// compile builds the bench around the user's files, in folder.
func compile(ctx context.Context, c sets.Config, files []string, folder string, o Options) (*simulator, error) {
	name, err := chooseSimulator(o.Simulator)
	if err != nil {
		return nil, err
	}
	patience := cmp.Or(o.Patience, 30*time.Second)
	s := &simulator{name: name, folder: folder, patience: patience}
	sources, err := s.sourceArguments(files)
	if err != nil {
		return nil, err
	}
	bench := filepath.Join(folder, "wayout_check.v")
	if err := s.writeBench(c, bench); err != nil {
		return nil, err
	}
	build := s.compileIcarus
	if name == "verilator" {
		build, patience = s.compileVerilator, 10*patience // it has C++ to compile
	}
	const hint = "look for an endless generate loop, function or macro"
	tooLong := fmt.Errorf("the Verilog had not compiled after %s; %s", patience, hint)
	compiling, stop := context.WithTimeoutCause(ctx, patience, tooLong)
	defer stop()
	err = build(compiling, bench, sources)
	return s, cmp.Or(context.Cause(compiling), err)
}

func chooseSimulator(name string) (string, error) {
	installed := func(program string) bool {
		_, err := exec.LookPath(program)
		return err == nil
	}
	switch {
	case (name == "" || name == "icarus") && installed("iverilog"):
		return "icarus", nil
	case (name == "" || name == "verilator") && installed("verilator"):
		return "verilator", nil
	case name == "" || name == "icarus":
		return "", errors.New("checking needs Icarus Verilog; install the package iverilog")
	case name == "verilator":
		//nolint:staticcheck // it starts with a name
		return "", errors.New("Verilator is not installed; install the package verilator")
	}
	return "", fmt.Errorf("found the simulator %q, expected icarus or verilator", name)
}

// writeBench writes the judge and our cache, under names that the user's files
// will not have, but without our unit.
func (s *simulator) writeBench(c sets.Config, path string) error {
	circuit, err := sets.CacheCircuit(c)
	if err != nil {
		return err
	}
	for i := range circuit.Modules {
		if module := &circuit.Modules[i]; module.Type == "replacement_unit" {
			s.ports = append([]port{{Name: "clk", Width: 1}}, portsOf(circuit, i)...)
		} else {
			module.Type = "wayout_" + module.Type
		}
	}
	wired := map[string]bool{}
	for _, name := range strings.Fields("rst req_valid req_write req_addr req_ready mem_valid mem_ready") {
		wired[name] = true
	}
	text, err := fillIn("check.v", map[string]any{
		"Ports": portsOf(circuit, 0), "Wired": wired, "UnitPorts": s.ports, "Patience": maxSearchCycles, "Sets": c.Sets,
		"AddrBits": c.AddressBits(), "WayBits": s.ports[len(s.ports)-1].Width,
	})
	if err != nil {
		return err
	}
	for _, file := range verilog.Files(circuit, verilog.Options{}) {
		if strings.HasPrefix(file.Name, "wayout_") {
			text = append(text, file.Text...)
		}
	}
	return os.WriteFile(path, text, 0o666)
}

func (s *simulator) runCompiler(ctx context.Context, program string, arguments []string) (messages string, err error) {
	command := process.Command(ctx, program, arguments...)
	command.Env = process.TempEnv(s.folder)
	out, err := command.CombinedOutput()
	return s.inUsersNames(string(out)), err
}

func (s *simulator) compileIcarus(ctx context.Context, bench string, sources []string) error {
	program := filepath.Join(s.folder, "check.vvp")
	build := func(standard, top string, sources ...string) (string, error) {
		arguments := append([]string{standard, "-s", top, "-o", program}, sources...)
		return s.runCompiler(ctx, "iverilog", arguments)
	}
	// The unit alone first, so that a fault is reported in the user's own terms.
	// Plain Verilog may use SystemVerilog's keywords as names.
	standard := "-g2012"
	if messages, err := build(standard, "replacement_unit", sources...); err != nil {
		standard = "-g2005"
		if _, err := build(standard, "replacement_unit", sources...); err != nil {
			return compileError(messages)
		}
	}
	compiled, err := os.ReadFile(program)
	if err != nil {
		return err
	}
	if err := s.comparePorts(icarusPorts(string(compiled))); err != nil {
		return err
	}
	includes := slices.IndexFunc(sources, func(s string) bool { return !strings.HasPrefix(s, "-I") })
	// The bench goes first, so that files with no timescale take its one.
	messages, err := build(standard, "wayout_check", slices.Insert(sources, includes, bench)...)
	if err != nil {
		return compileError(messages)
	}
	drivenInput := regexp.MustCompile(`wayout_check.v:\d+: warning: input port (\w+) is coerced`)
	if m := drivenInput.FindStringSubmatch(messages); m != nil {
		return fmt.Errorf("replacement_unit drives %s, which is an input", m[1])
	}
	s.command = []string{"vvp", "-n", program}
	return nil
}

// icarusPorts reads the top module's ports from a compiled program, where they come first.
func icarusPorts(program string) (ports []port) {
	_, program, _ = strings.Cut(program, `.scope module, "replacement_unit" "replacement_unit"`)
	program, _, _ = strings.Cut(program, ".scope ")
	for _, m := range regexp.MustCompile(`\.port_info \d+ /(\w+) (\d+) "(.*)";`).FindAllStringSubmatch(program, -1) {
		p := port{Name: m[3], Output: m[1] != "INPUT"}
		_, _ = fmt.Sscan(m[2], &p.Width) // the pattern allows only digits
		ports = append(ports, p)
	}
	return ports
}

func (s *simulator) compileVerilator(ctx context.Context, bench string, sources []string) error {
	build := filepath.Join(s.folder, "build")
	arguments := append([]string{
		"--binary", "--timing", "--trace", "-j", "0", "-Wno-fatal", "--x-assign", "unique", "--x-initial", "unique",
		"--top-module", "wayout_check", "--Mdir", build, "-o", "check",
		// Keep real paths from make: those of included files, and that of the folder, which may be behind a link.
		"--no-MMD", "-MAKEFLAGS", "CURDIR=. OPT_FAST=-O0 OPT_GLOBAL=-O0", bench,
	}, sources...)
	out, err := s.runCompiler(ctx, "verilator", arguments)

	// Verilator names the ports that differ, and the bench reports their widths.
	var faults []string
	for _, m := range regexp.MustCompile(`(Pin not found|missing pin): '(\w+)'`).FindAllStringSubmatch(out, -1) {
		if m[1] == "Pin not found" {
			faults = append(faults, m[2]+" is missing")
		} else {
			faults = append(faults, m[2]+" is not expected")
		}
	}
	if len(faults) > 0 {
		return portError(faults)
	}
	failure := regexp.MustCompile(`(?m)^(make(\[\d+\])?: \*\*\*.*|sh: .*make: .*not found)$`).FindString(out)
	if err != nil && failure != "" {
		return fmt.Errorf("the Verilog compiles, but Verilator could not build its C++ with make and g++: %s", failure)
	}
	if err != nil {
		return compileError(strings.Join(regexp.MustCompile(`(?m)^%Error.*$`).FindAllString(out, -1), "\n"))
	}
	// It has no X, so state that is not reset starts at random instead.
	s.command = []string{filepath.Join(build, "check"), "+verilator+rand+reset+2", "+verilator+seed+1"}
	return nil
}

func compileError(messages string) error {
	noUnit := regexp.MustCompile(`root module "replacement_unit"|containing module: 'replacement_unit'`)
	if noUnit.MatchString(messages) {
		return errors.New("found no module named replacement_unit; `wayout check --stub` prints one to start from")
	}
	lines := strings.Split(strings.TrimSpace(messages), "\n")
	return fmt.Errorf("the Verilog does not compile: %s", strings.Join(lines[:min(len(lines), 3)], "; "))
}

func (s *simulator) comparePorts(found []port) error {
	var faults []string
	directions := map[bool]string{false: "an input", true: "an output"}
	for _, want := range s.ports {
		i := slices.IndexFunc(found, func(p port) bool { return p.Name == want.Name })
		if i < 0 {
			faults = append(faults, want.Name+" is missing")
			continue
		}
		if got := found[i]; got.Output != want.Output {
			is, expected := directions[got.Output], directions[want.Output]
			faults = append(faults, fmt.Sprintf("%s is %s, expected %s", want.Name, is, expected))
		} else if got.Width != want.Width {
			bits := words.Count(got.Width, "bit")
			faults = append(faults, fmt.Sprintf("%s has %s, expected %d", want.Name, bits, want.Width))
		}
		found = slices.Delete(found, i, i+1)
	}
	for _, extra := range found {
		faults = append(faults, extra.Name+" is not expected")
	}
	return portError(faults)
}

// portError is nil if there are no faults.
func portError(faults []string) error {
	if len(faults) == 0 {
		return nil
	}
	const hint = "`wayout check --stub` with the same flags prints the right ones"
	return fmt.Errorf("replacement_unit has the wrong ports: %s; %s", strings.Join(faults, ", "), hint)
}
