// Package verilog prints a netlist as synthesizable Verilog-2005, with the
// design's own names. The same netlist always gives the same bytes.
package verilog

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
)

// File is one Verilog module.
type File struct {
	Name string // the module's, and ".v"
	Text string
}

// Options says how to print. The zero value is ready to use.
type Options struct {
	// Comments holds a header for a module under its type, and a line for a
	// port under "type.port".
	Comments map[string]string
}

// Files prints each module of the circuit, the top one first. Two instances of
// one type may hold different logic, so the later one gets a number, as in part2.
func Files(circuit *netlist.Netlist, options Options) []File {
	live := liveNodes(circuit)
	var types []string
	taken := nameSet{}
	for _, module := range circuit.Modules {
		types = append(types, taken.unique(module.Type))
	}
	var files []File
	for index, module := range circuit.Modules {
		p := newPrinter(circuit, index, live, types)
		text := header(options.Comments[module.Type]) + p.ports(options.Comments) + p.body() + "\nendmodule\n"
		files = append(files, File{types[index] + ".v", text})
	}
	return files
}

// liveNodes leaves out logic that only tools look at, such as overflow conditions.
func liveNodes(circuit *netlist.Netlist) []bool {
	var roots []netlist.ID
	for _, module := range circuit.Modules {
		for _, port := range module.Ports {
			roots = append(roots, port.Node)
		}
	}
	for _, reg := range circuit.Registers {
		roots = append(roots, reg.Q)
		for _, write := range reg.Writes {
			roots = append(roots, write.When, write.Value)
		}
	}
	return circuit.Cone(roots...)
}

func header(comment string) string {
	var text strings.Builder
	for line := range strings.Lines(comment) {
		text.WriteString(strings.TrimRight("// "+line, " \n") + "\n")
	}
	if comment != "" {
		text.WriteString("\n")
	}
	return text.String()
}

func (p *printer) ports(comments map[string]string) string {
	type row struct{ direction, bits, name string }
	rows := []row{{"input", "", "clk"}}
	for _, port := range p.module().Ports {
		direction := "input"
		if port.Output {
			direction = "output"
		}
		rows = append(rows, row{direction, bitRange(p.nodes[port.Node].Width), p.names[port.Node]})
	}
	bitsWidth, nameWidth := 0, 0
	for _, r := range rows {
		bitsWidth, nameWidth = max(bitsWidth, len(r.bits)), max(nameWidth, len(r.name)+1)
	}

	text := fmt.Sprintf("module %s (\n", p.types[p.index])
	for i, r := range rows {
		name := r.name + ","
		if i == len(rows)-1 {
			name = r.name
		}
		line := fmt.Sprintf("  %-6s wire %-*s%-*s", r.direction, bitsWidth, r.bits, nameWidth, name)
		if comment := comments[p.module().Type+"."+r.name]; comment != "" {
			line += " // " + comment
		}
		text += strings.TrimRight(line, " ") + "\n"
	}
	return text + ");\n"
}

// bitRange is "[7:0] ", or nothing for one bit.
func bitRange(width int) string {
	if width == 1 {
		return ""
	}
	return fmt.Sprintf("[%d:0] ", width-1)
}
