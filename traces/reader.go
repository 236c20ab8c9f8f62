package traces

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/bits"
	"slices"
	"strconv"
	"sync/atomic"
	"unsafe"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
	"github.com/wayout/wayout/traces/internal/source"
)

// Access is a read or write that touches one cache line.
type Access struct {
	// Address is as in the trace. For the further lines of a record that
	// crosses lines, it is the line's first byte. In a trace of several
	// processes, its top bits say whose it is: see Reader.Processes.
	Address uint64
	Write   bool
}

// forFormats lets the formats, which cannot import this package, fill accesses
// in place. The compiler checks that the two types have the same fields.
func forFormats(accesses []Access) []record.Access {
	return unsafe.Slice((*record.Access)(unsafe.SliceData(accesses)), len(accesses))
}

const (
	recordsPerBatch = 512 // keeps a batch inside the processor's first-level cache
	recordsPerStop  = 8   // what is decoded carefully each time that a quick reader stops
)

// Reader streams the accesses of one trace. Label, Progress and Records may be
// called from any goroutine; the other methods from one at a time.
type Reader struct {
	name    string
	format  string
	blocks  bool
	names   *scan.Names // nil unless the trace is of names
	notes   record.Notes
	source  *source.Source
	decoder record.Decoder
	turns   *turns // stands in for source and decoder after Interleave

	hasOtherFields bool // the file says more than a record keeps, such as times
	scale          scale
	lineBytes      int
	inDecimal      bool            // the file spells its addresses so
	firsts         []record.Record // for Examples

	processes   []string
	processBits int             // also set in the readers that Interleave joins
	pids        *scan.Processes // nil unless a table has a process column

	record.Filter

	started  bool
	batch    []record.Record
	pending  []record.Record // the part of batch that Read has yet to hand out
	err      error           // what follows pending
	records  atomic.Uint64
	accesses uint64
}

// Name returns the name that messages use for the trace.
func (r *Reader) Name() string { return r.name }

// Format returns the format, as given or detected: one of Formats, or
// "generated". After Interleave it may be several, as in "din+lackey".
func (r *Reader) Format() string { return r.format }

// BlockNumbers reports whether the trace holds block numbers or names rather
// than byte addresses.
func (r *Reader) BlockNumbers() bool { return r.blocks }

// Names reports whether the trace is of names, such as "A B C A". Names are
// numbered from 0 as they first appear.
func (r *Reader) Names() bool {
	return r.names != nil || r.turns != nil && slices.ContainsFunc(r.turns.readers, (*Reader).Names)
}

// Records returns how many records have been read so far, including those
// outside the chosen stream and those that were skipped.
func (r *Reader) Records() uint64 {
	if r.turns != nil {
		return r.turns.records()
	}
	return r.records.Load()
}

// Notes returns one-line remarks for the user: what was skipped, and the rule
// used where the file could be read two ways. They are complete once Read has
// returned io.EOF. They do not repeat the trace's name, but after Interleave
// each starts with that of its process.
func (r *Reader) Notes() []string {
	if r.turns != nil {
		return r.turns.notes(r.processes)
	}
	return append(r.notes.Lines(), r.notesOnLines()...)
}

// Progress returns how many bytes of the underlying file have been read, and
// its size, which is 0 if unknown.
func (r *Reader) Progress() (read, total int64) {
	if r.turns != nil {
		return r.turns.progress()
	}
	return r.source.Consumed.Load(), r.source.Size
}

// Label spells an address as the trace would: 0x hex for a byte address,
// decimal for a block number, and a name as it was typed. The process's
// bits are left out.
func (r *Reader) Label(address uint64) string {
	if r.processes != nil {
		process := address >> r.AddrBits
		address -= process << r.AddrBits
		if r.turns != nil && process < uint64(len(r.processes)) {
			return r.turns.readers[process].spell(address)
		}
	}
	return r.spell(address)
}

func (r *Reader) spell(address uint64) string {
	if r.scale.isLine {
		address /= r.scale.factor
	}
	if r.names != nil {
		if name, ok := r.names.Name(address); ok {
			return name
		}
	}
	if r.blocks {
		return strconv.FormatUint(address, 10)
	}
	return "0x" + strconv.FormatUint(address, 16)
}

