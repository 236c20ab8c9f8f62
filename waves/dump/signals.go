package dump

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/waves/internal/vcd"
)

// signals lists what a dump shows: every named signal in the cache, and the
// rows of its arrays for the watched sets.
type signals struct {
	Bench
	list    []vcd.Signal
	nodes   []netlist.ID // what each shows, or None
	byName  map[string]int
	watched [][]int // the sets of each level
	decides []bool  // by node: the victim depends on it
	probes  []sim.Probe
}

func listSignals(bench Bench, watched [][]int) *signals {
	s := &signals{Bench: bench, byName: map[string]int{}, watched: watched}
	s.add([]string{"cache"}, "clk", 1, vcd.Clock, netlist.None)
	s.addNamed()
	s.decides = s.Circuit.Cone(s.nodes[s.byName["cache.victim_way"]], s.nodes[s.byName["cache.victim_valid"]])
	for level, list := range watched {
		for _, set := range list {
			first := len(s.list)
			s.addSet(level, set)
			s.addVictimInputs(first)
		}
	}
	return s
}

func (s *signals) addNamed() {
	circuit := s.Circuit
	sourceOf := map[netlist.ID]vcd.Source{} // a port and what drives it are one signal
	for _, id := range storyNodes(s.Bench) {
		sourceOf[circuit.Driver(id)] = s.probe(sim.Node(id))
	}
	add := func(scope []string, name string, id netlist.ID) {
		driver := circuit.Driver(id)
		if _, known := sourceOf[driver]; !known {
			sourceOf[driver] = s.probe(sim.Node(driver))
		}
		s.add(scope, name, circuit.Nodes[id].Width, sourceOf[driver], id)
	}
	bench := []string{"cache", "bench"}
	add(bench, "access", s.Access)
	add(bench, "access_addr", s.Address)
	add(bench, "cycle", s.Cycle)
	for id, node := range circuit.Nodes {
		if node.Op == netlist.Wire && node.Module >= s.CacheModule {
			add(scopeOf(circuit, node.Module), node.Name, netlist.ID(id))
		}
	}
	for _, reg := range circuit.Registers {
		if !isPerSet(reg.About) && reg.Module >= s.CacheModule {
			add(scopeOf(circuit, reg.Module), reg.Name, reg.Q)
		}
	}
}

// levelScope is the scope of a level: cache, then cache.l2 and cache.l3.
func levelScope(level int) []string {
	if level == 0 {
		return []string{"cache"}
	}
	return []string{"cache", fmt.Sprint("l", level+1)}
}

func scopeOf(circuit *netlist.Netlist, module int) []string {
	scope := strings.Split(circuit.Path(module), ".")[1:]
	if scope[0] != "cache" {
		scope = append([]string{"cache"}, scope...)
	}
	return scope
}

// addSet shows the arrays as scopes, such as cache.set0.way1.tag.
func (s *signals) addSet(level, set int) {
	scope := slices.Clip(append(levelScope(level), fmt.Sprint("set", set)))
	for i, reg := range s.Circuit.Registers {
		cache := s.Circuit.Modules[reg.Module].Parent
		if !isPerSet(reg.About) || !slices.Equal(scopeOf(s.Circuit, cache), levelScope(level)) {
			continue
		}
		source := s.probe(sim.Entry(i, set))
		switch about := reg.About; {
		case about.Role == sets.RoleFlags:
			for way := range reg.Width {
				source.Bit = way
				s.addFlag(append(scope, fmt.Sprint("way", way)), about.Field, source)
			}
		case about.Group != "":
			s.add(append(scope, about.Group), about.Field, reg.Width, source, reg.Q)
		default:
			s.add(scope, about.Field, reg.Width, source, reg.Q)
		}
	}
}

// addFlag shows a way's valid or dirty bit. Its tag has no reset, and so is x until it is valid.
func (s *signals) addFlag(way []string, name string, bit vcd.Source) {
	s.add(way, name, 1, bit, netlist.None)
	if tag, ok := s.byName[strings.Join(way, ".")+".tag"]; ok && name == "valid" {
		s.list[tag].KnownFrom = &bit
	}
}

// addVictimInputs shows a set's tags and the registers that its victim depends
// on once more, as in cache.set0.why.way1_level. GTKWave lists only the last
// part of a name, and these can be told apart when they stand side by side.
func (s *signals) addVictimInputs(first int) {
	for i, signal := range s.list[first:] {
		node, inFirstLevel := s.nodes[first+i], strings.HasPrefix(signal.Scope[1], "set")
		if inFirstLevel && (signal.KnownFrom != nil || node != netlist.None && s.decides[node]) {
			name := s.Circuit.Registers[s.Circuit.Nodes[node].Value].Name
			s.add([]string{"cache", signal.Scope[1], "why"}, name, signal.Width, signal.Source, node)
			s.list[len(s.list)-1].KnownFrom = signal.KnownFrom
		}
	}
}

func isPerSet(about netlist.About) bool {
	return about.Role == sets.RolePolicy || about.Role == sets.RoleTag || about.Role == sets.RoleFlags
}

func (s *signals) add(scope []string, name string, width int, source vcd.Source, node netlist.ID) {
	// A policy may call a register of its own "tag" or "valid".
	prefix := strings.Join(scope, ".") + "."
	for s.has(prefix + name) {
		name = "policy_" + name
	}
	s.byName[prefix+name] = len(s.list)
	s.list = append(s.list, vcd.Signal{Scope: slices.Clone(scope), Name: name, Width: width, Source: source})
	s.nodes = append(s.nodes, node)
}

func (s *signals) has(name string) bool {
	_, ok := s.byName[name]
	return ok
}

func (s *signals) probe(probe sim.Probe) vcd.Source {
	s.probes = append(s.probes, probe)
	return vcd.Whole(len(s.probes) - 1)
}
