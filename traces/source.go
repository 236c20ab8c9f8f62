package traces

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// peekBytes is how much of a file decides whether it is compressed, binary or text.
const peekBytes = 16 << 10

// maxLayers allows for a download that was compressed again on its way.
const maxLayers = 2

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

// unpack returns the decompressed content, and a copy of its first bytes.
func (s *source) unpack() (content io.Reader, first []byte, err error) {
	content = s
	for layer := 0; ; layer++ {
		first = make([]byte, peekBytes)
		n, err := fill(content, first)
		first = first[:n]
		switch {
		case errors.Is(err, io.EOF):
			content = bytes.NewReader(first) // a terminal would wait for a second end of file
		case err != nil:
			return nil, nil, err
		default:
			content = io.MultiReader(bytes.NewReader(first), content)
		}

		method := compression(first)
		if method == "" {
			return content, first, nil
		}
		if layer == maxLayers {
			return nil, nil, fmt.Errorf("found compression inside compression, expected at most %d layers", maxLayers)
		}
		unpacked, err := s.decompress(method, bufio.NewReaderSize(content, 64<<10))
		if err != nil {
			return nil, nil, explainDamage(method, err)
		}
		content = &decompressor{unpacked, method}
	}
}

func compression(first []byte) string {
	switch {
	case hasPrefix(first, "\x1f\x8b\x08"), string(first) == "\x1f\x8b":
		return "gzip"
	case hasPrefix(first, "\x28\xb5\x2f\xfd"), hasPrefix(first, "\x50\x2a\x4d\x18"): // pzstd writes the second
		return "zstd"
	case hasPrefix(first, "\xfd7zXZ\x00"):
		return "xz"
	}
	return ""
}

func (s *source) decompress(method string, packed *bufio.Reader) (io.Reader, error) {
	switch method {
	case "gzip":
		return gzip.NewReader(packed)
	case "xz":
		return newXZReader(packed)
	}
	decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1),
		zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxMemory(maxWindow))
	if err != nil {
		return nil, err
	}
	s.closers = append(s.closers, decoder.IOReadCloser())
	return decoder, nil
}

// decompressor puts a library's errors into a user's words.
type decompressor struct {
	from   io.Reader
	method string
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.from.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = explainDamage(d.method, err)
	}
	return n, err
}

func explainDamage(method string, err error) error {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return err // the disk failed, not the data
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("found %s data that is cut off, expected a whole archive", method)
	case errors.Is(err, errWindow), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("found %s data that is damaged or needs a window above %d MiB, expected a smaller one: pipe it through %s -dc",
			method, maxWindow>>20, method)
	}
	return fmt.Errorf("found damaged %s data (%w), expected a sound archive", method, err)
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
