package tb

import (
	"slices"

	"github.com/wayout/wayout/sets"
)

const markedEvictions = 4

// story follows a dump as it is written, to learn where a reader should look first.
type story struct {
	config  sets.Config
	watched []int

	accept, reqAddr, respValid, respEvict, victimFound int // places in a row

	reqPrefetch int  // -1 if there is none
	prefetching bool // the request in the cache is not an access

	accepted, answered uint64 // accesses so far
	address            uint64 // of the last one accepted
	highestBlock       uint64 // of those fed so far; names are numbered in order
	cycles             span   // of the whole dump
	current            eviction
	evictions          []eviction // the first few in the watched sets
	at                 uint64     // an access to open on
	chosen             eviction   // that access, once it has ended, even if it evicts nothing
}

type span struct{ first, last uint64 }

type eviction struct {
	access  uint64
	set     int
	cycles  span   // from request to response
	decided uint64 // the cycle in which the victim was found
}

func newStory(s *signals, config sets.Config, watched []int) *story {
	source := func(name string) int { return s.variables[s.byName["cache."+name]].Source }
	st := &story{
		config: config, watched: watched,
		accept: source("accept"), reqAddr: source("req_addr"), victimFound: source("victim_found"),
		respValid: source("resp_valid"), respEvict: source("resp_evict"), reqPrefetch: -1,
	}
	if config.Prefetch > 0 {
		st.reqPrefetch = source("req_prefetch")
	}
	return st
}

func (s *story) follow(cycle uint64, cleared bool, row []uint64) {
	if s.cycles.first == 0 && cleared {
		s.cycles.first = cycle
	}
	s.cycles.last = cycle
	if row[s.victimFound] == 1 {
		s.current.decided = cycle
	}
	if row[s.respValid] == 1 && !s.prefetching {
		s.answered++
		s.current.cycles.last = cycle
		if s.current.access == s.at {
			s.chosen = s.current
		}
		wanted := s.current.access > 0 && len(s.evictions) < markedEvictions
		if wanted && row[s.respEvict] == 1 && slices.Contains(s.watched, s.current.set) {
			s.evictions = append(s.evictions, s.current)
		}
	}
	if row[s.accept] == 1 {
		s.prefetching = s.reqPrefetch >= 0 && row[s.reqPrefetch] == 1
	}
	if row[s.accept] == 1 && !s.prefetching {
		s.accepted, s.address = s.accepted+1, row[s.reqAddr]
		s.current = eviction{access: s.accepted, set: s.config.SetOf(s.address), cycles: span{first: cycle}}
	}
}
