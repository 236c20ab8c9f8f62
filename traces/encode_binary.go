package traces

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
)

// firstIP stands for the instruction of accesses that have no fetch before them.
const firstIP = 0x400000

// champsimEncoder gathers a fetch and the accesses after it into one instruction.
type champsimEncoder struct {
	*converter
	out           *bufio.Writer
	ip            uint64
	instruction   [champsimBytes]byte
	begun         bool
	loads, stores int
}

func (e *champsimEncoder) encode(rec record) error {
	if rec.kind == fetch {
		e.ip = rec.address
		return e.begin()
	}
	if rec.address == 0 { // which marks an unused place
		if e.lineBits == 0 {
			return mismatch(e.trace.where(&rec), "address 0, which champsim cannot hold", "a --line above 1, so that address 1 can stand in")
		}
		rec.address = 1
		e.moved++
	}
	// An instruction's loads come before its stores.
	if !e.begun || e.stores == 2 || rec.kind == read && (e.loads == 4 || e.stores > 0) {
		e.madeUp++
		if err := e.begin(); err != nil {
			return err
		}
	}
	if rec.kind == read {
		binary.LittleEndian.PutUint64(e.instruction[32+8*e.loads:], rec.address)
		e.loads++
	} else {
		binary.LittleEndian.PutUint64(e.instruction[16+8*e.stores:], rec.address)
		e.stores++
	}
	return nil
}

func (e *champsimEncoder) begin() error {
	err := e.finish()
	e.instruction, e.begun, e.loads, e.stores = [champsimBytes]byte{}, true, 0, 0
	binary.LittleEndian.PutUint64(e.instruction[:], e.ip)
	return err
}

func (e *champsimEncoder) finish() (err error) {
	if e.begun {
		_, err = e.out.Write(e.instruction[:])
	}
	return err
}

// oracleEncoder writes to a temporary file first, because each request must
// say when its block is next asked for.
type oracleEncoder struct {
	*spool
	out, spooled *bufio.Writer
	blockBytes   uint32
	requests     int64
}

func newOracleEncoder(out *bufio.Writer, blockBytes uint32) (encoder, error) {
	file, err := newSpool()
	if err != nil {
		return nil, err
	}
	return &oracleEncoder{spool: file, out: out, spooled: bufio.NewWriterSize(file, 64<<10), blockBytes: blockBytes}, nil
}

func (e *oracleEncoder) encode(rec record) error {
	e.requests++
	b := binary.LittleEndian.AppendUint32(e.spooled.AvailableBuffer(), uint32(min(e.requests, math.MaxUint32)))
	b = binary.LittleEndian.AppendUint64(b, rec.address)
	b = binary.LittleEndian.AppendUint32(b, e.blockBytes)
	_, err := e.spooled.Write(binary.LittleEndian.AppendUint64(b, math.MaxUint64)) // -1: never again
	return err
}

func (e *oracleEncoder) finish() error {
	if err := e.spooled.Flush(); err != nil {
		return err
	}
	if err := e.linkRequests(); err != nil {
		return err
	}
	_, err := io.Copy(e.out, e.content())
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
