// Package record has what the formats and the reader share: records, the
// accesses that they become, notes, and the shape of messages.
package record

// These limits keep a damaged file from taking all memory or running for ever.
const (
	MaxLineBytes  = 64 << 10 // a reference string's lines may be longer
	MaxTokenBytes = 256      // one name in a reference string
	MaxRecordSize = 1 << 24  // bytes, or blocks in a lis record
	MaxNames      = 1 << 20  // distinct names
	MaxProcesses  = 256      // as a record numbers them in a byte
)

// Kind is what a record asks of the cache.
type Kind uint8

// The kinds. No stream has the last three.
const (
	Read Kind = iota
	Write
	Fetch
	Modify      // a read and then a write; decoders pass it on as those two
	NoRecord    // a line that only annotates; decoders leave it out
	Maintenance // flushes and the like, which are counted and skipped
)

// Record is a run of bytes, or of blocks, as a trace file states it.
type Record struct {
	Address uint64
	Line    int64  // for messages; in a binary file, the record's number
	Size    uint32 // 0 and 1 both touch just the address
	Kind    Kind
	Follows bool // a further part of the record before, so not counted again
	Process uint8
}

// A Decoder turns the bytes of one format into records.
type Decoder interface {
	// Decode stores some records and returns how many. They are valid even
	// with an error, which is io.EOF at the end of a sound file.
	Decode(into []Record) (int, error)
}
