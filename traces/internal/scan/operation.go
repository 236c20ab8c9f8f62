package scan

import (
	"bytes"

	"github.com/wayout/wayout/traces/internal/record"
)

// Operation parses r, l, w, s, i or a word that one of them stands for.
func Operation(b []byte, i int) (k record.Kind, next int, ok bool) {
	switch Lower(b[i]) {
	case 'r', 'l':
		k = record.Read
	case 'w', 's':
		k = record.Write
	case 'i', 'f':
		k = record.Fetch
	default:
		return record.Read, i, false
	}
	if Lower(b[i]) != 'f' && (IsGap(b[i+1]) || b[i+1] == '\n' || b[i+1] == '#') {
		return k, i + 1, true
	}
	word, _, _ := bytes.Cut(b[i:FieldEnd(b, i)], []byte("#"))
	var buffer [16]byte
	switch string(LowerWord(&buffer, word)) {
	case "read", "rd", "load", "ld", "write", "wr", "store", "st", "inst", "instr", "instruction", "ifetch", "fetch":
		return k, i + len(word), true
	}
	return record.Read, i, false
}

// OperationOrData also takes D for a read, as in traces that only tell data
// from instructions. It is a hex number too, so callers must know the place.
func OperationOrData(b []byte, i int) (k record.Kind, next int, ok bool) {
	if Lower(b[i]) != 'd' {
		return Operation(b, i)
	}
	next = FieldEnd(b, i)
	return record.Read, next, next == i+1 || bytes.EqualFold(b[i:next], []byte("data"))
}

// IsOperation recognises a field that Operation parses.
func IsOperation(field string) bool {
	_, _, ok := Operation([]byte(field+"\n"), 0)
	return ok
}

// IsOperationOrData recognises a field that OperationOrData parses.
func IsOperationOrData(field string) bool {
	_, _, ok := OperationOrData([]byte(field+"\n"), 0)
	return ok
}

// KindOf returns the kind of a field that is an operation.
func KindOf(field string) record.Kind {
	k, _, _ := Operation([]byte(field+"\n"), 0)
	return k
}

// CutGlued splits 3w, R7 and w:0x1f into the number and its operation.
func CutGlued(token []byte) (number []byte, k record.Kind, found bool) {
	const joints = ":/="
	last := len(token) - 1
	letter := Lower(token[0])
	if letter == 'r' || letter == 'w' {
		number = bytes.TrimLeft(token[1:], joints)
	} else if letter = Lower(token[last]); letter == 'r' || letter == 'w' {
		number = bytes.TrimRight(token[:last], joints)
	}
	if letter == 'w' {
		k = record.Write
	}
	return number, k, len(number) > 0
}

// LowerWord lowers a short word without allocating. A long one gives nothing.
func LowerWord(buffer *[16]byte, word []byte) []byte {
	if len(word) > len(buffer) {
		return nil
	}
	for i, c := range word {
		if 'A' <= c && c <= 'Z' {
			c = Lower(c)
		}
		buffer[i] = c
	}
	return buffer[:len(word)]
}
