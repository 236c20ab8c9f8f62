package verilog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
)

// printer prints one module.
type printer struct {
	circuit *netlist.Netlist
	nodes   []netlist.Node
	index   int
	live    []bool   // by node
	types   []string // by module

	naming
	declared map[netlist.ID]bool
	usedBits map[netlist.ID]uint64 // of each named node
	clocked  bool

	constants []string // localparams, sorted by the text of their values
	logic     strings.Builder
}

func newPrinter(circuit *netlist.Netlist, index int, live []bool, types []string) *printer {
	p := &printer{
		circuit: circuit, nodes: circuit.Nodes, index: index, live: live, types: types,
		declared: map[netlist.ID]bool{}, usedBits: map[netlist.ID]uint64{},
	}
	p.chooseNames()
	return p
}

func (p *printer) module() *netlist.Module { return &p.circuit.Modules[p.index] }

func (p *printer) registers() (own []*netlist.Register) {
	for i := range p.circuit.Registers {
		if reg := &p.circuit.Registers[i]; reg.Module == p.index {
			own = append(own, reg)
		}
	}
	return own
}

// isOwn is true for a live node that this module computes or receives.
func (p *printer) isOwn(id netlist.ID) bool { return p.live[id] && p.nodes[id].Module == p.index }

// isLeaf is true for a node that is declared, but not computed, in this module.
func (p *printer) isLeaf(id netlist.ID) bool {
	node := &p.nodes[id]
	return node.Op == netlist.Input || node.Op == netlist.Read ||
		node.Op == netlist.Wire && p.nodes[node.Args[0]].Module != p.index
}

func (p *printer) isPort(id netlist.ID) bool {
	return slices.ContainsFunc(p.module().Ports, func(port netlist.Port) bool { return port.Node == id })
}

func (p *printer) body() string {
	state, fromChildren := p.state(), p.fromChildren()
	for id := range p.nodes {
		if id := netlist.ID(id); p.isOwn(id) && p.nodes[id].Op == netlist.Wire {
			p.declare(id)
		}
	}
	updates, instances := p.updates(), p.instances()
	constants := strings.Join(p.constants, "")
	sections := []string{constants, state, fromChildren, p.logic.String(), instances, updates, p.unused()}
	text := ""
	for _, section := range sections {
		if section != "" {
			text += "\n" + strings.Trim(section, "\n") + "\n"
		}
	}
	return strings.ReplaceAll(text, "\n\n\n", "\n\n")
}

func (p *printer) state() string {
	var text strings.Builder
	for _, reg := range p.registers() {
		if reg.Address == netlist.None {
			fmt.Fprintf(&text, "  reg %s%s;\n", bitRange(reg.Width), p.names[reg.Q])
		} else {
			fmt.Fprintf(&text, "  reg %s%s [0:%d];\n", bitRange(reg.Width), p.arrays[reg.Q], reg.Depth-1)
		}
	}
	// One read port for each array, so that it can be a RAM.
	for _, reg := range p.registers() {
		p.declare(reg.Q)
	}
	p.logic.WriteString("\n")
	return text.String()
}

func (p *printer) fromChildren() string {
	var text strings.Builder
	for id, node := range p.nodes {
		if id := netlist.ID(id); node.Module == p.index && node.Op == netlist.Wire && p.isLeaf(id) && !p.isPort(id) {
			fmt.Fprintf(&text, "  wire %s%s;\n", bitRange(node.Width), p.names[id])
			p.usedBits[id] |= 0 // an entry, so that unused looks at it
		}
	}
	return text.String()
}

// declare prints a named node's logic, after that of the names that it uses.
func (p *printer) declare(id netlist.ID) {
	if p.declared[id] {
		return
	}
	p.declared[id] = true
	p.usedBits[id] |= 0 // an entry, so that unused looks at it
	node, name := &p.nodes[id], p.names[id]
	declaration := "  wire " + bitRange(node.Width) + name + " ="
	switch {
	case node.Op == netlist.Read && len(node.Args) > 0:
		fmt.Fprintf(&p.logic, "%s %s[%s];\n", declaration, p.arrays[id], p.expression(node.Args[0], nil).flat())
	case p.isLeaf(id):
	case p.isPort(id):
		p.usedBits[id] = netlist.Mask(node.Width)
		p.logic.WriteString(statement("  assign "+name+" =", p.definition(id)))
	case p.isCase(p.definedBy(id)):
		p.logic.WriteString(p.caseStatement(id))
	default:
		p.logic.WriteString(statement(declaration, p.definition(id)))
	}
}

