package sets_test

import (
	"fmt"
	"log"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

// A policy declares its state, and says how that changes and which way goes.
// Its cost is then read off the circuit.
func Example() {
	roundRobin := sets.Policy{
		Name:    "round-robin",
		Summary: "the ways take turns",
		Circuit: func(u *sets.Unit) {
			turn := u.PerSet("turn", u.WayBits())
			turn.Set(u.Fill(), counters.Next(turn.Q, u.Ways()))
			u.Evict(turn.Q)
		},
	}
	spec, err := roundRobin.With("")
	if err != nil {
		log.Fatal(err)
	}
	circuit, err := sets.UnitCircuit(sets.Config{Policy: spec, Sets: 64, Ways: 8, Line: 64})
	if err != nil {
		log.Fatal(err)
	}
	bits := sets.CountBits(circuit)
	fmt.Println(bits.PolicyPerSet, "bits a set,", bits.PolicyTotal, "in all")
	// Output: 3 bits a set, 192 in all
}
