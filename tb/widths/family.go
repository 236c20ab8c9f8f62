package widths

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

const referenceBits = 32

// family is one spec at all its widths.
type family struct {
	given         sets.Config
	params        []string // those that are widths
	widest        map[string]int
	reference     sets.Config // every width at its widest
	referenceUnit *netlist.Netlist
}

func newFamily(given sets.Config) (*family, error) {
	if _, err := sets.UnitCircuit(given); err != nil {
		return nil, fmt.Errorf("widths are measured on the circuit: %w", err)
	}
	f := &family{given: given, widest: map[string]int{}}
	var widths []sets.Param
	for _, param := range given.Policy.Policy().Params {
		if param.IsWidth {
			widths, f.params = append(widths, param), append(f.params, param.Name)
		}
	}

	// A policy may join its counters into a key that outgrows a signal's 64 bits.
	var err error
	for bits := referenceBits; bits > 0; bits-- {
		for _, param := range widths {
			f.widest[param.Name] = max(min(bits, param.Max), param.Min, f.givenBits(param.Name))
		}
		if f.reference, f.referenceUnit, err = withWidths(given, f.widest); err == nil {
			break
		}
	}
	return f, err
}

// givenBits is 0 for a width that is left to the policy.
func (f *family) givenBits(param string) int {
	if !f.given.Policy.Given(param) {
		return 0
	}
	return f.given.Policy.Int(param)
}

// withWidths changes some widths of a cache and builds its unit. It fails if the policy refuses them.
func withWidths(c sets.Config, widths map[string]int) (_ sets.Config, unit *netlist.Netlist, err error) {
	var settings []string
	for param, bits := range widths {
		settings = append(settings, fmt.Sprint(param, "=", bits))
	}
	if c.Policy, err = c.Policy.With(strings.Join(settings, ",")); err == nil {
		unit, err = sets.UnitCircuit(c)
	}
	return c, unit, err
}

// wrapping returns the reference with overflow=wrap, if the policy offers that
// and the spec does not say so already.
func (f *family) wrapping() (sets.Config, bool) {
	c := f.reference
	var err error
	c.Policy, err = c.Policy.With("overflow=wrap")
	return c, err == nil && f.given.Policy.Word("overflow") != "wrap"
}

// sizedBy lists the registers whose width a parameter sets.
func sizedBy(circuit *netlist.Netlist, param string) []netlist.Register {
	var registers []netlist.Register
	for _, reg := range circuit.Registers {
		if reg.About.Param == param {
			registers = append(registers, reg)
		}
	}
	return registers
}

// wayOf is false for a register that belongs to no way, and so always counts.
func wayOf(reg netlist.Register) (int, bool) {
	number, ok := strings.CutPrefix(reg.About.Group, "way")
	way, err := strconv.Atoi(number)
	return way, ok && err == nil
}
