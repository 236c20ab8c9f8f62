package widths

import (
	"math/bits"
	"sync"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

// tally is the values seen in the registers of one parameter.
type tally struct {
	largestValid uint64
	largest      uint64     // in empty ways too, where some policies go on counting
	byLength     [65]uint64 // values in valid ways, by the bits that they need
}

func (t *tally) histogram() []Bucket {
	var buckets []Bucket
	for length, count := range t.byLength[:bits.Len64(t.largestValid)+1] {
		high := uint64(1)<<length - 1
		buckets = append(buckets, Bucket{Low: high - high/2, High: high, Count: count})
	}
	return buckets
}

// census adds up the tallies of all traces, one for each parameter.
type census struct {
	sync.Mutex
	tallies []tally
}

func (c *census) add(tallies []tally) {
	c.Lock()
	defer c.Unlock()
	for i, more := range tallies {
		t := &c.tallies[i]
		t.largest, t.largestValid = max(t.largest, more.largest), max(t.largestValid, more.largestValid)
		for length, count := range more.byLength {
			t.byLength[length] += count
		}
	}
}

// The first probes are these ports of the unit. The registers' next values follow.
const (
	probeHit = iota
	probeFill
	probeSearching
	probeWay
	probeValid
	portProbes
)

var probedPorts = [portProbes]string{"hit", "fill", "victim_req", "way", "valid"}

// watcher tallies the values of one run.
type watcher struct {
	probes    []sim.Probe
	registers []watched
	tallies   []tally
}

type watched struct {
	tally *tally
	needs uint64 // the valid bit of its way, or 0
}

func newWatcher(circuit *netlist.Netlist, params []string) *watcher {
	w := &watcher{tallies: make([]tally, len(params))}
	for i, param := range params {
		for _, reg := range sizedBy(circuit, param) {
			if w.probes == nil {
				for _, port := range probedPorts {
					w.probes = append(w.probes, sim.Node(circuit.Port(reg.Module, port)))
				}
			}
			r := watched{tally: &w.tallies[i]}
			r.tally.largest = max(r.tally.largest, reg.Initial)
			if way, ok := wayOf(reg); ok {
				r.needs = 1 << way
			} else {
				r.tally.largestValid = max(r.tally.largestValid, reg.Initial)
			}
			w.probes, w.registers = append(w.probes, sim.Node(reg.Next)), append(w.registers, r)
		}
	}
	return w
}

// endWarmup empties the histograms. The largest values stay, since a counter must hold them too.
func (w *watcher) endWarmup() {
	for i := range w.tallies {
		clear(w.tallies[i].byLength[:])
	}
}

// watch sees every value that is ever stored, since only an event can store one.
func (w *watcher) watch(values []uint64) {
	touch := values[probeHit] | values[probeFill]
	if touch|values[probeSearching] == 0 {
		return
	}
	valid := values[probeValid] | values[probeFill]<<values[probeWay]
	for i, r := range w.registers {
		t, value := r.tally, values[portProbes+i]
		if value > t.largest {
			t.largest = value
		}
		if valid&r.needs != r.needs {
			continue
		}
		if value > t.largestValid {
			t.largestValid = value
		}
		t.byLength[bits.Len64(value)] += touch
	}
}
