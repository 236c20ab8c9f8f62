package source

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

var (
	errWindow = errors.New("the window is too large")
	errFilter = errors.New("the library has no filter but LZMA2")
)

func newXZReader(packed *bufio.Reader) (io.Reader, error) {
	// Each block raises the dictionary to the size that it asks for.
	return xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(&xzGuard{from: packed})
}

// xzGuard watches the bytes on their way to the xz library, which would
// allocate any dictionary that a block asks for, up to 4 GiB, and would take a
// file cut between two blocks for a whole one.
type xzGuard struct {
	from     *bufio.Reader
	previous byte
	tail     [2]byte // the last bytes other than zeros, which may pad a file
}

func (g *xzGuard) Read(p []byte) (int, error) {
	// The library reads a block's header as a length byte and then the rest.
	if g.previous != 0 && len(p) == int(g.previous)*4+3 {
		if rest, err := g.from.Peek(len(p)); err == nil {
			if err := checkBlockHeader(g.previous, rest); err != nil {
				return 0, err
			}
		}
	}
	n, err := g.from.Read(p)
	for _, c := range p[:n] {
		g.previous = c
		if c != 0 {
			g.tail = [2]byte{g.tail[1], c}
		}
	}
	if errors.Is(err, io.EOF) && string(g.tail[:]) != "YZ" { // how every xz stream ends
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// checkBlockHeader refuses a block that we cannot unpack. The bytes may be no header at all.
func checkBlockHeader(length byte, rest []byte) error {
	fields, checksum := rest[:len(rest)-4], rest[len(rest)-4:]
	if crc32.ChecksumIEEE(append([]byte{length}, fields...)) != binary.LittleEndian.Uint32(checksum) {
		return nil
	}
	if furtherFilters := fields[0] & 3; furtherFilters > 0 {
		return errFilter
	}
	// The LZMA2 filter comes last: its number, a length of 1, the dictionary's size.
	at := bytes.LastIndex(fields, []byte{0x21, 1})
	if at < 0 || at+2 >= len(fields) {
		return nil
	}
	if size, _ := lzma.DecodeDictCap(fields[at+2]); size > maxWindow { // the library reports a bad one
		return errWindow
	}
	return nil
}
