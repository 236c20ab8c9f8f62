// Package cosim joins wayout to Verilog simulators. It exports a cache with a
// self-checking bench, and checks a user's own replacement unit against the model.
package cosim

import (
	"fmt"
	"maps"
	"strings"

	"github.com/wayout/wayout/rtl/verilog"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

const unitTiming = `The replacement policy, with its state for every set. All inputs are sampled on
the rising edge. In a cycle, at most one of clear, hit, fill and victim_req is 1.

               hits    miss in a full set
  cycle        1  2    3  4  5  6  7  8
  set_index    a  b    c  c  c  c  c  c
  hit          1  1    .  .  .  .  .  .
  victim_req   .  .    .  1  1  .  .  .
  victim_valid .  .    .  .  1  .  .  .     in the first cycle, or any later one
  victim_way   -  -    -  -  v  -  -  -
  fill         .  .    .  .  .  .  .  1     two or more cycles later
  way          i  j    -  -  -  -  -  v

Hits may come in every cycle, also in one set, and right after a fill. A miss in
a set with an empty way fills the lowest such way and asks for no victim.
Lines are never invalidated.`

const cacheTiming = `A blocking cache that holds tags and policy state, but no data.

After rst it clears one set a cycle, with req_ready low. A request is taken on a
rising edge with req_valid and req_ready high, and its tags are compared in the
next cycle. A hit responds in that cycle, so hits stream at one a cycle. A miss
drops req_ready, picks a way, writes a dirty victim back, fetches and fills.
resp_valid is high for one cycle an access. mem_valid stays high until mem_ready.`

var portComments = map[string]string{
	"replacement_unit.rst":          "synchronous; resets what all sets share",
	"replacement_unit.clear":        "reset the state of this set; comes once for each after rst",
	"replacement_unit.set_index":    "the set that all other ports speak of; comes from a register",
	"replacement_unit.hit":          "`way` is hit",
	"replacement_unit.fill":         "`way` gets a new block",
	"replacement_unit.way":          "means something only with hit or fill",
	"replacement_unit.victim_req":   "the set is full and needs a victim; held until victim_valid",
	"replacement_unit.valid":        "a bit a way, before this access",
	"replacement_unit.dirty":        "a bit a way, before this access",
	"replacement_unit.is_write":     "the access is a write",
	"replacement_unit.req_tag":      "the tag of the requested block; any process number is at its top",
	"replacement_unit.way_tag":      "with fill in a full set, the tag of the block that goes",
	"replacement_unit.victim_valid": "read only with victim_req, so it may be tied to 1",
	"replacement_unit.victim_way":   "read only with victim_req and victim_valid",

	"cache.rst":              "synchronous",
	"cache.resp_way":         "the way that was hit or filled",
	"cache.resp_fill":        "a way was filled",
	"cache.resp_evict":       "it held a block",
	"cache.resp_evict_dirty": "which was written back",
	"cache.resp_evict_addr":  "that block's first byte",
	"cache.mem_addr":         "a line's first byte",
}

// comments returns the headers and port comments of a cache's modules.
func comments(c sets.Config) map[string]string {
	spec := fmt.Sprintf("Written by `wayout verilog %s`.\n\n", flags(c))
	all := map[string]string{
		"cache":            spec + cacheTiming,
		"tag_array":        spec + "Each line's tag, valid bit and dirty bit, and the comparators that find a block.",
		"replacement_unit": spec + unitTiming,
	}
	maps.Copy(all, portComments)
	return all
}

// flags spells a configuration as the command line takes it.
func flags(c sets.Config) string { return fmt.Sprintf("-p %s %s", c.Policy, tb.Flags(c)) }

// Stub returns an empty replacement unit with its ports explained.
func Stub(c sets.Config) (string, error) {
	unit, err := sets.UnitCircuit(c)
	if err != nil {
		return "", err
	}
	text := comments(c)
	text["replacement_unit"] = fmt.Sprintf("Check this with `wayout check FILE.v %s`.\n\n%s", flags(c), unitTiming)
	body := fmt.Sprintf("  // Declare the state of each set, as in `reg [7:0] state [0:%d];`. Reset it on\n"+
		"  // clear, update it on hit and fill, and drive victim_valid and victim_way.\n", c.Sets-1)
	// Our own unit has the header and the ports.
	ports, _, _ := strings.Cut(verilog.Files(unit, verilog.Options{Comments: text})[0].Text, "\n);\n")
	return ports + "\n);\n\n" + body + "\nendmodule\n", nil
}
