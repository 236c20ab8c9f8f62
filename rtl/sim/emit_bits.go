package sim

import (
	"math/bits"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// countOnes finds a sum of all the bits of one node.
func (e *emitter) countOnes(sum netlist.ID) bool {
	word, counted := e.summedBits(sum)
	if word == netlist.None || counted != netlist.Mask(e.graph.Nodes[word].Width) {
		return false
	}
	e.push(word)
	e.Apply(e.typeOf(word), wasm.CountOnes)
	e.Convert(e.typeOf(word), e.typeOf(sum))
	return true
}

// summedBits says which bits of which node a sum counts, each once and without overflow, or None.
func (p *program) summedBits(id netlist.ID) (word netlist.ID, counted uint64) {
	switch node := p.graph.Nodes[id]; {
	case node.Op == netlist.Slice && node.Width == 1:
		return node.Args[0], 1 << node.Value
	case node.Op == netlist.Concat && len(node.Args) == 2 && p.graph.Is(node.Args[0], 0):
		return p.summedBits(node.Args[1])
	case node.Op == netlist.Add:
		if word, counted = p.summedBits(node.Args[0]); word == netlist.None {
			break
		}
		other, more := p.summedBits(node.Args[1])
		if other == word && counted&more == 0 && uint64(bits.OnesCount64(counted|more)) <= netlist.Mask(node.Width) {
			return word, counted | more
		}
	}
	return netlist.None, 0
}

// lowestOne finds the position of a word's lowest 1, or 0 if it has none: an
// encoder, whose bit b is set if any position with that bit is, of `word & ^(word - 1)`.
func (e *emitter) lowestOne(concat netlist.Node) bool {
	oneHot := netlist.None
	for i, id := range concat.Args {
		tested := e.anyPositionWith(id, len(concat.Args)-1-i)
		if tested == netlist.None || i > 0 && tested != oneHot {
			return false
		}
		oneHot = tested
	}
	word, width := e.isolatedFrom(oneHot), e.graph.Nodes[oneHot].Width
	if word == netlist.None || concat.Width > bits.Len(uint(width-1)) {
		return false
	}
	e.push(word)
	e.Apply(e.typeOf(word), wasm.LowZeros) // 32 or 64 for no 1, which the mask makes 0
	e.Convert(e.typeOf(word), wasm.I32)
	e.mask(wasm.I32, concat.Width)
	return true
}

// anyPositionWith returns x if the node is `x & m != 0`, where m has the
// positions in whose number that bit is set. Otherwise it returns None.
func (p *program) anyPositionWith(id netlist.ID, bit int) netlist.ID {
	isZero := p.argsOf(p.argsOf(id, netlist.Not)[0], netlist.Eq)
	and := p.argsOf(isZero[0], netlist.And)
	if and[0] == netlist.None || !p.graph.Is(isZero[1], 0) {
		return netlist.None
	}
	var mask uint64
	for position := range p.graph.Nodes[and[0]].Width {
		mask |= uint64(position>>bit&1) << position
	}
	if !p.graph.Is(and[1], mask) {
		return netlist.None
	}
	return and[0]
}

// isolatedFrom returns x if the node is `x & ^(x - 1)`, and otherwise None.
func (p *program) isolatedFrom(id netlist.ID) netlist.ID {
	and := p.argsOf(id, netlist.And)
	less := p.argsOf(p.argsOf(and[1], netlist.Not)[0], netlist.Sub)
	if less[0] == netlist.None || less[0] != and[0] || !p.graph.Is(less[1], 1) {
		return netlist.None
	}
	return and[0]
}

// argsOf returns a node's arguments if it has that operation, and otherwise two of None.
func (p *program) argsOf(id netlist.ID, op netlist.Op) []netlist.ID {
	if id == netlist.None || p.graph.Nodes[id].Op != op {
		return []netlist.ID{netlist.None, netlist.None}
	}
	return p.graph.Nodes[id].Args
}
