// Package sets describes a set-associative cache as a circuit: its tag array,
// its controller, and the replacement unit that a [Policy] fills with logic.
package sets

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/wayout/wayout/rtl"
)

// MaxCircuitWays is the most ways that a circuit can have. Golden models take more.
const MaxCircuitWays = 64

const (
	maxSets  = 1 << 24
	maxWays  = 1 << 22
	maxLines = 1 << 26
	maxLine  = 1 << 30
)

// Config describes one cache.
type Config struct {
	Policy Spec

	Sets     int // a power of two
	Ways     int
	Line     int // in bytes, a power of two; 1 for a trace of block numbers
	AddrBits int // 0 means 64

	WriteThrough    bool
	NoWriteAllocate bool
}

// Check says what is wrong with the configuration, if anything.
func (c Config) Check() error {
	if err := c.CheckGeometry(); err != nil {
		return err
	}
	if c.Policy.policy == nil {
		return errors.New("the configuration has no policy")
	}
	if check := c.Policy.policy.Check; check != nil {
		if err := check(c); err != nil {
			return fmt.Errorf("%s: %w", c.Policy.Name(), err)
		}
	}
	return nil
}

// CheckGeometry is the part of Check that does not depend on the policy.
func (c Config) CheckGeometry() error {
	switch {
	case c.Ways < 1 || c.Ways > maxWays:
		return fmt.Errorf("found %d ways, expected 1 to %d", c.Ways, maxWays)
	case !isPowerOfTwo(c.Line) || c.Line > maxLine:
		return fmt.Errorf("found a line of %d bytes, expected a power of two from 1 to %d", c.Line, maxLine)
	case !isPowerOfTwo(c.Sets) || c.Sets > maxSets:
		return fmt.Errorf("found %d sets, expected a power of two from 1 to %d", c.Sets, maxSets)
	case c.Sets > maxLines/c.Ways:
		return fmt.Errorf("%d sets of %d ways are past the limit of %d lines", c.Sets, c.Ways, maxLines)
	case c.AddrBits < 0 || c.AddrBits > 64:
		return fmt.Errorf("found %d address bits, expected 1 to 64", c.AddrBits)
	case c.TagBits() < 0:
		return fmt.Errorf("found %d address bits, but %d sets of %d-byte lines need at least %d",
			c.AddrBits, c.Sets, c.Line, c.SetBits()+c.OffsetBits())
	}
	return nil
}

// CheckCircuit is Check, and also says why there is no circuit, if there is none.
func (c Config) CheckCircuit() error {
	if err := c.Check(); err != nil {
		return err
	}
	if c.Policy.policy.Circuit == nil {
		return fmt.Errorf("%s has no circuit", c.Policy.Name())
	}
	if c.Ways > MaxCircuitWays {
		return fmt.Errorf("%d ways are past the limit of %d for a circuit", c.Ways, MaxCircuitWays)
	}
	return nil
}

// AddressBits is the width of an address, which splits into tag, set and offset.
func (c Config) AddressBits() int {
	if c.AddrBits == 0 {
		return 64
	}
	return c.AddrBits
}

// TagBits is the number of address bits above the set.
func (c Config) TagBits() int { return c.AddressBits() - c.SetBits() - c.OffsetBits() }

// SetBits is the number of address bits that pick the set.
func (c Config) SetBits() int { return rtl.IndexBits(c.Sets) }

// OffsetBits is the number of address bits that pick a byte in the line.
func (c Config) OffsetBits() int { return rtl.IndexBits(c.Line) }

func (c Config) wayBits() int { return rtl.IndexBits(c.Ways) }

func isPowerOfTwo(n int) bool { return n > 0 && bits.OnesCount(uint(n)) == 1 }
