package modelcheck

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// Hints help with a large circuit. All are optional. Complete, Warming and Names
// are promises that [Check] takes on trust: a false one can give a false answer.
//
// Induction also looks for relations among the registers that share an
// About.Field: an array within one module, or twins in two.
type Hints struct {
	// Moves are the steps that the searches try, each in the form of a step of
	// [Result.Run]. The default is all of them or, if those are many, a sample.
	Moves [][]uint64
	// Complete promises that no other step can do what Moves cannot.
	// Without it, only induction can give a proof.
	Complete bool
	// Walk returns a source of indexes into Moves, for a random run of the given
	// length. By default all are equally likely.
	Walk func(random *rand.Rand, steps int) func() int

	// Warming is a one-bit node that is 1 in exactly WarmingSteps steps of every
	// failing run, and not in its last. The search need not count those.
	Warming      netlist.ID
	WarmingSteps int
	// Split is a node of a few bits on which much of a step depends.
	// Induction takes its values one at a time.
	Split netlist.ID
	// Guards are one-bit functions of the state, each of which implies the one
	// before. Induction also looks for facts that hold only while one is 1.
	Guards []netlist.ID
	// Names lists registers whose lowest NameBits mean nothing but for which of
	// them are equal. The search takes renamed states as one.
	Names    []int
	NameBits int
}

const (
	maxSplitBits = 8
	maxMoveBits  = 8 // of all inputs together, if the default Moves are to be complete
)

// problem is what Check was asked, with the defaults filled in.
type problem struct {
	Hints
	circuit *netlist.Netlist
	failure netlist.ID
	ports   []netlist.ID // the inputs, without the reset
}

func newProblem(circuit *netlist.Netlist, bad netlist.ID, hints Hints) (*problem, error) {
	p := &problem{Hints: hints, circuit: circuit, failure: bad}
	for id, node := range circuit.Nodes {
		if node.Op == netlist.Input && netlist.ID(id) != netlist.Reset {
			p.ports = append(p.ports, netlist.ID(id))
		}
	}
	if len(p.Moves) == 0 {
		p.Moves, p.Complete = p.defaultMoves()
	}
	if p.Walk == nil {
		p.Walk = func(random *rand.Rand, _ int) func() int { return func() int { return random.IntN(len(p.Moves)) } }
	}
	return p, p.check()
}

func (p *problem) check() error {
	isMemory := func(r netlist.Register) bool { return r.Address != netlist.None }
	isMisfit := func(move []uint64) bool { return len(move) != len(p.ports) }
	switch nodes := p.circuit.Nodes; {
	case slices.ContainsFunc(p.circuit.Registers, isMemory):
		return errors.New("the circuit has a memory, expected only registers")
	case nodes[p.failure].Width != 1:
		return fmt.Errorf("found a bad signal of %d bits, expected 1", nodes[p.failure].Width)
	case nodes[p.Split].Width > maxSplitBits:
		return fmt.Errorf("found a Split of %d bits, expected at most %d", nodes[p.Split].Width, maxSplitBits)
	case slices.ContainsFunc(p.Moves, isMisfit):
		return fmt.Errorf("found a move of the wrong length, expected %d, a value for each input", len(p.ports))
	}
	return nil
}

// defaultMoves counts through all values of the inputs, or else draws some.
func (p *problem) defaultMoves() (moves [][]uint64, complete bool) {
	bits := 0
	for _, id := range p.ports {
		bits += p.circuit.Nodes[id].Width
	}
	complete = bits <= maxMoveBits
	random := rand.New(rand.NewPCG(1, 1))
	for count := range uint64(1) << min(bits, maxMoveBits) {
		var move []uint64
		for _, id := range p.ports {
			value, width := count, p.circuit.Nodes[id].Width
			if !complete {
				value = random.Uint64()
			}
			move, count = append(move, value&netlist.Mask(width)), count>>width
		}
		moves = append(moves, move)
	}
	return moves, complete
}
