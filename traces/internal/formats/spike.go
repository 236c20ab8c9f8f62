package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// spikeFormat is the commit log of Spike, the RISC-V simulator:
//
//	core   0: 3 0x80000010 (0x00f72023) mem 0x80001f40 0x0000002a
//
// That is a hart, its privilege, the program counter, the instruction, any
// registers written, and then "mem ADDRESS" for each load and "mem ADDRESS
// VALUE" for each store. Lines without the privilege only annotate.
func spikeFormat() Format {
	return Format{
		Name: "spike", IsMarked: isSpike, Start: startSpike, Holds: Holds{Addresses: true, Writes: true, Fetches: true},
		NewEncoder: func(out *Output) (Encoder, error) { return &spikeEncoder{Output: out, pc: madeUpPC}, nil },
	}
}

func isSpike(h scan.Head) bool {
	if !h.Lines.Some(func(l scan.Line) bool { return strings.Contains(l.Text, "(") }) {
		return false // which is quicker to see
	}
	// Old logs have no "core 0:".
	line := regexp.MustCompile(`(?i)^\W*(core\W+\d+:\W*(\d\W+){0,2}|\d\s+)0x[0-9a-f]+\W+\(0x[0-9a-f]+\)`)
	return h.Lines.Some(func(l scan.Line) bool { return line.MatchString(l.Text) })
}

type spikeDecoder struct{ *scan.LineDecoder }

func startSpike(in *Input) (Reading, error) {
	d := &spikeDecoder{}
	d.LineDecoder = in.ByLine(d.parseLine)
	d.AtEnd = func(hadRecords bool) error {
		if !hadRecords {
			return record.Mismatch(in.Name, "no records", "those that spike writes with --log-commits")
		}
		return nil
	}
	return Reading{Decoder: d, HasOtherFields: true}, nil
}

const expectCommit = `a program counter, an instruction and its accesses, as in ` +
	`"core 0: 3 0x80000010 (0x00f72023) mem 0x80001f40 0x0000002a"`

func (d *spikeDecoder) parseLine(b []byte, rec *record.Record) (length int, expected string) {
	rec.Kind = record.NoRecord
	field, i := scan.NextField(b, 0)
	hasCore := bytes.EqualFold(field, []byte("core"))
	if hasCore {
		if field, i = scan.NextField(b, i); !bytes.HasSuffix(field, []byte(":")) || d.IsCutOff(b) && b[i] == '\n' {
			return 0, expectCommit
		}
		field, i = scan.NextField(b, i)
	}
	isCommit := false
	for ; len(field) == 1 && scan.IsDigit(field[0]); field, i = scan.NextField(b, i) { // some versions print two digits
		isCommit = true
	}
	if isCommit && (hasCore || len(field) > 2 && scan.Has0x(field, 0)) {
		return d.parseCommit(b, i-len(field), rec)
	}
	if !hasCore && len(field) > 0 && !bytes.EqualFold(field, []byte("warning:")) {
		d.Notes.OneMore("skipped %s that Spike did not log, such as the program's own output", "line")
	}
	return scan.NextLine(b, i), ""
}

func (d *spikeDecoder) parseCommit(b []byte, i int, rec *record.Record) (length int, expected string) {
	pc, i, ok := scan.HexField(b, i)
	instruction, i := scan.NextField(b, i)
	if !ok || bytesSpelled(instruction) == 0 || b[i] != ')' {
		return 0, expectCommit
	}
	d.Also(rec, record.Record{Address: pc, Size: bytesSpelled(instruction), Kind: record.Fetch})
	for field, next := scan.NextField(b, i); len(field) > 0; field, next = scan.NextField(b, i) {
		if i = next; !bytes.EqualFold(field, []byte("mem")) {
			continue
		}
		access := record.Record{Follows: true}
		if access.Address, i, ok = scan.HexField(b, scan.SkipGaps(b, i)); !ok {
			return 0, "a hex address of at most 64 bits after mem"
		}
		if value, next := scan.NextField(b, i); bytesSpelled(value) > 0 {
			access.Kind, access.Size, i = record.Write, bytesSpelled(value), next
		}
		d.Also(rec, access)
	}
	return scan.NextLine(b, i), ""
}

// bytesSpelled is 4 for 0x0000002a, and 0 for what has no 0x.
func bytesSpelled(field []byte) uint32 {
	if len(field) <= 2 || !scan.Has0x(field, 0) {
		return 0
	}
	return uint32(len(field)-1) / 2
}

// spikeEncoder gathers a fetch and the accesses after it into one line.
type spikeEncoder struct {
	*Output
	pc       uint64
	accesses int // in the line so far, its fetch included
}

func (e *spikeEncoder) Encode(rec record.Record) (err error) {
	const mostInLine = 8
	if rec.Kind == record.Fetch || e.accesses == 0 || e.accesses == mostInLine {
		if rec.Kind == record.Fetch {
			e.pc = rec.Address
		} else {
			e.noteMadeUp()
		}
		if err := e.Finish(); err != nil {
			return err
		}
		e.accesses = 1
		_, err = fmt.Fprintf(e, "core   0: 3 0x%016x (0x00)", e.pc)
	}
	if rec.Kind != record.Fetch && err == nil {
		e.accesses++
		value := [...]string{record.Read: "", record.Write: " 0x00"}[rec.Kind]
		_, err = fmt.Fprintf(e, " mem 0x%016x%s", rec.Address, value)
	}
	return err
}

func (e *spikeEncoder) Finish() error {
	if e.accesses == 0 {
		return nil
	}
	return e.WriteByte('\n')
}
