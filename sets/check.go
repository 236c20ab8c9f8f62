package sets

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/wayout/wayout/internal/words"
)

const (
	maxSets  = 1 << 24
	maxWays  = 1 << 22
	maxLines = 1 << 26
	maxLine  = 1 << 30

	maxProcesses = 256
	maxDegree    = 64
	maxLevels    = 3
	maxLatency   = 1_000_000
)

// Check says what is wrong with the configuration, if anything.
func (c Config) Check() error {
	if err := c.CheckGeometry(); err != nil {
		return err
	}
	return c.eachLevel(Config.checkPolicy)
}

func (c Config) checkPolicy() (err error) {
	if c.Policy.policy == nil {
		return errors.New("the configuration has no policy")
	}
	// A mistake in Check, such as a misspelt parameter, is an error as it is in Circuit.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: its Check failed: %v", c.Policy.Name(), cause)
		}
	}()
	if check := c.Policy.policy.Check; check != nil {
		if err := check(c); err != nil {
			return fmt.Errorf("%s: %w", c.Policy.Name(), err)
		}
	}
	return nil
}

// CheckGeometry is the part of Check that does not depend on the policy.
func (c Config) CheckGeometry() error {
	levels := c.Levels()
	if len(levels) > maxLevels {
		return fmt.Errorf("the cache is past the limit of %d levels", maxLevels)
	}
	for i, level := range levels[1:] {
		switch name := fmt.Sprint("L", i+2); {
		case level.Line != c.Line || level.AddressBits() != c.AddressBits() || level.ProcessBits() != c.ProcessBits():
			return fmt.Errorf("%s differs from L1 in its line size, address width or processes", name)
		case level.Latency < 1 || level.Latency > maxLatency:
			return fmt.Errorf("%s: found a latency of %d cycles, expected 1 to %d", name, level.Latency, maxLatency)
		case level.Prefetch != 0:
			return fmt.Errorf("%s: only L1 can prefetch", name)
		}
	}
	return c.eachLevel(Config.checkShape)
}

func (c Config) checkShape() error {
	switch {
	case c.Processes < 0 || c.Processes > maxProcesses:
		return fmt.Errorf("found %d processes, expected 1 to %d", c.Processes, maxProcesses)
	case c.Prefetch < 0 || c.Prefetch > maxDegree:
		return fmt.Errorf("found a prefetch degree of %d, expected 1 to %d", c.Prefetch, maxDegree)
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
	case c.AddressBits() > 64:
		return fmt.Errorf("found %d address bits, but %d processes leave room for %d",
			c.AddrBits, c.Processes, 64-c.ProcessBits())
	case c.TagBits() < c.ProcessBits():
		return fmt.Errorf("found %s, but a cache with %s of %d-byte lines needs at least %d",
			words.Count(c.AddrBits, "address bit"), words.Count(c.Sets, "set"), c.Line, c.SetBits()+c.OffsetBits())
	}
	return nil
}

// CheckCircuit is Check, and also says why there is no circuit, if there is none.
func (c Config) CheckCircuit() error {
	if err := c.Check(); err != nil {
		return err
	}
	return c.eachLevel(Config.checkBuildable)
}

func (c Config) checkBuildable() error {
	if !c.Policy.HasCircuit() {
		return fmt.Errorf("%s has no circuit", c.Policy.Name())
	}
	if c.Ways > MaxCircuitWays {
		return fmt.Errorf("%d ways are past the limit of %d for a circuit", c.Ways, MaxCircuitWays)
	}
	return nil
}

// eachLevel says in which level a check fails, unless that is the first.
func (c Config) eachLevel(check func(Config) error) error {
	for i, level := range c.Levels() {
		if err := check(level); err != nil && i == 0 {
			return err
		} else if err != nil {
			return fmt.Errorf("L%d: %w", i+1, err) //nolint:staticcheck // a name
		}
	}
	return nil
}

func isPowerOfTwo(n int) bool { return n > 0 && bits.OnesCount(uint(n)) == 1 }
