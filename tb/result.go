package tb

// Result is the score of one run. Its JSON is that of `wayout run --json`.
type Result struct {
	Format  string `json:"format"`
	Policy  string `json:"policy"`
	Engine  string `json:"engine"`
	Sets    int    `json:"sets"`
	Ways    int    `json:"ways"`
	Line    int    `json:"line"`
	Records uint64 `json:"records"` // all that were read from the trace
	Counts
	Cycles *uint64 `json:"cycles"` // without reset and warm-up; nil on the golden engine
	Cost   *Cost   `json:"cost"`   // nil where there is no circuit

	// Warmup is how many accesses came before those that are counted. It is what
	// the options asked for, or the whole trace if that is shorter.
	Warmup uint64 `json:"warmup"`
	// AddressBits is how L1 cuts an address.
	AddressBits AddressBits `json:"address_bits,omitzero"`

	// EffectiveAccess is the textbook's h × tc + (1 − h) × tm over all levels, in cycles.
	EffectiveAccess float64 `json:"effective_access_cycles"`
	Memory          Traffic `json:"memory"`

	// These are nil unless the cache, the trace or the options call for them.
	L2           *Level      `json:"l2,omitempty"`
	L3           *Level      `json:"l3,omitempty"`
	Prefetches   *Prefetches `json:"prefetches,omitempty"`
	Processes    []Process   `json:"processes,omitempty"`
	WriteBack    *Traffic    `json:"memory_write_back,omitempty"`
	WriteThrough *Traffic    `json:"memory_write_through,omitempty"`

	Notes    []string  `json:"-"` // what the user should know about the run
	Waveform *Waveform `json:"-"` // if Options asked for one
}

// AddressBits is the width of each part of an address, from its top down. With
// several processes, the tag includes the number of the process.
type AddressBits struct {
	Tag    int `json:"tag"`
	Index  int `json:"index"`  // picks the set
	Offset int `json:"offset"` // picks a byte in the line
}

// Counts is what happened in one cache. Prefetches are not accesses, but the
// lines that they evict are counted.
type Counts struct {
	Accesses    uint64  `json:"accesses"`
	Writes      uint64  `json:"writes"`
	Hits        uint64  `json:"hits"`
	Misses      uint64  `json:"misses"`
	ReadMisses  uint64  `json:"read_misses"`
	WriteMisses uint64  `json:"write_misses"`
	Evictions   uint64  `json:"evictions"`
	Writebacks  uint64  `json:"writebacks"` // dirty lines left at the end are not counted
	HitRatio    float64 `json:"hit_ratio"`
	Causes      *Causes `json:"miss_causes,omitempty"`
}

// Causes splits the misses.
type Causes struct {
	Compulsory uint64 `json:"compulsory"` // the first access to a line
	Capacity   uint64 `json:"capacity"`   // a fully associative LRU cache of this size misses too
	Conflict   uint64 `json:"conflict"`   // that cache hits
}

// Level is the score of L2 or L3.
type Level struct {
	Policy  string `json:"policy"`
	Sets    int    `json:"sets"`
	Ways    int    `json:"ways"`
	Latency int    `json:"latency"`
	Counts
}

// Traffic is what the last level asks of memory.
type Traffic struct {
	LineReads  uint64 `json:"line_reads"`
	LineWrites uint64 `json:"line_writes"` // of dirty victims
	WordWrites uint64 `json:"word_writes"` // writes that were passed on
}

// Prefetches counts what the prefetcher did. Issued = Used + Wasted, so a line
// that was prefetched during a warm-up is in none of the three.
type Prefetches struct {
	Issued    uint64 `json:"issued"`    // fetched a line
	Used      uint64 `json:"used"`      // an access then hit it
	Wasted    uint64 `json:"wasted"`    // it was evicted first, or the trace ended
	Redundant uint64 `json:"redundant"` // found the line there, and was not issued
}

// Process is the score of one process in L1. Evictions are those that it caused.
type Process struct {
	Name string `json:"name"`
	Counts
	Lost uint64 `json:"lost"` // its lines that other processes evicted
}

func (r *Result) fillIn(scores []*score, memLatency int) {
	first, last := scores[0], scores[len(scores)-1]
	r.Counts, r.Processes, r.Memory = first.counts, first.processes, last.traffic()
	r.Warmup = first.warmupAccesses
	if first.config.Prefetch > 0 {
		r.Prefetches = &first.prefetches
	}

	var levels [3]*Level
	r.EffectiveAccess = float64(memLatency)
	for i := len(scores) - 1; i >= 0; i-- {
		c, counts := scores[i].config, scores[i].counts
		levels[i] = &Level{c.Policy.String(), c.Sets, c.Ways, c.Latency, counts}
		hitTime := float64(c.Latency)
		if i == 0 {
			hitTime = 1
		}
		r.EffectiveAccess = counts.HitRatio*hitTime + (1-counts.HitRatio)*r.EffectiveAccess
	}
	if r.Accesses == 0 {
		r.EffectiveAccess = 0
	}
	r.L2, r.L3 = levels[1], levels[2]
}
