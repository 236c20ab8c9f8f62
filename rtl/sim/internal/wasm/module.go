package wasm

import "encoding/binary"

const pageBytes = 1 << 16

// Module encodes a module with one memory of fixed size, which exports each
// function under its name.
func Module(memoryBytes int, funcs ...*Func) []byte {
	var signatures, exports, bodies [][]byte
	for i, f := range funcs {
		signatures = append(signatures, []byte{0})
		exports = append(exports, append(sized([]byte(f.Name)), 0, byte(i)))
		bodies = append(bodies, sized(f.body()))
	}
	pages := uint64(memoryBytes/pageBytes + 1)
	limits := binary.AppendUvarint(binary.AppendUvarint([]byte{1}, pages), pages)

	module := []byte("\x00asm\x01\x00\x00\x00")
	for _, section := range []struct {
		id    byte
		items [][]byte
	}{
		{1, [][]byte{{0x60, 1, byte(I32), 1, byte(I32)}}},
		{3, signatures},
		{5, [][]byte{limits}},
		{7, exports},
		{10, bodies},
	} {
		module = append(append(module, section.id), sized(vector(section.items))...)
	}
	return module
}

func (f *Func) body() []byte {
	locals := make([][]byte, len(f.locals))
	for i, t := range f.locals {
		locals[i] = []byte{1, byte(t)}
	}
	return append(append(vector(locals), f.code...), byte(End))
}

func sized(content []byte) []byte {
	return append(binary.AppendUvarint(nil, uint64(len(content))), content...)
}

func vector(items [][]byte) []byte {
	out := binary.AppendUvarint(nil, uint64(len(items)))
	for _, item := range items {
		out = append(out, item...)
	}
	return out
}
