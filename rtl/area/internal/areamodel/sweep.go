package areamodel

import (
	"hash/maphash"
	"math/rand/v2"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
)

// Random cases tell functions apart only if these have few inputs: a wide AND
// would pass for a constant. Two functions of maxSupport inputs that differ in
// a single row are still confused now and then, which costs an estimate one gate.
const maxSupport = 8

// signature is a node's value in 1024 random cases.
type signature [16]uint64

func (s *signature) and(t *signature) (both signature) {
	for i := range s {
		both[i] = s[i] & t[i]
	}
	return both
}

func (s *signature) not() (inverse signature) {
	for i := range s {
		inverse[i] = ^s[i]
	}
	return inverse
}

// sweeper copies a graph, and finds simpler forms of gates by what they compute.
type sweeper struct {
	graph  *gates.Graph
	random *rand.Rand
	small  []*smallNode // for each node; nil if it has many inputs
	seed   maphash.Seed
	known  map[uint64]gates.Lit // by hash; of each signature and its inverse, the one that starts with 0
}

type smallNode struct {
	support []gates.Lit
	values  [2]signature // of the node and of its inverse
}

// sweep copies what the roots need to a new graph. A gate of few inputs is
// replaced by an earlier one of the same function, or by one AND of nearby gates.
func sweep(old *gates.Graph, roots []gates.Lit) (*gates.Graph, []gates.Lit) {
	s := sweeper{graph: gates.New(), random: rand.New(rand.NewPCG(1, 1)), seed: maphash.MakeSeed()}
	s.known = map[uint64]gates.Lit{maphash.Comparable(s.seed, signature{}): gates.False}
	s.small = []*smallNode{newSmallNode(nil, signature{})}
	users, copies := countUsers(old, roots), make([]gates.Lit, old.Len())
	copyOf := func(l gates.Lit) gates.Lit { return copies[l.Node()] ^ l&1 }
	for node := 1; node < old.Len(); node++ {
		switch a, b, isAnd := old.Operands(node); {
		case users[node] == 0:
		case isAnd:
			x, y := copyOf(a), copyOf(b)
			if users[a.Node()] == 1 {
				x = s.shortcut(x, y)
			}
			if users[b.Node()] == 1 {
				y = s.shortcut(y, x)
			}
			copies[node] = s.and(x, y, users[a.Node()] == 1 || users[b.Node()] == 1)
		default:
			copies[node] = s.graph.Input()
		}
	}
	newRoots := make([]gates.Lit, len(roots))
	for i, root := range roots {
		newRoots[i] = copyOf(root)
	}
	return s.graph, newRoots
}

func newSmallNode(support []gates.Lit, values signature) *smallNode {
	return &smallNode{support, [2]signature{values, values.not()}}
}

// values returns a literal's signature, or nil if it has too many inputs.
func (s *sweeper) values(l gates.Lit) *signature {
	for len(s.small) < s.graph.Len() {
		s.small = append(s.small, s.describe(len(s.small)))
	}
	if s.small[l.Node()] == nil {
		return nil
	}
	return &s.small[l.Node()].values[l&1]
}

func (s *sweeper) describe(node int) *smallNode {
	a, b, isAnd := s.graph.Operands(node)
	if !isAnd {
		var values signature
		for i := range values {
			values[i] = s.random.Uint64()
		}
		return newSmallNode([]gates.Lit{gates.Of(node)}, values)
	}
	x, y := s.small[a.Node()], s.small[b.Node()]
	if x == nil || y == nil {
		return nil
	}
	support := s.support(a, b)
	if len(support) > maxSupport {
		return nil
	}
	return newSmallNode(support, x.values[a&1].and(&y.values[b&1]))
}

// support returns the inputs of two small nodes.
func (s *sweeper) support(a, b gates.Lit) []gates.Lit {
	inputs := slices.Concat(s.small[a.Node()].support, s.small[b.Node()].support)
	slices.Sort(inputs)
	return slices.Compact(inputs)
}

// and is a & b. A new form is sought only if it would free a gate.
func (s *sweeper) and(a, b gates.Lit, freesGate bool) gates.Lit {
	result := s.graph.And(a, b)
	values := s.values(result)
	if values == nil {
		return result
	}
	flip := gates.Lit(values[0] & 1)
	key := maphash.Comparable(s.seed, *s.values(result ^ flip))
	if earlier, ok := s.known[key]; ok {
		return earlier ^ flip
	}
	if freesGate {
		result = s.rebuild(result)
	}
	s.known[key] = result ^ flip
	return result
}

// rebuild looks for two literals, a little way back, whose AND or NAND is the target.
func (s *sweeper) rebuild(target gates.Lit) gates.Lit {
	const depth = 3
	near := s.behind(nil, target, depth)
	slices.Sort(near)
	near = slices.Compact(near)
	for flip := range gates.Lit(2) {
		want := s.values(target ^ flip)
		var covering []gates.Lit
		for _, l := range near {
			if has := s.values(l); want[0]&^has[0] != 0 {
				continue
			}
			for _, other := range covering {
				if s.values(l).and(s.values(other)) == *want {
					return s.graph.And(l, other) ^ flip
				}
			}
			covering = append(covering, l)
		}
	}
	return target
}

// shortcut lets a gate skip the gate before it, if that changes nothing where care is 1.
func (s *sweeper) shortcut(gate, care gates.Lit) gates.Lit {
	p, q, isAnd := s.graph.Operands(gate.Node())
	if !isAnd || s.values(gate) == nil || s.values(care) == nil || len(s.support(gate, care)) > maxSupport {
		return gate
	}
	want := s.values(gates.Of(gate.Node())).and(s.values(care))
	for _, operands := range [2][2]gates.Lit{{p, q}, {q, p}} {
		kept := s.values(operands[0]).and(s.values(care))
		for _, earlier := range s.behind(nil, operands[1], 1) {
			if kept.and(s.values(earlier)) == want {
				return s.graph.And(operands[0], earlier) ^ gate&1
			}
		}
	}
	return gate
}

// behind appends both literals of each node up to depth gates before l.
func (s *sweeper) behind(near []gates.Lit, l gates.Lit, depth int) []gates.Lit {
	a, b, isAnd := s.graph.Operands(l.Node())
	if !isAnd || depth == 0 {
		return near
	}
	return s.behind(s.behind(append(near, a, a.Not(), b, b.Not()), a, depth-1), b, depth-1)
}
