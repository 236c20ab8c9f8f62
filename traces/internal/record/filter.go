package record

import "math"

// Access is a read or write that touches one cache line. It is the twin of traces.Access.
type Access struct {
	Address uint64
	Write   bool
}

// Filter says which accesses a record becomes.
type Filter struct {
	Wanted     [Maintenance + 1]bool // the kinds in the chosen stream
	OffsetMask uint64                // the address bits inside one line
	AddrBits   int
}

// Highest is the last address that fits the cache.
func (f *Filter) Highest() uint64 { return math.MaxUint64 >> (64 - f.AddrBits) }

// IsOneAccess reports whether a record lies in one line and fits the cache.
func (f *Filter) IsOneAccess(address, size uint64) bool {
	last := address + max(size, 1) - 1
	return address^last <= f.OffsetMask && last <= f.Highest()
}
