package modelcheck

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

// A term is something that is true or false of a state, such as "a < b". The
// guess is that terms of one family always agree, or always disagree.
type term struct {
	lit    gates.Lit
	family string // the empty family also holds the constant
	// A claim is only guessed to be constant, never to agree with another term.
	isClaim bool
}

// Each level of guesses is tried when the one before proves too weak.
const (
	levelTwins   = iota // a register and its twin are equal, or equal but for their width
	levelBits           // any bits agree
	levelOrders         // so do bounds and comparisons
	levelGuarded        // if only under a guard
	levelImplies        // one of those implies another
	levelCount
)

const (
	maxOrdered   = 32   // registers in an array whose pairs are compared
	maxConstants = 80   // that one register is compared with
	maxImplying  = 200  // terms of which each pair may become a claim
	maxSampled   = 4000 // terms, if implications are to be sought at all
)

// guesser adds terms to a machine's graph.
type guesser struct {
	*machine
	terms []term
}

// guess returns the constant, then a term for each bit of the state, then the rest.
func guess(m *machine, level int) []term {
	g := &guesser{m, []term{{lit: gates.False}}}
	for _, r := range m.registers {
		for i, bit := range m.bits(r) {
			family := ""
			if level == levelTwins {
				family = fmt.Sprint(r.About.Field, "/", r.About.Group, "/", i)
			}
			g.terms = append(g.terms, term{lit: bit, family: family})
		}
	}
	for _, twins := range m.groupBy(func(r register) string { return r.About.Field + "/" + r.About.Group }) {
		if len(twins) == 2 && twins[0].Width != twins[1].Width {
			g.clamped(m.bits(twins[0]), m.bits(twins[1]))
		}
	}
	if level < levelOrders {
		return g.terms
	}
	constants := comparedConstants(m.circuit)
	for _, array := range m.groupBy(func(r register) string { return fmt.Sprint(r.Module, "/", r.About.Field) }) {
		if len(array) == 1 {
			g.bounds(array[0], constants[array[0].Width])
		} else {
			g.array(array)
		}
	}
	return g.terms
}

func (g *guesser) add(lits ...gates.Lit) {
	for _, l := range lits {
		g.terms = append(g.terms, term{lit: l})
	}
}

// clamped guesses that the narrow word is the wide one, stopped at its largest value.
func (g *guesser) clamped(narrow, wide gates.Word) {
	if len(narrow) > len(wide) {
		narrow, wide = wide, narrow
	}
	overflows := g.graph.Any(wide[len(narrow):]...)
	clamped := make(gates.Word, len(narrow))
	for i := range clamped {
		clamped[i] = g.graph.Or(wide[i], overflows)
	}
	g.terms = append(g.terms, term{lit: g.graph.Equal(narrow, clamped), isClaim: true})
}

// bounds compares a register with the ends of its range and with some other values.
func (g *guesser) bounds(r register, values []uint64) {
	if r.Width == 1 {
		return
	}
	for _, value := range append([]uint64{0, netlist.Mask(r.Width)}, values...) {
		if constant := gates.Constant(r.Width, value); value <= netlist.Mask(r.Width) {
			g.add(g.graph.Equal(g.bits(r), constant), g.graph.Less(constant, g.bits(r)))
		}
	}
}

// array has the terms that say that its registers hold an order, or agree with one.
func (g *guesser) array(array []register) {
	width := array[0].Width
	if width == 1 || slices.ContainsFunc(array, func(r register) bool { return r.Width != width }) {
		return
	}
	values := []uint64{2, 4, 5, 6, uint64(len(array) - 1)}
	for bits := 1; bits < min(width, 16); bits++ {
		values = append(values, netlist.Mask(bits))
	}
	for i, r := range array {
		g.bounds(r, values)
		for _, other := range array[:i] {
			if a, b := g.bits(r), g.bits(other); len(array) <= maxOrdered {
				g.add(g.graph.Less(a, b), g.graph.Less(b, a))
			}
		}
	}
	// That W different ranks below W include each one is the pigeonhole
	// principle, which a SAT solver cannot see for itself.
	for value := range min(uint64(len(array)-1), netlist.Mask(width)) + 1 {
		var holders gates.Word
		for _, r := range array {
			holders = append(holders, g.graph.Equal(g.bits(r), gates.Constant(width, value)))
		}
		g.terms = append(g.terms, term{lit: g.graph.Any(holders...), isClaim: true})
	}
}

// groupBy sorts the registers, but for the names, into those with equal keys.
func (m *machine) groupBy(key func(register) string) [][]register {
	var groups [][]register
	index := map[string]int{}
	for _, r := range m.registers {
		if r.isName {
			continue
		}
		i, isKnown := index[key(r)]
		if !isKnown {
			i, groups = len(groups), append(groups, nil)
			index[key(r)] = i
		}
		groups[i] = append(groups[i], r)
	}
	return groups
}

// comparedConstants returns, by width, the constants that the circuit compares anything with.
func comparedConstants(circuit *netlist.Netlist) map[int][]uint64 {
	constants := map[int][]uint64{}
	for _, node := range circuit.Nodes {
		if node.Op != netlist.Eq && node.Op != netlist.Lt {
			continue
		}
		for _, id := range node.Args {
			arg := &circuit.Nodes[id]
			known := constants[arg.Width]
			if arg.Op == netlist.Const && len(known) < maxConstants && !slices.Contains(known, arg.Value) {
				constants[arg.Width] = append(known, arg.Value)
			}
		}
	}
	return constants
}

// implications claims that two terms never have a pair of values that no sample shows.
func (v *invariant) implications(samples [][]uint64) []term {
	var varying []int
	for i, t := range v.terms {
		if i > 0 && v.leaders[0][i] == i && !t.isClaim && len(varying) < maxImplying {
			varying = append(varying, i)
		}
	}
	var claims []term
	for n, i := range varying {
		for _, j := range varying[:n] {
			for _, not := range [][2]uint64{{0, 0}, {0, 1}, {1, 0}} { // both are 0 in the reference state
				showsPair := func(s []uint64) bool { return (s[i]^-not[0])&(s[j]^-not[1]) != 0 }
				if !slices.ContainsFunc(samples, showsPair) {
					both := v.graph.And(flip(v.terms[i].lit, not[0] == 1), flip(v.terms[j].lit, not[1] == 1))
					claims = append(claims, term{lit: both, isClaim: true})
				}
			}
		}
	}
	v.work += int64(len(claims) * len(samples))
	return claims
}
