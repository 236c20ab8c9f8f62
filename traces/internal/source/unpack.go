package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/wayout/wayout/internal/words"
)

// PeekBytes is how much of a file decides whether it is compressed, binary or text.
const PeekBytes = 16 << 10

// maxLayers allows for a download that was compressed again on its way.
const maxLayers = 2

// maxWindow is the history that a zstd or xz file may ask for.
const maxWindow = 128 << 20

// Unpack returns the decompressed content, and a copy of its first bytes.
func (s *Source) Unpack() (content io.Reader, first []byte, err error) {
	content = s
	for layer := 0; ; layer++ {
		first = make([]byte, PeekBytes)
		n, err := Fill(content, first)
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
			return nil, nil, s.explainDamage(method, err)
		}
		content = &decompressor{s, unpacked, method}
	}
}

func compression(first []byte) string {
	switch {
	case bytes.HasPrefix(first, []byte("\x1f\x8b\x08")), string(first) == "\x1f\x8b":
		return "gzip"
	case bytes.HasPrefix(first, []byte("\x28\xb5\x2f\xfd")):
		return "zstd"
	case len(first) > 0 && first[0]&0xf0 == 0x50 && bytes.HasPrefix(first[1:], []byte("\x2a\x4d\x18")):
		return "zstd"
	case bytes.HasPrefix(first, []byte("BZh")) && len(first) > 3 && '1' <= first[3] && first[3] <= '9':
		// Then comes a block, or the end of an empty stream.
		rest := string(first[4:min(len(first), 10)])
		if rest == "1AY&SY"[:len(rest)] || rest == "\x17rE8P\x90" {
			return "bzip2"
		}
	case bytes.HasPrefix(first, []byte("\xfd7zXZ\x00")):
		return "xz"
	}
	return ""
}

func (s *Source) decompress(method string, packed *bufio.Reader) (io.Reader, error) {
	switch method {
	case "gzip":
		return newGzipReader(packed)
	case "bzip2":
		return bzip2.NewReader(packed), nil
	case "xz":
		return newXZReader(packed)
	}
	decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1),
		zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxMemory(maxWindow))
	if err != nil {
		return nil, err
	}
	s.Closers = append(s.Closers, decoder.IOReadCloser())
	return decoder, nil
}

// decompressor puts a library's errors into a user's words.
type decompressor struct {
	source *Source
	from   io.Reader
	method string
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.from.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = d.source.explainDamage(d.method, err)
	}
	return n, err
}

func (s *Source) explainDamage(method string, err error) error {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return err // the disk failed, not the data
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("found %s data that is cut off, expected a whole archive", method)
	case errors.Is(err, errWindow), errors.Is(err, zstd.ErrWindowSizeExceeded),
		errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("found %s data that is damaged or needs a window above %d MiB, expected a smaller one; %s",
			method, maxWindow>>20, s.unpackWith(method))
	case errors.Is(err, errFilter):
		return fmt.Errorf("found xz data with a filter such as --x86 or --delta, expected only LZMA2; %s",
			s.unpackWith(method))
	}
	return fmt.Errorf("found damaged %s data (%w), expected a sound archive", method, err)
}

// unpackWith gives the command that unpacks what we cannot.
func (s *Source) unpackWith(method string) string {
	command := method + " -dc"
	if method == "zstd" {
		command += " --long=31"
	}
	if file, ok := s.Given.(*os.File); ok && file != os.Stdin {
		command += " " + words.QuotePath(file.Name())
	}
	return "unpack it, into a file or a pipe to the trace -, with: " + command
}

// gzipReader reads member after member, past the zeros with which tapes and dd pad them.
type gzipReader struct {
	member *gzip.Reader
	packed *bufio.Reader
}

func newGzipReader(packed *bufio.Reader) (io.Reader, error) {
	g := &gzipReader{new(gzip.Reader), packed}
	return g, g.nextMember()
}

func (g *gzipReader) nextMember() error {
	for {
		next, err := g.packed.Peek(1)
		if err != nil {
			return err
		}
		if next[0] != 0 {
			break
		}
		_, _ = g.packed.Discard(1) // what was peeked at is there
	}
	err := g.member.Reset(g.packed)
	if g.member.Multistream(false); errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (g *gzipReader) Read(p []byte) (int, error) {
	n, err := g.member.Read(p)
	if errors.Is(err, io.EOF) {
		err = g.nextMember()
	}
	return n, err
}
