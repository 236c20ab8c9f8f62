package prove

import (
	"encoding/binary"

	"github.com/wayout/wayout/rtl/netlist"
)

type id = netlist.ID

// builder adds nodes to a netlist. Package rtl would not do: the model is
// mostly copies of nodes from finished netlists.
type builder struct {
	netlist.Netlist
	known   map[nodeKey]id
	no, yes id
}

type nodeKey struct {
	op         netlist.Op
	width      int
	value      uint64
	name, args string
}

func newBuilder(modules ...string) *builder {
	b := &builder{known: map[nodeKey]id{}}
	for i, name := range modules {
		b.Modules = append(b.Modules, netlist.Module{Name: name, Type: name, Parent: min(i, 1) - 1})
	}
	b.input("rst", 1)
	b.no, b.yes = b.constant(1, 0), b.constant(1, 1)
	return b
}

// add keeps one copy of equal nodes.
func (b *builder) add(node netlist.Node) id {
	var args []byte
	for _, arg := range node.Args {
		args = binary.AppendUvarint(args, uint64(arg))
	}
	key := nodeKey{node.Op, node.Width, node.Value, node.Name, string(args)}
	if _, isKnown := b.known[key]; !isKnown {
		b.known[key] = id(len(b.Nodes))
		b.Order, b.Nodes = append(b.Order, id(len(b.Nodes))), append(b.Nodes, node)
	}
	return b.known[key]
}

func (b *builder) op(op netlist.Op, width int, args ...id) id {
	return b.add(netlist.Node{Op: op, Width: width, Args: args})
}

func (b *builder) input(name string, width int) id {
	return b.add(netlist.Node{Op: netlist.Input, Width: width, Name: name})
}

func (b *builder) constant(width int, value uint64) id {
	return b.add(netlist.Node{Op: netlist.Const, Width: width, Value: value})
}

// register declares a register, which keeps its value unless store is called.
func (b *builder) register(module, width int, initial uint64, about netlist.About) id {
	q := b.add(netlist.Node{Op: netlist.Read, Width: width, Value: uint64(len(b.Registers))})
	b.Registers = append(b.Registers, netlist.Register{
		Name: about.Field, Width: width, Module: module, About: about,
		Address: netlist.None, Depth: 1, Q: q, Next: q, Initial: initial,
	})
	return q
}

// store gives the register that q reads a new value if when is 1.
func (b *builder) store(q, when, value id) {
	reg := &b.Registers[b.Nodes[q].Value]
	reg.Writes, reg.Next = append(reg.Writes, netlist.Write{When: when, Value: value}), b.mux(when, value, reg.Next)
}

func (b *builder) width(x id) int          { return b.Nodes[x].Width }
func (b *builder) like(x id, value int) id { return b.constant(b.width(x), uint64(value)) }
func (b *builder) not(x id) id             { return b.op(netlist.Not, 1, x) }
func (b *builder) and(x, y id) id          { return b.op(netlist.And, 1, x, y) }
func (b *builder) or(x, y id) id           { return b.op(netlist.Or, 1, x, y) }
func (b *builder) equal(x, y id) id        { return b.op(netlist.Eq, 1, x, y) }
func (b *builder) is(x id, value int) id   { return b.equal(x, b.like(x, value)) }

func (b *builder) exceeds(x id, value int) id { return b.op(netlist.Lt, 1, b.like(x, value), x) }

func (b *builder) mux(condition, then, otherwise id) id { return b.choose(condition, otherwise, then) }

// choose is choices[index], or the last choice if there are too few.
func (b *builder) choose(index id, choices ...id) id {
	if len(choices) == 1 || len(choices) == 2 && choices[0] == choices[1] {
		return choices[0]
	}
	return b.op(netlist.Select, b.width(choices[0]), append([]id{index}, choices...)...)
}

// pack joins bits into a word, the first one lowest.
func (b *builder) pack(bits []id) id {
	args := make([]id, len(bits))
	for i, bit := range bits {
		args[len(bits)-1-i] = bit
	}
	return b.op(netlist.Concat, len(bits), args...)
}

// first returns the position of the first flag that is 1, and whether there is one.
func (b *builder) first(width int, flags []id) (position, found id) {
	position, found = b.constant(width, 0), b.no
	for i := len(flags) - 1; i >= 0; i-- {
		position, found = b.mux(flags[i], b.constant(width, uint64(i)), position), b.or(flags[i], found)
	}
	return position, found
}

func (b *builder) slice(x id, low, width int) id {
	return b.add(netlist.Node{Op: netlist.Slice, Width: width, Value: uint64(low), Args: []id{x}})
}

func (b *builder) truncate(x id, width int) id { return b.slice(x, 0, width) }

func (b *builder) concat(high, low id) id {
	return b.op(netlist.Concat, b.width(high)+b.width(low), high, low)
}
