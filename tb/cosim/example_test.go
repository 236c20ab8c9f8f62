package cosim_test

import (
	"fmt"
	"log"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/cosim"
)

// The files of `wayout verilog -p plru --sets 4 --ways 4`.
func ExampleExport() {
	spec, err := policy.Parse("plru")
	if err != nil {
		log.Fatal(err)
	}
	files, err := cosim.Export(sets.Config{Policy: spec, Sets: 4, Ways: 4, Line: 64})
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range files {
		fmt.Println(file.Path)
	}
	// Output:
	// rtl/cache.v
	// rtl/tag_array.v
	// rtl/replacement_unit.v
	// tb/cache_tb.v
	// tb/vectors.txt
	// Makefile
}
