package golden

import "math/bits"

// Up to this many ways, looking at each of them beats keeping an index.
const scanLimit = 16

// tags records which block each way holds, and finds a block in O(1).
type tags struct {
	blocks table[uint64]
	valid  table[bool]

	// index is a hash table for each set, with linear probing, never more than
	// half full. A bucket holds way + 1, or 0 if it is free. Small sets have none.
	index table[int32]
}

func newTags(sets, ways int) tags {
	t := tags{blocks: newTable[uint64](sets, ways), valid: newTable[bool](sets, ways)}
	if ways > scanLimit {
		t.index = newTable[int32](sets, 2<<bits.Len(uint(ways-1)))
	}
	return t
}

func (t *tags) block(set, way int) uint64 { return t.blocks.of(set)[way] }

func (t *tags) find(set int, block uint64) (way int, found bool) {
	if t.indexed() {
		entry := t.index.of(set)[t.bucket(set, block)]
		return int(entry) - 1, entry != 0
	}
	for way, held := range t.blocks.of(set) {
		if held == block && t.valid.of(set)[way] {
			return way, true
		}
	}
	return -1, false
}

// put stores a block in an empty way.
func (t *tags) put(set, way int, block uint64) {
	t.blocks.of(set)[way] = block
	t.valid.of(set)[way] = true
	if t.indexed() {
		t.index.of(set)[t.bucket(set, block)] = int32(way + 1)
	}
}

// remove empties a way.
func (t *tags) remove(set, way int) {
	t.valid.of(set)[way] = false
	if !t.indexed() {
		return
	}
	// A search stops at a free bucket, so each later entry whose search
	// would cross the hole moves back into it.
	index, blocks := t.index.of(set), t.blocks.of(set)
	mask := len(index) - 1
	hole := t.bucket(set, blocks[way])
	for i := (hole + 1) & mask; index[i] != 0; i = (i + 1) & mask {
		home := int(scramble(blocks[index[i]-1])) & mask
		if (i-home)&mask >= (i-hole)&mask {
			index[hole], hole = index[i], i
		}
	}
	index[hole] = 0
}

func (t *tags) indexed() bool { return t.index.width > 0 }

// bucket returns where the block is in the index, or else where it would go.
func (t *tags) bucket(set int, block uint64) int {
	index, blocks := t.index.of(set), t.blocks.of(set)
	mask := len(index) - 1
	i := int(scramble(block)) & mask
	for index[i] != 0 && blocks[index[i]-1] != block {
		i = (i + 1) & mask
	}
	return i
}

// scramble spreads every bit of x over the result, so that strided blocks do
// not pile up. It is the output function of the SplitMix64 generator.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
