package dump

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
)

const markedEvictions = 4

// The probes that a story follows come first in a dump.
const (
	probeAccess = iota
	probeAddress
	probeVictimFound
	probeRespValid
	probeRespEvict
	storyProbes
)

func storyNodes(b Bench) [storyProbes]netlist.ID {
	named := func(name string) netlist.ID {
		isIt := func(n netlist.Node) bool { return n.Module == b.CacheModule && n.Name == name }
		return netlist.ID(slices.IndexFunc(b.Circuit.Nodes, isIt))
	}
	return [...]netlist.ID{
		probeAccess: b.Access, probeAddress: b.Address, probeVictimFound: named("victim_found"),
		probeRespValid: named("resp_valid"), probeRespEvict: named("resp_evict"),
	}
}

// story follows a dump as it is written, to learn where a reader should look first.
type story struct {
	config       sets.Config
	watched      []int
	first, at    uint64 // accesses: the first that is dumped whole, and one to open on
	firstCleared uint64 // the first cycle after the sets are cleared

	now          [storyProbes]uint64
	answered     uint64 // accesses so far
	highestBlock uint64 // of the names fed so far, which are numbered in order
	cycles       span   // of the whole dump
	current      eviction
	evictions    []eviction // the first few in the watched sets
	chosen       eviction   // access at, once it has ended, even if it evicts nothing
}

type span struct{ first, last uint64 }

type eviction struct {
	access  uint64
	set     int
	cycles  span   // from request to response
	decided uint64 // the cycle in which the victim was found
}

func (s *story) follow(cycle uint64, cycles [][]sim.Change) {
	if s.cycles.first == 0 {
		s.cycles.first = max(cycle, s.firstCleared)
	}
	for _, changes := range cycles {
		for _, change := range changes {
			if change.Probe >= storyProbes {
				break
			}
			s.now[change.Probe] = change.Value
		}
		if access := s.now[probeAccess]; access != s.current.access {
			s.current = eviction{access: access, cycles: span{first: cycle - 1}}
		}
		if s.now[probeVictimFound] == 1 {
			s.current.decided = cycle
		}
		// Any further responses are to prefetches.
		if s.now[probeRespValid] == 1 && s.answered < s.current.access {
			s.answered, s.current.cycles.last = s.current.access, cycle
			if s.answered == s.at || s.now[probeRespEvict] == 1 && len(s.evictions) < markedEvictions {
				s.mark()
			}
		}
		s.cycles.last = cycle
		cycle++
	}
}

// mark keeps the access that ends now, if a reader wants it.
func (s *story) mark() {
	e := s.current
	if e.set = s.config.SetOf(s.now[probeAddress]); e.access < s.first {
		return
	}
	if e.access == s.at {
		s.chosen = e
	}
	if s.now[probeRespEvict] == 1 && len(s.evictions) < markedEvictions && slices.Contains(s.watched, e.set) {
		s.evictions = append(s.evictions, e)
	}
}
