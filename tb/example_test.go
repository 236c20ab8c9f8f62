package tb_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// The job of `wayout run sample:2dpr-1 -p 2dpr --ways 11`.
func Example() {
	spec, err := policy.Parse("2dpr")
	if err != nil {
		log.Fatal(err)
	}
	trace, err := traces.Open("sample:2dpr-1", traces.Options{})
	if err != nil {
		log.Fatal(err)
	}
	cache := sets.Config{Policy: spec, Sets: 1, Ways: 11, Line: 1}
	result, err := tb.Run(context.Background(), cache, trace, tb.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Hits, "hits in", *result.Cycles, "cycles, with", result.Cost.PolicyPerSet, "bits of state")
	// Output: 23 hits in 402 cycles, with 143 bits of state
}
