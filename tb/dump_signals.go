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
	watched   [][]int         // the sets of each level
	decides   []bool          // by node: the victim depends on it
	hiddenTag map[int32]int32 // by its valid bit: a tag, which has no reset, that is still shown as x

	probes  []sim.Probe
	targets []target // by probe
	sources int      // values in a row
	row     []uint64
	changed []int32 // in the row, since the last cycle
}

// target is where a probe's value goes in a row: whole, or a bit to each of several places.
type target struct {
	source, bits int32
}

// A row starts with what the bench adds to match the dump with the log: the
// access that is in the cache, its address, and the cycle.
const (
	sourceAccess = iota
	sourceAddress
	sourceCycle
	benchSources
)

func listSignals(circuit *netlist.Netlist, watched [][]int) *signals {
	s := &signals{byName: map[string]int{}, hiddenTag: map[int32]int32{}, watched: watched, sources: benchSources}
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
	s.row = make([]uint64, s.sources)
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
			sourceOf[driver] = s.probe(sim.Node(driver), 0)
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
			first := s.probe(sim.Entry(i, set), reg.Width)
			for way := range reg.Width {
				s.add(append(scope, fmt.Sprint("way", way)), about.Field, 1, first+way, netlist.None)
			}
		case about.Group != "":
			s.add(append(scope, about.Group), about.Field, reg.Width, s.probe(sim.Entry(i, set), 0), reg.Q)
		default:
			s.add(scope, about.Field, reg.Width, s.probe(sim.Entry(i, set), 0), reg.Q)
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

// probe returns the source of a value or, if it is split into bits, of its bit 0.
func (s *signals) probe(probe sim.Probe, bits int) int {
	source := s.sources
	s.probes, s.targets = append(s.probes, probe), append(s.targets, target{int32(source), int32(bits)})
	s.sources += max(1, bits)
	return source
}

func (s *signals) set(source int32, value uint64) {
	if s.row[source] != value {
		s.row[source], s.changed = value, append(s.changed, source)
	}
}

// update copies the probes that have changed into the row.
func (s *signals) update(probed []uint64, changed []int32, vcd *waves.VCD) {
	row, sources, targets := s.row, s.changed, s.targets[:len(probed)]
	for _, probe := range changed {
		if t := targets[probe]; t.bits == 0 {
			row[t.source], sources = probed[probe], append(sources, t.source)
		} else {
			s.changed = sources
			s.updateFlags(t, probed[probe], vcd)
			sources = s.changed
		}
	}
	s.changed = sources
}

func (s *signals) updateFlags(t target, flags uint64, vcd *waves.VCD) {
	for bit := range t.bits {
		source, value := t.source+bit, flags>>bit&1
		if s.row[source] == value {
			continue
		}
		s.set(source, value)
		if tag, hidden := s.hiddenTag[source]; hidden {
			delete(s.hiddenTag, source)
			vcd.Reveal(int(tag))
			if !slices.Contains(s.changed, tag) { // a tag of 0 was there all along
				s.changed = append(s.changed, tag)
			}
		}
	}
}
