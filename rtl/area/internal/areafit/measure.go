package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/wayout/wayout/rtl/area"
	"github.com/wayout/wayout/rtl/area/internal/areamodel"
	"github.com/wayout/wayout/rtl/internal/recipe"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/synth"
	"github.com/wayout/wayout/rtl/verilog"
)

// lab synthesizes circuits, and keeps the results in a folder.
type lab struct {
	tools  *synth.Tools
	folder string
}

// measure synthesizes a circuit, unless there is a result for the same
// Verilog, recipe and version of Yosys.
func (l lab) measure(ctx context.Context, name string, circuit *netlist.Netlist) (result synth.Result, err error) {
	source := verilog.Files(circuit, verilog.Options{})
	hash := sha256.Sum256(fmt.Append(nil, source, recipe.Yosys, l.tools.Version))
	path := filepath.Join(l.folder, fmt.Sprintf("%x.json", hash[:12]))
	if saved, err := os.ReadFile(path); err == nil && json.Unmarshal(saved, &result) == nil && result.DelayNS != nil {
		return result, nil
	}

	fmt.Fprintln(os.Stderr, "synthesizing", name)
	if result, err = l.tools.Run(ctx, circuit); err != nil {
		return result, fmt.Errorf("%s: %w", name, err)
	}
	text, err := json.Marshal(result)
	if err != nil {
		return result, err
	}
	return result, os.WriteFile(path, text, 0o644)
}

// sample is a design as the model sees it, and as the tools do.
type sample struct {
	name, policy          string
	areaTerms, delayTerms terms
	measured              synth.Result
}

func (s sample) measuredDelay() float64 { return *s.measured.DelayNS }

func (l lab) samples(ctx context.Context, designs []design) (samples []sample, err error) {
	for _, d := range designs {
		s := sample{name: d.String(), policy: d.config.Policy.Name()}
		s.areaTerms, s.delayTerms = areamodel.TallyOf(d.circuit).Terms()
		if s.measured, err = l.measure(ctx, s.name, d.circuit); err != nil {
			return nil, err
		}
		samples = append(samples, s)
	}
	return samples, nil
}

// tryOwnPolicy does as a user would: it builds the example of a policy that
// this module does not have, with the new weights, and runs `area --synth`.
func tryOwnPolicy(ctx context.Context) (tried trials, err error) {
	program, err := filepath.Abs(filepath.Join(cacheFolder, "ownpolicy.exe")) // Windows needs the ending
	if err != nil {
		return nil, err
	}
	build := exec.CommandContext(ctx, "go", "build", "-C", "examples/ownpolicy", "-o", program, ".")
	if out, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("cannot build examples/ownpolicy: %w: %s", err, out)
	}
	for _, flags := range []string{
		"-p halving --ways 2 --sets 1", "-p halving --ways 4 --sets 1",
		"-p halving --ways 8 --sets 1", "-p halving --ways 16 --sets 1",
		"-p halving:fbits=2 --ways 6 --sets 4", "-p halving:fbits=8 --ways 5 --sets 1",
		"-p halving:fbits=6 --ways 8 --sets 2", "-p halving --ways 4 --sets 16",
	} {
		fmt.Fprintln(os.Stderr, "synthesizing", flags)
		command := exec.CommandContext(ctx, program, strings.Fields("area --synth --json "+flags)...)
		command.Stderr = os.Stderr
		var answer struct {
			Unit      area.Estimate
			Synthesis synth.Result
		}
		out, err := command.Output()
		if err == nil {
			err = json.Unmarshal(out, &answer)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", flags, err)
		}
		u := answer.Unit
		tried = append(tried, trial{sample{name: flags, measured: answer.Synthesis}, u.Flops, u.NAND2, u.DelayNS})
	}
	return tried, nil
}
