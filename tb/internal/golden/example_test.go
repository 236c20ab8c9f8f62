package golden_test

import (
	"fmt"
	"log"

	"github.com/wayout/wayout/tb/internal/golden"
)

func Example() {
	cache, err := golden.New(golden.Config{Policy: "opt", Sets: 1, Ways: 2})
	if err != nil {
		log.Fatal(err)
	}
	blocks := []uint64{1, 2, 3, 1, 2}
	if cache.NeedsFuture() {
		cache.Foresee(blocks)
	}
	for _, block := range blocks {
		if out := cache.Access(block, false); out.Evicts {
			fmt.Printf("block %d evicts block %d from way %d\n", block, out.Evicted, out.Way)
		}
	}
	// Output:
	// block 3 evicts block 2 from way 1
	// block 2 evicts block 1 from way 0
}
