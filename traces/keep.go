package traces

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/wayout/wayout/internal/spool"
	"github.com/wayout/wayout/traces/internal/record"
)

// keptBytes is the size of an access in a copy: its address, and its kind.
const keptBytes = 9

// Kept is a copy of a trace, which can be read many times.
type Kept struct {
	original *Reader
	file     io.ReaderAt
	accesses uint64
}

// Keep reads an unread trace to its end, into a temporary file, so that even a
// pipe can be run many times. The copy is for the cache that SetCache was given
// before, and lasts until r is closed.
func (r *Reader) Keep() (*Kept, error) {
	file, err := spool.New()
	if err != nil {
		return nil, err
	}
	owner := r
	if r.turns != nil {
		owner = r.turns.readers[0]
	}
	owner.source.Closers = append(owner.source.Closers, file)

	kept := &Kept{original: r, file: file}
	batch := make([]Access, 8*recordsPerBatch)
	var encoded []byte
	for {
		n, err := r.Read(batch)
		if errors.Is(err, io.EOF) {
			return kept, nil
		}
		if err != nil {
			return nil, err
		}
		encoded = encoded[:0]
		for _, access := range batch[:n] {
			how := record.Read
			if access.Write {
				how = record.Write
			}
			encoded = append(binary.LittleEndian.AppendUint64(encoded, access.Address), byte(how))
		}
		if _, err := file.Write(encoded); err != nil {
			return nil, fmt.Errorf("cannot keep a copy of the trace (TMPDIR says where): %w", err)
		}
		kept.accesses += uint64(n)
	}
}

// Accesses returns the length of the trace.
func (k *Kept) Accesses() uint64 { return k.accesses }

// First returns an unread trace of at most limit accesses, with the original's
// labels and processes. Several may be read at once.
func (k *Kept) First(limit uint64) *Reader {
	part := io.NewSectionReader(k.file, 0, int64(min(limit, k.accesses))*keptBytes)
	return k.original.twin(&keptDecoder{bufio.NewReaderSize(part, recordsPerBatch*keptBytes), k.original.AddrBits})
}

// twin returns a trace that spells addresses as r does, and reads from a copy.
func (r *Reader) twin(from *keptDecoder) *Reader {
	t := newReader(from.file, r.name, "")
	t.format, t.blocks, t.names, t.decoder = r.format, r.blocks, r.names, from
	t.scale, t.inDecimal, t.firsts = r.scale, r.inDecimal, slices.Clone(r.firsts)
	t.scale.isApplied = true
	t.processes, t.processBits, t.AddrBits = r.processes, r.processBits, r.AddrBits
	if r.turns != nil {
		// The copy is interleaved already, so the first takes one endless turn,
		// and the others only know their process's names.
		t.turns = &turns{quantum: math.MaxInt, running: []int{0}}
		for _, process := range r.turns.readers {
			t.turns.readers = append(t.turns.readers, process.twin(from))
		}
	}
	return t
}

type keptDecoder struct {
	file     *bufio.Reader
	addrBits int // the process's number stands above them
}

func (d *keptDecoder) Decode(into []record.Record) (int, error) {
	encoded, err := d.file.Peek(min(len(into), recordsPerBatch) * keptBytes)
	n := len(encoded) / keptBytes
	for i := range n {
		address := binary.LittleEndian.Uint64(encoded[i*keptBytes:])
		process := address >> d.addrBits
		kind := record.Kind(encoded[i*keptBytes+8])
		into[i] = record.Record{Address: address - process<<d.addrBits, Kind: kind, Process: uint8(process)}
	}
	_, _ = d.file.Discard(n * keptBytes) // what was peeked at is there
	return n, err
}
