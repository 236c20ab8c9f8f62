package traces

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
)

// Processes returns a name for each process: that of its trace, or its value
// in a table's process column. It is nil for a trace of one process.
//
// Each process has its own addresses. Read keeps them apart by putting the
// process's index in this list above the address bits given to SetCache.
func (r *Reader) Processes() []string { return slices.Clone(r.processes) }

func (r *Reader) setProcesses(names []string) {
	if len(names) > 1 {
		r.processes, r.processBits = names, bits.Len(uint(len(names)-1))
		r.AddrBits = 64 - r.processBits
	}
}

// sharingHint says how to get back the bits that a process column takes.
func (r *Reader) sharingHint() string {
	if r.pids == nil || r.processes == nil {
		return ""
	}
	return " (--csv-pid none makes all rows share one address space of 64 bits)"
}

// findProcesses reads the whole table once with a second reader, because a
// cache must know how many processes there are before the first access.
func (r *Reader) findProcesses(o Options) error {
	whole, err := r.source.Again()
	if err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	scout := newReader(whole, r.name, o.Stream)
	defer scout.Close() //nolint:errcheck // it holds only a decompressor
	for err = scout.start(o); err == nil; err = scout.err {
		scout.decodeBatch(recordsPerBatch)
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if scout.pids == nil {
		return fmt.Errorf("%s: the file changed while it was being read", r.name)
	}
	*r.pids = *scout.pids
	r.pids.Complete = true
	r.setProcesses(r.pids.Names)
	if r.processes != nil && !r.pids.IsDefined {
		r.notes.Add("%s is read as %d processes, each with its own addresses; --csv-pid none makes them share",
			r.pids.Column, len(r.processes))
	}
	return nil
}
