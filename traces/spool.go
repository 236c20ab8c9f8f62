package traces

import (
	"errors"
	"io"
	"math"
	"os"
)

// spool is a temporary file that is gone once it is closed.
type spool struct {
	*os.File
	removed bool
}

func newSpool() (*spool, error) {
	file, err := os.CreateTemp("", "wayout-trace-")
	if err != nil {
		return nil, errors.New("cannot make a temporary file (TMPDIR says where): " + err.Error())
	}
	// Removed at once where the system allows, so that even a killed run leaves nothing.
	return &spool{file, os.Remove(file.Name()) == nil}, nil
}

func (s *spool) content() io.Reader { return io.NewSectionReader(s, 0, math.MaxInt64) }

func (s *spool) Close() error {
	err := s.File.Close()
	if !s.removed {
		err = errors.Join(err, os.Remove(s.Name()))
	}
	return err
}
