package areamodel

import "github.com/wayout/wayout/rtl/internal/gates"

// The areas of the OSU 0.18 µm cells, in µm², from their Liberty file.
const (
	invArea   = 16
	NAND2Area = 24
	nor2Area  = 24
	and2Area  = 32
	or2Area   = 32
	nand3Area = 36
	aoi21Area = 32 // !(a&b | c)
	oai21Area = 23 // !((a|b) & c)
	aoi22Area = 40
	oai22Area = 40
	xorArea   = 56 // and XNOR
	muxArea   = 48 // it inverts
)

// cell is one way to make a literal. The inputs that it lacks are False.
type cell struct {
	area   float32
	inputs [4]gates.Lit
}

func newCell(area float32, a, b, c, d gates.Lit) cell { return cell{area, [4]gates.Lit{a, b, c, d}} }

// matchCells offers each cell that computes a & b, or its inverse, from
// literals one or two gates back.
func matchCells(g *gates.Graph, out, a, b gates.Lit, offer func(gates.Lit, cell)) {
	offer(out, newCell(nor2Area, a.Not(), b.Not(), 0, 0))
	offer(out, newCell(and2Area, a, b, 0, 0))
	offer(out.Not(), newCell(NAND2Area, a, b, 0, 0))
	offer(out.Not(), newCell(or2Area, a.Not(), b.Not(), 0, 0))

	for _, operands := range [2][2]gates.Lit{{a, b}, {b, a}} {
		gate, other := operands[0], operands[1]
		switch x, y, isAnd := g.Operands(gate.Node()); {
		case isAnd && gate.Inverted():
			offer(out, newCell(aoi21Area, x, y, other.Not(), 0))
			offer(out.Not(), newCell(oai21Area, x.Not(), y.Not(), other, 0))
		case isAnd:
			offer(out.Not(), newCell(nand3Area, x, y, other, 0))
		}
	}
	if pair, ok := pairAt(g, out.Node()); ok {
		matchPair(out, pair, offer)
	}
}

func matchPair(out gates.Lit, pair andPair, offer func(gates.Lit, cell)) {
	p, q, r, s := pair.p, pair.q, pair.r, pair.s
	offer(out, newCell(aoi22Area, p, q, r, s))
	offer(out.Not(), newCell(oai22Area, p.Not(), q.Not(), r.Not(), s.Not()))
	for _, x := range [2]gates.Lit{p, r} {
		switch {
		case pair.isXor():
			for _, y := range [2]gates.Lit{q, s} {
				offer(out, newCell(xorArea, x, y, 0, 0))
				offer(out.Not(), newCell(xorArea, x, y, 0, 0))
			}
		case pair.isMux():
			offer(out, newCell(muxArea, x, q, s, 0))
			offer(out.Not(), newCell(muxArea, x, q.Not(), s.Not(), 0))
		}
	}
}
