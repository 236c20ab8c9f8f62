package waves_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/waves"
)

// Dump a counter, and draw the dump as text.
func Example() {
	var count, odd rtl.Signal
	circuit, err := rtl.Build("counter", func(m *rtl.Module) {
		r := m.Register("count", 3)
		count, odd = r.Q, r.Q.Bit(0)
		r.Set(count.Eq(count.Const(5)).Not(), count.Add(count.Const(1)))
	})
	if err != nil {
		log.Fatal(err)
	}
	s, err := sim.Interpret(circuit, sim.Options{Probes: []sim.Probe{sim.Node(count.ID()), sim.Node(odd.ID())}})
	if err != nil {
		log.Fatal(err)
	}

	top := []string{"counter"}
	variables := []waves.Variable{{Scope: top, Name: "count", Width: 3}, {Scope: top, Name: "odd", Width: 1}}
	var vcd bytes.Buffer
	writer := waves.NewWriter(&vcd, top, variables)
	s.Watch(3, writer.Write)
	s.Watch(3, writer.Write) // a dump goes on where it stopped
	s.Close()
	if err := writer.Close(); err != nil {
		log.Fatal(err)
	}

	rows := []waves.Row{{Variable: variables[1]}}
	picture := waves.Picture{Ruler: variables[0], Rows: rows, From: 2 * waves.Period, To: 6 * waves.Period, Width: 80}
	if err := picture.Draw(os.Stdout, &vcd); err != nil {
		log.Fatal(err)
	}
	// Output:
	// count |2 |3 |4 |5
	// odd   ___/‾‾\__/‾‾
}

// Write a dump, and beside it a save file for GTKWave.
func ExampleOutput() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	files := waves.Output{VCD: filepath.Join(folder, "light.vcd")}
	defer files.Close()
	vcd, err := files.Create()
	if err != nil {
		fmt.Println(err)
		return
	}

	light := waves.Variable{Scope: []string{"top"}, Name: "light", Width: 1}
	writer := waves.NewWriter(vcd, light.Scope, []waves.Variable{light})
	writer.Write([][]sim.Change{{{Value: 0}}, {{Value: 1}}})
	view := waves.SaveFile{Groups: []waves.Group{{Rows: []waves.Row{{Variable: light}}}}, To: 2 * waves.Period}
	fmt.Println(writer.Close(), files.Save(view))

	written, _ := filepath.Glob(filepath.Join(folder, "*"))
	for _, path := range written {
		fmt.Println(filepath.Base(path))
	}
	_ = os.RemoveAll(folder)
	// Output:
	// <nil> <nil>
	// light.gtkw
	// light.vcd
}
