package counters_test

import (
	"fmt"
	"log"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/sim"
)

// Two counters of two bits count every cycle. One stops at 3, and one goes round.
func Example() {
	var probes []sim.Probe
	circuit, err := rtl.Build("top", func(m *rtl.Module) {
		for _, c := range []counters.Counter{
			counters.Saturating(m.Register("stops", 2)),
			counters.Wrapping(m.Register("wraps", 2)),
		} {
			c.Increment(m.Const(1, 1))
			probes = append(probes, sim.Node(c.Q.ID()))
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	s, err := sim.Interpret(circuit, sim.Options{Probes: probes})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	s.Record(6, func(values []uint64) { fmt.Print(values) })
	// Output: [0 0][1 1][2 2][3 3][3 0][3 1]
}
