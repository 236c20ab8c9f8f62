package traces

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
)

// Convert writes the chosen stream of an unread trace to w in one of Formats,
// so that Open detects the format and yields the same accesses.
//
// What the format cannot hold is an error, or is told in the notes. lineBytes,
// a power of two, is the size of a block where byte addresses become block
// numbers or the reverse, and where a format without sizes needs one record
// for each line that an access touches.
func Convert(w io.Writer, trace *Reader, format string, lineBytes int) (_ []string, err error) {
	if err := checkConversion(trace, format, lineBytes); err != nil {
		return nil, err
	}
	trace.started = true
	f := formats.Find(format)
	head := &headWriter{to: w, format: format}
	out := &formats.Output{
		Writer: bufio.NewWriterSize(head, 64<<10), LineBytes: lineBytes, Notes: &record.Notes{},
		Blocks: trace.blocks, Names: trace.names, Processes: trace.processes, Where: trace.where,
	}
	c := &converter{trace: trace, format: format, holds: f.Holds, lineBits: bits.TrailingZeros(uint(lineBytes))}
	if c.holds.Blocks && c.holds.Addresses { // then it keeps the trace's own unit
		c.holds.Blocks, c.holds.Sizes = trace.blocks, c.holds.Sizes && !trace.blocks
	}
	if c.encoder, err = f.NewEncoder(out); err != nil {
		return nil, err
	}
	if closer, ok := c.encoder.(io.Closer); ok {
		defer closer.Close() //nolint:errcheck // a temporary file, no longer needed
	}
	for _, step := range []func() error{c.copyRecords, c.encoder.Finish, out.Flush, head.release} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return slices.Concat(c.losses(), out.Notes.Lines(), head.notes), nil
}

func checkConversion(trace *Reader, format string, lineBytes int) error {
	switch {
	case !slices.Contains(Formats(), format):
		return unknownFormatName(format)
	case lineBytes < 1 || lineBytes&(lineBytes-1) != 0 || lineBytes > 1<<30:
		return fmt.Errorf("found a line of %d bytes, expected a power of two up to 1 GiB", lineBytes)
	case trace.turns != nil:
		return fmt.Errorf("found %d traces, expected one to convert", len(trace.processes))
	case trace.started:
		return errors.New("traces: Convert was called after Read")
	case trace.processes != nil && !formats.Find(format).Holds.Processes:
		return record.Mismatch(trace.name,
			fmt.Sprintf("%d processes, which %s cannot hold", len(trace.processes), format),
			"csv as the output, or --csv-pid none to merge their addresses")
	}
	return nil
}

// converter fits records to a format, and counts what does not fit.
type converter struct {
	trace    *Reader
	format   string
	holds    formats.Holds
	lineBits int
	encoder  formats.Encoder

	written, sized, split int
	kept, leftOut         [record.Maintenance + 1]int
}

func (c *converter) copyRecords() error {
	r := c.trace
	for r.err == nil {
		r.decodeBatch(recordsPerBatch)
		for _, rec := range r.pending {
			if !rec.Follows {
				r.records.Add(1)
			}
			if !r.Wanted[rec.Kind] {
				c.leftOut[rec.Kind]++
				continue
			}
			c.kept[rec.Kind]++
			if err := c.fit(rec); err != nil {
				return err
			}
		}
		r.pending = nil
	}
	switch {
	case !errors.Is(r.err, io.EOF):
		return r.err
	case r.records.Load() == 0:
		return record.NoRecords(r.name)
	case c.written == 0:
		return record.Mismatch(r.name, "no record in the chosen --stream", "at least one to write")
	}
	r.notes.Conclude(r.records.Load())
	return nil
}

// fit writes one record, as several if it covers more than the format can say.
func (c *converter) fit(rec record.Record) error {
	rec.Size = max(rec.Size, 1)
	last := rec.Address + uint64(rec.Size) - 1
	if last < rec.Address {
		return c.trace.outOfRange(&rec, last)
	}
	if c.holds.Sizes && !c.trace.blocks {
		return c.write(rec)
	}
	var offsetMask uint64
	if !c.trace.blocks {
		offsetMask = 1<<c.lineBits - 1
		if rec.Size > 1 {
			c.sized++
		}
		if rec.Address|offsetMask < last {
			c.split++
		}
	}
	for rec.Size = 1; ; rec.Address = (rec.Address | offsetMask) + 1 {
		if err := c.write(rec); err != nil || rec.Address|offsetMask >= last {
			return err
		}
	}
}

func (c *converter) write(rec record.Record) error {
	switch {
	case c.holds.Blocks && !c.trace.blocks:
		rec.Address >>= c.lineBits
	case c.trace.blocks && !c.holds.Blocks:
		if bits.LeadingZeros64(rec.Address) < c.lineBits {
			return record.Mismatch(c.trace.where(&rec),
				fmt.Sprintf("block %d, whose address at --line %d is past 2^64", rec.Address, 1<<c.lineBits),
				"a smaller --line")
		}
		rec.Address <<= c.lineBits
	}
	c.written++
	return c.encoder.Encode(rec)
}

// losses says how the output differs from the input.
func (c *converter) losses() (notes []string) {
	note := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	r, line := c.trace, 1<<c.lineBits
	note(c.holds.Blocks && !r.blocks, "%s holds block numbers, so each address is divided by --line %d", c.format, line)
	note(r.blocks && !c.holds.Blocks,
		"%s holds byte addresses, so each block is written as a line's address; run it with --line %d", c.format, line)
	note(r.names != nil && !c.holds.Names, "%s holds no names, so they are numbered from 0 as they first appear",
		c.format)
	note(c.kept[record.Write] > 0 && !c.holds.Writes,
		"%s holds only reads; writes turned into reads: %d (csv keeps them)", c.format, c.kept[record.Write])
	note(c.kept[record.Fetch] > 0 && !c.holds.Fetches,
		"%s holds only data; instruction fetches turned into reads: %d", c.format, c.kept[record.Fetch])
	note(c.sized > 0, "%s holds no sizes, so it gives the same accesses only at --line %d; "+
		"records split to cross lines: %d", c.format, line, c.split)
	note(c.leftOut[record.Fetch] > 0, "instruction fetches left out: %d (--stream all keeps them)",
		c.leftOut[record.Fetch])
	data := c.leftOut[record.Read] + c.leftOut[record.Write]
	note(data > 0, "data accesses left out: %d (--stream all keeps them)", data)
	note(r.hasOtherFields, "only addresses, operations, sizes of byte accesses and processes are carried over, "+
		"not the other fields of %s", r.format)
	return notes
}
