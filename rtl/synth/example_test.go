package synth_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/synth"
)

// This needs the packages yosys and qflow-tech-osu018, and opensta for the delay.
func Example() {
	circuit, err := rtl.Build("adder", func(m *rtl.Module) {
		m.Output("sum", m.Input("a", 8).Add(m.Input("b", 8)))
	})
	if err != nil {
		log.Fatal(err)
	}
	tools, err := synth.Find(context.Background(), synth.DefaultLiberty)
	if err != nil {
		log.Fatal(err)
	}
	result, err := tools.Run(context.Background(), circuit)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: as large as %.0f NAND gates\n", tools.Version, result.NAND2)
}
