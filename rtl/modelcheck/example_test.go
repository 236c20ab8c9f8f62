package modelcheck_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/modelcheck"
)

// A counter that goes round from 0 to 4 reaches 3, but never 5.
func Example() {
	for _, value := range []int{3, 5} {
		var bad rtl.Signal
		circuit, err := rtl.Build("top", func(m *rtl.Module) {
			count := m.Register("count", 3)
			count.Set(m.Input("tick", 1), counters.Next(count.Q, 5))
			bad = count.Q.Is(value)
		})
		if err != nil {
			log.Fatal(err)
		}
		// A hard question may never be settled, so a real program gives ctx a deadline.
		result, err := modelcheck.Check(context.Background(), circuit, bad.ID(), modelcheck.Hints{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("never", value, "is", result.Proved, result.Run)
	}
	// Output:
	// never 3 is false [[1] [1] [1] [0]]
	// never 5 is true []
}
