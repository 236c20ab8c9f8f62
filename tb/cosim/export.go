package cosim

import (
	"bytes"
	"embed"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"text/template"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/rtl/verilog"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/tb/internal/traffic"
	"github.com/wayout/wayout/traces"
)

//go:embed templates
var templates embed.FS

// File is a file to write, with a relative path that uses slashes.
type File struct {
	Path    string
	Content []byte
}

// port is what a template needs to know of one.
type port struct {
	Name   string
	Width  int
	Output bool
}

// Range is "[7:0] ", or nothing for one bit.
func (p port) Range() string {
	if p.Width == 1 {
		return ""
	}
	return fmt.Sprintf("[%d:0] ", p.Width-1)
}

func portsOf(circuit *netlist.Netlist, module int) (ports []port) {
	for _, p := range circuit.Modules[module].Ports {
		ports = append(ports, port{circuit.Nodes[p.Node].Name, circuit.Nodes[p.Node].Width, p.Output})
	}
	return ports
}

// Export returns the cache's Verilog under rtl/, a bench and its vectors under
// tb/, and a Makefile that runs the bench under Icarus.
//
// Prefetching and further levels are left out: they are logic around the cache.
func Export(c sets.Config) ([]File, error) {
	c.Prefetch, c.Next = 0, nil
	circuit, err := sets.CacheCircuit(c)
	if err != nil {
		return nil, err
	}
	var files []File
	for _, file := range verilog.Files(circuit, verilog.Options{Comments: comments(c)}) {
		files = append(files, File{"rtl/" + file.Name, []byte(file.Text)})
	}
	vectors, cycles, err := recordVectors(c)
	if err != nil {
		return nil, err
	}
	values := map[string]any{"Flags": flags(c), "Ports": portsOf(circuit, 0), "Cycles": cycles}
	bench, err := fillIn("cache_tb.v", values)
	if err != nil {
		return nil, err
	}
	makefile, err := fillIn("Makefile", nil)
	return append(files, File{"tb/cache_tb.v", bench}, File{"tb/vectors.txt", vectors}, File{"Makefile", makefile}), err
}

func fillIn(name string, values any) ([]byte, error) {
	var text bytes.Buffer
	t, err := template.ParseFS(templates, "templates/"+name+".tmpl")
	if err == nil {
		err = t.Execute(&text, values)
	}
	return text.Bytes(), err
}

// recordVectors runs the model with random stalls. Each line is a number of
// cycles, and then what every port shows during them.
func recordVectors(c sets.Config) (vectors []byte, cycles int, err error) {
	h, err := harness.New(c, harness.Options{MemLatency: 0, StallSeed: 1})
	if err != nil {
		return nil, 0, err
	}
	defer h.Close()
	names := []string{"cycles"}
	for _, p := range h.Netlist.Modules[harness.CacheModule].Ports {
		h.Probes, names = append(h.Probes, sim.Node(p.Node)), append(names, h.Netlist.Nodes[p.Node].Name)
	}

	vectors = []byte(strings.Join(names, " ") + "\n")
	var last []uint64
	repeats := 0
	h.Watch = func(row []uint64) {
		if repeats > 0 && !slices.Equal(row, last) {
			vectors = fmt.Appendf(vectors, "%x %s\n", repeats, strings.Trim(fmt.Sprintf("%x", last), "[]"))
			cycles, repeats = cycles+repeats, 0
		}
		last, repeats = append(last[:0], row...), repeats+1
	}

	// The second reset finds state to clear.
	random := rand.New(rand.NewPCG(1, 1))
	for _, accesses := range [][]traces.Access{
		append(traffic.Directed(random, c), traffic.Random(random, c, 1500+20*c.Ways)...),
		traffic.Random(random, c, 300+10*c.Ways),
	} {
		if _, err := h.Play(accesses); err != nil {
			return nil, 0, err
		}
	}
	h.Watch(nil) // ends the last line
	return vectors, cycles, nil
}
