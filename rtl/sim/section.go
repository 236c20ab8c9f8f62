package sim

import (
	"encoding/binary"
	"math/bits"
)

// A section of a record is cut into chunks. Each is a word with a bit for every
// byte that is as it was, and then the bytes.
const (
	chunkValueBytes = 64
	chunkBytes      = 8 + chunkValueBytes
)

// sectionBytes is the room that so many bytes of values take in a record.
func sectionBytes(bytes int) int {
	return roundUp(bytes, chunkValueBytes) / chunkValueBytes * chunkBytes
}

// placeOf says where a byte of the values is in its section.
func placeOf(offset int) int { return offset/chunkValueBytes*chunkBytes + 8 + offset%chunkValueBytes }

// bitsOf says where the bits for the values from that byte on are in their section.
func bitsOf(offset int) int { return offset/chunkValueBytes*chunkBytes + offset%chunkValueBytes/8 }

// section knows which probe each byte of a section belongs to.
type section struct {
	probes []placedProbe
	bytes  int // up to the end of the last
	chunks []*chunk
}

type placedProbe struct{ probe, offset, size int }

type chunk struct {
	// These have a bit for each byte: the last of every probe, and its others.
	last, others uint64
	fields       [chunkValueBytes]field // by their last byte
}

// field is a probe's place in a chunk.
type field struct {
	mask  uint64 // of its bits in a word
	probe int32
	place uint8
}

// chunkText reaches a word past any place, so that Go needs no bounds check.
type chunkText [256 + 8]byte

func (s *section) add(probe, offset, size int) {
	s.probes, s.bytes = append(s.probes, placedProbe{probe, offset, size}), max(s.bytes, offset+size)
	for len(s.chunks) <= offset/chunkValueBytes {
		s.chunks = append(s.chunks, &chunk{})
	}
	c, offset := s.chunks[offset/chunkValueBytes], offset%chunkValueBytes
	last := offset + size - 1
	c.fields[last] = field{^uint64(0) >> (64 - 8*size), int32(probe), uint8(placeOf(offset))}
	c.last, c.others = c.last|1<<last, c.others|(1<<last-1<<offset)
}

// findChanges reads the section at a place in memory. It fills in changes from
// the index found on, and returns the index after them. It is a dump's inner loop.
func (s *section) findChanges(changes []Change, found int, memory []byte, at int) int {
	for _, c := range s.chunks {
		text := (*chunkText)(memory[at : at+len(chunkText{})])
		differ := ^binary.LittleEndian.Uint64(text[:])
		// The sum carries a difference in any byte of a probe into its last.
		for differ = (differ&c.others + c.others | differ) & c.last; differ != 0; differ &= differ - 1 {
			f := c.fields[bits.TrailingZeros64(differ)]
			changes[found] = Change{int(f.probe), binary.LittleEndian.Uint64(text[f.place:]) & f.mask}
			found++
		}
		at += chunkBytes
	}
	return found
}
