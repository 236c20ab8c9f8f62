package replay_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

// LRU in a set of two ways: its registers after each access, and why C evicts B.
func Example() {
	spec, err := policy.Parse("lru")
	if err != nil {
		log.Fatal(err)
	}
	trace, err := traces.Refs("A B A C")
	if err != nil {
		log.Fatal(err)
	}
	cache := sets.Config{Policy: spec, Sets: 1, Ways: 2, Line: 1}
	recording, err := replay.Record(context.Background(), cache, trace, replay.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range recording.Steps {
		fmt.Print(step.Address)
		for i, register := range recording.Registers {
			fmt.Print(" ", register.Name, "=", recording.TextIn(step.After, i))
		}
		if step.Evicted != "" {
			fmt.Print(" evicts ", step.Evicted, ": ", step.Why)
		}
		fmt.Println()
	}
	// Output:
	// A way0_rank=0 way1_rank=1
	// B way0_rank=1 way1_rank=0
	// A way0_rank=0 way1_rank=1
	// C way0_rank=1 way1_rank=0 evicts B: way 1 has the largest rank (1)
}
