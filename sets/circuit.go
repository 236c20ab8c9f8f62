package sets

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
)

// CacheCircuit builds the cache's first level alone, as the top module `cache`.
func CacheCircuit(c Config) (*netlist.Netlist, error) {
	if _, err := UnitCircuit(c); err != nil {
		return nil, err
	}
	return rtl.Build("cache", func(m *rtl.Module) { DescribeCache(m, c) })
}

// UnitCircuit builds the first level's replacement unit alone, as the top module
// `replacement_unit`, and checks that the policy keeps its contract.
func UnitCircuit(c Config) (*netlist.Netlist, error) {
	if err := c.CheckCircuit(); err != nil {
		return nil, err
	}
	circuit, err := rtl.Build("replacement_unit", func(m *rtl.Module) { describeUnit(m, c) })
	if err == nil {
		err = cmp.Or(checkVictim(circuit), checkStillBetweenEvents(circuit))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Policy.Name(), err)
	}
	return circuit, nil
}

// checkStillBetweenEvents refuses a policy whose state could change while the
// cache waits, since its victims would then depend on memory's latency.
func checkStillBetweenEvents(unit *netlist.Netlist) error {
	isZero := make([]bool, len(unit.Nodes)) // surely 0 in a cycle with no event
	for _, event := range []string{"rst", "clear", "hit", "fill", "victim_req"} {
		isZero[unit.Port(0, event)] = true
	}
	for _, id := range unit.Order {
		switch node := &unit.Nodes[id]; node.Op {
		case netlist.Wire:
			isZero[id] = isZero[node.Args[0]]
		case netlist.And:
			isZero[id] = isZero[node.Args[0]] || isZero[node.Args[1]]
		case netlist.Or:
			isZero[id] = isZero[node.Args[0]] && isZero[node.Args[1]]
		}
	}
	for _, reg := range unit.Registers {
		for _, write := range reg.Writes {
			if !isZero[write.When] {
				return fmt.Errorf("%s may change between accesses; "+
					"And the condition of each Set with Hit, Fill, Touch or Searching", reg.Name)
			}
		}
	}
	return nil
}

// checkVictim refuses a policy that names no victim, or chooses it from the very way that it names.
func checkVictim(unit *netlist.Netlist) error {
	if unit.Port(0, "victim_way") == netlist.None {
		return errors.New("its Circuit never calls Evict or EvictWhen")
	}
	for _, output := range []string{"victim_way", "victim_valid"} {
		feeds := unit.Cone(unit.Port(0, output))
		for _, input := range []string{"way", "way_tag"} {
			if feeds[unit.Port(0, input)] {
				return fmt.Errorf("%s depends on %s, which means nothing during a search", output, input)
			}
		}
	}
	return nil
}
