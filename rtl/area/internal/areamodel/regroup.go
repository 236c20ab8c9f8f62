package areamodel

import (
	"cmp"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
)

// regroup copies what the roots need to a new graph, and rebuilds each AND of
// several terms with the most used terms first. So `(bit & a) & b`, for each
// bit of a word, becomes `bit & (a & b)`, and the bits share a gate.
func regroup(old *gates.Graph, roots []gates.Lit) (*gates.Graph, []gates.Lit) {
	users := countUsers(old, roots)
	isInner := innerGates(old, users)
	mostUsedFirst := func(x, y gates.Lit) int { return cmp.Compare(users[y.Node()], users[x.Node()]) }
	var terms []gates.Lit
	var collect func(l gates.Lit)
	collect = func(l gates.Lit) {
		if a, b, _ := old.Operands(l.Node()); isInner[l.Node()] {
			collect(a)
			collect(b)
		} else {
			terms = append(terms, l)
		}
	}

	g, copies := gates.New(), make([]gates.Lit, old.Len())
	copyAll := func(lits []gates.Lit) []gates.Lit {
		for i, l := range lits {
			lits[i] = copies[l.Node()] ^ l&1
		}
		return lits
	}
	for node := 1; node < old.Len(); node++ {
		switch a, b, isAnd := old.Operands(node); {
		case users[node] == 0 || isInner[node]:
		case !isAnd:
			copies[node] = g.Input()
		default:
			terms = terms[:0]
			collect(a)
			collect(b)
			slices.SortStableFunc(terms, mostUsedFirst)
			copies[node] = chain(g, copyAll(terms))
		}
	}
	return g, copyAll(slices.Clone(roots))
}

// chain ANDs terms in order, unless they are so many that it would be slow.
func chain(g *gates.Graph, terms []gates.Lit) gates.Lit {
	const longest = 4
	if len(terms) > longest {
		return g.All(terms...)
	}
	result := terms[0]
	for _, term := range terms[1:] {
		result = g.And(result, term)
	}
	return result
}

// innerGates marks the ANDs that are only a part of a wider one.
func innerGates(g *gates.Graph, users []int32) []bool {
	isInner := make([]bool, g.Len())
	for node := range g.Len() {
		if a, b, isAnd := g.Operands(node); isAnd && users[node] > 0 {
			for _, l := range [2]gates.Lit{a, b} {
				_, _, isGate := g.Operands(l.Node())
				isInner[l.Node()] = isGate && !l.Inverted() && users[l.Node()] == 1
			}
		}
	}
	return isInner
}

// countUsers counts the roots that each node is, and the needed gates that it feeds.
func countUsers(g *gates.Graph, roots []gates.Lit) []int32 {
	users := make([]int32, g.Len())
	for _, root := range roots {
		users[root.Node()]++
	}
	for node := g.Len() - 1; node > 0; node-- {
		if a, b, isAnd := g.Operands(node); isAnd && users[node] > 0 {
			users[a.Node()]++
			users[b.Node()]++
		}
	}
	return users
}
