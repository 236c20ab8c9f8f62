package sets

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
)

// describeTags fills a module with the tag array: each line's tag, valid bit
// and dirty bit, and the comparators that find a block in its set.
func describeTags(m *rtl.Module, c Config) {
	array := newArray(m, c)
	tag := input(m, "req_tag", c.TagBits())
	isWrite := m.Input("is_write", 1)
	hit := m.Input("hit", 1)
	fill := m.Input("fill", 1)
	way := input(m, "fill_way", c.wayBits())

	tags := make([]*rtl.Register, c.Ways)
	matches := make([]rtl.Signal, c.Ways)
	for i := range tags {
		// A tag means nothing until its valid bit is set, so it needs no reset.
		tags[i] = array.uncleared(c.TagBits(), netlist.About{Role: RoleTag, Field: "tag", Group: fmt.Sprint("way", i)})
		tags[i].Set(fill.And(way.Is(i)), tag)
		matches[i] = tags[i].Q.Eq(tag)
	}

	filled := counters.Decode(way, c.Ways).Named("filled")
	valid := array.cleared(c.Ways, netlist.About{Role: RoleFlags, Field: "valid"})
	valid.Set(fill, valid.Q.Or(filled))
	holders := rtl.Pack(matches).And(valid.Q).Named("holders")

	dirtyBits := m.Const(c.Ways, 0)
	if !c.WriteThrough {
		dirty := array.cleared(c.Ways, netlist.About{Role: RoleFlags, Field: "dirty"})
		dirty.Set(hit.And(isWrite), dirty.Q.Or(holders))
		dirty.Set(fill, rtl.Mux(isWrite, dirty.Q.Or(filled), dirty.Q.And(filled.Not())))
		dirtyBits = dirty.Q
	}

	m.Output("present", holders.Is(0).Not())
	m.Output("hit_way", counters.Encode(holders))
	m.Output("valid_ways", valid.Q)
	m.Output("dirty_ways", dirtyBits)
	m.Output("way_tag", rtl.Select(way, rtl.Values(tags)...))
}
