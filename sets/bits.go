package sets

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
)

// StateBits is what a cache stores, counted from the registers of its circuit.
type StateBits struct {
	PolicyPerSet int64   `json:"policy_bits_per_set"`
	PolicyTotal  int64   `json:"policy_bits_total"` // all sets, and what they share
	TagTotal     int64   `json:"tag_bits_total"`    // with valid and dirty bits
	Fields       []Field `json:"fields"`            // of the policy
}

// Field is Count registers of one name and width in each set or, if Shared, in the whole cache.
type Field struct {
	Name   string `json:"name"`
	Bits   int    `json:"bits"`
	Count  int    `json:"count"`
	Shared bool   `json:"shared"`
}

// CountBits counts the state in a circuit that holds a cache or a unit.
func CountBits(circuit *netlist.Netlist) StateBits {
	count := StateBits{Fields: []Field{}}
	for _, reg := range circuit.Registers {
		total := int64(reg.Width) * int64(reg.Depth)
		switch reg.About.Role {
		case RoleTag, RoleFlags:
			count.TagTotal += total
		case RolePolicy:
			count.PolicyPerSet += int64(reg.Width)
			fallthrough
		case RoleShared:
			count.PolicyTotal += total
			count.add(&reg)
		}
	}
	return count
}

func (s *StateBits) add(reg *netlist.Register) {
	// A field is named for its slot too, unless that is a way: ghost.tag, but rank.
	name := reg.About.Field
	if slot := strings.TrimRight(reg.About.Group, "0123456789"); slot != "" && slot != "way" {
		name = fmt.Sprintf("%s.%s", slot, name)
	}
	shared := reg.About.Role == RoleShared
	isAlike := func(f Field) bool { return f.Name == name && f.Bits == reg.Width && f.Shared == shared }
	i := slices.IndexFunc(s.Fields, isAlike)
	if i < 0 {
		i = len(s.Fields)
		s.Fields = append(s.Fields, Field{Name: name, Bits: reg.Width, Shared: shared})
	}
	s.Fields[i].Count++
}
