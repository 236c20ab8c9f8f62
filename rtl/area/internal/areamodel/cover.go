package areamodel

import (
	"math"

	"github.com/wayout/wayout/rtl/internal/gates"
)

// cover is a choice of cells that compute some literals of a graph.
type cover struct {
	graph *gates.Graph
	cells []cell    // the best for each literal; none for an input
	loads []float32 // how many cells or roots use each literal
}

// newCover maps by area flow: a literal costs its cell, plus a share of what
// that cell's inputs cost, split among all their users.
func newCover(g *gates.Graph, roots []gates.Lit) *cover {
	c := &cover{graph: g, cells: make([]cell, 2*g.Len()), loads: make([]float32, 2*g.Len())}
	users := make([]float32, 2*g.Len())
	for node, count := range countUsers(g, roots) {
		users[gates.Of(node)], users[gates.Of(node).Not()] = float32(count), float32(count)
	}
	c.choose(users)
	c.countLoads(roots)

	// The first cover gives a better guess at how many users each literal has.
	for l, load := range c.loads {
		if users[l] > 0 {
			users[l] = max(1, (users[l]+2*load)/3)
		}
	}
	c.choose(users)
	c.countLoads(roots)
	return c
}

func (c *cover) choose(users []float32) {
	share := make([]float32, len(users))
	var best [2]float32
	offer := func(out gates.Lit, candidate cell) {
		in := &candidate.inputs
		flow := candidate.area + share[in[0]] + share[in[1]] + share[in[2]] + share[in[3]]
		if flow < best[out&1] {
			best[out&1], c.cells[out] = flow, candidate
		}
	}
	for node := 1; node < c.graph.Len(); node++ {
		out := gates.Of(node)
		if users[out] == 0 {
			continue
		}
		best = [2]float32{0, math.MaxFloat32}
		if a, b, isAnd := c.graph.Operands(node); isAnd {
			best[0] = math.MaxFloat32
			matchCells(c.graph, out, a, b, offer)
		}
		// The dearer literal may be better made by inverting the other.
		cheap, dear := out, out.Not()
		if best[1] < best[0] {
			cheap, dear = dear, cheap
		}
		share[cheap] = best[cheap&1] / users[cheap]
		if flow := best[cheap&1] + invArea; flow < best[dear&1] {
			best[dear&1], c.cells[dear] = flow, newCell(invArea, cheap, 0, 0, 0)
		}
		share[dear] = best[dear&1] / users[dear]
	}
}

func (c *cover) countLoads(roots []gates.Lit) {
	clear(c.loads)
	for _, root := range roots {
		c.loads[root]++
	}
	for node := c.graph.Len() - 1; node > 0; node-- {
		first, second := c.inOrder(node)
		// Where both literals are needed, one cell and an inverter are the least.
		if c.loads[first] > 0 && c.loads[second] > 0 && c.cells[second].area != invArea {
			if c.cells[second].area < c.cells[first].area {
				first, second = second, first
			}
			c.cells[second] = newCell(invArea, first, 0, 0, 0)
		}
		for _, out := range [2]gates.Lit{second, first} {
			if c.loads[out] > 0 {
				for _, in := range c.cells[out].inputs {
					c.loads[in]++
				}
			}
		}
	}
}

// inOrder returns a node's two literals, an inverter's input before its output.
func (c *cover) inOrder(node int) (first, second gates.Lit) {
	out := gates.Of(node)
	if c.cells[out].area == invArea {
		return out.Not(), out
	}
	return out, out.Not()
}

// longestPath adds up the cells on the slowest path. A cell with one load
// counts 1, and 1 more for each doubling of its loads.
func (c *cover) longestPath() (longest float64) {
	arrival := make([]float32, len(c.loads))
	for node := 1; node < c.graph.Len(); node++ {
		first, second := c.inOrder(node)
		for _, out := range [2]gates.Lit{first, second} {
			if in := &c.cells[out].inputs; c.loads[out] > 0 {
				lastInput := max(arrival[in[0]], arrival[in[1]], arrival[in[2]], arrival[in[3]])
				arrival[out] = lastInput + 1 + float32(math.Log2(float64(c.loads[out])))
				longest = max(longest, float64(arrival[out]))
			}
		}
	}
	return longest
}
