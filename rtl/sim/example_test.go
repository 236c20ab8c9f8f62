package sim_test

import (
	"fmt"
	"log"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/sim"
)

// A two-bit counter wraps after 3.
func Example() {
	var enable, count rtl.Signal
	circuit, err := rtl.Build("counter", func(m *rtl.Module) {
		r := m.Register("count", 2)
		enable, count = m.Input("enable", 1), r.Q
		r.Set(enable, count.Add(count.Const(1)))
	})
	if err != nil {
		log.Fatal(err)
	}
	s, err := sim.Interpret(circuit, sim.Options{Probes: []sim.Probe{sim.Node(count.ID())}})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	s.Set(enable.ID(), 1)
	s.Record(6, func(values []uint64) { fmt.Print(values[0], " ") })
	// Output: 0 1 2 3 0 1
}