func (p *printer) caseStatement(id netlist.ID) string {
	name, args := p.names[id], p.nodes[p.definedBy(id)].Args
	index, choices := args[0], args[1:]
	text := fmt.Sprintf("\n  reg %s%s;\n  always @*\n", bitRange(p.nodes[id].Width), name)
	text += fmt.Sprintf("    case (%s)\n", p.expression(index, nil).flat())
	for i, choice := range choices {
		label := "default"
		if i < len(choices)-1 {
			label = p.constant(p.nodes[index].Width, uint64(i), p.labelsOf(index))
		}
		text += statement(fmt.Sprintf("      %s: %s =", label, name), p.expression(choice, p.labelsOf(id)))
	}
	return text + "    endcase\n\n"
}

func (p *printer) updates() string {
	var text strings.Builder
	for _, reg := range p.registers() {
		if len(reg.Writes) == 0 {
			continue
		}
		p.clocked = true
		target := p.names[reg.Q]
		if reg.Address != netlist.None {
			target = fmt.Sprintf("%s[%s]", p.arrays[reg.Q], p.expression(reg.Address, nil).flat())
		}
		text.WriteString("  always @(posedge clk)\n")
		keyword := "if"
		for _, write := range slices.Backward(reg.Writes) { // the last one wins
			condition := "    " + keyword + " (" + p.expression(write.When, nil).lines(8, 14) + ")"
			value := p.expression(write.Value, reg.Labels)
			if len(condition)+len(target)+len(value.flat())+6 > lineLength {
				text.WriteString(condition + "\n")
				condition = "     "
			}
			text.WriteString(statement(condition+" "+target+" <=", value))
			keyword = "else if"
		}
		text.WriteString("\n")
	}
	return text.String()
}

func (p *printer) instances() string {
	outside := map[netlist.ID]netlist.ID{} // for a child's output, our wire
	for id, node := range p.nodes {
		if node.Module == p.index && node.Op == netlist.Wire {
			outside[node.Args[0]] = netlist.ID(id)
		}
	}
	var text strings.Builder
	for i, child := range p.circuit.Modules {
		if child.Parent != p.index {
			continue
		}
		p.clocked = true
		fmt.Fprintf(&text, "  %s %s (\n    .clk(clk)", p.types[i], escape(child.Name))
		for _, port := range child.Ports {
			connection := ""
			if wire, ok := outside[port.Node]; !port.Output {
				connection = p.expression(p.nodes[port.Node].Args[0], nil).flat()
			} else if ok {
				connection = p.names[wire]
			}
			fmt.Fprintf(&text, ",\n    .%s(%s)", escape(p.nodes[port.Node].Name), connection)
		}
		text.WriteString("\n  );\n\n")
	}
	return text.String()
}

// unused gathers the bits that nothing reads, which tells lint that this is meant.
func (p *printer) unused() string {
	var parts []phrase
	if !p.clocked {
		parts = append(parts, word("clk"))
	}
	for id := range p.nodes {
		used, named := p.usedBits[netlist.ID(id)]
		width := p.nodes[id].Width
		for high := width - 1; high >= 0 && (named || p.isPort(netlist.ID(id))); high-- {
			low := high + 1
			for low > 0 && used>>(low-1)&1 == 0 {
				low--
			}
			if low <= high {
				parts = append(parts, word(p.names[netlist.ID(id)]+bitSelect(width, high, low)))
				high = low
			}
		}
	}
	if len(parts) == 0 {
		return ""
	}
	list := phrase{open: "&{", parts: parts, separator: ",", close: "}"}
	return "  // Bits that this module has no use for.\n" + statement("  wire "+p.taken.unique("unused")+" =", list)
}
