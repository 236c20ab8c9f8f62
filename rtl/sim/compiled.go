package sim

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// Go cannot interrupt native code, even to collect garbage, so calls are kept short.
const cyclesPerCall = 1 << 16

// compiled runs a circuit as native code. Its memory holds the state, where
// layout says, then the probes' records, then tables of constants.
type compiled struct {
	circuit  *netlist.Netlist
	layout   *layout
	recorder *recorder
	runtime  wazero.Runtime
	loop     api.Function
	memory   []byte
	stack    [2]uint64
}

// Compile starts a circuit as native code, or returns an error that wraps [ErrNoCompiler].
func Compile(circuit *netlist.Netlist, options Options) (*Sim, error) {
	s := &compiled{circuit: circuit, layout: newLayout(circuit)}
	if err := check(circuit, options, s.layout.size); err != nil {
		return nil, err
	}
	if err := CheckCompiler(); err != nil {
		return nil, err
	}
	s.recorder = newRecorder(circuit, s.layout, options.Probes)
	code := emit(circuit, options, s.layout, s.recorder)

	size := code.tablesStart + len(code.tables)
	runtime, module, err := instantiate(wasm.Module(size, code.Func))
	if err != nil {
		return nil, fmt.Errorf("compiling the circuit: %w", err)
	}
	s.runtime, s.loop = runtime, module.ExportedFunction(wasm.Export)
	s.memory, _ = module.Memory().Read(0, uint32(size))
	copy(s.memory[code.tablesStart:], code.tables)
	return newSim(s, circuit, options), nil
}

func instantiate(code []byte) (wazero.Runtime, api.Module, error) {
	ctx := context.Background()
	runtime := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfigCompiler().WithDebugInfoEnabled(false))
	module, err := runtime.Instantiate(ctx, code)
	if err != nil {
		_ = runtime.Close(ctx) // the first error is the one that matters
		return nil, nil, err
	}
	return runtime, module, nil
}

func (s *compiled) set(input netlist.ID, value uint64) {
	slot := s.layout.inputs[input]
	store(s.memory[slot.at(0):], slot.size, value&netlist.Mask(s.circuit.Nodes[input].Width))
}

func (s *compiled) poke(register, address int, values []uint64) {
	slot, mask := s.layout.registers[register], netlist.Mask(s.circuit.Registers[register].Width)
	entries, step := s.memory[slot.at(address):], slot.table.rowBytes
	switch slot.size { // whole traces pass through here
	case 1:
		at := 0
		for _, value := range values {
			entries[at], at = byte(value&mask), at+step
		}
	case 8:
		at := 0
		for _, value := range values {
			binary.LittleEndian.PutUint64(entries[at:at+8], value&mask)
			at += step
		}
	default:
		for i, value := range values {
			store(entries[i*step:], slot.size, value&mask)
		}
	}
}

func (s *compiled) peek(register, address int, into []uint64) {
	slot := s.layout.registers[register]
	entries, step := s.memory[slot.at(address):], slot.table.rowBytes
	for i := range into {
		into[i] = load(entries[i*step:], slot.size)
	}
}

func (s *compiled) run(limit int) (total int) {
	for total < limit {
		asked := min(cyclesPerCall, limit-total)
		ran := s.call(asked, 0)
		if total += ran; ran < asked {
			break
		}
	}
	return total
}

func (s *compiled) watch(limit int, fresh bool) [][]Change {
	r := s.recorder
	var entries []Change
	if fresh {
		entries = r.startAfresh(s.memory)
	}
	cycles := r.read(s.memory, s.call(min(limit, r.capacity), r.start))
	if fresh && len(cycles) > 0 {
		cycles[0] = r.withEveryNode(s.memory, entries)
	}
	return cycles
}

// call runs the loop once. It writes records from the given address, unless that is 0.
func (s *compiled) call(cycles, records int) (ran int) {
	s.stack = [2]uint64{uint64(cycles), uint64(records)}
	if err := s.loop.CallWithStack(context.Background(), s.stack[:]); err != nil {
		panic(err) // the generated code has no way to trap, so this is our bug
	}
	return cycles - int(uint32(s.stack[0]))
}

func (s *compiled) close() {
	_ = s.runtime.Close(context.Background()) // it only frees memory
}

func store(at []byte, size int, value uint64) {
	switch size {
	case 1:
		at[0] = byte(value)
	case 2:
		binary.LittleEndian.PutUint16(at, uint16(value))
	case 4:
		binary.LittleEndian.PutUint32(at, uint32(value))
	default:
		binary.LittleEndian.PutUint64(at, value)
	}
}

func load(at []byte, size int) uint64 {
	switch size {
	case 1:
		return uint64(at[0])
	case 2:
		return uint64(binary.LittleEndian.Uint16(at))
	case 4:
		return uint64(binary.LittleEndian.Uint32(at))
	default:
		return binary.LittleEndian.Uint64(at)
	}
}
