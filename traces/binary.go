package traces

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/wayout/wayout/internal/words"
)

const (
	champsimBytes = 64
	oracleBytes   = 24
	// maxParts is the most that one record becomes: a fetch, four loads, two stores.
	maxParts = 7
)

func binaryFormats() []string { return []string{"champsim", "oracle-general"} }

// binaryDecoder decodes the formats whose records have a fixed size.
type binaryDecoder struct {
	from     io.Reader
	name     string
	size     int
	expected string // what a sound record is like
	// parse stores the parts of one record and returns how many: 0 if it is damaged.
	parse func(b []byte, into []record) int

	buffer []byte
	unread []byte
	err    error // why from has no more
	number int64
}

func (r *Reader) startBinary(content io.Reader) {
	d := &binaryDecoder{from: content, name: r.name}
	if r.format == "champsim" {
		d.size, d.parse, d.expected = champsimBytes, parseChampsim, "a champsim record, whose two branch bytes are 0 or 1"
	} else {
		d.size, d.parse, d.expected = oracleBytes, parseOracle, "an oracle-general record, which ends with a request number or -1"
		r.blocks = true
	}
	d.buffer = make([]byte, 1024*d.size)
	r.decoder, r.hasOtherFields = d, true
}

func (d *binaryDecoder) decode(into []record) (int, error) {
	if len(d.unread) == 0 && d.err == nil {
		var length int
		length, d.err = fill(d.from, d.buffer)
		d.unread = d.buffer[:length]
	}
	if len(d.unread) < d.size {
		return 0, d.end()
	}
	n := 0
	for ; len(d.unread) >= d.size && n+maxParts <= len(into); d.unread = d.unread[d.size:] {
		d.number++
		into[n] = record{line: d.number}
		parts := d.parse(d.unread, into[n:])
		if parts == 0 {
			return n, mismatch(atRecord(d.name, d.number), fmt.Sprintf("the bytes %x", d.unread[:oracleBytes]), d.expected)
		}
		n += parts
	}
	return n, nil
}

func (d *binaryDecoder) end() error {
	where := atRecord(d.name, d.number+1)
	switch {
	case !errors.Is(d.err, io.EOF):
		return fileError(where, d.err)
	case len(d.unread) > 0:
		return mismatch(where, "a partial record, cut off after "+words.Count(len(d.unread), "byte"), words.Count(d.size, "byte"))
	}
	return io.EOF
}

// parseChampsim reads one instruction: its fetch, its loads, then its stores.
//
//	0   8       10         16       32      64
//	ip  branch  registers  2 stores 4 loads
func parseChampsim(b []byte, into []record) int {
	if b[8] > 1 || b[9] > 1 {
		return 0
	}
	into[0].address, into[0].kind = binary.LittleEndian.Uint64(b), fetch
	n := 1
	for _, offset := range [...]int{32, 40, 48, 56, 16, 24} {
		if address := binary.LittleEndian.Uint64(b[offset:]); address != 0 {
			into[n] = record{address: address, line: into[0].line, follows: true}
			if offset < 32 {
				into[n].kind = write
			}
			n++
		}
	}
	return n
}

// parseOracle reads one request of libCacheSim's format.
//
//	0     4   12    16            24
//	time  id  size  next request
func parseOracle(b []byte, into []record) int {
	if !hasSoundNext(b) {
		return 0
	}
	into[0].address = binary.LittleEndian.Uint64(b[4:])
	return 1
}

// hasSoundNext allows a request number, or one of the ways to say "never".
func hasSoundNext(b []byte) bool {
	next := int64(binary.LittleEndian.Uint64(b[16:]))
	return next == math.MaxInt64 || (-2 <= next && next < 1<<40)
}

// detectBinary returns the binary format that the first bytes fit, or "".
func detectBinary(first []byte) string {
	if hasPrefix(first, utf32Mark) {
		return "" // its characters would pass for small numbers
	}
	isOracle := nearlyAll(first, oracleBytes, func(b []byte) bool {
		return hasSoundNext(b) && binary.LittleEndian.Uint32(b[12:]) != 0
	})
	isChampsim := nearlyAll(first, champsimBytes, func(b []byte) bool {
		// Code lies at the very bottom or the very top of the address space.
		ip := int64(binary.LittleEndian.Uint64(b))
		return b[8] <= 1 && b[9] <= 1 && ip != 0 && (ip>>48 == 0 || ip>>48 == -1)
	})
	switch {
	case isOracle && (!isChampsim || len(first)%champsimBytes != 0):
		return "oracle-general"
	case isChampsim:
		return "champsim"
	}
	return ""
}

// nearlyAll forgives a few records, so that the decoder can point at a damaged one.
func nearlyAll(first []byte, size int, fits func([]byte) bool) bool {
	records := slices.Collect(slices.Chunk(first[:len(first)-len(first)%size], size))
	return len(records) > 0 && 4*count(records, fits) >= 3*len(records)
}
