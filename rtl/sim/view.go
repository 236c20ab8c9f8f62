package sim

import (
	"encoding/binary"
	"math/bits"
)

const blockBytes = 64 // compared at once

// view is the probes in one run of bytes, which it compares with how it last saw them.
type view struct {
	blocks []block
	twins  []twin
	held   []byte // a copy that is still to be compared
}

type block struct {
	last   [blockBytes]byte
	probed uint64            // one bit a byte
	fields [blockBytes]field // by byte
}

// field is a probe's place in a block.
type field struct {
	probe        int32
	offset       uint32
	mask, beyond uint64 // its bits in a word, and the block's bytes after it
}

// twin is a probe of the same entry as an earlier one.
type twin struct{ probe, first int32 }

func (v *view) add(probe int32, offset, size int) {
	for len(v.blocks) <= offset/blockBytes {
		v.blocks = append(v.blocks, block{})
	}
	b, offset := &v.blocks[offset/blockBytes], offset%blockBytes
	if b.probed>>offset&1 == 1 {
		v.twins = append(v.twins, twin{probe, b.fields[offset].probe})
		return
	}
	for at := offset; at < offset+size; at++ {
		b.fields[at] = field{probe, uint32(offset), ^uint64(0) >> (64 - 8*size), ^uint64(0) << (offset + size)}
		b.probed |= 1 << at
	}
}

func (v *view) differs(now []byte) bool {
	for i := range v.blocks {
		last := v.blocks[i].last
		if v.blocks[i].probed&exchange(&last, (*[blockBytes + 8]byte)(now[i*blockBytes:])) != 0 {
			return true
		}
	}
	return false
}

// compare updates the values that have changed, and appends their probes.
func (v *view) compare(bytes []byte, values []uint64, changed []int32) []int32 {
	for i := range v.blocks {
		b, now := &v.blocks[i], (*[blockBytes + 8]byte)(bytes[i*blockBytes:])
		for differ := b.probed & exchange(&b.last, now); differ != 0; {
			f := &b.fields[uint(bits.TrailingZeros64(differ))%blockBytes]
			differ &= f.beyond
			at := f.offset % blockBytes
			values[f.probe] = binary.LittleEndian.Uint64(now[at:at+8]) & f.mask
			changed = append(changed, f.probe)
		}
	}
	for _, t := range v.twins {
		if values[t.probe] != values[t.first] {
			values[t.probe], changed = values[t.first], append(changed, t.probe)
		}
	}
	return changed
}

// exchange copies a block, and returns one bit for each byte that was different.
// It has no branch, since changes come at random.
func exchange(last *[blockBytes]byte, now *[blockBytes + 8]byte) (differ uint64) {
	const low7, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	for at := 0; at <= blockBytes-8; at += 8 {
		word := binary.LittleEndian.Uint64(now[at : at+8])
		x := word ^ binary.LittleEndian.Uint64(last[at:at+8])
		binary.LittleEndian.PutUint64(last[at:at+8], word)
		topBits := (x&low7 + low7 | x) &^ low7 // of each byte that is not 0
		differ = differ>>8 | topBits*gather&(0xff<<56)
	}
	return differ
}
