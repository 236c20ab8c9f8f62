package traces

import (
	"errors"
	"strings"
)

const inlineName = "--refs"

// Refs reads a reference string such as "A B C A" or "7,0,1,2".
// Messages call it "--refs".
func Refs(text string) (*Reader, error) { return RefsWith(text, Options{}) }

// RefsWith reads text as a file would be read, if it has addresses such as 0x1f40,
// an operation next to a number, or options for its numbers. Otherwise it is a
// reference string, whatever else it may resemble.
func RefsWith(text string, o Options) (*Reader, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	r := newReader(strings.NewReader(text), inlineName, o.Stream)
	in := &input{text: newText(r.source, r.name, &r.notes), isGuess: o.Format == ""}
	h, err := readHead(in.text)
	switch {
	case err != nil:
		return nil, err
	case hasAddresses(h.lines) || o.Radix != 0 || o.Unit != "" || o.Format != "" && o.Format != "refs":
		return NewReader(strings.NewReader(text), inlineName, o)
	case o.columns() != csvColumns{} || o.Stream == "inst":
		return nil, errors.New("--refs has a plain reference string, so --stream inst and the --csv- flags do not apply")
	}
	body := h.lines
	if startsLabelledList(body) {
		var label []headLine
		label, body = h.splitTitles()
		in.dropTitles(label)
	}
	return r, r.adopt("refs", startReferences(in, body), unit{})
}

func hasAddresses(lines []headLine) bool {
	hasOperation := func(l headLine) bool {
		for i := 1; i < len(l.fields); i++ {
			if pair := l.fields[i-1 : i+1]; some(pair, isOperation) && some(pair, isAddress) {
				return true
			}
		}
		return isHexLine(l) && len(l.fields) == 2 && some(l.fields, isAddress)
	}
	hasPrefix := func(token string) bool { return isPrefixed(strings.ReplaceAll(token, "_", "")) }
	return some(fieldsOf(lines), hasPrefix) || some(lines, hasOperation) || listOf(lines).isGlued
}
