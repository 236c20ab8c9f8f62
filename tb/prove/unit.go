package prove

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
)

// maxLines limits a cache whose sets must all be in the model.
const maxLines = 1 << 12

// unit is one policy's replacement unit, and what its netlist shows about it.
type unit struct {
	*netlist.Netlist
	config sets.Config

	used  []bool // by node: it can affect a victim, now or later
	isTag []bool // by node: it holds a tag

	tags         int // how much of them it looks at: tagsUnread, tagsNamed or tagsWhole
	readsProcess bool

	initial [][]uint64 // by register and set: its value after a reset
	// cycles is how many cycles of a search the model has room for.
	cycles int
}

func newUnit(config sets.Config) (*unit, error) {
	if err := config.Check(); err != nil {
		return nil, err
	}
	if !config.Policy.HasCircuit() {
		return nil, fmt.Errorf("%s has no circuit, and only circuits can be proved alike; "+
			"`wayout compare` runs it on a trace", config.Policy.Name())
	}
	circuit, err := sets.UnitCircuit(config)
	if err != nil {
		return nil, err
	}
	u := &unit{Netlist: circuit, config: config, cycles: 1}
	if u.mayWait() {
		u.cycles = config.Ways + 1 // enough for a hand to go round once
	}
	u.markUsed()
	return u, nil
}

// prepare finds out the rest that a model needs to know.
func (u *unit) prepare() error {
	config := u.config
	for _, reg := range u.Registers {
		if u.used[reg.Q] && reg.Address != netlist.None && !u.isPerSet(reg) {
			return fmt.Errorf("%s: found the memory %s, expected only registers of a set or of the whole cache",
				config.Policy.Name(), reg.Name)
		}
	}
	if !u.isLocal() && config.Sets*config.Ways > maxLines {
		return fmt.Errorf("%s ties its sets together, and %d sets of %s are past the limit of %d lines for that",
			config.Policy.Name(), config.Sets, words.Count(config.Ways, "way"), maxLines)
	}
	if err := u.reset(); err != nil {
		return err
	}
	u.markTags()
	return nil
}

func (u *unit) port(name string) id { return u.Port(0, name) }

func (u *unit) reads(ports ...string) bool {
	return slices.ContainsFunc(ports, func(name string) bool { return u.used[u.port(name)] })
}

// mayWait reports whether a search may take more than one cycle.
func (u *unit) mayWait() bool { return u.Driver(u.port("victim_valid")) != u.port("victim_req") }

// isPerSet reports whether a register has a copy for each of several sets.
func (u *unit) isPerSet(reg netlist.Register) bool {
	return reg.Address != netlist.None && u.Driver(reg.Address) == u.port("set_index")
}

// isLocal reports whether every set decides alike, and on its own.
func (u *unit) isLocal() bool {
	isShared := func(reg netlist.Register) bool { return u.used[reg.Q] && !u.isPerSet(reg) }
	sharesState := slices.ContainsFunc(u.Registers, isShared)
	return u.config.Sets == 1 || !u.reads("set_index") && !sharesState && !u.readsStaleTag()
}

// markUsed follows the outputs back through the registers. To address a set's
// own state is no use of the set's index.
func (u *unit) markUsed() {
	u.used = make([]bool, len(u.Nodes))
	for todo := []id{u.port("victim_valid"), u.port("victim_way")}; len(todo) > 0; todo = todo[1:] {
		if u.used[todo[0]] {
			continue
		}
		u.used[todo[0]] = true
		switch node := &u.Nodes[todo[0]]; {
		case node.Op == netlist.Read:
			todo = append(todo, u.Registers[node.Value].Next)
		case u.isReset(todo[0]):
			todo = append(todo, node.Args[1])
		default:
			todo = append(todo, node.Args...)
		}
	}
}

// isReset reports whether a node is a Select that takes its first choice but during a reset.
func (u *unit) isReset(n id) bool {
	node := &u.Nodes[n]
	if node.Op != netlist.Select {
		return false
	}
	index := u.Driver(node.Args[0])
	return index == u.port("clear") || index == netlist.Reset
}

// reset resets the unit as the cache does, and notes what its registers then hold.
func (u *unit) reset() error {
	count := u.config.Sets
	if u.isLocal() {
		count = 1
	}
	// Only so many sets are touched, and a large cache's others would take much memory.
	small := *u.Netlist
	small.Registers = slices.Clone(u.Registers)
	for i, reg := range small.Registers {
		if u.isPerSet(reg) {
			small.Registers[i].Depth = count
		}
	}
	s, err := sim.Interpret(&small, sim.Options{})
	if err != nil {
		return err
	}
	defer s.Close()
	s.Set(u.port("clear"), 1)
	s.Set(netlist.Reset, 1)
	s.Run(1)
	s.Set(netlist.Reset, 0)
	for set := range count {
		s.Set(u.port("set_index"), uint64(set))
		s.Run(1)
	}
	u.initial = make([][]uint64, len(u.Registers))
	for i, reg := range u.Registers {
		u.initial[i] = make([]uint64, min(count, reg.Depth))
		s.Peek(i, 0, u.initial[i])
	}
	return nil
}
