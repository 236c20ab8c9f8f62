package tb

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/harness"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/waves"
)

// signals lists what a dump shows: every named signal in the cache, and the
// rows of its arrays for the watched sets.
type signals struct {
	variables []waves.Variable
	nodes     []netlist.ID // what each variable shows, or None
	byName    map[string]int
	watched   [][]int // the sets of each level
	decides   []bool  // by node: the victim depends on it

	// A probe's source is its index. After those come the derived values.
	probes     []sim.Probe
	firstEntry int32           // the probes from here on are of the watched sets
	derived    []int           // their variables
	flags      []flagBits      // by probe
	hiddenTag  map[int32]int32 // by its valid bit: a tag, which has no reset, and so starts as x
}

// flagBits says which derived values are a probe's bits, if it is shown a bit at a time.
type flagBits struct{ first, count int32 }

// The first derived values match the dump with the log: the access that is in
// the cache, its address, and the cycle. The rest are valid and dirty bits.
const (
	derivedAccess = iota
	derivedAddress
	derivedCycle
)

func listSignals(circuit *netlist.Netlist, watched [][]int) *signals {
	s := &signals{byName: map[string]int{}, watched: watched, hiddenTag: map[int32]int32{}}
	s.add([]string{"cache"}, "clk", 1, waves.Clock, netlist.None)
	s.addDerived([]string{"cache", "bench"}, "access", 64)
	s.addDerived([]string{"cache", "bench"}, "access_addr", circuit.Nodes[circuit.Port(harness.CacheModule, "req_addr")].Width)
	s.addDerived([]string{"cache", "bench"}, "cycle", 64)
	s.addNamed(circuit)
	s.firstEntry = int32(len(s.probes))
	s.decides = circuit.Cone(s.nodes[s.byName["cache.victim_way"]], s.nodes[s.byName["cache.victim_valid"]])
	for level, list := range watched {
		for _, set := range list {
			first := len(s.variables)
			s.addSet(circuit, level, set)
			s.addVictimInputs(circuit, first)
		}
	}
	for _, i := range s.derived {
		s.variables[i].Source += len(s.probes)
	}
	return s
}

func (s *signals) addNamed(circuit *netlist.Netlist) {
	sourceOf := map[netlist.ID]int{} // a port and what drives it are one signal
	add := func(module int, name string, id netlist.ID) {
		if module < harness.CacheModule {
			return
		}
		driver, width := circuit.Driver(id), circuit.Nodes[id].Width
		if _, known := sourceOf[driver]; !known {
			sourceOf[driver] = s.probe(sim.Node(driver))
		}
		s.add(scopeOf(circuit, module), name, width, sourceOf[driver], id)
	}
	for id, node := range circuit.Nodes {
		if node.Op == netlist.Wire {
			add(node.Module, node.Name, netlist.ID(id))
		}
	}
	for _, reg := range circuit.Registers {
		if !isPerSet(reg.About) {
			add(reg.Module, reg.Name, reg.Q)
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
func (s *signals) addSet(circuit *netlist.Netlist, level, set int) {
	scope := slices.Clip(append(levelScope(level), fmt.Sprint("set", set)))
	for i, reg := range circuit.Registers {
		if !isPerSet(reg.About) || !slices.Equal(scopeOf(circuit, circuit.Modules[reg.Module].Parent), levelScope(level)) {
			continue
		}
		switch about := reg.About; {
		case about.Role == sets.RoleFlags:
			probe := s.probe(sim.Entry(i, set))
			s.flags[probe] = flagBits{int32(len(s.derived)), int32(reg.Width)}
			for way := range reg.Width {
				s.addDerived(append(scope, fmt.Sprint("way", way)), about.Field, 1)
			}
		case about.Group != "":
			s.add(append(scope, about.Group), about.Field, reg.Width, s.probe(sim.Entry(i, set)), reg.Q)
		default:
			s.add(scope, about.Field, reg.Width, s.probe(sim.Entry(i, set)), reg.Q)
		}
		if reg.About.Role == sets.RoleTag {
			s.variables[len(s.variables)-1].UnknownAtFirst = true
		}
	}
}

// addVictimInputs shows a set's tags and the registers that its victim depends
// on once more, as in cache.set0.why.way1_level. GTKWave lists only the last
// part of a name, and these can be told apart when they stand side by side.
func (s *signals) addVictimInputs(circuit *netlist.Netlist, first int) {
	for i, v := range s.variables[first:] {
		node := s.nodes[first+i]
		if v.UnknownAtFirst {
			valid := s.variables[s.byName[strings.Join(v.Scope, ".")+".valid"]]
			s.hiddenTag[int32(valid.Source)] = int32(v.Source)
		}
		inFirstLevel := strings.HasPrefix(v.Scope[1], "set")
		if inFirstLevel && (v.UnknownAtFirst || node != netlist.None && s.decides[node]) {
			s.add([]string{"cache", v.Scope[1], "why"}, circuit.Registers[circuit.Nodes[node].Value].Name, v.Width, v.Source, node)
			s.variables[len(s.variables)-1].UnknownAtFirst = v.UnknownAtFirst
		}
	}
}

func isPerSet(about netlist.About) bool {
	return about.Role == sets.RolePolicy || about.Role == sets.RoleTag || about.Role == sets.RoleFlags
}

func (s *signals) add(scope []string, name string, width, source int, node netlist.ID) {
	// A policy may call a register of its own "tag" or "valid".
	prefix := strings.Join(scope, ".") + "."
	for s.has(prefix + name) {
		name = "policy_" + name
	}
	s.byName[prefix+name] = len(s.variables)
	s.variables = append(s.variables, waves.Variable{Scope: slices.Clone(scope), Name: name, Width: width, Source: source})
	s.nodes = append(s.nodes, node)
}

func (s *signals) has(name string) bool {
	_, ok := s.byName[name]
	return ok
}

func (s *signals) addDerived(scope []string, name string, width int) {
	s.add(scope, name, width, len(s.derived), netlist.None)
	s.derived = append(s.derived, len(s.variables)-1)
}

func (s *signals) probe(probe sim.Probe) (source int) {
	s.probes, s.flags = append(s.probes, probe), append(s.flags, flagBits{})
	return len(s.probes) - 1
}
