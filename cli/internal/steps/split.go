package steps

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
)

// split is an address in binary, cut as the cache cuts it. A part of no bits is empty.
type split struct {
	Tag    string `json:"tag"`
	Index  string `json:"index"`
	Offset string `json:"offset"`
}

func splitAddress(c sets.Config, address uint64) split {
	digits := fmt.Sprintf("%0*b", c.AddressBits(), address)
	index, offset := c.TagBits(), c.TagBits()+c.SetBits()
	return split{digits[:index], digits[index:offset], digits[offset:]}
}

// addSplit adds a row for each part of the address that has any bits.
func (g *grid) addSplit() {
	c := g.Config
	add := func(name string, width int, part func(split) string) {
		if width > 0 {
			label := fmt.Sprintf("%s (%s)", name, words.Count(width, "bit"))
			g.add(label, func(m moment) cell { return cell{text: part(splitAddress(c, m.RawAddress))} })
		}
	}
	add("tag", c.TagBits(), func(s split) string { return g.readableTag(s.Tag) })
	add("index", c.SetBits(), func(s split) string { return s.Index })
	add("offset", c.OffsetBits(), func(s split) string { return s.Offset })
}

// dropsZeros is true unless the user has chosen a width of address, and so wants to see all of it.
func (g *grid) dropsZeros() bool { return g.Config.AddrBits == 0 }

// readableTag sets the number of the process apart, and drops leading zeros four at a time.
func (g *grid) readableTag(tag string) string {
	const group = 4
	processBits := min(g.Config.ProcessBits(), len(tag))
	process, own := tag[:processBits], tag[processBits:]
	if g.dropsZeros() {
		needed := max(1, len(strings.TrimLeft(own, "0")))
		kept := (needed + group - 1) / group * group
		own = own[max(0, len(own)-kept):]
	}
	return strings.TrimSpace(process + " " + own)
}

// splitLegend says how to read the rows of addSplit.
func (g *grid) splitLegend() string {
	c := g.Config
	text := fmt.Sprintf("In binary, an address is %s of tag, %d of index and %d of offset.",
		words.Count(c.TagBits(), "bit"), c.SetBits(), c.OffsetBits())
	if c.SetBits() > 0 {
		text += " The index is the number of the set."
	}
	if c.ProcessBits() > 0 {
		text += " A tag starts with the number of its process."
	}
	if g.dropsZeros() {
		text += " Most of a tag's leading zeros are left out."
	}
	return text
}
