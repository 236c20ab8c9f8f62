package tb

import (
	"cmp"

	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/waves/dump"
)

// Waves asks for a waveform. Its fields are those of [dump.Options].
type Waves dump.Options

// Waveform describes a dump that was written. Its fields are those of [dump.Waveform].
type Waveform dump.Waveform

// DefaultMaxVCDBytes is the size at which a dump ends, unless Waves says otherwise.
const DefaultMaxVCDBytes = dump.DefaultMaxBytes

// watcher turns the harness's watching on and off, and passes what it sees to a dump.
type watcher struct {
	*dump.Dump
	harness *harness.Harness
	cycle   uint64 // the next one to be seen, counted from the start of reset
}

func newWatcher(h *harness.Harness, config sets.Config, trace *traces.Reader, options Waves) (*watcher, error) {
	labels := h.Labels()
	d, err := dump.New(dump.Bench{
		Config: config, Trace: trace, Circuit: h.Netlist, CacheModule: harness.CacheModule,
		Access: labels.Access, Address: labels.Address, Cycle: labels.Cycle, ClearCycles: uint64(h.ClearCycles()),
	}, dump.Options(options))
	w := &watcher{Dump: d, harness: h}
	if options.First <= 1 {
		h.WatchChanges = w.record // reset too
	}
	return w, err
}

func (w *watcher) feed(accesses []traces.Access, sink harness.Sink) error {
	h := w.harness
	// Waits are run to the end of the accesses that are fed, even if the size limit comes first.
	mostWatched := 1 + (1<<20)/h.LongestWait()
	for len(accesses) > 0 {
		count, watch := w.Next(accesses, mostWatched)
		if !watch {
			h.WatchChanges = nil
		} else if h.WatchChanges == nil {
			h.WatchChanges, w.cycle = w.record, uint64(h.ClearCycles())+h.Cycle()
		}
		if err := cmp.Or(h.Feed(accesses[:count], sink), w.Err()); err != nil {
			return err
		}
		accesses = accesses[count:]
	}
	return nil
}

func (w *watcher) record(cycles [][]sim.Change) {
	if !w.Write(w.cycle, cycles) {
		w.harness.WatchChanges = nil
	}
	w.cycle += uint64(len(cycles))
}
