package area_test

import (
	"fmt"
	"log"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/area"
)

// A register that nothing reads costs nothing.
func Example() {
	circuit, err := rtl.Build("adder", func(m *rtl.Module) {
		in, always := m.Input("in", 8), m.Const(1, 1)
		sum, unread := m.Register("sum", 8), m.Register("unread", 8)
		sum.Set(always, sum.Q.Add(in))
		unread.Set(always, in)
		m.Output("total", sum.Q)
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(area.Of(circuit).Flops, "flip-flops")
	// Output: 8 flip-flops
}
