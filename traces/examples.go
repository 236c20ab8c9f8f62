package traces

import (
	"fmt"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
)

const examples = 5

// Examples says how the first few records were understood, as in "line 1: a
// write of 4 bytes at 0x1f40", once they have been read. After Interleave it
// has the first of each trace, behind that trace's name.
func (r *Reader) Examples() (lines []string) {
	if r.turns != nil {
		for i, process := range r.turns.readers {
			if own := process.Examples(); own != nil {
				lines = append(lines, r.processes[i]+", "+own[0])
			}
		}
		return lines
	}
	place := "line"
	if formats.Find(r.format).IsBinary() {
		place = "record"
	}
	for _, rec := range r.firsts {
		lines = append(lines, fmt.Sprintf("%s %d: %s", place, rec.Line, r.explain(rec)))
	}
	return lines
}

func (r *Reader) explain(rec record.Record) string {
	if rec.Kind == record.Maintenance {
		return "a record that the cache does not model"
	}
	text := [...]string{record.Read: "a read", record.Write: "a write", record.Fetch: "an instruction fetch"}[rec.Kind]
	at := r.spell(rec.Address)
	switch blocks := uint64(rec.Size) / max(r.scale.factor, 1); {
	case r.names != nil:
		text += " of " + record.Quote(at)
	case r.blocks && blocks > 1:
		text += fmt.Sprintf(" of %d blocks from block %s", blocks, at)
	case r.blocks:
		text += " of block " + at
	case rec.Size > 0:
		text += fmt.Sprintf(" of %s at %s", words.Count(uint64(rec.Size), "byte"), at)
	default:
		text += " at " + at
	}
	if r.inDecimal && !r.blocks {
		text += fmt.Sprintf(" (byte %d)", rec.Address)
	}
	if r.pids != nil && r.processes != nil {
		text += " by process " + record.Quote(r.processes[rec.Process])
	}
	return text
}
