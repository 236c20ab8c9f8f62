package policy_test

import (
	"fmt"
	"log"

	"github.com/wayout/wayout/sets/policy"
)

// A spec prints in one spelling, without the parameters that keep their defaults.
func ExampleParse() {
	spec, err := policy.Parse("2DPR: fbits=4, rbits=8")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(spec, spec.Int("rbits"), spec.Word("overflow"))
	// Output: 2dpr:fbits=4 8 saturate
}
