package tb

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/waves"
	"github.com/wayout/wayout/waves/vcd"
)

// Waves asks for a waveform.
type Waves struct {
	VCD io.Writer
	// Sets are those whose tags and policy state are dumped. None means the
	// four that the start of the trace uses most.
	Sets []int
	// First and Last are the accesses to dump, counted from 1. 0 means no bound.
	First, Last uint64
	// At is an access for the save file to open on, with its set if that is
	// among Sets. 0 means the first eviction in those.
	At uint64
	// MaxBytes ends the dump, but not the run. 0 means DefaultMaxVCDBytes.
	MaxBytes int64
}

// DefaultMaxVCDBytes is the size at which a dump ends, unless Waves says otherwise.
const DefaultMaxVCDBytes = 256 << 20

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

// dump turns the harness's watching on and off, and writes what it sees.
type dump struct {
	Waves
	harness *harness.Harness
	config  sets.Config
	trace   *traces.Reader

	signals *signals
	story   *story
	vcd     *vcd.Writer
	fed     uint64 // accesses
	cycle   uint64 // the next one in the dump, counted from the start of reset
	cut     bool
}

func newDump(h *harness.Harness, config sets.Config, trace *traces.Reader, w Waves) (*dump, error) {
	w.First, w.Last = max(w.First, 1), cmp.Or(w.Last, math.MaxUint64-1)
	w.MaxBytes = cmp.Or(w.MaxBytes, DefaultMaxVCDBytes)
	w.Sets = slices.Compact(slices.Sorted(slices.Values(w.Sets)))
	for _, set := range w.Sets {
		if set < 0 || set >= config.Sets {
			return nil, fmt.Errorf("found set %d to dump, expected 0 to %d", set, config.Sets-1)
		}
	}
	if len(w.Sets)*config.Ways > maxWatchedLines {
		return nil, fmt.Errorf("%d sets of %s are past the limit of %d lines in a dump", len(w.Sets), words.Count(config.Ways, "way"), maxWatchedLines)
	}
	if w.First > w.Last {
		return nil, fmt.Errorf("found accesses %d to %d to dump, expected the lower number first", w.First, w.Last)
	}
	return &dump{Waves: w, harness: h, config: config, trace: trace}, nil
}

// begin writes the dump's header, and returns what the engine must probe.
func (d *dump) begin(first []traces.Access) []sim.Probe {
	if len(d.Sets) == 0 {
		d.Sets = busiestSets(d.config, first)
	}
	// In a lower level, watch the sets that these start to use.
	watched := [][]int{d.Sets}
	first = slices.DeleteFunc(slices.Clone(first), func(a traces.Access) bool { return !slices.Contains(d.Sets, d.config.SetOf(a.Address)) })
	for _, level := range d.config.Levels()[1:] {
		watched = append(watched, busiestSets(level, first))
	}
	d.signals = listSignals(d.harness.Netlist, d.harness.Labels(), watched)
	d.story = &story{config: d.config, watched: d.Sets, first: d.First, at: d.At, firstCleared: uint64(d.harness.ClearCycles()) + 1}
	c := d.config
	title := fmt.Sprintf("%s, %s, %s, %d-byte lines", c.Policy, words.Count(c.Sets, "set"), words.Count(c.Ways, "way"), c.Line)
	d.vcd = vcd.New(d.VCD, title, d.signals.list, d.MaxBytes)
	if d.First == 1 {
		d.harness.WatchChanges = d.record // reset too
	}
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

// feed watches from the request of access First to the response to Last, which
// has come once the next access is accepted.
func (d *dump) feed(accesses []traces.Access, sink harness.Sink) error {
	for len(accesses) > 0 {
		count := uint64(len(accesses))
		switch {
		case d.fed+1 < d.First:
			count = min(count, d.First-1-d.fed)
		case d.fed > d.Last || d.cut:
			d.harness.WatchChanges = nil
		default:
			// Waits are run to the end of these accesses, even if the size limit comes first.
			count = min(count, d.Last+1-d.fed, uint64(1+(1<<20)/d.harness.LongestWait()))
			if d.harness.WatchChanges == nil {
				d.harness.WatchChanges = d.record
				d.cycle = uint64(d.harness.ClearCycles()) + d.harness.Cycle()
			}
		}
		if d.trace.Names() {
			for _, access := range accesses[:count] {
				d.story.highestBlock = max(d.story.highestBlock, access.Address)
			}
		}
		if err := cmp.Or(d.harness.Feed(accesses[:count], sink), d.vcd.Err()); err != nil {
			return err
		}
		d.fed, accesses = d.fed+count, accesses[count:]
	}
	return nil
}

func (d *dump) record(cycles [][]sim.Change) {
	written := d.vcd.Write(d.cycle, cycles)
	d.story.follow(d.cycle, cycles[:written])
	if d.cycle += uint64(written); written < len(cycles) {
		d.cut, d.harness.WatchChanges = true, nil
	}
}

func (d *dump) finish(accesses uint64) (*Waveform, error) {
	if d.First > max(1, accesses) {
		return nil, fmt.Errorf("found access %d as the first to dump, but the trace has only %d", d.First, accesses)
	}
	if d.cut {
		return d.close("the dump reached its size limit here")
	}
	return d.close("")
}

func (d *dump) close(remark string) (*Waveform, error) {
	if err := d.vcd.Close(remark); err != nil {
		return nil, err
	}
	return &Waveform{
		Sets: d.Sets, First: d.First, Last: min(d.Last, d.story.answered), Bytes: d.vcd.Size(), Cut: d.cut,
		SaveFile: newSaveFile(d.harness.Netlist, d.signals, d.story, d.trace),
	}, nil
}
