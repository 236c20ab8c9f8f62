// Package wasm writes the small part of the WebAssembly binary format that the
// compiled engine needs.
package wasm

import (
	"encoding/binary"
	"math/bits"
)

// Type is a WebAssembly value type.
type Type byte

// The two integer types, and the vector.
const (
	I32  Type = 0x7f
	I64  Type = 0x7e
	V128 Type = 0x7b
)

// Instruction is one with no operands in the code.
type Instruction byte

// Instructions that are the same for both types.
const (
	Drop   Instruction = 0x1a
	Select Instruction = 0x1b
)

// Operator holds an instruction's codes for I32 and I64.
type Operator [2]Instruction

// The operators. All are unsigned.
var (
	Eq         = Operator{0x46, 0x51}
	Ne         = Operator{0x47, 0x52}
	Lt         = Operator{0x49, 0x54}
	GtOrEq     = Operator{0x4f, 0x5a}
	Add        = Operator{0x6a, 0x7c}
	Sub        = Operator{0x6b, 0x7d}
	Mul        = Operator{0x6c, 0x7e}
	And        = Operator{0x71, 0x83}
	Or         = Operator{0x72, 0x84}
	Xor        = Operator{0x73, 0x85}
	ShiftLeft  = Operator{0x74, 0x86}
	ShiftRight = Operator{0x76, 0x88}
	CountOnes  = Operator{0x69, 0x7b}
	LowZeros   = Operator{0x68, 0x7a}
)

// Local is a function's variable. Locals 0 and 1 are its parameters.
type Local uint32

// Func is a function from two I32 to one I32.
type Func struct {
	locals []Type
	code   []byte
	open   Label // how many blocks are
}

// NewLocal declares a variable.
func (f *Func) NewLocal(t Type) Local {
	f.locals = append(f.locals, t)
	return Local(len(f.locals) + 1)
}

// Do appends an instruction.
func (f *Func) Do(i Instruction) { f.code = append(f.code, byte(i)) }

// Apply appends an operator on values of one type.
func (f *Func) Apply(t Type, op Operator) {
	if t == I32 {
		f.Do(op[0])
	} else {
		f.Do(op[1])
	}
}

// ApplyConst appends an operator whose second operand is a constant.
func (f *Func) ApplyConst(t Type, op Operator, value uint64) {
	f.Const(t, value)
	f.Apply(t, op)
}

// Const pushes a constant.
func (f *Func) Const(t Type, value uint64) {
	if t == I32 {
		f.code = appendSigned(append(f.code, 0x41), int64(int32(value)))
	} else {
		f.code = appendSigned(append(f.code, 0x42), int64(value))
	}
}

// Convert changes the type of the value on top of the stack.
func (f *Func) Convert(from, to Type) {
	switch {
	case from == I64 && to == I32:
		f.Do(0xa7)
	case from == I32 && to == I64:
		f.Do(0xad)
	}
}

// Get pushes a variable.
func (f *Func) Get(l Local) { f.emit(0x20, uint64(l)) }

// Set pops a value into a variable.
func (f *Func) Set(l Local) { f.emit(0x21, uint64(l)) }

// Load pops an address and pushes the 1, 2, 4 or 8 bytes at address + offset:
// an I64 for 8 bytes, otherwise an I32.
func (f *Func) Load(size, offset int) { f.access([]byte{0x2d, 0x2f, 0x28, 0x29}, size, offset) }

// Store pops a value and an address. It is the reverse of Load.
func (f *Func) Store(size, offset int) { f.access([]byte{0x3a, 0x3b, 0x36, 0x37}, size, offset) }

func (f *Func) access(opcodes []byte, size, offset int) {
	alignment := bits.TrailingZeros(uint(size))
	f.emit(opcodes[alignment], uint64(alignment), uint64(offset))
}

func (f *Func) emit(opcode byte, operands ...uint64) {
	f.code = append(f.code, opcode)
	for _, operand := range operands {
		f.code = binary.AppendUvarint(f.code, operand)
	}
}

// appendSigned writes signed LEB128, which differs from Go's zig-zag varints.
func appendSigned(out []byte, value int64) []byte {
	for value < -64 || value > 63 {
		out = append(out, byte(value)|0x80)
		value >>= 7
	}
	return append(out, byte(value)&0x7f)
}
