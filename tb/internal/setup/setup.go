// Package setup has what the test bench and the commands share in setting up a cache.
package setup

import (
	"fmt"
	"reflect"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/internal/golden"
)

// HasGolden reports whether a policy's golden model can stand in for it. That is
// not so for a user's own circuit, even if it takes the name of a built-in policy.
func HasGolden(spec sets.Spec) bool {
	builtIn, _ := policy.Find(spec.Name()) // CanVerify sees the error
	code := func(p sets.Policy) uintptr { return reflect.ValueOf(p.Circuit).Pointer() }
	return CanVerify(spec) && code(builtIn) == code(spec.Policy())
}

// CanVerify reports whether a policy has the name and the parameters of a golden model.
func CanVerify(spec sets.Spec) bool {
	builtIn, err := policy.Find(spec.Name())
	return err == nil && golden.Has(spec.Name()) && reflect.DeepEqual(builtIn.Params, spec.Policy().Params)
}

// Golden returns the golden model of a cache's first level.
func Golden(c sets.Config) (*golden.Cache, error) {
	return golden.New(golden.Config{
		Policy: c.Policy.Name(), Params: c.Policy, Sets: c.Sets, Ways: c.Ways,
		WriteThrough: c.WriteThrough, NoWriteAllocate: c.NoWriteAllocate,
		Processes: c.Processes, ProcessShift: c.AddressBits() - c.ProcessBits() - c.OffsetBits(),
	})
}

// Flags spells a cache's first level, without its policy, as the command line takes it.
func Flags(c sets.Config) string {
	text := fmt.Sprintf("--sets %d --ways %d --line %d", c.Sets, c.Ways, c.Line)
	if c.AddrBits != 0 && c.AddrBits != 64 {
		text += fmt.Sprint(" --addr-bits ", c.AddrBits)
	}
	if c.Processes > 1 {
		text += fmt.Sprint(" --processes ", c.Processes)
	}
	if c.WriteThrough {
		text += " --write through"
	}
	if c.NoWriteAllocate {
		text += " --no-write-allocate"
	}
	return text
}
