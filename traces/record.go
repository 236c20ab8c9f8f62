package traces

// These limits keep a damaged file from taking all memory or running for ever.
const (
	maxLineBytes  = 64 << 10 // a reference string's lines may be longer
	maxTokenBytes = 256      // one name in a reference string
	maxRecordSize = 1 << 24  // bytes, or blocks in a lis record
	maxNames      = 1 << 20  // distinct names
	maxProcesses  = 256      // as a record numbers them in a byte
)

// kind is what a record asks of the cache.
type kind uint8

// The kinds. No stream has the last three.
const (
	read kind = iota
	write
	fetch
	modify      // a read and then a write; decoders pass it on as those two
	noRecord    // a line that only annotates; decoders leave it out
	maintenance // flushes and the like, which are counted and skipped
)

// record is a run of bytes, or of blocks, as a trace file states it.
type record struct {
	address uint64
	line    int64  // for messages; in a binary file, the record's number
	size    uint32 // 0 and 1 both touch just the address
	kind    kind
	follows bool // a further part of the record before, so not counted again
	process uint8
}

// A decoder turns the bytes of one format into records.
type decoder interface {
	// decode stores some records and returns how many. They are valid even
	// with an error, which is io.EOF at the end of a sound file.
	decode(into []record) (int, error)
}
