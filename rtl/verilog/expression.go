package verilog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
)

// The operands of every operation are equally wide, so Verilog's rules for
// widening an expression never apply, and any node can be written in place.

// expression writes a node where it is used. Labels name the constants that it may be.
func (p *printer) expression(id netlist.ID, labels []string) phrase {
	if name := p.nameOf(id, netlist.Mask(p.nodes[id].Width)); name != "" {
		return word(name)
	}
	return p.operation(id, labels)
}

// nameOf returns a node's name, if it has one, and notes which of its bits are read.
func (p *printer) nameOf(id netlist.ID, bits uint64) string {
	if wire, ok := p.namer[id]; ok {
		id = wire
	}
	if p.names[id] != "" {
		p.declare(id)
		p.usedBits[id] |= bits
	}
	return p.names[id]
}

// isInline is true for a node of the given operation that has no name.
func (p *printer) isInline(id netlist.ID, op netlist.Op) bool {
	_, named := p.namer[id]
	return p.nodes[id].Op == op && !named && p.names[id] == ""
}

// definition writes the logic that a name stands for.
func (p *printer) definition(id netlist.ID) phrase {
	if logic := p.definedBy(id); p.nodes[logic].Op != netlist.Wire {
		return p.operation(logic, p.labelsOf(id))
	}
	return p.expression(p.nodes[id].Args[0], p.labelsOf(id))
}

func (p *printer) operation(id netlist.ID, labels []string) phrase {
	node := &p.nodes[id]
	switch node.Op {
	case netlist.Const:
		return word(p.constant(node.Width, node.Value, labels))
	case netlist.Not:
		return p.inverse(node)
	case netlist.And, netlist.Or, netlist.Xor:
		return p.gates(node)
	case netlist.Eq, netlist.Lt:
		return p.comparison(node, false)
	case netlist.Select:
		if whole := p.indexedWord(id); whole != netlist.None {
			name, index := p.expression(whole, nil).flat(), p.expression(node.Args[0], nil)
			return phrase{open: name + "[", parts: []phrase{index}, close: "]"}
		}
		return p.conditional(node, labels)
	case netlist.Slice:
		whole, low := node.Args[0], int(node.Value)
		name := p.nameOf(whole, netlist.Mask(node.Width)<<low)
		return word(name + bitSelect(p.nodes[whole].Width, low+node.Width-1, low))
	case netlist.Concat:
		list := phrase{open: "{", separator: ",", close: "}"}
		for _, part := range node.Args {
			list.parts = append(list.parts, p.expression(part, nil))
		}
		return list
	default:
		operator := map[netlist.Op]string{netlist.Add: " +", netlist.Sub: " -", netlist.Mul: " *"}[node.Op]
		return joined(arithmetic, operator, p.expression(node.Args[0], nil), p.expression(node.Args[1], nil))
	}
}

func (p *printer) inverse(node *netlist.Node) phrase {
	arg := node.Args[0]
	switch {
	case p.isInline(arg, netlist.Eq) || p.isInline(arg, netlist.Lt):
		return p.comparison(&p.nodes[arg], true)
	case node.Width == 1:
		return prefixed("!", p.expression(arg, nil))
	}
	return prefixed("~", p.expression(arg, nil))
}

// gates writes a tree of one kind of gate as a list.
func (p *printer) gates(node *netlist.Node) phrase {
	var operands []phrase
	var gather func(args []netlist.ID)
	gather = func(args []netlist.ID) {
		for _, arg := range args {
			switch part := &p.nodes[arg]; {
			case p.isInline(arg, node.Op):
				gather(part.Args)
			case part.Op == netlist.Const && part.Width > 1: // a mask
				operands = append(operands, word(fmt.Sprintf("%d'h%x", part.Width, part.Value)))
			default:
				operands = append(operands, p.expression(arg, nil))
			}
		}
	}
	gather(node.Args)
	operator := map[netlist.Op]string{netlist.And: "&", netlist.Or: "|", netlist.Xor: "^"}[node.Op]
	if node.Width == 1 && node.Op != netlist.Xor {
		return joined(logical, " "+operator+operator, operands...)
	}
	return joined(arithmetic, " "+operator, operands...)
}

func (p *printer) comparison(node *netlist.Node, inverted bool) phrase {
	a, b := node.Args[0], node.Args[1]
	operators := [2]string{" <", " >="}
	if node.Op == netlist.Eq {
		operators = [2]string{" ==", " !="}
	}
	if p.nodes[a].Op == netlist.Const { // a reader expects it on the right
		a, b = b, a
		if node.Op == netlist.Lt {
			operators = [2]string{" >", " <="}
		}
	}
	operator := operators[0]
	if inverted {
		operator = operators[1]
	}
	isZero := p.nodes[b].Op == netlist.Const && p.nodes[b].Value == 0 && p.labelsOf(a) == nil
	if isZero && (operator == " >" || operator == " !=" && p.nodes[p.circuit.Driver(a)].Op == netlist.And) {
		return prefixed("|", p.expression(a, nil)) // any of these bits
	}
	return joined(comparing, operator, p.expression(a, nil), p.expression(b, p.labelsOf(a)))
}

// conditional writes a chain of two-way choices as a list.
func (p *printer) conditional(node *netlist.Node, labels []string) phrase {
	chain := phrase{binding: choosing, separator: " :"}
	for {
		condition := p.expression(node.Args[0], nil).within(choosing)
		then := p.expression(node.Args[2], labels).within(choosing)
		chain.parts = append(chain.parts, phrase{parts: []phrase{condition, then}, separator: " ?"})
		otherwise := node.Args[1]
		if !p.isInline(otherwise, netlist.Select) || p.indexedWord(otherwise) != netlist.None {
			chain.parts = append(chain.parts, p.expression(otherwise, labels))
			return chain
		}
		node = &p.nodes[otherwise]
	}
}

func (p *printer) labelsOf(id netlist.ID) []string {
	if node := &p.nodes[id]; node.Op == netlist.Read {
		return p.circuit.Registers[node.Value].Labels
	}
	if labels := p.nodes[id].Labels; labels != nil {
		return labels
	}
	return p.labels[id]
}

// constant is always sized. A labelled value becomes a localparam.
func (p *printer) constant(width int, value uint64, labels []string) string {
	number := fmt.Sprintf("%d'd%d", width, value)
	switch {
	case width == 1:
		number = fmt.Sprint("1'b", value)
	case value > 999:
		number = fmt.Sprintf("%d'h%x", width, value)
	}
	if value >= uint64(len(labels)) {
		return number
	}
	name := strings.ToUpper(labels[value])
	declaration := fmt.Sprintf("  localparam %s%s = %s;\n", bitRange(width), name, number)
	if slices.Contains(p.constants, declaration) {
		return name
	}
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if p.taken[name] || strings.IndexAny(name, letters) != 0 || strings.Trim(name, letters+"0123456789_") != "" {
		return number
	}
	p.taken[name] = true
	p.constants = append(p.constants, declaration)
	slices.SortStableFunc(p.constants, func(a, b string) int {
		_, a, _ = strings.Cut(a, "=")
		_, b, _ = strings.Cut(b, "=")
		return strings.Compare(a, b)
	})
	return name
}

func bitSelect(width, high, low int) string {
	switch {
	case high-low+1 == width:
		return ""
	case high == low:
		return fmt.Sprintf("[%d]", low)
	}
	return fmt.Sprintf("[%d:%d]", high, low)
}
