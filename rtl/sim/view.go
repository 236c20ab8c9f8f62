package sim

import (
	"encoding/binary"
	"math/bits"
)

const blockBytes = 64 // one word has a bit for each

// view is the probes in one run of bytes.
type view struct {
	blocks []block
	twins  []twin
}

type block struct {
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

// update stores the values that have changed, and appends their probes. It
// skips the bytes that have a bit in same.
func (v *view) update(same, bytes []byte, values []uint64, changed []int32) []int32 {
	for i := range v.blocks {
		b := &v.blocks[i]
		differ := b.probed &^ binary.LittleEndian.Uint64(same[8*i:8*i+8])
		if differ == 0 {
			continue
		}
		for now := (*[blockBytes + 8]byte)(bytes[i*blockBytes:]); differ != 0; {
			f := &b.fields[uint(bits.TrailingZeros64(differ))%blockBytes]
			differ &= f.beyond
			at := f.offset % blockBytes
			if value, old := binary.LittleEndian.Uint64(now[at:at+8])&f.mask, &values[f.probe]; value != *old {
				*old, changed = value, append(changed, f.probe)
			}
		}
	}
	for _, t := range v.twins {
		if values[t.probe] != values[t.first] {
			values[t.probe], changed = values[t.first], append(changed, t.probe)
		}
	}
	return changed
}
