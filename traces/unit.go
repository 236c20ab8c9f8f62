package traces

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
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
func (r *Reader) adopt(format string, how formats.Reading, asked formats.Unit) error {
	if how.Names != nil && asked.Bytes > 0 {
		return record.Mismatch(r.name, "names, which are no addresses", "numbers, as --unit is not block")
	}
	u := cmp.Or(asked, how.Unit)
	r.format, r.decoder, r.names, r.pids = format, how.Decoder, how.Names, how.PIDs
	r.blocks, r.hasOtherFields, r.inDecimal = u.IsBlock, how.HasOtherFields, how.Base == 10
	r.scale = scale{
		factor: max(u.Bytes, 1), isLine: asked.IsBlock,
		scalesSizes: how.SizesCountUnits, dropsSizes: u.IsBlock && !how.Unit.IsBlock,
	}

	return nil
}

func (r *Reader) applyScale() {
	for i := range r.pending {
		rec := &r.pending[i]
		tooHigh, address := bits.Mul64(rec.Address, r.scale.factor)
		size := uint64(rec.Size)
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
		rec.Address, rec.Size = address, uint32(size)
	}
}

func (r *Reader) outOfScale(rec *record.Record) error {
	found := fmt.Sprintf("%d, which at %d bytes each is past 2^64 or longer than 4 GiB", rec.Address, r.scale.factor)
	if r.scale.isLine {
		return record.Mismatch(r.where(rec), "block "+found, "a smaller --line, such as 1")
	}
	return record.Mismatch(r.where(rec), found, "a smaller --unit")
}

// notesOnLines are those that depend on the cache's line.
func (r *Reader) notesOnLines() []string {
	const dineroWord = 4
	switch {
	case r.lineBytes == 0:
	case r.blocks && !r.scale.isLine && r.lineBytes > 1:
		return []string{fmt.Sprintf("its numbers were taken as addresses, %d to a line, since --line is not 1; "+
			"--unit block makes each a line of its own, and --unit byte says that this is meant", r.lineBytes)}
	case !r.blocks && r.scale.factor > uint64(r.lineBytes) && len(r.firsts) > 0 && r.firsts[0].Size == 0:
		return []string{fmt.Sprintf("--unit %d is longer than a line, and a record with no size touches only "+
			"its first line",
			r.scale.factor)}
	case r.format == "din" && !r.blocks && r.lineBytes < dineroWord:
		return []string{"each record touches one line, where Dinero IV reads the whole aligned word of 4 bytes; " +
			"from --line 4 up the two agree"}
	}
	return nil
}
