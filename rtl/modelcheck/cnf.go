package modelcheck

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/wayout/wayout/rtl/internal/gates"
)

// formula is a graph in conjunctive normal form. Variables count from 1, and
// a negative number is a variable's inverse.
type formula struct {
	clauses   [][]int
	count     int
	variables []int // by node; 0 if it has none

	graph   *gates.Graph
	readers []int32 // by node
}

// encode returns clauses that can be satisfied exactly when all roots can be 1.
// The solver's time grows with the variables, so a multiplexer or a tree of
// ANDs gets only one.
func encode(g *gates.Graph, roots gates.Word) *formula {
	f := &formula{graph: g, variables: make([]int, g.Len()), readers: make([]int32, g.Len())}
	for node, needed := range g.Cone(roots...) {
		if a, b, isAnd := g.Operands(node); isAnd && needed {
			f.readers[a.Node()]++
			f.readers[b.Node()]++
		}
	}
	f.add(gates.True)
	for _, root := range roots {
		f.readers[root.Node()]++
		f.add(root)
	}
	// A clause gives variables to the nodes that it names, which all come earlier.
	for node := g.Len() - 1; node > 0; node-- {
		if _, _, isAnd := g.Operands(node); isAnd && f.variables[node] != 0 {
			f.define(gates.Of(node))
		}
	}
	return f
}

func (f *formula) define(gate gates.Lit) {
	if condition, then, otherwise, isMux := f.asMux(gate); isMux {
		f.add(condition.Not(), then.Not(), gate)
		f.add(condition.Not(), then, gate.Not())
		f.add(condition, otherwise.Not(), gate)
		f.add(condition, otherwise, gate.Not())
		return
	}
	anyZero := gates.Word{gate}
	a, b, _ := f.graph.Operands(gate.Node())
	for _, factor := range f.factors(f.factors(nil, a), b) {
		f.add(gate.Not(), factor)
		anyZero = append(anyZero, factor.Not())
	}
	f.add(anyZero...)
}

// factors appends what l is the AND of, looking through gates that nothing else reads.
func (f *formula) factors(list gates.Word, l gates.Lit) gates.Word {
	a, b, isAnd := f.graph.Operands(l.Node())
	if _, _, _, isMux := f.asMux(l); !isAnd || isMux || l.Inverted() || f.readers[l.Node()] > 1 {
		return append(list, l)
	}
	return f.factors(f.factors(list, a), b)
}

// asMux recognises a node of the form !(c & x) & !(!c & y), which is c ? !x : !y.
func (f *formula) asMux(l gates.Lit) (condition, then, otherwise gates.Lit, ok bool) {
	a, b, _ := f.graph.Operands(l.Node())
	p, q, aIsAnd := f.graph.Operands(a.Node())
	r, s, bIsAnd := f.graph.Operands(b.Node())
	if aIsAnd && bIsAnd && a.Inverted() && b.Inverted() {
		for _, t := range [][4]gates.Lit{{p, q, r, s}, {p, q, s, r}, {q, p, r, s}, {q, p, s, r}} {
			if t[0] == t[2].Not() {
				return t[0], t[1].Not(), t[3].Not(), true
			}
		}
	}
	return 0, 0, 0, false
}

func (f *formula) add(lits ...gates.Lit) {
	clause := make([]int, len(lits))
	for i, l := range lits {
		if f.variables[l.Node()] == 0 {
			f.count++
			f.variables[l.Node()] = f.count
		}
		if clause[i] = f.variables[l.Node()]; l.Inverted() {
			clause[i] = -clause[i]
		}
	}
	f.clauses = append(f.clauses, clause)
}

// decode gives each node its variable's value, or false if it has none.
func (f *formula) decode(model []bool) []bool {
	values := make([]bool, len(f.variables))
	for node, variable := range f.variables {
		values[node] = model != nil && variable != 0 && model[variable]
	}
	return values
}

// work is the cost of making the formula.
func (f *formula) work() int64 { return int64(8*len(f.variables) + 100*len(f.clauses)) }

// fingerprint is the same for two formulas only if their clauses are.
type fingerprint [sha256.Size]byte

func (f *formula) fingerprint() fingerprint {
	var text []byte
	for _, clause := range f.clauses {
		for _, l := range clause {
			text = binary.AppendVarint(text, int64(l))
		}
		text = append(text, 0)
	}
	return sha256.Sum256(text)
}
