package traces

import (
	"fmt"

	"github.com/wayout/wayout/internal/words"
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
	if !isText(findFormat(r.format)) {
		place = "record"
	}
	for _, rec := range r.firsts {
		lines = append(lines, fmt.Sprintf("%s %d: %s", place, rec.line, r.explain(rec)))
	}
	return lines
}

func (r *Reader) explain(rec record) string {
	if rec.kind == maintenance {
		return "a record that the cache does not model"
	}
	text := [...]string{read: "a read", write: "a write", fetch: "an instruction fetch"}[rec.kind]
	at := r.spell(rec.address)
	switch blocks := uint64(rec.size) / max(r.scale.factor, 1); {
	case r.names != nil:
		text += " of " + quote(at)
	case r.blocks && blocks > 1:
		text += fmt.Sprintf(" of %d blocks from block %s", blocks, at)
	case r.blocks:
		text += " of block " + at
	case rec.size > 0:
		text += fmt.Sprintf(" of %s at %s", words.Count(uint64(rec.size), "byte"), at)
	default:
		text += " at " + at
	}
	if r.inDecimal && !r.blocks {
		text += fmt.Sprintf(" (byte %d)", rec.address)
	}
	if r.pids != nil && r.processes != nil {
		text += " by process " + quote(r.processes[rec.process])
	}
	return text
}
