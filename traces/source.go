package traces

import (
	"errors"
	"io"
	"io/fs"
	"sync/atomic"
)

// source is the underlying file. It counts the bytes taken from it.
type source struct {
	given    io.Reader
	from     io.Reader // given, or a copy of it
	size     int64
	consumed atomic.Int64
	closers  []io.Closer

	// While the format is being found, what is read is kept for again.
	keeping, ended bool
	kept           []byte
}

func newSource(from io.Reader) *source {
	s := &source{given: from, from: from}
	switch from := from.(type) {
	case fs.File:
		if info, err := from.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = info.Size()
		}
	case interface{ Len() int }:
		s.size = int64(from.Len())
	case *io.SectionReader:
		s.size = from.Size()
	}
	return s
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.from.Read(p)
	s.consumed.Add(int64(n))
	if s.keeping && len(s.kept) < maxKept {
		s.kept, s.ended = append(s.kept, p[:n]...), errors.Is(err, io.EOF)
	}
	return n, err
}

func (s *source) close() error {
	var err error
	for _, closer := range s.closers {
		err = errors.Join(err, closer.Close())
	}
	s.closers = nil
	return err
}

// fill reads until buffer is full or r fails. Unlike io.ReadFull it passes on
// r's own error, so the end of a file is not confused with a cut-off archive.
func fill(r io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	return n, err
}

func hasPrefix(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix
}
