package widths

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/wayout/wayout/internal/spool"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// recording keeps a trace and the reference's victims in a temporary file, so
// that any number of runs can replay it, even if it came through a pipe.
//
// An access is a byte of flags, its address and, if it evicts, that of the line that went.
// A traces.Kept would not do: it holds no victims, and is made before a run instead of during one.
type recording struct {
	Trace
	warmup uint64 // accesses before those that Trace counts
	label  func(address uint64) string
	file   *spool.File
	sizes  []int // of the batches in it
	batch  []byte
}

const (
	flagWrite = 1 << iota
	flagEvicts
)

// victim is what the reference evicted on one access, if anything.
type victim struct {
	evicts  bool
	address uint64
}

func newRecording(trace *traces.Reader) (*recording, error) {
	file, err := spool.New()
	return &recording{Trace: Trace{Name: trace.Name(), Format: trace.Format()}, label: trace.Label, file: file}, err
}

// add is the reference's sink.
func (r *recording) add(accesses []traces.Access, outcomes []harness.Outcome) error {
	batch := r.batch[:0]
	for i, outcome := range outcomes {
		var flags byte
		if accesses[i].Write {
			flags |= flagWrite
		}
		if outcome.Evicts {
			flags |= flagEvicts
		}
		batch = binary.LittleEndian.AppendUint64(append(batch, flags), accesses[i].Address)
		if outcome.Evicts {
			batch = binary.LittleEndian.AppendUint64(batch, outcome.Evicted)
			r.Evictions++
		}
		if outcome.Hit {
			r.Hits++
		}
	}
	r.batch, r.sizes, r.Accesses = batch, append(r.sizes, len(batch)), r.Accesses+uint64(len(outcomes))
	if _, err := r.file.Write(batch); err != nil {
		return fmt.Errorf("cannot keep a copy of the trace: %w; TMPDIR chooses another folder", err)
	}
	return nil
}

// endWarmup forgets all that has been counted so far.
func (r *recording) endWarmup() {
	r.warmup, r.Accesses, r.Hits, r.Evictions = r.Accesses, 0, 0, 0
}

// replay passes on one batch after another. The slices are reused.
// Several replays may run at once.
func (r *recording) replay(each func([]traces.Access, []victim) error) error {
	file := r.file.Content()
	var accesses []traces.Access
	var victims []victim
	var batch []byte
	for _, size := range r.sizes {
		batch = slices.Grow(batch[:0], size)[:size]
		if _, err := io.ReadFull(file, batch); err != nil {
			return fmt.Errorf("reading back the copy of %s: %w", r.Name, err)
		}
		accesses, victims = decode(batch, accesses[:0], victims[:0])
		if err := each(accesses, victims); err != nil {
			return err
		}
	}
	return nil
}

func decode(batch []byte, accesses []traces.Access, victims []victim) ([]traces.Access, []victim) {
	for len(batch) > 0 {
		flags, address := batch[0], binary.LittleEndian.Uint64(batch[1:])
		accesses = append(accesses, traces.Access{Address: address, Write: flags&flagWrite != 0})
		batch = batch[9:]
		var v victim
		if flags&flagEvicts != 0 {
			v, batch = victim{true, binary.LittleEndian.Uint64(batch)}, batch[8:]
		}
		victims = append(victims, v)
	}
	return accesses, victims
}
