package sim

import (
	"context"
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"github.com/wayout/wayout/rtl/internal/fold"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

const (
	// Go cannot interrupt native code, even to collect garbage, so calls are kept short.
	cyclesPerCall = 1 << 16
	recordBytes   = 1 << 18
)

// compiled runs a circuit as native code. All its state is in memory, where
// layout says, and after that come the probes' records.
type compiled struct {
	circuit     *netlist.Netlist
	layout      *layout
	runtime     wazero.Runtime
	run, record api.Function
	memory      []byte
	probed      []uint64
	stack       [1]uint64
}

// Compile starts a circuit as native code, or returns [ErrNoCompiler].
func Compile(circuit *netlist.Netlist, options Options) (Sim, error) {
	if err := check(circuit, options); err != nil {
		return nil, err
	}
	if !canCompile() {
		return nil, ErrNoCompiler
	}
	s := &compiled{circuit: circuit, layout: newLayout(circuit), probed: make([]uint64, len(options.Probes))}

	var graph fold.Graph
	watching := flatten(circuit, options, &graph)
	plain := watching
	plain.probes = nil
	funcs := []*wasm.Func{emitLoop("run", &graph, s.layout, plain)}
	if len(options.Probes) > 0 {
		funcs = append(funcs, emitLoop("record", &graph, s.layout, watching))
	}

	size := s.layout.size + s.recordsPerCall()*8*len(s.probed)
	runtime, module, err := instantiate(wasm.Module(size, funcs...))
	if err != nil {
		return nil, fmt.Errorf("compiling the circuit: %w", err)
	}
	s.runtime = runtime
	s.run, s.record = module.ExportedFunction("run"), module.ExportedFunction(funcs[len(funcs)-1].Name)
	s.memory, _ = module.Memory().Read(0, uint32(size))
	return s, nil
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

// canCompile tries a tiny module, because wazero has no way to ask and panics
// on a processor that it does not support.
var canCompile = sync.OnceValue(func() (ok bool) {
	defer func() { _ = recover() }()
	identity := &wasm.Func{Name: "identity"}
	identity.Get(0)
	runtime, _, err := instantiate(wasm.Module(0, identity))
	return err == nil && runtime.Close(context.Background()) == nil
})

func (s *compiled) Set(input netlist.ID, value uint64) {
	slot := s.layout.inputs[input]
	store(s.memory[slot.at(0):], slot.size, value&netlist.Mask(s.circuit.Nodes[input].Width))
}

func (s *compiled) Poke(register, address int, values ...uint64) {
	slot, mask := s.layout.registers[register], netlist.Mask(s.circuit.Registers[register].Width)
	entries, step := s.entries(slot, address), slot.table.rowBytes
	for i, value := range values {
		store(entries[i*step:], slot.size, value&mask)
	}
}

func (s *compiled) Peek(register, address int, into []uint64) {
	slot := s.layout.registers[register]
	entries, step := s.entries(slot, address), slot.table.rowBytes
	for i := range into {
		into[i] = load(entries[i*step:], slot.size)
	}
}

// entries ends with the table, so a bad address cannot reach another register.
func (s *compiled) entries(slot slot, address int) []byte {
	end := slot.table.start + slot.table.rows*slot.table.rowBytes
	return s.memory[slot.at(address):end:end]
}

func (s *compiled) Run(limit int) int {
	return s.call(s.run, limit, cyclesPerCall, func(int) {})
}

func (s *compiled) Record(limit int, each func([]uint64)) int {
	return s.call(s.record, limit, s.recordsPerCall(), func(cycles int) {
		records := s.memory[s.layout.size:]
		for range cycles {
			for i := range s.probed {
				s.probed[i] = binary.LittleEndian.Uint64(records[8*i:])
			}
			each(s.probed)
			records = records[8*len(s.probed):]
		}
	})
}

func (s *compiled) recordsPerCall() int { return recordBytes/(8*len(s.probed)+8) + 1 }

// call runs a loop function in portions, until the limit or a stop signal.
func (s *compiled) call(loop api.Function, limit, portion int, after func(cycles int)) int {
	total := 0
	for total < limit {
		asked := min(portion, limit-total)
		s.stack[0] = uint64(asked)
		if err := loop.CallWithStack(context.Background(), s.stack[:]); err != nil {
			panic(err) // the generated code has no way to trap, so this is our bug
		}
		ran := asked - int(uint32(s.stack[0]))
		after(ran)
		total += ran
		if ran < asked {
			break
		}
	}
	return total
}

func (s *compiled) Close() {
	_ = s.runtime.Close(context.Background()) // it only frees memory
}

func (s *compiled) sealed() {}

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
