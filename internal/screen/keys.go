package screen

import (
	"bufio"
	"io"
)

// readKeys names each key until the keyboard fails, and then closes the channel.
func readKeys(keyboard io.Reader, keys chan<- string) {
	defer close(keys)
	controls := map[rune]string{
		3: "ctrl-c", 4: "ctrl-d", '\r': "enter", '\n': "enter", '\b': "backspace", 127: "backspace",
	}
	in := bufio.NewReader(keyboard)
	for {
		c, _, err := in.ReadRune()
		switch {
		case err != nil:
			return
		case c == '\x1b':
			keys <- readEscape(in)
		case controls[c] != "":
			keys <- controls[c]
		default:
			keys <- string(c)
		}
	}
}

// readEscape reads the rest of a sequence such as ESC [ C. One that it does not know gives "".
func readEscape(in *bufio.Reader) string {
	if in.Buffered() == 0 { // a terminal sends a sequence all at once
		return "escape"
	}
	if next, _ := in.Peek(1); next[0] != '[' && next[0] != 'O' {
		return "escape"
	}
	_, _ = in.Discard(1) // it is in the buffer
	var code []byte
	for len(code) == 0 || code[len(code)-1] < '@' {
		c, err := in.ReadByte()
		if err != nil {
			return ""
		}
		code = append(code, c)
	}
	return map[string]string{
		"A": "up", "B": "down", "C": "right", "D": "left", "5~": "pgup", "6~": "pgdn",
		"H": "home", "1~": "home", "7~": "home", "F": "end", "4~": "end", "8~": "end",
	}[string(code)]
}
