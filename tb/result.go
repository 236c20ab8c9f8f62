package tb

import (
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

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
	Cycles *uint64 `json:"cycles"` // without reset; nil on the golden engine
	Cost   *Cost   `json:"cost"`   // nil where there is no circuit

	Notes    []string  `json:"-"` // what the user should know about the run
	Waveform *Waveform `json:"-"` // if Options asked for one
}

// Counts is what happened in one cache.
type Counts struct {
	Accesses    uint64  `json:"accesses"`
	Hits        uint64  `json:"hits"`
	Misses      uint64  `json:"misses"`
	ReadMisses  uint64  `json:"read_misses"`
	WriteMisses uint64  `json:"write_misses"`
	Evictions   uint64  `json:"evictions"`
	Writebacks  uint64  `json:"writebacks"` // dirty lines left at the end are not counted
	HitRatio    float64 `json:"hit_ratio"`
}

func (c *Counts) add(accesses []traces.Access, outcomes []harness.Outcome) {
	for i := range outcomes {
		outcome := &outcomes[i]
		c.Hits += one(outcome.Hit)
		c.WriteMisses += one(accesses[i].Write) &^ one(outcome.Hit)
		c.Evictions += one(outcome.Evicts)
		c.Writebacks += one(outcome.Writeback)
	}
	c.Accesses += uint64(len(outcomes))
	c.Misses = c.Accesses - c.Hits
	c.ReadMisses = c.Misses - c.WriteMisses
	c.HitRatio = float64(c.Hits) / float64(max(1, c.Accesses))
}

// one counts without a branch, which a trace would make hard to predict.
func one(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
