package traces

import (
	"fmt"
	"math/bits"
)

// expand turns pending records into accesses until either runs out.
func (r *Reader) expand(into []Access) int {
	pending, records := r.pending, r.records.Load()
	highest := r.highest()
	n, done := 0, 0
	for done < len(pending) && n < len(into) {
		rec := &pending[done]
		if !rec.follows {
			records++
		}
		if !r.wanted[rec.kind] {
			done++
			continue
		}
		address := rec.address
		last := address + uint64(max(rec.size, 1)) - 1
		if last < address || last > highest {
			r.records.Store(records)
			r.pending, r.err = nil, r.outOfRange(rec, last)
			return n
		}
		process := uint64(rec.process) << r.addrBits
		into[n] = Access{Address: process | address, Write: rec.kind == write}
		n++
		for address|r.offsetMask < last && n < len(into) {
			address = (address | r.offsetMask) + 1
			into[n] = Access{Address: process | address, Write: rec.kind == write}
			n++
		}
		if address|r.offsetMask < last {
			// Out of room: what is left of the record waits for the next call.
			rec.address = (address | r.offsetMask) + 1
			rec.size, rec.follows = uint32(last-rec.address+1), true
			break
		}
		done++
	}
	r.records.Store(records)
	r.pending = pending[done:]
	return n
}

func (r *Reader) where(rec *record) string {
	if isBinary(findFormat(r.format)) {
		return atRecord(r.name, rec.line)
	}
	return atLine(r.name, rec.line)
}

func (r *Reader) outOfRange(rec *record, last uint64) error {
	where := r.where(rec)
	found := r.spell(rec.address)
	if rec.size > 1 {
		found += fmt.Sprintf(" with a size of %d", rec.size)
	}
	if last < rec.address {
		return mismatch(where, found+", which runs past 2^64", "a record that ends within 64 bits")
	}
	expected := fmt.Sprintf("an address that fits --addr-bits %d", r.addrBits)
	if r.addrBits+r.processBits == 64 {
		expected = fmt.Sprintf("at most %d, as numbering the processes takes %d of the 64%s", r.addrBits, r.processBits, r.sharingHint())
	}
	return mismatch(where, fmt.Sprintf("%s, which needs %d bits", found, bits.Len64(last)), expected)
}
