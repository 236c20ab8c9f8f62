package sim

import (
	"encoding/binary"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

const (
	minLanes     = 4 // fewer are not worth a vector
	maxGateInput = 6 // bits that a table of gates is looked up by
)

// array is a list of nodes, such as one a way, and what they have in common.
// Those that are alike are computed together, in the lanes of vectors.
type array struct {
	kind      kind
	nodes     []netlist.ID
	width     int
	laneBytes int // that hold every value on the way to it

	op     netlist.Node // of one that is alike
	args   []*array     // the same
	inputs []netlist.ID // of gates
	hasLt  bool         // somewhere on the way to it

	picked map[netlist.ID]netlist.ID // by index
}

type kind int

const (
	unlike kind = iota
	constants
	uniform  // one node
	stored   // registers that lie side by side
	wordBits // single bits of one node
	alike    // one operation, on arrays of these kinds
	gates    // any one-bit logic on a few bits
)

func (p *program) arrayOf(nodes []netlist.ID) *array {
	var key []byte
	for _, id := range nodes {
		key = binary.LittleEndian.AppendUint32(key, uint32(id))
	}
	if p.arrays[string(key)] == nil {
		p.arrays[string(key)] = p.classify(nodes)
	}
	return p.arrays[string(key)]
}

func (p *program) classify(nodes []netlist.ID) *array {
	first := p.graph.Nodes[nodes[0]]
	a := &array{nodes: nodes, width: first.Width, laneBytes: bytesFor(first.Width)}
	all := func(test func(node *netlist.Node) bool) bool {
		return !slices.ContainsFunc(nodes, func(id netlist.ID) bool { return !test(&p.graph.Nodes[id]) })
	}
	isBitOfWord := func(n *netlist.Node) bool {
		return n.Op == netlist.Slice && n.Width == 1 && n.Args[0] == first.Args[0]
	}
	isSameOp := func(n *netlist.Node) bool {
		return n.Op == first.Op && n.Value == first.Value && len(n.Args) == len(first.Args)
	}
	switch {
	case !all(func(n *netlist.Node) bool { return n.Width == first.Width }):
		return a
	case all(func(n *netlist.Node) bool { return n.Op == netlist.Const }):
		a.kind = constants
	case slices.Min(nodes) == slices.Max(nodes):
		a.kind = uniform
	case p.lieSideBySide(nodes):
		a.kind = stored
	case all(isBitOfWord):
		a.kind = wordBits
	case len(first.Args) > 0 && all(isSameOp):
		a = p.classifyArguments(first, nodes)
	}
	if a.kind == unlike && a.width == 1 {
		if a.inputs = p.gateInputs(nodes); a.inputs != nil {
			a.kind, a.laneBytes = gates, 1
		}
	}
	return a
}

func (p *program) lieSideBySide(reads []netlist.ID) bool {
	for lane, id := range reads {
		read := &p.graph.Nodes[id]
		if read.Op != netlist.Read || !slices.Equal(read.Args, p.graph.Nodes[reads[0]].Args) {
			return false
		}
		if p.layout.families[read.Value] == nil {
			return false // it may have its next value already
		}
		want := p.slotOf(reads[0])
		if want.offset += lane * want.size; p.slotOf(id) != want {
			return false
		}
	}
	return true
}

func (p *program) classifyArguments(op netlist.Node, nodes []netlist.ID) *array {
	var args []*array
	for i := range op.Args {
		column := mapIDs(nodes, func(id netlist.ID) netlist.ID { return p.graph.Nodes[id].Args[i] })
		args = append(args, p.arrayOf(column))
		if args[i].kind == unlike {
			break
		}
	}
	return combine(op, nodes, args...)
}

// combine is the array of one operation on others. It is unlike if vectors cannot do that.
func combine(op netlist.Node, nodes []netlist.ID, args ...*array) *array {
	a := &array{kind: alike, nodes: nodes, width: op.Width, laneBytes: bytesFor(op.Width), op: op, args: args}
	a.hasLt = op.Op == netlist.Lt
	for _, arg := range args {
		a.laneBytes, a.hasLt = max(a.laneBytes, arg.laneBytes), a.hasLt || arg.hasLt
	}
	switch {
	case slices.ContainsFunc(args, func(arg *array) bool { return arg.kind == unlike }),
		op.Op == netlist.Read, op.Op == netlist.Mul,
		op.Op == netlist.Select && args[0].width > 1,
		a.hasLt && a.laneBytes == 8: // no instruction compares those without a sign
		a.kind = unlike
	}
	return a
}

// gateInputs returns the bits that one-bit gates make these nodes of, or nil if they are too many.
func (p *program) gateInputs(nodes []netlist.ID) (inputs []netlist.ID) {
	seen := map[netlist.ID]bool{}
	for todo := slices.Clone(nodes); len(todo) > 0; todo = todo[1:] {
		id := todo[0]
		switch node := p.graph.Nodes[id]; {
		case seen[id] || node.Op == netlist.Const:
		case node.Op == netlist.Not || node.Op == netlist.And || node.Op == netlist.Or || node.Op == netlist.Xor:
			todo = append(todo, node.Args...)
		case len(inputs) == maxGateInput:
			return nil
		default:
			inputs = append(inputs, id)
		}
		seen[id] = true
	}
	return inputs
}

// pick returns a node for a.nodes[index], or the last of them. It computes one
// lane of logic that is alike, instead of all.
func (p *program) pick(index netlist.ID, a *array) netlist.ID {
	if picked, ok := a.picked[index]; ok {
		return picked
	}
	node := netlist.Node{Op: netlist.Select, Width: a.width, Args: append([]netlist.ID{index}, a.nodes...)}
	if a.kind == alike {
		node = a.op
		node.Args = nil
		for _, arg := range a.args {
			node.Args = append(node.Args, p.pick(index, arg))
		}
	}
	picked := index
	if !p.countsUp(a, p.graph.Nodes[index].Width) {
		picked = p.graph.Add(node)
	}
	if a.picked == nil {
		a.picked = map[netlist.ID]netlist.ID{}
	}
	a.picked[index] = picked
	return picked
}

// countsUp reports whether an array is every value of a width, in order.
func (p *program) countsUp(a *array, width int) bool {
	for lane, id := range a.nodes {
		if !p.graph.Is(id, uint64(lane)) {
			return false
		}
	}
	return a.width == width && uint64(len(a.nodes)-1) == netlist.Mask(width)
}

func (p *program) constant(width int, value uint64) netlist.ID {
	return p.graph.Add(netlist.Node{Op: netlist.Const, Width: width, Value: value})
}

func (p *program) isMux(id netlist.ID) bool {
	node := &p.graph.Nodes[id]
	return node.Op == netlist.Select && p.graph.Nodes[node.Args[0]].Width == 1
}

func (p *program) slotOf(read netlist.ID) slot { return p.layout.registers[p.graph.Nodes[read].Value] }
