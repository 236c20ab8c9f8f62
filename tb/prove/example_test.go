package prove_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/prove"
)

// Tree PLRU is LRU in a set of two ways, but not of four.
func Example() {
	lru, err := policy.Parse("lru")
	if err != nil {
		log.Fatal(err)
	}
	plru, err := policy.Parse("plru")
	if err != nil {
		log.Fatal(err)
	}
	for _, ways := range []int{2, 4} {
		// A hard pair may never be settled, so a real program gives ctx a deadline.
		result, err := prove.Compare(context.Background(), sets.Config{Policy: lru, Sets: 1, Ways: ways, Line: 1}, plru)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(ways, "ways:", result.Verdict)
	}
	// Output:
	// 2 ways: same
	// 4 ways: differs
}
