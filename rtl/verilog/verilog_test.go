package verilog_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/internal/randomcircuit"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/rtl/verilog"
)

func Example() {
	circuit, err := rtl.Build("tally", func(m *rtl.Module) {
		events := m.Input("events", 4)
		mode := m.Register("mode", 2).Label("off", "on")
		count := counters.Saturating(m.Memory("time", 3, m.Input("slot", 2)))
		mode.SetTo(events.Bit(0), 1)
		count.Increment(mode.Q.Is(1).And(events.Bit(3).Not()))
		m.Output("full", count.Q.Exceeds(5))
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	comments := map[string]string{"tally": "Counts events.", "tally.full": "above 5"}
	fmt.Print(verilog.Files(circuit, verilog.Options{Comments: comments})[0].Text)
	// Output:
	// // Counts events.
	//
	// module tally (
	//   input  wire       clk,
	//   input  wire       rst,
	//   input  wire [3:0] events,
	//   input  wire [1:0] slot,
	//   output wire       full    // above 5
	// );
	//
	//   localparam [1:0] OFF = 2'd0;
	//   localparam [1:0] ON = 2'd1;
	//
	//   reg [1:0] mode;
	//   reg [2:0] time_mem [0:3];
	//
	//   wire [2:0] time_ = time_mem[slot];
	//
	//   assign full = time_ > 3'd5;
	//
	//   always @(posedge clk)
	//     if (rst) mode <= OFF;
	//     else if (events[0]) mode <= ON;
	//
	//   always @(posedge clk)
	//     if (mode == ON && !events[3]) time_mem[slot] <= time_ == 3'd7 ? time_ : time_ + 3'd1;
	//
	//   // Bits that this module has no use for.
	//   wire unused = &{events[2:1]};
	//
	// endmodule
}

func TestEveryModuleGetsALegalNameOfItsOwn(t *testing.T) {
	circuit, err := rtl.Build("table", func(m *rtl.Module) {
		m.Child("a", "part")
		m.Child("b", "part")
	})
	require.NoError(t, err)
	files := verilog.Files(circuit, verilog.Options{})
	for i, name := range []string{"table_", "part", "part2"} {
		require.Equal(t, name+".v", files[i].Name)
		require.Contains(t, files[i].Text, "module "+name+" (")
	}
	require.Regexp(t, `(?s)part a \(.*part2 b \(`, files[0].Text)
}

// TestIcarusAgreesOnRandomCircuits compares outputs and registers in every cycle.
func TestIcarusAgreesOnRandomCircuits(t *testing.T) {
	testenv.NeedTools(t, "iverilog", "vvp")
	var source, want strings.Builder
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 2))
		circuit, err := randomcircuit.New(random, 60, 64)
		require.NoError(t, err)
		circuit.Modules[0].Type = fmt.Sprint("random", seed)
		source.WriteString(verilog.Files(circuit.Netlist, verilog.Options{})[0].Text)
		writeBench(t, &source, &want, circuit, random, seed)
	}
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "all.v"), []byte(source.String()), 0o666))
	command := exec.CommandContext(t.Context(), "sh", "-c", "iverilog -g2005 -o all all.v && vvp all")
	command.Dir = folder
	got, err := command.CombinedOutput()
	require.NoError(t, err, "%s", got)
	gotLines := strings.Split(string(got), "\n")
	for i, line := range strings.Split(want.String(), "\n") {
		require.Equal(t, line, gotLines[i])
	}
}

// writeBench adds a bench that has its own turn in time, and what it should print.
func writeBench(t *testing.T, source, want *strings.Builder, c randomcircuit.Circuit, random *rand.Rand, seed uint64) {
	var options sim.Options
	var shown, ports, zeros string
	fmt.Fprintf(source, "module bench%d; reg clk = 0;\n", seed)
	for _, port := range c.Modules[0].Ports {
		node := c.Nodes[port.Node]
		if port.Output {
			shown, options.Probes = shown+", dut."+node.Name, append(options.Probes, sim.Node(port.Node))
		} else {
			ports += fmt.Sprintf(", .%s(%s)", node.Name, node.Name)
			fmt.Fprintf(source, "reg [%d:0] %s;\n", node.Width-1, node.Name)
		}
	}
	for i, reg := range c.Registers {
		for address := range reg.Depth {
			name := "dut." + reg.Name
			if reg.Depth > 1 {
				name += fmt.Sprintf("_mem[%d]", address)
			}
			shown, zeros = shown+", "+name, zeros+name+" = 0; "
			options.Probes = append(options.Probes, sim.Entry(i, address))
		}
	}
	fmt.Fprintf(source, "random%d dut (.clk(clk)%s);\ninitial begin #%d %s\n", seed, ports, 1+seed*1000, zeros)

	s, err := sim.Interpret(c.Netlist, options)
	require.NoError(t, err)
	for cycle := range 20 {
		for _, input := range append([]netlist.ID{netlist.Reset}, c.Inputs...) {
			value := randomcircuit.Value(random, c.Nodes[input].Width)
			if input == netlist.Reset {
				value = uint64(cycle % 8 / 7)
			}
			s.Set(input, value)
			fmt.Fprintf(source, "%s = 64'd%d; ", c.Nodes[input].Name, value)
		}
		fmt.Fprintf(source, "#1 $display(\"seed %d: [%s]\"%s); clk = 1; #1 clk = 0;\n",
			seed, strings.TrimSpace(strings.Repeat("%0d ", len(options.Probes))), shown)
		s.Record(1, func(row []uint64) { fmt.Fprintf(want, "seed %d: %d\n", seed, row) })
	}
	source.WriteString("end endmodule\n")
}
