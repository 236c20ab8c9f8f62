package traces

import "math"

// Access is a read or write that touches one cache line.
type Access struct {
	// Address is as in the trace. For the further lines of a record that
	// crosses lines, it is the line's first byte. In a trace of several
	// processes, its top bits say whose it is: see Reader.Processes.
	Address uint64
	Write   bool
}

// filter says which accesses a record becomes.
type filter struct {
	wanted     [maintenance + 1]bool // the kinds in the chosen stream
	offsetMask uint64                // the address bits inside one line
	addrBits   int
}

func (f *filter) highest() uint64 { return math.MaxUint64 >> (64 - f.addrBits) }

// isOneAccess reports whether a record lies in one line and fits the cache.
func (f *filter) isOneAccess(address, size uint64) bool {
	last := address + max(size, 1) - 1
	return address^last <= f.offsetMask && last <= f.highest()
}
