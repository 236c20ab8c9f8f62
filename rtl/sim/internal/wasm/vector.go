package wasm

import "math/bits"

// VectorBytes is the size of a V128. It is cut into lanes of 1, 2, 4 or 8 bytes.
const VectorBytes = 16

// VectorOp is an instruction on vectors.
type VectorOp byte

// The vector instructions that have one form.
const (
	VectorAnd       VectorOp = 0x4e
	VectorOr        VectorOp = 0x50
	VectorXor       VectorOp = 0x51
	BitSelect       VectorOp = 0x52 // the first where the third has a 1, otherwise the second
	Swizzle         VectorOp = 0x0e // the bytes of the first that the second names
	TopBits         VectorOp = 0x64 // of each byte, as an I32
	HalveMasks      VectorOp = 0x65 // joins two vectors whose lanes are all ones or all zeros
	ShiftWordsLeft  VectorOp = 0xcb // each 8 bytes, by an I32
	ShiftWordsRight VectorOp = 0xcd
)

// LaneOp holds an instruction's forms for lanes of 1, 2, 4 and 8 bytes, as far as it has them.
type LaneOp []VectorOp

// The instructions that work lane by lane. A comparison gives all ones or all zeros.
var (
	Splat        = LaneOp{0x0f, 0x10, 0x11, 0x12}
	LaneEq       = LaneOp{0x23, 0x2d, 0x37, 0xd6}
	LaneLt       = LaneOp{0x26, 0x30, 0x3a}
	LaneLtSigned = LaneOp{0x25, 0x2f, 0x39}
	LaneAdd      = LaneOp{0x6e, 0x8e, 0xae, 0xce}
	LaneSub      = LaneOp{0x71, 0x91, 0xb1, 0xd1}
	LaneMax      = LaneOp{0x79, 0x99, 0xb9}
	Negate       = LaneOp{0x61, 0x81, 0xa1, 0xc1}
	WidenFrom    = LaneOp{0x89, 0xa9, 0xc9} // the low half of the lanes, to twice their size
	NarrowTo     = LaneOp{0x66, 0x86}       // two vectors of lanes twice the size, into one
)

const vectorPrefix = 0xfd

// Vector appends a vector instruction.
func (f *Func) Vector(op VectorOp) { f.emit(vectorPrefix, uint64(op)) }

// Lanes appends an instruction on lanes of the given size.
func (f *Func) Lanes(op LaneOp, laneBytes int) { f.Vector(op[bits.TrailingZeros(uint(laneBytes))]) }

// VectorConst pushes a constant of VectorBytes bytes.
func (f *Func) VectorConst(value []byte) {
	f.Vector(0x0c)
	f.code = append(f.code, value[:VectorBytes]...)
}

// LoadVector is Load for a vector, which need not be aligned.
func (f *Func) LoadVector(offset int) { f.emit(vectorPrefix, 0x00, 0, uint64(offset)) }

// StoreVector is the reverse of LoadVector.
func (f *Func) StoreVector(offset int) { f.emit(vectorPrefix, 0x0b, 0, uint64(offset)) }

// ExtractWord pops a vector and pushes its low or high half, 0 or 1, as an I64.
func (f *Func) ExtractWord(half int) { f.emit(vectorPrefix, 0x1d, uint64(half)) }
