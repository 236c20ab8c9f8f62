package traces

import "bytes"

// operation parses r, l, w, s, i or a word that one of them stands for.
func operation(b []byte, i int) (k kind, next int, ok bool) {
	switch lower(b[i]) {
	case 'r', 'l':
		k = read
	case 'w', 's':
		k = write
	case 'i', 'f':
		k = fetch
	default:
		return read, i, false
	}
	if lower(b[i]) != 'f' && (isGap(b[i+1]) || b[i+1] == '\n' || b[i+1] == '#') {
		return k, i + 1, true
	}
	word, _, _ := bytes.Cut(b[i:fieldEnd(b, i)], []byte("#"))
	var buffer [16]byte
	switch string(lowerWord(&buffer, word)) {
	case "read", "rd", "load", "ld", "write", "wr", "store", "st", "inst", "instr", "instruction", "ifetch", "fetch":
		return k, i + len(word), true
	}
	return read, i, false
}

// operationOrData also takes D for a read, as in traces that only tell data
// from instructions. It is a hex number too, so callers must know the place.
func operationOrData(b []byte, i int) (k kind, next int, ok bool) {
	if lower(b[i]) != 'd' {
		return operation(b, i)
	}
	next = fieldEnd(b, i)
	return read, next, next == i+1 || bytes.EqualFold(b[i:next], []byte("data"))
}

func isOperation(field string) bool {
	_, _, ok := operation([]byte(field+"\n"), 0)
	return ok
}

func isOperationOrData(field string) bool {
	_, _, ok := operationOrData([]byte(field+"\n"), 0)
	return ok
}

// kindOf returns the kind of a field that is an operation.
func kindOf(field string) kind {
	k, _, _ := operation([]byte(field+"\n"), 0)
	return k
}

// cutGlued splits 3w, R7 and w:0x1f into the number and its operation.
func cutGlued(token []byte) (number []byte, k kind, found bool) {
	const joints = ":/="
	last := len(token) - 1
	letter := lower(token[0])
	if letter == 'r' || letter == 'w' {
		number = bytes.TrimLeft(token[1:], joints)
	} else if letter = lower(token[last]); letter == 'r' || letter == 'w' {
		number = bytes.TrimRight(token[:last], joints)
	}
	if letter == 'w' {
		k = write
	}
	return number, k, len(number) > 0
}

// lowerWord lowers a short word without allocating. A long one gives nothing.
func lowerWord(buffer *[16]byte, word []byte) []byte {
	if len(word) > len(buffer) {
		return nil
	}
	for i, c := range word {
		if 'A' <= c && c <= 'Z' {
			c = lower(c)
		}
		buffer[i] = c
	}
	return buffer[:len(word)]
}
