package rtl

import (
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
)

// Module is one instance in a design's hierarchy. Signals pass between
// modules only through ports.
type Module struct {
	design *design
	index  int
	parent *Module
	names  map[string]bool
	reset  Signal
}

func (d *design) newModule(parent *Module, name, typeName string) *Module {
	checkName(name)
	checkName(typeName)
	m := &Module{design: d, index: len(d.modules), parent: parent, names: map[string]bool{"clk": true}}
	record := netlist.Module{Name: name, Type: typeName, Parent: -1}
	if parent == nil {
		m.claim("rst")
		m.reset = Signal{m, netlist.Reset}
	} else {
		record.Parent = parent.index
		m.reset = m.Wire("rst", 1)
		m.reset.connect(parent.reset)
	}
	record.Ports = []netlist.Port{{Node: m.reset.id}}
	d.modules = append(d.modules, record)
	return m
}

// Child adds an empty module inside m. It shares m's clock and reset. In
// Verilog, name is that of the instance and typeName that of its module.
func (m *Module) Child(name, typeName string) *Module {
	m.claim(name)
	return m.design.newModule(m, name, typeName)
}

// Reset returns the synchronous reset, `rst`.
func (m *Module) Reset() Signal { return m.reset }

// Const returns a constant, which must fit the width.
func (m *Module) Const(width int, value uint64) Signal {
	checkWidth(width)
	if value > netlist.Mask(width) {
		fail("the constant %d does not fit in %s", value, words.Count(width, "bit"))
	}
	return m.add(netlist.Node{Op: netlist.Const, Width: width, Value: value})
}

// Wire declares a signal that [Signal.Drive] gives its value later.
func (m *Module) Wire(name string, width int) Signal {
	return m.declare(netlist.Wire, name, width)
}

// Input declares an input port.
func (m *Module) Input(name string, width int) Signal {
	op := netlist.Wire
	if m.parent == nil {
		op = netlist.Input
	}
	port := m.declare(op, name, width)
	m.addPort(port, false)
	return port
}

// Output makes a signal an output port, and returns it under the port's name.
func (m *Module) Output(name string, value Signal) Signal {
	m.owns(value)
	port := value
	if value.node().Name != name {
		port = m.Wire(name, value.Width())
		port.Drive(value)
	}
	m.addPort(port, true)
	return port
}

// Connect drives one of m's inputs with a signal of m's parent.
func (m *Module) Connect(input string, value Signal) {
	port := m.port(input, false)
	m.parent.owns(value)
	port.connect(value)
}

// Port returns one of m's outputs as a wire in m's parent. The wire has the
// port's name, after m's own if that is taken.
func (m *Module) Port(output string) Signal {
	port := m.port(output, true)
	if m.parent.names[output] {
		output = m.name() + "_" + output
	}
	outside := m.parent.Wire(output, port.Width())
	outside.connect(port)
	return outside
}

func (m *Module) port(name string, output bool) Signal {
	if m.parent == nil {
		fail("the top module has no parent to connect %s to", name)
	}
	var others []string
	for _, port := range m.design.modules[m.index].Ports {
		if signal := (Signal{m, port.Node}); port.Output == output {
			if signal.node().Name == name {
				return signal
			}
			others = append(others, signal.node().Name)
		}
	}
	fail("%s has no such port as %s; expected one of %s", m.name(), name, strings.Join(others, ", "))
	return Signal{}
}

func (m *Module) addPort(port Signal, output bool) {
	record := &m.design.modules[m.index]
	for _, other := range record.Ports {
		if other.Node == port.id {
			fail("%s is already a port of %s", port.node().Name, m.name())
		}
	}
	record.Ports = append(record.Ports, netlist.Port{Node: port.id, Output: output})
}

func (m *Module) declare(op netlist.Op, name string, width int) Signal {
	checkWidth(width)
	m.claim(name)
	signal := m.add(netlist.Node{Op: op, Width: width, Name: name})
	m.design.declared[signal.id] = here()
	return signal
}

func (m *Module) add(node netlist.Node, args ...Signal) Signal {
	if len(m.design.graph.Nodes) >= maxNodes {
		fail("the circuit is past the limit of %d nodes", maxNodes)
	}
	node.Module = m.index
	for _, arg := range args {
		m.owns(arg)
		node.Args = append(node.Args, arg.id)
	}
	return Signal{m, m.design.graph.Add(node)}
}

// claim reserves a name.
func (m *Module) claim(name string) {
	checkName(name)
	if m.names[name] {
		fail("the name %s is already taken", name)
	}
	m.names[name] = true
}

func (m *Module) owns(s Signal) {
	switch other := s.Module(); {
	case other.design != m.design:
		fail("a signal of another circuit is used here; keep none from one build to the next")
	case other != m:
		fail("a signal of %s is used in %s; pass it through a port", other.name(), m.name())
	}
}

func (m *Module) name() string { return m.design.modules[m.index].Name }

// checkName accepts the names that suit both Verilog and VCD.
func checkName(name string) {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if strings.IndexAny(name, letters) != 0 || strings.Trim(name, letters+"0123456789_") != "" {
		fail("found the name %q, expected a letter and then letters, digits or underscores", name)
	}
}

func checkWidth(width int) {
	if width < 1 || width > 64 {
		fail("found a width of %d bits, expected 1 to 64", width)
	}
}
