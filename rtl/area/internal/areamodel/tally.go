package areamodel

import (
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

// Tally is all that the estimate knows of a circuit.
type Tally struct {
	Flops       int64
	memoryBits  float64 // each has a multiplexer to hold it, and a share of one to read it
	memoryWords float64 // bits of one entry that share a write enable
	decoders    float64 // lines decoded from addresses

	update, output logicTally
	path           float64 // see [cover.longestPath]
}

type logicTally struct {
	gates     float64 // the area of all cells but inverters, in NAND2
	inverters float64 // apart, since a real mapper is better at avoiding them
	muxes     float64 // on top of their gates, since it often takes a faster cell for them
}

// maxDecoded is the most lines decoded from an address. A deeper memory joins
// several such groups in the gate that enables each word.
const maxDecoded = 16

// TallyOf counts a circuit. The time it takes does not grow with a memory's depth.
func TallyOf(circuit *netlist.Netlist) (t Tally) {
	l := lower(circuit)
	g, roots := regroup(sweep(l.graph, slices.Concat(l.outputs, t.addState(l.state))))
	c := newCover(g, roots)
	feedsOutput := g.Cone(roots[:len(l.outputs)]...)
	for node, used := range g.Cone(roots...) {
		if feedsOutput[node] {
			t.output.add(c, node)
		} else if used {
			t.update.add(c, node)
		}
	}
	t.update.gates += l.cores.update
	t.output.gates += l.cores.output
	t.path = c.longestPath() + l.cores.path
	return t
}

// addState counts the storage, and returns the literals that it needs.
func (t *Tally) addState(state []stateBit) (needs []gates.Lit) {
	type word struct {
		address netlist.ID
		enable  gates.Lit
	}
	words, decoded := map[word]bool{}, map[netlist.ID]bool{}
	for _, b := range state {
		t.Flops += int64(b.depth)
		if b.depth == 1 {
			needs = append(needs, b.next)
			continue
		}
		t.memoryBits += float64(b.depth)
		needs = append(needs, b.data)
		if w := (word{b.addressNode, b.enable}); !words[w] {
			words[w], needs = true, append(needs, b.enable)
			t.memoryWords += float64(b.depth)
		}
		if !decoded[b.addressNode] {
			decoded[b.addressNode], needs = true, append(needs, b.address...)
			t.decoders += float64(min(b.depth, maxDecoded) - 2) // one bit needs no decoder
		}
	}
	return needs
}

func (t *logicTally) add(c *cover, node int) {
	for _, out := range [2]gates.Lit{gates.Of(node), gates.Of(node).Not()} {
		switch area := c.cells[out].area; {
		case c.loads[out] == 0:
		case area == invArea:
			t.inverters++
		default:
			t.gates += float64(area) / NAND2Area
		}
	}
	if pair, ok := pairAt(c.graph, node); ok && pair.isMux() {
		t.muxes++
	}
}
