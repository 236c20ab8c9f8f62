package widths_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

// When C comes, A has been used 4 times and B 3. Two bits cannot tell them apart.
func Example() {
	spec, err := policy.Parse("lfu:tie=way")
	if err != nil {
		log.Fatal(err)
	}
	trace, err := traces.Refs("A A A A B B B C A")
	if err != nil {
		log.Fatal(err)
	}
	cache := sets.Config{Policy: spec, Sets: 1, Ways: 2, Line: 1}
	report, err := widths.Measure(context.Background(), cache, []*traces.Reader{trace}, widths.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range report.Counters {
		fmt.Println(c.Param, "needs", c.ExactBits)
	}
	fmt.Print(report.Localparams("one set of 2 ways"))
	// Output:
	// fbits needs 3
	// // lfu:fbits=3,tie=way
	// // one set of 2 ways
	// // Exact on --refs.
	// localparam FBITS = 3;
}
