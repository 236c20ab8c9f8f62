// Package sets describes a set-associative cache as a circuit: its tag array,
// its controller, and the replacement unit that a [Policy] fills with logic.
//
// To write a policy, see [Policy] and [Unit]. To run one, put its [Spec] in a
// [Config] and pass that to package tb.
package sets

import "github.com/wayout/wayout/rtl"

// MaxCircuitWays is the most ways that a circuit can have. Golden models take more.
const MaxCircuitWays = 64

// Config describes a cache, and any further levels behind it. Policy, Sets, Ways
// and Line must be set; the other fields may be left at zero.
type Config struct {
	Policy Spec

	Sets     int // a power of two
	Ways     int
	Line     int // in bytes, a power of two; 1 for a trace of block numbers
	AddrBits int // of each process's addresses; 0 means all that 64 bits leave

	WriteThrough    bool // every write goes on to the next level, so no line is dirty
	NoWriteAllocate bool // a write miss fills no line

	// Processes share the cache, each with an address space of its own: its
	// number stands above the AddrBits of an address. 0 means 1.
	Processes int
	// Prefetch is how many following lines are fetched after a miss that fills one.
	Prefetch int

	// Next is the level behind this one, or nil for memory. It has the same
	// line size, address width and processes.
	Next *Config
	// Latency is how many cycles a level behind another takes to answer a hit.
	Latency int
}

// Levels returns the cache and each level behind it, each standing alone.
func (c Config) Levels() []Config {
	var levels []Config
	for level := &c; level != nil && len(levels) <= maxLevels; level = level.Next {
		alone := *level
		alone.Next = nil
		levels = append(levels, alone)
	}
	return levels
}

// AddressBits is the width of an address, which splits into tag, set and offset.
// The tag starts with the number of the process.
func (c Config) AddressBits() int {
	if c.AddrBits == 0 {
		return 64
	}
	return c.AddrBits + c.ProcessBits()
}

// ProcessBits is the number of address bits that say whose address it is.
func (c Config) ProcessBits() int { return rtl.IndexBits(c.Processes) }

// TagBits is the number of address bits above the set.
func (c Config) TagBits() int { return c.AddressBits() - c.SetBits() - c.OffsetBits() }

// SetBits is the number of address bits that pick the set.
func (c Config) SetBits() int { return rtl.IndexBits(c.Sets) }

// OffsetBits is the number of address bits that pick a byte in the line.
func (c Config) OffsetBits() int { return rtl.IndexBits(c.Line) }

// SetOf returns the set that an address belongs to.
func (c Config) SetOf(address uint64) int { return int(address >> c.OffsetBits() & uint64(c.Sets-1)) }

func (c Config) wayBits() int { return rtl.IndexBits(c.Ways) }
