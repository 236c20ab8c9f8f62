package areamodel

import (
	"math"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

// A multiplier's gates grow with the square of its width, and would take most
// of an estimate's time. So only the rim of its partial products is built,
// which joins the same inputs to the same outputs. The core is just counted:
//
//	      r r r r r
//	    r c c c r       each c is an AND and a full adder
//	  r c c c r
//	r r r r r
const (
	coreProductArea = NAND2Area + 2*xorArea + 3*NAND2Area
	fullAdderPath   = 7 // two XORs and their loads, in the units of [cover.longestPath]
)

// factors returns a multiplier's operands without their leading zeros, if it
// has a core. One with constant bits is small, and is built whole.
func factors(node *netlist.Node, words []gates.Word) (a, b gates.Word, hasCore bool) {
	if node.Op != netlist.Mul {
		return nil, nil, false
	}
	trim := func(w gates.Word) (gates.Word, bool) {
		for len(w) > 0 && w[len(w)-1] == gates.False {
			w = w[:len(w)-1]
		}
		return w, len(w) > 2 && !slices.Contains(w, gates.False) && !slices.Contains(w, gates.True)
	}
	a, aIsWide := trim(words[node.Args[0]])
	b, bIsWide := trim(words[node.Args[1]])
	return a, b, aIsWide && bIsWide
}

// rim adds up the outer partial products, of which a column has at most two.
func rim(g *gates.Graph, width int, a, b gates.Word) gates.Word {
	upper, lower := make(gates.Word, 2*width), make(gates.Word, 2*width)
	lastA, lastB := len(a)-1, len(b)-1
	for i := range a {
		upper[i], lower[i+lastB] = g.And(a[i], b[0]), g.And(a[i], b[lastB])
	}
	for j := 1; j < lastB; j++ {
		upper[lastA+j], lower[j] = g.And(a[lastA], b[j]), g.And(a[0], b[j])
	}
	return g.Apply(&netlist.Node{Op: netlist.Add, Width: width}, []gates.Word{upper[:width], lower[:width]})
}

// cores is what the multipliers' cores add to a circuit.
type cores struct {
	update, output float64 // area, in NAND2
	path           float64
}

// countCores counts the columns up to the highest live bit of each product.
func countCores(circuit *netlist.Netlist, words []gates.Word, isLive []bool) (c cores) {
	feedsOutput, path := circuit.Cone(outputsOf(circuit)...), make([]float64, len(circuit.Nodes))
	for _, id := range circuit.Order {
		node := &circuit.Nodes[id]
		for _, arg := range node.Args {
			path[id] = max(path[id], path[arg])
		}
		a, b, hasCore := factors(node, words)
		if !hasCore {
			continue
		}
		columns, products := len(words[id]), 0
		for columns > 0 && (words[id][columns-1] == gates.False || !isLive[words[id][columns-1].Node()]) {
			columns--
		}
		for i := 1; i < len(a)-1; i++ {
			products += max(0, min(len(b)-2, columns-i-1))
		}
		if products == 0 {
			continue
		}
		// Each level of full adders turns three rows into two.
		path[id] += fullAdderPath * math.Log(float64(min(len(a), len(b), columns))/2) / math.Log(1.5)
		c.path = max(c.path, path[id])
		if area := float64(products) * coreProductArea / NAND2Area; feedsOutput[id] {
			c.output += area
		} else {
			c.update += area
		}
	}
	return c
}
