package source

import (
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/wayout/wayout/internal/spool"
)

// maxKept is how much of a pipe may be read before the format is known, and
// the pipe still be read a second time.
const maxKept = 16 << 20

// rereadable is a regular file, or bytes in memory.
type rereadable interface {
	io.ReaderAt
	io.Seeker
}

// Again returns the source's bytes from the start, and does not disturb Read.
func (s *Source) Again() (io.Reader, error) {
	consumed := s.Consumed.Load()
	if file, ok := s.from.(rereadable); ok && s.Size > 0 {
		// Standard input may be a file that someone else has begun.
		if at, err := file.Seek(0, io.SeekCurrent); err == nil {
			return io.NewSectionReader(file, at-consumed, math.MaxInt64), nil
		}
	}
	if int64(len(s.Kept)) < consumed {
		return nil, fmt.Errorf("found over %d MiB above the data in a pipe, expected a file", maxKept>>20)
	}
	if s.ended { // a terminal would wait for a second end of file
		s.from = bytes.NewReader(nil)
	}
	rest, err := spool.Copy(s.from)
	if err != nil {
		return nil, err
	}
	s.from, s.Closers = rest.Content(), append(s.Closers, rest)
	return io.MultiReader(bytes.NewReader(s.Kept), rest.Content()), nil
}
