package traces_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/wayout/wayout/traces"
)

// Four bytes at 0x3e lie on two 64-byte lines, so the store is two accesses.
func Example() {
	trace, err := traces.NewReader(strings.NewReader(" L 10,8\n S 3e,4\n"), "example", traces.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := trace.SetCache(64, 32); err != nil {
		log.Fatal(err)
	}
	fmt.Println(trace.Format())

	batch := make([]traces.Access, 4096)
	for {
		n, err := trace.Read(batch)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			log.Fatal(err)
		}
		for _, access := range batch[:n] {
			fmt.Println(trace.Label(access.Address), access.Write)
		}
	}
	// Output:
	// lackey
	// 0x10 false
	// 0x3e true
	// 0x40 true
}

// Any source of accesses can stand in for a file: here, a loop over three blocks.
func ExampleGenerate() {
	var made uint64
	trace := traces.Generate(traces.Generator{Name: "loop", Length: 5, BlockNumbers: true, Next: func() traces.Access {
		made++
		return traces.Access{Address: made % 3}
	}})
	if _, err := traces.Convert(os.Stdout, trace, "csv", 1); err != nil {
		log.Fatal(err)
	}
	// Output:
	// op,block
	// r,1
	// r,2
	// r,0
	// r,1
	// r,2
}

// Programs write traces.Access{address, write}, so it may never gain a field.
var _ = traces.Access(struct {
	Address uint64
	Write   bool
}{})
