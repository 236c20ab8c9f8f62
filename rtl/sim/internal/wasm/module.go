package wasm

import "encoding/binary"

const pageBytes = 1 << 16

// Export is the name of a module's function.
const Export = "run"

// Module encodes a module with one memory of fixed size, and one function.
func Module(memoryBytes int, f *Func) []byte {
	pages := uint64(memoryBytes/pageBytes + 1)
	limits := binary.AppendUvarint(binary.AppendUvarint([]byte{1}, pages), pages)

	module := []byte("\x00asm\x01\x00\x00\x00")
	for _, section := range []struct {
		id   byte
		item []byte
	}{
		{1, []byte{0x60, 2, byte(I32), byte(I32), 1, byte(I32)}}, // the function's type
		{3, []byte{0}},
		{5, limits},
		{7, append(sized([]byte(Export)), 0, 0)},
		{10, sized(f.body())},
	} {
		module = append(append(module, section.id), sized(append([]byte{1}, section.item...))...)
	}
	return module
}

func (f *Func) body() []byte {
	body := binary.AppendUvarint(nil, uint64(len(f.locals)))
	for _, t := range f.locals {
		body = append(body, 1, byte(t))
	}
	return append(append(body, f.code...), end)
}

func sized(content []byte) []byte {
	return append(binary.AppendUvarint(nil, uint64(len(content))), content...)
}
