package sim

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// tournament finds a tree of comparisons that gives the index of the largest or
// smallest key, the lowest on a tie, and plays it in vectors.
func (e *emitter) tournament(winner netlist.ID) bool {
	for _, smallest := range []bool{false, true} {
		if keys, ok := e.players(nil, winner, netlist.None, smallest); ok && len(keys) >= minLanes {
			return e.play(keys, smallest, e.graph.Nodes[winner].Width)
		}
	}
	return false
}

// players appends the keys of the matches whose winner has that index and key.
func (p *program) players(keys []netlist.ID, index, key netlist.ID, smallest bool) ([]netlist.ID, bool) {
	if p.graph.Is(index, uint64(len(keys))) {
		return append(keys, key), true
	}
	if !p.isMux(index) {
		return nil, false
	}
	choice := p.graph.Nodes[index].Args
	highWins := p.graph.Nodes[choice[0]]
	if highWins.Op != netlist.Lt {
		return nil, false
	}
	lowKey, highKey := highWins.Args[0], highWins.Args[1]
	if smallest {
		lowKey, highKey = highKey, lowKey
	}
	winningKey := []netlist.ID{choice[0], lowKey, highKey}
	if key != netlist.None && !slices.Equal(p.argsOf(key, netlist.Select), winningKey) {
		return nil, false
	}
	keys, ok := p.players(keys, choice[1], lowKey, smallest)
	if !ok {
		return nil, false
	}
	return p.players(keys, choice[2], highKey, smallest)
}

// play puts each key's inverted index below it, so that one maximum decides all.
func (e *emitter) play(keys []netlist.ID, smallest bool, indexWidth int) bool {
	key := e.arrayOf(keys)
	if key.width+indexWidth > 32 {
		return false
	}
	if smallest {
		key = combine(netlist.Node{Op: netlist.Not, Width: key.width}, keys, key)
	}
	var inverted []netlist.ID
	for index := range keys {
		inverted = append(inverted, e.constant(indexWidth, netlist.Mask(indexWidth)-uint64(index)))
	}
	a := combine(netlist.Node{Op: netlist.Concat, Width: key.width + indexWidth}, keys, key, e.arrayOf(inverted))
	if a.kind == unlike || a.laneBytes == 8 {
		return false
	}

	vectors, size := e.vectorsOf(a), a.laneBytes
	if last, rest := len(vectors)-1, len(keys)%(wasm.VectorBytes/size); rest > 0 {
		e.Get(vectors[last])
		e.laneConsts(vector{a, size, len(keys) - rest}, func(*netlist.Node) uint64 { return ^uint64(0) })
		e.Vector(wasm.VectorAnd)
		vectors[last] = e.pop(wasm.V128)
	}
	for len(vectors) > 1 {
		vectors = e.inPairs(vectors, func() { e.Lanes(wasm.LaneMax, size) })
	}
	e.pushLargestLane(vectors[0], size)
	e.ApplyConst(wasm.I32, wasm.Xor, netlist.Mask(indexWidth))
	e.mask(wasm.I32, indexWidth)
	return true
}

// pushLargestLane pushes an I32 whose low bytes are the largest lane.
func (e *emitter) pushLargestLane(lanes wasm.Local, size int) {
	e.Get(lanes)
	e.Get(lanes)
	e.ExtractWord(1)
	e.Lanes(wasm.Splat, 8)
	e.Lanes(wasm.LaneMax, size)
	for bits := 32; bits >= 8*size; bits /= 2 {
		lanes = e.pop(wasm.V128)
		e.Get(lanes)
		e.Get(lanes)
		e.shiftWords(wasm.ShiftWordsRight, bits)
		e.Lanes(wasm.LaneMax, size)
	}
	e.ExtractWord(0)
	e.Convert(wasm.I64, wasm.I32)
}
