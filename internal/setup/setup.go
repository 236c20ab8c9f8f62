// Package setup has what a plain run and a replay both do before the first access.
package setup

import (
	"fmt"

	"github.com/wayout/wayout/internal/golden"
	"github.com/wayout/wayout/internal/harness"
	"github.com/wayout/wayout/sets"
)

// CheckLatency refuses a memory latency that the harness cannot count. 0 is the default.
func CheckLatency(cycles int) error {
	if cycles < 0 || cycles > harness.MaxLatency {
		return fmt.Errorf("found a memory latency of %d cycles, expected 1 to %d", cycles, harness.MaxLatency)
	}
	return nil
}

// Golden returns the golden model of a cache's first level.
func Golden(c sets.Config) (*golden.Cache, error) {
	return golden.New(golden.Config{
		Policy: c.Policy.Name(), Params: c.Policy, Sets: c.Sets, Ways: c.Ways,
		WriteThrough: c.WriteThrough, NoWriteAllocate: c.NoWriteAllocate,
		Processes: c.Processes, ProcessShift: c.AddressBits() - c.ProcessBits() - c.OffsetBits(),
	})
}
