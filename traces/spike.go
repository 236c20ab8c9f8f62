package traces

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// spikeFormat is the commit log of Spike, the RISC-V simulator:
//
//	core   0: 3 0x80000010 (0x00f72023) mem 0x80001f40 0x0000002a
//
// That is a hart, its privilege, the program counter, the instruction, any
// registers written, and then "mem ADDRESS" for each load and "mem ADDRESS
// VALUE" for each store. Lines without the privilege only annotate.
func spikeFormat() format {
	return format{
		name: "spike", isMarked: isSpike, start: startSpike, holds: holds{addresses: true, writes: true, fetches: true},
		newEncoder: func(out *output) (encoder, error) { return &spikeEncoder{output: out, pc: madeUpPC}, nil },
	}
}

func isSpike(h head) bool {
	if !some(h.lines, func(l headLine) bool { return strings.Contains(l.text, "(") }) {
		return false // which is quicker to see
	}
	// Old logs have no "core 0:".
	line := regexp.MustCompile(`(?i)^\W*(core\W+\d+:\W*(\d\W+){0,2}|\d\s+)0x[0-9a-f]+\W+\(0x[0-9a-f]+\)`)
	return some(h.lines, func(l headLine) bool { return line.MatchString(l.text) })
}

type spikeDecoder struct {
	lineDecoder
	hasRecords bool
}

func startSpike(in *input) (reading, error) {
	d := &spikeDecoder{}
	d.lineDecoder = lineDecoder{text: in.text, parse: d.parseLine}
	return reading{decoder: d, hasOtherFields: true}, nil
}

func (d *spikeDecoder) decode(into []record) (int, error) {
	n, err := d.lineDecoder.decode(into)
	if d.hasRecords = d.hasRecords || n > 0; errors.Is(err, io.EOF) && !d.hasRecords {
		return n, mismatch(d.name, "no records", "those that spike writes with --log-commits")
	}
	return n, err
}

const expectCommit = `a program counter, an instruction and its accesses, as in ` +
	`"core 0: 3 0x80000010 (0x00f72023) mem 0x80001f40 0x0000002a"`

func (d *spikeDecoder) parseLine(b []byte, rec *record) (length int, expected string) {
	rec.kind = noRecord
	field, i := nextField(b, 0)
	hasCore := bytes.EqualFold(field, []byte("core"))
	if hasCore {
		if field, i = nextField(b, i); !bytes.HasSuffix(field, []byte(":")) || d.isCutOff(b) && b[i] == '\n' {
			return 0, expectCommit
		}
		field, i = nextField(b, i)
	}
	isCommit := false
	for ; len(field) == 1 && isDigit(field[0]); field, i = nextField(b, i) { // some versions print two digits
		isCommit = true
	}
	if isCommit && (hasCore || len(field) > 2 && has0x(field, 0)) {
		return d.parseCommit(b, i-len(field), rec)
	}
	if !hasCore && len(field) > 0 && !bytes.EqualFold(field, []byte("warning:")) {
		d.notes.oneMore("skipped %s that Spike did not log, such as the program's own output", "line")
	}
	return nextLine(b, i), ""
}

func (d *spikeDecoder) parseCommit(b []byte, i int, rec *record) (length int, expected string) {
	pc, i, ok := hexField(b, i)
	instruction, i := nextField(b, i)
	if !ok || bytesSpelled(instruction) == 0 || b[i] != ')' {
		return 0, expectCommit
	}
	d.also(rec, record{address: pc, size: bytesSpelled(instruction), kind: fetch})
	for field, next := nextField(b, i); len(field) > 0; field, next = nextField(b, i) {
		if i = next; !bytes.EqualFold(field, []byte("mem")) {
			continue
		}
		access := record{follows: true}
		if access.address, i, ok = hexField(b, skipGaps(b, i)); !ok {
			return 0, "a hex address of at most 64 bits after mem"
		}
		if value, next := nextField(b, i); bytesSpelled(value) > 0 {
			access.kind, access.size, i = write, bytesSpelled(value), next
		}
		d.also(rec, access)
	}
	return nextLine(b, i), ""
}

// bytesSpelled is 4 for 0x0000002a, and 0 for what has no 0x.
func bytesSpelled(field []byte) uint32 {
	if len(field) <= 2 || !has0x(field, 0) {
		return 0
	}
	return uint32(len(field)-1) / 2
}

// spikeEncoder gathers a fetch and the accesses after it into one line.
type spikeEncoder struct {
	*output
	pc       uint64
	accesses int // in the line so far, its fetch included
}

func (e *spikeEncoder) encode(rec record) (err error) {
	const mostInLine = 8
	if rec.kind == fetch || e.accesses == 0 || e.accesses == mostInLine {
		if rec.kind == fetch {
			e.pc = rec.address
		} else {
			e.noteMadeUp()
		}
		if err := e.finish(); err != nil {
			return err
		}
		e.accesses = 1
		_, err = fmt.Fprintf(e, "core   0: 3 0x%016x (0x00)", e.pc)
	}
	if rec.kind != fetch && err == nil {
		e.accesses++
		_, err = fmt.Fprintf(e, " mem 0x%016x%s", rec.address, [...]string{read: "", write: " 0x00"}[rec.kind])
	}
	return err
}

func (e *spikeEncoder) finish() error {
	if e.accesses == 0 {
		return nil
	}
	return e.WriteByte('\n')
}
