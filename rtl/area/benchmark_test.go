package area_test

import (
	"fmt"
	"testing"

	"github.com/wayout/wayout/rtl/area"
)

func BenchmarkOf(b *testing.B) {
	for _, design := range []struct {
		spec string
		ways int
	}{
		{"plru", 8}, {"lru", 8}, {"2dpr", 8}, {"awrp", 8}, {"awrp:fbits=32,rbits=32", 8},
		{"car:pfrac=16", 64}, {"2dpr:fbits=32,rbits=32", 64}, {"awrp", 64}, {"awrp:fbits=32,rbits=32", 64},
	} {
		circuit := unit(b, design.spec, design.ways, 64)
		b.Run(fmt.Sprint(design.spec, "/", design.ways), func(b *testing.B) {
			for b.Loop() {
				area.Of(circuit)
			}
		})
	}
}
