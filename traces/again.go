package traces

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
)

// maxKept is how much of a pipe may be read before the format is known, and
// the pipe still be read a second time.
const maxKept = 16 << 20

// rereadable is a regular file, or bytes in memory.
type rereadable interface {
	io.ReaderAt
	io.Seeker
}

// again returns the source's bytes from the start, and does not disturb Read.
func (s *source) again() (io.Reader, error) {
	consumed := s.consumed.Load()
	if file, ok := s.from.(rereadable); ok && s.size > 0 {
		// Standard input may be a file that someone else has begun.
		if at, err := file.Seek(0, io.SeekCurrent); err == nil {
			return io.NewSectionReader(file, at-consumed, math.MaxInt64), nil
		}
	}
	if int64(len(s.kept)) < consumed {
		return nil, fmt.Errorf("found over %d MiB above the data in a pipe, expected a file", maxKept>>20)
	}
	rest, err := s.spool()
	if err != nil {
		// Not wrapped, or fileError would drop the name of the temporary file.
		return nil, errors.New("a pipe with a process column is first copied to a temporary file: " + err.Error())
	}
	s.from = io.NewSectionReader(rest, 0, math.MaxInt64)
	return io.MultiReader(bytes.NewReader(s.kept), io.NewSectionReader(rest, 0, math.MaxInt64)), nil
}

// spool copies what is left of a pipe to a temporary file.
func (s *source) spool() (*os.File, error) {
	file, err := os.CreateTemp("", "wayout-trace-")
	if err != nil {
		return nil, err
	}
	s.closers = append(s.closers, file)
	// Removed at once where the system allows, so that even a killed run leaves nothing.
	if os.Remove(file.Name()) != nil {
		s.closers = append(s.closers, removeOnClose(file.Name()))
	}
	if !s.ended { // a terminal would wait for a second end of file
		_, err = io.Copy(file, s.from)
	}
	return file, err
}

type removeOnClose string

func (path removeOnClose) Close() error { return os.Remove(string(path)) }
