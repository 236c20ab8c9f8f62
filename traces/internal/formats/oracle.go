package formats

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"

	"github.com/wayout/wayout/internal/spool"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// oracleFormat is libCacheSim's oracleGeneral. Each object is one block.
//
//	0     4   12    16            24
//	time  id  size  next request
func oracleFormat() Format {
	return Format{
		Name: "oracle-general", RecordBytes: oracleBytes, IsSound: areRequests, Start: startOracle,
		Holds: Holds{Blocks: true}, NewEncoder: newOracleEncoder,
	}
}

const oracleBytes = 24

// areRequests wants sizes, and either times in order or a next request that is for the same object.
func areRequests(records scan.List[[]byte]) bool {
	time, id := binary.LittleEndian.Uint32, func(b []byte) uint64 { return binary.LittleEndian.Uint64(b[4:]) }
	sound := 0
	for i, b := range records {
		next := binary.LittleEndian.Uint64(b[16:]) - 1
		isLinked := next < uint64(len(records)) && id(records[next]) == id(b)
		inOrder := time(b) >= time(records[max(0, i-1)])
		if hasSoundNext(b) && binary.LittleEndian.Uint32(b[12:]) != 0 && (inOrder || isLinked) {
			sound++
		}
	}
	return mostlySound(sound, len(records))
}

func startOracle(in *Input) (Reading, error) {
	r := startBinary(in, oracleBytes, parseOracle, "an oracle-general record, which ends with a request number or -1")
	r.Unit.IsBlock = true
	return r, nil
}

func parseOracle(b []byte, into []record.Record) int {
	if !hasSoundNext(b) {
		return 0
	}
	into[0].Address = binary.LittleEndian.Uint64(b[4:])
	return 1
}

// hasSoundNext allows a request number, or one of the ways to say "never".
func hasSoundNext(b []byte) bool {
	next := int64(binary.LittleEndian.Uint64(b[16:]))
	return next == math.MaxInt64 || (-2 <= next && next < 1<<40)
}

// oracleEncoder writes to a temporary file first, because each request must
// say when its block is next asked for.
type oracleEncoder struct {
	*spool.File
	out, spooled *bufio.Writer
	blockBytes   uint32
	requests     int64
}

func newOracleEncoder(out *Output) (Encoder, error) {
	file, err := spool.New()
	if err != nil {
		return nil, err
	}
	spooled := bufio.NewWriterSize(file, 64<<10)
	return &oracleEncoder{File: file, out: out.Writer, spooled: spooled, blockBytes: uint32(out.LineBytes)}, nil
}

func (e *oracleEncoder) Encode(rec record.Record) error {
	e.requests++
	b := binary.LittleEndian.AppendUint32(e.spooled.AvailableBuffer(), uint32(min(e.requests, math.MaxUint32)))
	b = binary.LittleEndian.AppendUint64(b, rec.Address)
	b = binary.LittleEndian.AppendUint32(b, e.blockBytes)
	_, err := e.spooled.Write(binary.LittleEndian.AppendUint64(b, math.MaxUint64)) // -1: never again
	return err
}

func (e *oracleEncoder) Finish() error {
	if err := e.spooled.Flush(); err != nil {
		return err
	}
	if err := e.linkRequests(); err != nil {
		return err
	}
	_, err := io.Copy(e.out, e.Content())
	return err
}

// linkRequests goes through the file backwards. Requests count from 1.
func (e *oracleEncoder) linkRequests() error {
	const chunk = 4096
	next := map[uint64]int64{}
	buffer := make([]byte, chunk*oracleBytes)
	for end := e.requests; end > 0; end -= chunk {
		start := max(0, end-chunk)
		b := buffer[:(end-start)*oracleBytes]
		if _, err := e.ReadAt(b, start*oracleBytes); err != nil {
			return err
		}
		for i := end - 1; i >= start; i-- {
			request := b[(i-start)*oracleBytes:]
			block := binary.LittleEndian.Uint64(request[4:])
			if number, again := next[block]; again {
				binary.LittleEndian.PutUint64(request[16:], uint64(number))
			}
			next[block] = i + 1
		}
		if _, err := e.WriteAt(b, start*oracleBytes); err != nil {
			return err
		}
	}
	return nil
}
