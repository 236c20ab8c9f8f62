// Package source gets at the bytes of a file: through its compression and its
// text encoding, and a second time if need be.
package source

import (
	"errors"
	"io"
	"io/fs"
	"sync/atomic"
)

// Source is the underlying file. It counts the bytes taken from it.
type Source struct {
	Given    io.Reader
	from     io.Reader // given, or a copy of it
	Size     int64
	Consumed atomic.Int64
	Closers  []io.Closer

	// While the format is being found, what is read is kept for again.
	Keeping, ended bool
	Kept           []byte
}

// New returns a source that has read nothing yet.
func New(from io.Reader) *Source {
	s := &Source{Given: from, from: from}
	switch from := from.(type) {
	case fs.File:
		if info, err := from.Stat(); err == nil && info.Mode().IsRegular() {
			s.Size = info.Size()
		}
	case interface{ Len() int }:
		s.Size = int64(from.Len())
	case *io.SectionReader:
		s.Size = from.Size()
	}
	return s
}

func (s *Source) Read(p []byte) (int, error) {
	n, err := s.from.Read(p)
	s.Consumed.Add(int64(n))
	if s.Keeping && len(s.Kept) < maxKept {
		s.Kept, s.ended = append(s.Kept, p[:n]...), errors.Is(err, io.EOF)
	}
	return n, err
}

// Close releases what the source opened.
func (s *Source) Close() error {
	var err error
	for _, closer := range s.Closers {
		err = errors.Join(err, closer.Close())
	}
	s.Closers = nil
	return err
}

// Fill reads until buffer is full or r fails. Unlike io.ReadFull it passes on
// r's own error, so the end of a file is not confused with a cut-off archive.
func Fill(r io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	return n, err
}
