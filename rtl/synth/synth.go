// Package synth measures a circuit with real tools: Yosys for flip-flops and
// area, and OpenSTA for delay.
package synth

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/wayout/wayout/internal/process"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/verilog"
)

// DefaultLiberty is the OSU 0.18 µm library, where Debian installs it.
const DefaultLiberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib"

// libraryCopy is the library's name in the work folder. The tools' scripts hold
// only names of our own, since each tool has its own idea of quoting.
const libraryCopy = "cells.lib"

// design is Verilog whose clock, if it has one, is the input `clk`.
type design struct {
	top   string
	files []verilog.File
}

// nand is one gate. To map it finds the library's NAND2, whatever its name.
var nand = design{"nand2", []verilog.File{{
	Name: "nand2.v",
	Text: "module nand2(input clk, a, b, output y); assign y = ~(a & b); endmodule\n",
}}}

// Result is what the tools report.
type Result struct {
	Flops   int64    `json:"flops"`
	NAND2   float64  `json:"nand2"` // the area, in the library's NAND gates
	AreaUM2 float64  `json:"area_um2"`
	DelayNS *float64 `json:"delay_ns"` // nil without OpenSTA
}

// Tools runs synthesis against one cell library.
type Tools struct {
	library  []byte
	nandArea float64
	// Version is that of Yosys, such as "Yosys 0.23".
	Version string
	// NoTiming says why results have no delay, if they have none.
	NoTiming error
}

// Find checks that Yosys is installed and can use the given Liberty file.
func Find(ctx context.Context, liberty string) (*Tools, error) {
	if _, err := exec.LookPath("yosys"); err != nil {
		return nil, errors.New("cannot find the program yosys; install the package yosys")
	}
	library, err := readLibrary(liberty)
	if err != nil {
		return nil, err
	}
	version, err := runTool(ctx, "", "yosys", "-V")
	if err != nil {
		return nil, err
	}
	version, _, _ = strings.Cut(version, "(")
	t := &Tools{library: library, Version: strings.TrimSpace(version)}
	if _, err := exec.LookPath("sta"); err != nil {
		t.NoTiming = errors.New("cannot find the program sta, which measures delay; install the package opensta")
	}

	err = t.inFolder(nand, func(folder string) error {
		if _, t.nandArea, err = runYosys(ctx, folder, nand.top); err != nil || t.NoTiming != nil {
			return err
		}
		if delay, err := runSTA(ctx, folder, nand.top); err != nil {
			t.NoTiming = fmt.Errorf("cannot measure delay with %q: %w", liberty, err)
		} else if delay == 0 {
			t.NoTiming = fmt.Errorf("cannot measure delay with %q: its cells have no timing", liberty)
		}
		return nil
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil && t.nandArea <= 0 {
		err = errors.New("its cells have no area")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use %q as a Liberty library: %w", liberty, err)
	}
	return t, nil
}

// Run synthesizes a circuit, and times it if OpenSTA is installed.
func (t *Tools) Run(ctx context.Context, circuit *netlist.Netlist) (result Result, err error) {
	d := design{circuit.Modules[0].Type, verilog.Files(circuit, verilog.Options{})}
	err = t.inFolder(d, func(folder string) error {
		if result.Flops, result.AreaUM2, err = runYosys(ctx, folder, d.top); err != nil || t.NoTiming != nil {
			return err
		}
		delay, err := runSTA(ctx, folder, d.top)
		result.DelayNS = &delay
		return err
	})
	result.NAND2 = result.AreaUM2 / t.nandArea
	return result, err
}

// inFolder calls work with a temporary folder that holds the design and the library.
func (t *Tools) inFolder(d design, work func(folder string) error) (err error) {
	folder, err := process.TempFolder("wayout-synth-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()

	err = errors.Join(os.Mkdir(filepath.Join(folder, "rtl"), 0o700), writeFile(folder, libraryCopy, string(t.library)))
	for _, file := range d.files {
		err = errors.Join(err, writeFile(folder, "rtl/"+file.Name, file.Text))
	}
	if err != nil {
		return err
	}
	return work(folder)
}

func writeFile(folder, name, text string) error {
	return os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600)
}

// runTool runs a program in the folder and returns all that it printed.
func runTool(ctx context.Context, folder, program string, args ...string) (string, error) {
	command := process.Command(ctx, program, args...)
	command.Dir = folder
	command.Env = append(command.Environ(), "TMPDIR=.") // so that an interrupted run leaves nothing behind
	command.WaitDelay = time.Second                     // ABC may hold the pipe if Yosys crashes
	out, err := command.CombinedOutput()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	for line := range strings.Lines(string(out)) {
		if strings.Contains(line, "ERROR: ") || strings.HasPrefix(line, "Error") {
			return "", fmt.Errorf("%s says: %s", program, strings.TrimSpace(line))
		}
	}
	if err != nil {
		return "", fmt.Errorf("%s failed: %w", program, err)
	}
	return string(out), nil
}
