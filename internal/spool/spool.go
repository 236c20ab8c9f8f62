// Package spool keeps bytes in a temporary file, so that they can be read again.
package spool

import (
	"errors"
	"io"
	"math"
	"os"
)

// File is a temporary file that is gone once it is closed.
type File struct {
	*os.File
	removed bool
}

// New returns an empty file.
func New() (*File, error) {
	file, err := os.CreateTemp("", "wayout-")
	if err != nil {
		// Not wrapped, or a caller might blame the user's own file.
		return nil, errors.New("cannot make a temporary file (TMPDIR says where): " + err.Error())
	}
	// Removed at once where the system allows, so that even a killed run leaves nothing.
	return &File{file, os.Remove(file.Name()) == nil}, nil
}

// Copy returns a file with all that a pipe has left to give.
func Copy(pipe io.Reader) (*File, error) {
	file, err := New()
	if err != nil {
		return nil, err
	}
	if _, err := io.Copy(file, pipe); err != nil {
		_ = file.Close() // the first error is the one to report
		return nil, errors.New("cannot copy the pipe to a temporary file (TMPDIR says where): " + err.Error())
	}
	return file, nil
}

// Content reads what has been written, from the start. Several may read at once.
func (f *File) Content() *io.SectionReader {
	size := int64(math.MaxInt64)
	if info, err := f.Stat(); err == nil {
		size = info.Size()
	}
	return io.NewSectionReader(f, 0, size)
}

// Close removes the file.
func (f *File) Close() error {
	err := f.File.Close()
	if !f.removed {
		err = errors.Join(err, os.Remove(f.Name()))
	}
	return err
}
