package gates

// simplify looks one gate down each operand of a & b for a result that takes
// no more gates and has less depth.
func (g *Graph) simplify(a, b Lit) (Lit, bool) {
	if simpler, ok := g.absorb(a, b); ok {
		return simpler, true
	}
	if simpler, ok := g.absorb(b, a); ok {
		return simpler, true
	}
	p, q, aIsAnd := g.Operands(a.Node())
	r, s, bIsAnd := g.Operands(b.Node())
	if !aIsAnd || !bIsAnd {
		return False, false
	}
	clash := p == r.Not() || p == s.Not() || q == r.Not() || q == s.Not()
	switch {
	case !clash:
		return False, false
	case !a.Inverted() && !b.Inverted(): // (p & q) & (!p & s)
		return False, true
	case !a.Inverted(): // (p & q) & !(!p & s)
		return a, true
	case !b.Inverted():
		return b, true
	case p == r: // !(p & q) & !(p & !q)
		return p.Not(), true
	case q == s:
		return q.Not(), true
	}
	return False, false
}

// absorb simplifies gate & x where x, or its inverse, is an operand of gate.
func (g *Graph) absorb(gate, x Lit) (Lit, bool) {
	p, q, isAnd := g.Operands(gate.Node())
	if q.Node() == x.Node() {
		p, q = q, p
	}
	switch {
	case !isAnd || p.Node() != x.Node():
		return False, false
	case !gate.Inverted() && p == x: // (x & q) & x
		return gate, true
	case !gate.Inverted(): // (!x & q) & x
		return False, true
	case p == x: // !(x & q) & x
		return g.And(x, q.Not()), true
	}
	return x, true // !(!x & q) & x
}
