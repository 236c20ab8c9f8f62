package traces

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
)

// turns runs several traces as processes, round robin.
type turns struct {
	readers []*Reader
	quantum int
	running []int // the processes that have not ended; the first has the turn
	used    int   // accesses of this turn so far
}

// Interleave makes one trace of several unread ones, each a process. They take
// turns every quantum accesses, and when one ends the others go on. A single
// reader is returned as it is.
//
// Closing the result closes them all. After an error they are left open.
func Interleave(quantum int, readers ...*Reader) (*Reader, error) {
	switch {
	case quantum < 1:
		return nil, fmt.Errorf("found --quantum %d, expected at least 1 access", quantum)
	case len(readers) == 0 || len(readers) > record.MaxProcesses:
		return nil, fmt.Errorf("found %d traces, expected 1 to %d", len(readers), record.MaxProcesses)
	case len(readers) == 1:
		return readers[0], nil
	}
	t := &turns{readers: slices.Clone(readers), quantum: quantum}
	var names, formats []string
	for i, r := range readers {
		if err := r.canJoin(readers[:i]); err != nil {
			return nil, err
		}
		t.running = append(t.running, i)
		names = append(names, unusedName(r.name, names))
		if !slices.Contains(formats, r.format) {
			formats = append(formats, r.format)
		}
	}
	all := &Reader{name: strings.Join(names, " + "), format: strings.Join(formats, "+"), blocks: readers[0].blocks,
		turns: t}
	all.setProcesses(names)
	for _, r := range readers {
		r.processBits, r.AddrBits = all.processBits, all.AddrBits
	}
	return all, nil
}

func (r *Reader) canJoin(others []*Reader) error {
	readsStdin := func(r *Reader) bool { return r.source.Given == os.Stdin }
	switch {
	case r.processes != nil:
		return record.Mismatch(r.name, fmt.Sprintf("%d processes in one of several traces", len(r.processes)),
			"one: give this trace alone, or add --csv-pid none")
	case r.started || r.err != nil || r.processBits > 0 || slices.Contains(others, r):
		return fmt.Errorf("traces: %s was given to Interleave after it had been used", r.name)
	case readsStdin(r) && slices.ContainsFunc(others, readsStdin):
		return errors.New("found standard input twice, expected it as one trace at most")
	case len(others) > 0 && r.blocks != others[0].blocks:
		return fmt.Errorf("found %s in %s and %s in %s, expected traces of one kind",
			others[0].content(), others[0].name, r.content(), r.name)
	}
	return nil
}

func (r *Reader) content() string {
	if r.blocks {
		return "block numbers"
	}
	return "byte addresses"
}

func unusedName(name string, used []string) string {
	unused := name
	for n := 2; slices.Contains(used, unused); n++ {
		unused = fmt.Sprintf("%s#%d", name, n)
	}
	return unused
}

// readTurns is Read for an interleaved trace.
func (r *Reader) readTurns(into []Access) (int, error) {
	t, n := r.turns, 0
	for n < len(into) && r.err == nil {
		process := t.running[0]
		room := into[n:][:min(len(into)-n, t.quantum-t.used)]
		got, err := t.readers[process].Read(room)
		for i := range room[:got] {
			room[i].Address |= uint64(process) << r.AddrBits
		}
		n += got
		t.used += got
		switch {
		case errors.Is(err, io.EOF) && len(t.running) > 1:
			t.running, t.used = t.running[1:], 0
		case err != nil:
			r.err = err
		case t.used == t.quantum:
			copy(t.running, t.running[1:])
			t.running[len(t.running)-1], t.used = process, 0
		}
	}
	if n > 0 {
		return n, nil
	}
	return 0, r.err
}

func (t *turns) records() (sum uint64) {
	for _, r := range t.readers {
		sum += r.Records()
	}
	return sum
}

func (t *turns) notes(processes []string) (lines []string) {
	for i, r := range t.readers {
		for _, note := range r.Notes() {
			lines = append(lines, processes[i]+": "+note)
		}
	}
	return lines
}

func (t *turns) progress() (read, total int64) {
	known := true
	for _, r := range t.readers {
		done, size := r.Progress()
		read, total, known = read+done, total+size, known && size > 0
	}
	if !known {
		return read, 0
	}
	return read, total
}

func (t *turns) setCache(lineBytes, addrBits int) error {
	for _, r := range t.readers {
		if err := r.SetCache(lineBytes, addrBits); err != nil {
			return err
		}
	}
	return nil
}

func (t *turns) close() (err error) {
	for _, r := range t.readers {
		err = errors.Join(err, r.Close())
	}
	return err
}
