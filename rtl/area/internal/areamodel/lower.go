package areamodel

import (
	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

// apply lowers one node, given the bits of the nodes before it. Where synthesis
// always finds something smaller than the plain structure, it builds that.
func apply(g *gates.Graph, node *netlist.Node, words []gates.Word) gates.Word {
	if a, b, hasCore := factors(node, words); hasCore {
		return rim(g, node.Width, a, b)
	}
	args := gates.Args(node, words)
	switch {
	case node.Op == netlist.Lt:
		less, _ := compare(g, args[0], args[1])
		return gates.Word{less}
	case node.Op == netlist.Select && len(args) == 3 && len(args[0]) == 1:
		word := make(gates.Word, node.Width)
		for i := range word {
			word[i] = mux(g, args[0][0], args[2][i], args[1][i])
		}
		return word
	}
	return g.Apply(node, args)
}

// compare needs no XOR: covers says that no bit of a is above that of b.
func compare(g *gates.Graph, a, b gates.Word) (less, covers gates.Lit) {
	if len(a) == 1 {
		return g.And(a[0].Not(), b[0]), g.Or(a[0].Not(), b[0])
	}
	half := (len(a) + 1) / 2
	lowLess, lowCovers := compare(g, a[:half], b[:half])
	highLess, highCovers := compare(g, a[half:], b[half:])
	return g.Or(highLess, g.And(highCovers, lowLess)), g.And(highCovers, lowCovers)
}

// mux is `condition ? then : otherwise`.
func mux(g *gates.Graph, condition, then, otherwise gates.Lit) gates.Lit {
	if then.Node() != otherwise.Node() {
		if result, ok := changeIf(g, condition, then, otherwise); ok {
			return result
		}
		if result, ok := changeIf(g, condition.Not(), otherwise, then); ok {
			return result
		}
	}
	return g.Mux(condition, then, otherwise)
}

// changeIf builds `condition ? changed : x` with one gate more than changed
// has, if that is an AND, OR or XOR of x and something else.
func changeIf(g *gates.Graph, condition, changed, x gates.Lit) (gates.Lit, bool) {
	flip := changed & 1 // inverting both choices inverts the result
	x ^= flip

	a, b, isAnd := g.Operands(changed.Node())
	if b == x {
		a, b = b, a
	}
	if isAnd && a == x {
		return g.And(x, g.Or(condition.Not(), b)) ^ flip, true
	}

	pair, ok := pairAt(g, changed.Node())
	if !ok || !pair.isXor() {
		return gates.False, false
	}
	a, b = pair.p, pair.q
	if b.Node() == x.Node() {
		a, b = b, a
	}
	if a.Node() != x.Node() {
		return gates.False, false
	}
	if a != x {
		b = b.Not()
	}
	return g.Xor(x, g.And(condition, b)) ^ flip, true
}

// andPair is a node that computes !(p&q | r&s), as every XOR and multiplexer does.
// If one AND has the inverse of an operand of the other, those two are p and r.
type andPair struct{ p, q, r, s gates.Lit }

func pairAt(g *gates.Graph, node int) (andPair, bool) {
	a, b, _ := g.Operands(node)
	if !a.Inverted() || !b.Inverted() {
		return andPair{}, false
	}
	p, q, aIsAnd := g.Operands(a.Node())
	r, s, bIsAnd := g.Operands(b.Node())
	if q == r.Not() || q == s.Not() {
		p, q = q, p
	}
	if p == s.Not() {
		r, s = s, r
	}
	return andPair{p, q, r, s}, aIsAnd && bIsAnd
}

// isXor reports whether the node is p ^ q.
func (a andPair) isXor() bool { return a.p == a.r.Not() && a.q == a.s.Not() }

// isMux reports whether the node is the inverse of `p ? q : s`, and no XOR.
func (a andPair) isMux() bool { return a.p == a.r.Not() && a.q != a.s.Not() }
