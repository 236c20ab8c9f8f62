package traces

import (
	"fmt"
	"math/bits"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
)

// expand turns pending records into accesses until either runs out.
func (r *Reader) expand(into []Access) int {
	pending, records := r.pending, r.records.Load()
	highest := r.Highest()
	n, done := 0, 0
	for done < len(pending) && n < len(into) {
		rec := &pending[done]
		if !rec.Follows {
			records++
		}
		if !r.Wanted[rec.Kind] {
			done++
			continue
		}
		address := rec.Address
		last := address + uint64(max(rec.Size, 1)) - 1
		if last < address || last > highest {
			r.records.Store(records)
			r.pending, r.err = nil, r.outOfRange(rec, last)
			return n
		}
		process := uint64(rec.Process) << r.AddrBits
		into[n] = Access{Address: process | address, Write: rec.Kind == record.Write}
		n++
		for address|r.OffsetMask < last && n < len(into) {
			address = (address | r.OffsetMask) + 1
			into[n] = Access{Address: process | address, Write: rec.Kind == record.Write}
			n++
		}
		if address|r.OffsetMask < last {
			// Out of room: what is left of the record waits for the next call.
			rec.Address = (address | r.OffsetMask) + 1
			rec.Size, rec.Follows = uint32(last-rec.Address+1), true
			break
		}
		done++
	}
	r.records.Store(records)
	r.pending = pending[done:]
	return n
}

func (r *Reader) where(rec *record.Record) string {
	if formats.Find(r.format).IsBinary() {
		return record.AtRecord(r.name, rec.Line)
	}
	return record.AtLine(r.name, rec.Line)
}

func (r *Reader) outOfRange(rec *record.Record, last uint64) error {
	where := r.where(rec)
	found := r.spell(rec.Address)
	if rec.Size > 1 {
		found += fmt.Sprintf(" with a size of %d", rec.Size)
	}
	if last < rec.Address {
		return record.Mismatch(where, found+", which runs past 2^64", "a record that ends within 64 bits")
	}
	expected := fmt.Sprintf("an address that fits --addr-bits %d", r.AddrBits)
	if r.AddrBits+r.processBits == 64 {
		expected = fmt.Sprintf("at most %d, as numbering the processes takes %d of the 64%s", r.AddrBits, r.processBits,
			r.sharingHint())
	}
	return record.Mismatch(where, fmt.Sprintf("%s, which needs %d bits", found, bits.Len64(last)), expected)
}
