package traces

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
)

// scale turns numbers that count words, sectors or blocks into addresses.
type scale struct {
	factor uint64 // 0 stands for 1
	isLine bool   // the factor is the cache's line, as each number is one of its blocks

	scalesSizes, dropsSizes bool
	isApplied               bool // already, as in a copy of the trace
}

func (s scale) changesRecords() bool { return s.factor > 1 || s.dropsSizes }

// adopt makes a format's reading the reader's, in the unit that the user asks for, if any.
func (r *Reader) adopt(format string, how reading, asked unit) error {
	if how.names != nil && asked.bytes > 0 {
		return mismatch(r.name, "names, which are no addresses", "numbers, as --unit is not block")
	}
	u := cmp.Or(asked, how.unit)
	r.format, r.decoder, r.names, r.pids = format, how.decoder, how.names, how.pids
	r.blocks, r.hasOtherFields, r.inDecimal = u.isBlock, how.hasOtherFields, how.base == 10
	r.scale = scale{
		factor: max(u.bytes, 1), isLine: asked.isBlock,
		scalesSizes: how.sizesCountUnits, dropsSizes: u.isBlock && !how.unit.isBlock,
	}

	return nil
}

func (r *Reader) applyScale() {
	for i := range r.pending {
		rec := &r.pending[i]
		tooHigh, address := bits.Mul64(rec.address, r.scale.factor)
		size := uint64(rec.size)
		switch {
		case r.scale.scalesSizes:
			size *= r.scale.factor
		case r.scale.dropsSizes:
			size = 0
		}
		if tooHigh != 0 || size > math.MaxUint32 {
			r.pending, r.err = r.pending[:i], r.outOfScale(rec)
			return
		}
		rec.address, rec.size = address, uint32(size)
	}
}

func (r *Reader) outOfScale(rec *record) error {
	found := fmt.Sprintf("%d, which at %d bytes each is past 2^64 or longer than 4 GiB", rec.address, r.scale.factor)
	if r.scale.isLine {
		return mismatch(r.where(rec), "block "+found, "a smaller --line, such as 1")
	}
	return mismatch(r.where(rec), found, "a smaller --unit")
}

// notesOnLines are those that depend on the cache's line.
func (r *Reader) notesOnLines() []string {
	const dineroWord = 4
	switch {
	case r.lineBytes == 0:
	case r.blocks && !r.scale.isLine && r.lineBytes > 1:
		return []string{fmt.Sprintf("its numbers were taken as addresses, %d to a line, since --line is not 1; "+
			"--unit block makes each a line of its own, and --unit byte says that this is meant", r.lineBytes)}
	case !r.blocks && r.scale.factor > uint64(r.lineBytes) && len(r.firsts) > 0 && r.firsts[0].size == 0:
		return []string{fmt.Sprintf("--unit %d is longer than a line, and a record with no size touches only its first line",
			r.scale.factor)}
	case r.format == "din" && !r.blocks && r.lineBytes < dineroWord:
		return []string{"each record touches one line, where Dinero IV reads the whole aligned word of 4 bytes; " +
			"from --line 4 up the two agree"}
	}
	return nil
}
