package replay

import "slices"

// peek reads a set between cycles.
func (r *recorder) peek(set int) *State {
	var value [1]uint64
	return r.state(set, func(register int) uint64 {
		r.harness.Sim.Peek(register, min(set, r.harness.Netlist.Registers[register].Depth-1), value[:])
		return value[0]
	})
}

// state reads a set, and returns the last State again if nothing has changed.
func (r *recorder) state(set int, read func(register int) uint64) *State {
	p, s := r.probes, &r.scratch
	for i, register := range p.policy {
		s.Values[i] = read(register)
	}
	valid, dirty := read(p.valid), uint64(0)
	if p.dirty >= 0 {
		dirty = read(p.dirty)
	}
	for way, old := range s.Lines {
		var line Line
		if valid>>way&1 == 1 {
			line = Line{Valid: true, Dirty: dirty>>way&1 == 1, Block: old.Block}
			if len(p.tags) > 0 { // a cache as large as the address space has none
				line.Tag = read(p.tags[way])
			}
			if !old.Valid || old.Tag != line.Tag || s.Set != set {
				line.Block = r.block(set, line.Tag)
			}
		}
		s.Lines[way] = line
	}
	s.Set = set
	if l := r.latest; l == nil || l.Set != set || !slices.Equal(s.Lines, l.Lines) || !slices.Equal(s.Values, l.Values) {
		r.latest = &State{Set: set, Lines: slices.Clone(s.Lines), Values: slices.Clone(s.Values)}
		r.bytes += s.size()
	}
	return r.latest
}
