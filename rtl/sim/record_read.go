package sim

import (
	"encoding/binary"
	"slices"
)

// startAfresh copies the probed rows, and returns all their probes' values.
func (r *recorder) startAfresh(memory []byte) (all []Change) {
	for _, t := range r.tables {
		for i, row := range t.rows {
			bytes := memory[t.table.start+row*t.table.rowBytes:]
			store(memory[t.copyOfRow+4*row:], 4, uint64(1+i))
			copy(memory[t.copies+(1+i)*t.copyBytes():], bytes[:t.copyBytes()])
			for _, p := range t.views[i].probes {
				all = append(all, Change{p.probe, load(bytes[p.offset:], p.size)})
			}
		}
	}
	return all
}

// withEveryNode adds the probed nodes' values in the first record to a list.
func (r *recorder) withEveryNode(memory []byte, all []Change) []Change {
	for _, p := range r.head.probes {
		all = append(all, Change{p.probe, load(memory[r.start+placeOf(p.offset):], p.size)})
	}
	slices.SortFunc(all, func(a, b Change) int { return a.Probe - b.Probe })
	return all
}

// read returns the changes in each of the first records.
func (r *recorder) read(memory []byte, count int) [][]Change {
	r.cycles = slices.Grow(r.cycles[:0], count)[:count]
	found := 0
	for i := range r.cycles {
		first, record := found, r.start+i*r.size
		found = r.head.findChanges(r.changes, found, memory, record)
		for _, t := range r.tables {
			if number := binary.LittleEndian.Uint32(memory[record+t.number : record+t.number+4]); number > 0 {
				inOrder := found - first
				found = t.views[number-1].findChanges(r.changes, found, memory, record+t.offset)
				sortFrom(r.changes[first:found], inOrder)
			}
		}
		r.cycles[i] = r.changes[first:found]
	}
	copy(memory[r.start-r.size:r.start], memory[r.start+(count-1)*r.size:])
	return r.cycles
}

// sortFrom sorts by insertion, since few changes are ever out of order.
func sortFrom(changes []Change, first int) {
	for i := first; i < len(changes); i++ {
		for j := i; j > 0 && changes[j].Probe < changes[j-1].Probe; j-- {
			changes[j], changes[j-1] = changes[j-1], changes[j]
		}
	}
}
