// Package dump makes the waveform of a cache: it chooses the signals, writes their
// changes as VCD, and arranges them for a reader. Package tb drives it.
package dump

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/waves"
	"github.com/wayout/wayout/waves/internal/vcd"
)

// Options say what to dump, and where.
type Options struct {
	VCD io.Writer
	// Sets are those whose tags and policy state are dumped. None means the
	// four that the start of the trace uses most.
	Sets []int
	// First and Last are the accesses to dump, counted from 1. 0 means no bound.
	First, Last uint64
	// At is an access for the save file to open on, with its set if that is
	// among Sets. 0 means the first eviction in those.
	At uint64
	// MaxBytes ends the dump, but not the run. 0 means DefaultMaxBytes.
	MaxBytes int64
}

// DefaultMaxBytes is the size at which a dump ends, unless Options say otherwise.
const DefaultMaxBytes = 256 << 20

const (
	defaultWatchedSets = 4
	maxWatchedLines    = 4096
)

// Waveform describes a dump that was written.
type Waveform struct {
	Sets        []int
	First, Last uint64 // the accesses that it shows whole
	Bytes       int64
	Cut         bool // it ended at MaxBytes
	SaveFile    waves.SaveFile
}

// Bench is a cache in its test bench.
type Bench struct {
	Config  sets.Config
	Trace   *traces.Reader
	Circuit *netlist.Netlist
	// CacheModule is the first level among the circuit's modules. Those before it are not dumped.
	CacheModule int
	// Access and Address are those of the last access that the cache took, counted from 1.
	Access, Address netlist.ID
	// Cycle is 0 for the ClearCycles in which a reset clears the sets, and then counts from 1.
	Cycle       netlist.ID
	ClearCycles uint64
}

// Dump is a waveform that is being written. Call Begin, then Next and Write in turn, and Close.
type Dump struct {
	options Options
	bench   Bench

	signals *signals
	story   *story
	vcd     *vcd.Writer
	fed     uint64 // accesses
	cut     bool
}

// New checks the options, and writes nothing yet.
func New(bench Bench, o Options) (*Dump, error) {
	o.First, o.Last = max(o.First, 1), cmp.Or(o.Last, math.MaxUint64-1)
	o.MaxBytes = cmp.Or(o.MaxBytes, DefaultMaxBytes)
	o.Sets = slices.Compact(slices.Sorted(slices.Values(o.Sets)))
	c := bench.Config
	for _, set := range o.Sets {
		if set < 0 || set >= c.Sets {
			return nil, fmt.Errorf("found set %d to dump, expected 0 to %d", set, c.Sets-1)
		}
	}
	if len(o.Sets)*c.Ways > maxWatchedLines {
		return nil, fmt.Errorf("%d sets of %s are past the limit of %d lines in a dump",
			len(o.Sets), words.Count(c.Ways, "way"), maxWatchedLines)
	}
	if o.First > o.Last {
		return nil, fmt.Errorf("found accesses %d to %d to dump, expected the lower number first", o.First, o.Last)
	}
	return &Dump{options: o, bench: bench}, nil
}

// Begin chooses the sets by the trace's first accesses, writes the header, and
// returns what the engine must probe.
func (d *Dump) Begin(first []traces.Access) []sim.Probe {
	o, c := &d.options, d.bench.Config
	if len(o.Sets) == 0 {
		o.Sets = busiestSets(c, first)
	}
	// In a lower level, watch the sets that these start to use.
	watched := [][]int{o.Sets}
	isElsewhere := func(a traces.Access) bool { return !slices.Contains(o.Sets, c.SetOf(a.Address)) }
	first = slices.DeleteFunc(slices.Clone(first), isElsewhere)
	for _, level := range c.Levels()[1:] {
		watched = append(watched, busiestSets(level, first))
	}
	d.signals = listSignals(d.bench, watched)
	d.story = &story{config: c, watched: o.Sets, first: o.First, at: o.At, firstCleared: d.bench.ClearCycles + 1}
	shape := words.Count(c.Sets, "set") + ", " + words.Count(c.Ways, "way")
	title := fmt.Sprintf("%s, %s, %d-byte lines", c.Policy, shape, c.Line)
	d.vcd = vcd.New(o.VCD, title, d.signals.list, o.MaxBytes)
	return d.signals.probes
}

func busiestSets(config sets.Config, accesses []traces.Access) []int {
	uses := map[int]int{}
	for set := range min(config.Sets, defaultWatchedSets) {
		uses[set] = 0
	}
	for _, access := range accesses {
		uses[config.SetOf(access.Address)]++
	}
	busiest := slices.SortedFunc(maps.Keys(uses), func(a, b int) int { return cmp.Or(uses[b]-uses[a], a-b) })
	return slices.Sorted(slices.Values(busiest[:min(len(busiest), defaultWatchedSets)]))
}

// Next says how many of the coming accesses to run, and whether to Write their
// cycles, in which case they are at most mostWatched. A dump lasts from the request
// of access First to the response to Last, which has come once the next is accepted.
func (d *Dump) Next(accesses []traces.Access, mostWatched int) (count int, watch bool) {
	n := uint64(len(accesses))
	if d.fed+1 < d.options.First {
		n = min(n, d.options.First-1-d.fed)
	} else if d.fed <= d.options.Last && !d.cut {
		n, watch = min(n, d.options.Last+1-d.fed, uint64(mostWatched)), true
	}
	if d.bench.Trace.Names() {
		for _, access := range accesses[:n] {
			d.story.highestBlock = max(d.story.highestBlock, access.Address)
		}
	}
	d.fed += n
	return int(n), watch
}

// Write adds cycles as [sim.Sim.Watch] gives them. The first has the given number,
// counted from the start of reset. It reports whether there is room for more.
func (d *Dump) Write(first uint64, cycles [][]sim.Change) (more bool) {
	if !d.cut {
		written := d.vcd.Write(first, cycles)
		d.story.follow(first, cycles[:written])
		d.cut = written < len(cycles)
	}
	return !d.cut
}

// Err returns the first error in writing.
func (d *Dump) Err() error { return d.vcd.Err() }

// Close ends the dump, so that it opens even if the run was interrupted.
// Before Begin there is no waveform, and it returns nil.
func (d *Dump) Close(interrupted bool) (*Waveform, error) {
	remark := ""
	switch {
	case d.vcd == nil:
		return nil, nil
	case interrupted:
		remark = "the run was interrupted here"
	case d.options.First > max(1, d.fed):
		return nil, fmt.Errorf("found access %d as the first to dump, but the trace has only %d",
			d.options.First, d.fed)
	case d.cut:
		remark = "the dump reached its size limit here"
	}
	if err := d.vcd.Close(remark); err != nil {
		return nil, err
	}
	return &Waveform{
		Sets: d.options.Sets, First: d.options.First, Last: min(d.options.Last, d.story.answered),
		Bytes: d.vcd.Size(), Cut: d.cut, SaveFile: newSaveFile(d.signals, d.story),
	}, nil
}
