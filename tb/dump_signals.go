package tb

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/waves"
)

// signals lists what a dump shows: every named signal in the cache, and the
// rows of its arrays for the watched sets.
type signals struct {
	variables []waves.Variable
	nodes     []netlist.ID // what each variable shows, or None
	byName    map[string]int
	watched   [][]int     // the sets of each level
	decides   []bool      // by node: the victim depends on it
	empty     []emptyLine // of the watched sets

	probes  []sim.Probe
	sources []source // of the values in a row, after the bench's
	values  []uint64
}

// source is a probe's value, or one bit of it.
type source struct {
	probe int
	shift uint
	mask  uint64
}

// emptyLine is a line whose tag, which has no reset, is still shown as x.
type emptyLine struct{ tag, valid int } // sources

// A row starts with what the bench adds to match the dump with the log: the
// access that is in the cache, its address, and the cycle.
const (
	sourceAccess = iota
	sourceAddress
	sourceCycle
	benchSources
)

func listSignals(circuit *netlist.Netlist, watched [][]int) *signals {
	s := &signals{byName: map[string]int{}, watched: watched}
	s.add([]string{"cache"}, "clk", 1, waves.Clock, netlist.None)
	s.add([]string{"cache", "bench"}, "access", 64, sourceAccess, netlist.None)
	s.add([]string{"cache", "bench"}, "access_addr", circuit.Nodes[circuit.Port(harness.CacheModule, "req_addr")].Width, sourceAddress, netlist.None)
	s.add([]string{"cache", "bench"}, "cycle", 64, sourceCycle, netlist.None)
	s.addNamed(circuit)
	s.decides = circuit.Cone(s.nodes[s.byName["cache.victim_way"]], s.nodes[s.byName["cache.victim_valid"]])
	for level, list := range watched {
		for _, set := range list {
			first := len(s.variables)
			s.addSet(circuit, level, set)
			s.addVictimInputs(circuit, first)
		}
	}
	s.values = make([]uint64, benchSources+len(s.sources))
	return s
}

func (s *signals) addNamed(circuit *netlist.Netlist) {
	sourceOf := map[netlist.ID]int{} // a port and what drives it are one signal
	add := func(module int, name string, id netlist.ID) {
		if module < harness.CacheModule {
			return
		}
		driver, width := circuit.Driver(id), circuit.Nodes[id].Width
		if sourceOf[driver] == 0 {
			sourceOf[driver] = s.newSource(s.newProbe(sim.Node(driver)), 0, width)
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
		probe := s.newProbe(sim.Entry(i, set))
		switch about := reg.About; {
		case about.Role == sets.RoleFlags:
			for way := range reg.Width {
				s.add(append(scope, fmt.Sprint("way", way)), about.Field, 1, s.newSource(probe, way, 1), netlist.None)
			}
		case about.Group != "":
			s.add(append(scope, about.Group), about.Field, reg.Width, s.newSource(probe, 0, reg.Width), reg.Q)
		default:
			s.add(scope, about.Field, reg.Width, s.newSource(probe, 0, reg.Width), reg.Q)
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
			s.empty = append(s.empty, emptyLine{v.Source, valid.Source})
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

func (s *signals) newProbe(probe sim.Probe) int {
	s.probes = append(s.probes, probe)
	return len(s.probes) - 1
}

func (s *signals) newSource(probe, low, width int) int {
	s.sources = append(s.sources, source{probe, uint(low), netlist.Mask(width)})
	return benchSources + len(s.sources) - 1
}

// row returns one cycle's values. The slice is reused.
func (s *signals) row(probed []uint64, access, address, cycle uint64) []uint64 {
	s.values[sourceAccess], s.values[sourceAddress], s.values[sourceCycle] = access, address, cycle
	values := s.values[benchSources:]
	for i, source := range s.sources {
		values[i] = probed[source.probe] >> source.shift & source.mask
	}
	return s.values
}