// SetCache describes the cache that the accesses are for. Call it before Read;
// without it, lines are 1 byte and addresses 64 bits, less those that number
// the processes.
//
// A record that crosses lines becomes one access a line, and an address that
// does not fit addrBits is an error. Block numbers are passed on unchanged, so
// a cache with longer lines takes them for addresses; but with Options.Unit
// "block", each becomes the address of its line. With several processes, addrBits
// is the width of each one's own addresses, and Read yields process<<addrBits | address.
func (r *Reader) SetCache(lineBytes, addrBits int) error {
	switch {
	case r.started:
		return errors.New("traces: SetCache was called after Read")
	case lineBytes < 1 || lineBytes&(lineBytes-1) != 0:
		return fmt.Errorf("found a line of %d bytes, expected a power of two", lineBytes)
	case addrBits < 1 || addrBits > 64:
		return fmt.Errorf("found --addr-bits %d, expected 1 to 64", addrBits)
	case r.processes != nil && addrBits+r.processBits > 64:
		return fmt.Errorf("found --addr-bits %d, expected at most %d: numbering %d processes takes %d of the 64 bits%s",
			addrBits, 64-r.processBits, len(r.processes), r.processBits, r.sharingHint())
	case r.processes != nil && addrBits < bits.Len(uint(lineBytes-1)):
		return fmt.Errorf("found --addr-bits %d, expected enough for each process to have a line of %d bytes", addrBits,
			lineBytes)
	case r.turns != nil:
		if err := r.turns.setCache(lineBytes, addrBits); err != nil {
			return err
		}
	case r.Names() && lineBytes > 1 && !r.scale.isLine:
		return fmt.Errorf("%s: found names, which have no addresses to group into lines of %d bytes, expected --line 1",
			r.name, lineBytes)
	}
	r.AddrBits, r.lineBytes = addrBits, lineBytes
	if r.scale.isLine {
		r.scale.factor = uint64(lineBytes)
	}
	if !r.blocks || r.scale.isLine {
		r.OffsetMask = uint64(lineBytes) - 1
	}
	return nil
}

// Read fills as much of into as it can and returns how many accesses it
// stored. An error comes alone, after the accesses before it, and again on
// every later call. At the end of the trace it is io.EOF.
func (r *Reader) Read(into []Access) (int, error) {
	r.started = true
	if r.turns != nil {
		return r.readTurns(into)
	}
	quick, _ := r.decoder.(scan.QuickDecoder)
	if r.scale.changesRecords() {
		quick = nil
	}
	n := 0
	for n < len(into) {
		if len(r.pending) > 0 {
			n += r.expand(into[n:])
			continue
		}
		if r.err != nil {
			break
		}
		if quick == nil {
			r.decodeBatch(recordsPerBatch)
			continue
		}
		if len(r.firsts) < examples {
			r.decodeBatch(recordsPerStop)
			continue
		}
		accesses, records := quick.ReadQuickly(forFormats(into[n:]), &r.Filter)
		r.records.Add(uint64(records))
		if n += accesses; n < len(into) {
			r.decodeBatch(recordsPerStop)
		}
	}
	r.accesses += uint64(n)
	if n > 0 || len(r.pending) > 0 {
		return n, nil
	}
	if errors.Is(r.err, io.EOF) {
		r.Finish()
	}
	return 0, r.err
}

// Batches reads the rest of the trace, some thousand accesses at a time, into one
// slice that it reuses. An error, which may be that of ctx, comes last and alone.
func (r *Reader) Batches(ctx context.Context) iter.Seq2[[]Access, error] {
	return func(yield func([]Access, error) bool) {
		batch := make([]Access, 8*recordsPerBatch)
		for ctx.Err() == nil {
			n, err := r.Read(batch)
			if errors.Is(err, io.EOF) || !yield(batch[:n], err) || err != nil {
				return
			}
		}
		yield(nil, ctx.Err())
	}
}

func (r *Reader) decodeBatch(records int) {
	if r.batch == nil {
		r.batch = make([]record.Record, recordsPerBatch)
	}
	n, err := r.decoder.Decode(r.batch[:records])
	r.pending, r.err = r.batch[:n], err
	if r.scale.changesRecords() && !r.scale.isApplied {
		r.applyScale()
	}
	r.firsts = append(r.firsts, r.pending[:min(len(r.pending), examples-len(r.firsts))]...)
}

// Finish makes sure that a trace with nothing in it does not pass unremarked.
func (r *Reader) Finish() {
	r.notes.Conclude(r.records.Load())
	switch {
	case r.records.Load() == 0:
		r.err = record.NoRecords(r.name)
	case r.accesses == 0:
		r.notes.Add("no record belongs to the chosen --stream, so nothing reaches the cache")
	}
}

// Close releases the decompressor and the file that Open opened. It leaves
// standard input, and a reader given to NewReader, open.
func (r *Reader) Close() error {
	if r.err == nil {
		r.pending, r.err = nil, fmt.Errorf("%s: the trace is closed", r.name)
	}
	if r.turns != nil {
		return r.turns.close()
	}
	return r.source.Close()
}
