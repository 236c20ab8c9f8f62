package widths

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// recording keeps a trace and the reference's victims in a temporary file, so
// that any number of runs can replay it, even if it came through a pipe.
//
// The file is a list of batches, each after its length in 4 bytes. An access is
// a byte of flags, its address and, if it evicts, that of the line that went.
type recording struct {
	Trace
	warmup uint64 // accesses before those that Trace counts
	label  func(address uint64) string
	file   *os.File
	size   int64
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
	file, err := os.CreateTemp("", "wayout-widths-*")
	if err != nil {
		return nil, noRoom(err)
	}
	// Where an open file can be removed, not even a killed run leaves it behind.
	_ = os.Remove(file.Name())
	return &recording{Trace: Trace{Name: trace.Name(), Format: trace.Format()}, label: trace.Label, file: file}, nil
}

func noRoom(err error) error {
	return fmt.Errorf("cannot keep a copy of the trace: %w; TMPDIR chooses another folder", err)
}

// add is the reference's sink.
func (r *recording) add(accesses []traces.Access, outcomes []harness.Outcome) error {
	batch := binary.LittleEndian.AppendUint32(r.batch[:0], 0) // room for the length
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
	binary.LittleEndian.PutUint32(batch, uint32(len(batch)-4))
	r.batch, r.size, r.Accesses = batch, r.size+int64(len(batch)), r.Accesses+uint64(len(outcomes))
	if _, err := r.file.Write(batch); err != nil {
		return noRoom(err)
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
	file := bufio.NewReader(io.NewSectionReader(r.file, 0, r.size))
	var accesses []traces.Access
	var victims []victim
	var batch []byte
	for {
		var length uint32
		err := binary.Read(file, binary.LittleEndian, &length)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			batch = append(batch[:0], make([]byte, length)...)
			_, err = io.ReadFull(file, batch)
		}
		if err != nil {
			return fmt.Errorf("reading back the copy of %s: %w", r.Name, err)
		}
		accesses, victims = decode(batch, accesses[:0], victims[:0])
		if err := each(accesses, victims); err != nil {
			return err
		}
	}
}

func decode(batch []byte, accesses []traces.Access, victims []victim) ([]traces.Access, []victim) {
	for len(batch) > 0 {
		flags := batch[0]
		accesses = append(accesses, traces.Access{Address: binary.LittleEndian.Uint64(batch[1:]), Write: flags&flagWrite != 0})
		batch = batch[9:]
		var v victim
		if flags&flagEvicts != 0 {
			v, batch = victim{true, binary.LittleEndian.Uint64(batch)}, batch[8:]
		}
		victims = append(victims, v)
	}
	return accesses, victims
}

func (r *recording) close() {
	// Nothing in the file matters any more, and it may be gone already.
	_ = r.file.Close()
	_ = os.Remove(r.file.Name())
}
