package widths

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

const referenceBits = 32

// family is one spec at all its widths.
type family struct {
	policy        sets.Policy
	given         sets.Config
	params        []string // those that are widths
	widest        map[string]int
	reference     sets.Config // every width at its widest
	referenceUnit *netlist.Netlist
}

func newFamily(policy sets.Policy, given sets.Config) (*family, error) {
	if _, err := sets.UnitCircuit(given); err != nil {
		return nil, fmt.Errorf("widths are measured on the circuit: %w", err)
	}
	if given.Policy.Name() != policy.Name {
		return nil, fmt.Errorf("found a spec of %s, expected one of %s", given.Policy.Name(), policy.Name)
	}
	f := &family{policy: policy, given: given, widest: map[string]int{}}
	var widths []sets.Param
	for _, param := range policy.Params {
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
		if f.reference, f.referenceUnit, err = f.build(given, f.widest); err == nil {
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

// build changes some widths of a cache. It fails if the policy refuses them.
func (f *family) build(c sets.Config, widths map[string]int) (sets.Config, *netlist.Netlist, error) {
	changes := map[string]string{}
	for param, bits := range widths {
		changes[param] = strconv.Itoa(bits)
	}
	c, err := f.change(c, changes)
	if err != nil {
		return c, nil, err
	}
	unit, err := sets.UnitCircuit(c)
	return c, unit, err
}

func (f *family) change(c sets.Config, changes map[string]string) (_ sets.Config, err error) {
	var settings []string
	for _, param := range f.policy.Params {
		if value, ok := changes[param.Name]; ok {
			settings = append(settings, param.Name+"="+value)
		} else if c.Policy.Given(param.Name) {
			settings = append(settings, param.Name+"="+c.Policy.Word(param.Name))
		}
	}
	c.Policy, err = f.policy.With(strings.Join(settings, ","))
	return c, err
}

// wrapping returns the reference with overflow=wrap, if the policy offers that
// and the spec does not say so already.
func (f *family) wrapping() (sets.Config, bool) {
	offered := slices.ContainsFunc(f.policy.Params, func(p sets.Param) bool { return p.Name == "overflow" })
	if !offered || f.given.Policy.Word("overflow") == "wrap" {
		return sets.Config{}, false
	}
	c, err := f.change(f.reference, map[string]string{"overflow": "wrap"})
	return c, err == nil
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
