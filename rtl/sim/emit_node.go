package sim

import (
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

var operators = [...]wasm.Operator{
	netlist.And: wasm.And, netlist.Or: wasm.Or, netlist.Xor: wasm.Xor,
	netlist.Add: wasm.Add, netlist.Sub: wasm.Sub, netlist.Mul: wasm.Mul,
	netlist.Eq: wasm.Eq, netlist.Lt: wasm.Lt,
}

// compute makes sure that a node's value is in a local, with zeros above its width.
func (e *emitter) compute(id netlist.ID) {
	node := e.graph.Nodes[id]
	if _, done := e.computed[id]; done || node.Op == netlist.Const {
		return
	}
	if !e.shortcut(id) {
		for _, arg := range node.Args {
			e.compute(arg)
		}
		e.operation(&node)
	}
	e.computed[id] = e.pop(e.typeOf(id))
}

func (e *emitter) operation(node *netlist.Node) {
	switch t := typeFor(node.Width); node.Op {
	case netlist.Input:
		e.load(e.layout.inputs[netlist.ID(node.Value)], nil)
	case netlist.Read:
		e.load(e.layout.registers[node.Value], node.Args)
	case netlist.Not:
		e.push(node.Args[0])
		e.ApplyConst(t, wasm.Xor, netlist.Mask(node.Width))
	case netlist.Select:
		e.choose(node.Args[0], node.Args[1:])
	case netlist.Slice:
		e.slice(node, t)
	case netlist.Concat:
		e.concat(node, t)
	default:
		e.binary(node, t)
	}
}

func (e *emitter) binary(node *netlist.Node, t wasm.Type) {
	operator := operators[node.Op]
	if node.Op == netlist.Lt && e.graph.Is(node.Args[0], 0) {
		// wazero 1.12 miscompiles a branch on 0 < (a & b), but not on 0 != (a & b).
		operator = wasm.Ne
	}
	e.push(node.Args[0])
	e.push(node.Args[1])
	e.Apply(e.typeOf(node.Args[0]), operator)
	if node.Op == netlist.Add || node.Op == netlist.Sub || node.Op == netlist.Mul {
		e.mask(t, node.Width)
	}
}

func (e *emitter) choose(index netlist.ID, choices []netlist.ID) {
	if e.graph.Nodes[index].Width == 1 {
		e.push(choices[1])
		e.push(choices[0])
		e.push(index)
		e.Do(wasm.Select)
		return
	}
	e.push(choices[0])
	for i, choice := range choices[1:] {
		e.push(choice)
		e.push(index)
		e.ApplyConst(e.typeOf(index), wasm.Lt, uint64(i+1))
		e.Do(wasm.Select)
	}
}

func (e *emitter) slice(node *netlist.Node, t wasm.Type) {
	whole := node.Args[0]
	e.push(whole)
	if node.Value > 0 {
		e.ApplyConst(e.typeOf(whole), wasm.ShiftRight, node.Value)
	}
	e.Convert(e.typeOf(whole), t)
	if int(node.Value)+node.Width < e.graph.Nodes[whole].Width {
		e.mask(t, node.Width)
	}
}

func (e *emitter) concat(node *netlist.Node, t wasm.Type) {
	below, first := node.Width, true
	for _, part := range node.Args {
		below -= e.graph.Nodes[part].Width
		if e.graph.Is(part, 0) {
			continue
		}
		e.pushAs(part, t)
		if below > 0 {
			e.ApplyConst(t, wasm.ShiftLeft, uint64(below))
		}
		if !first {
			e.Apply(t, wasm.Or)
		}
		first = false
	}
}

func (e *emitter) mask(t wasm.Type, width int) {
	if width != 32 && width != 64 {
		e.ApplyConst(t, wasm.And, netlist.Mask(width))
	}
}

func (e *emitter) load(s slot, address []netlist.ID) {
	e.Get(e.rowOf(s.table, address))
	e.Load(s.size, s.at(0))
}

// row is one row of a table, picked by a node.
type row struct {
	table   *table
	address netlist.ID
}

// rowOf returns a local with the row's offset in its table. The address is a
// Read node's arguments: one node, or none.
func (e *emitter) rowOf(t *table, address []netlist.ID) wasm.Local {
	key := row{t, netlist.None}
	if len(address) > 0 {
		key.address = address[0]
	}
	if local, ok := e.rows[key]; ok {
		return local
	}
	if len(address) > 0 {
		e.push(key.address)
	} else {
		e.Const(wasm.I32, 0)
	}
	e.rows[key] = e.popRow(t)
	return e.rows[key]
}

// popRow turns the row number on top of the stack into its offset.
func (e *emitter) popRow(t *table) wasm.Local {
	if t.rows > 1 {
		e.ApplyConst(wasm.I32, wasm.Mul, uint64(t.rowBytes))
	}
	offset := e.pop(wasm.I32)
	e.checkBounds(offset, t.start+t.rowBytes+wasm.VectorBytes)
	return offset
}

// checkBounds reads the byte before address + end. wazero skips a bounds check
// that an earlier one implies, so this leaves one check for all below it.
func (e *emitter) checkBounds(address wasm.Local, end int) {
	e.Get(address)
	e.Load(1, end-1)
	e.Do(wasm.Drop)
}

// pop moves the value on top of the stack into a new local.
func (e *emitter) pop(t wasm.Type) wasm.Local {
	local := e.NewLocal(t)
	e.Set(local)
	return local
}

func (e *emitter) local(id netlist.ID) wasm.Local {
	e.push(id)
	return e.pop(e.typeOf(id))
}

func (e *emitter) push(id netlist.ID) { e.pushAs(id, e.typeOf(id)) }

func (e *emitter) pushAs(id netlist.ID, t wasm.Type) {
	if value, ok := e.graph.Constant(id); ok {
		e.Const(t, value)
		return
	}
	e.compute(id)
	e.Get(e.computed[id])
	e.Convert(e.typeOf(id), t)
}

func (e *emitter) typeOf(id netlist.ID) wasm.Type { return typeFor(e.graph.Nodes[id].Width) }

func typeFor(width int) wasm.Type {
	if width > 32 {
		return wasm.I64
	}
	return wasm.I32
}
