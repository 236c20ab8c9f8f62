package verilog

import "strings"

const lineLength = 100

// binding says how loosely a phrase holds together. There are fewer levels
// than Verilog has, so a reader need not know them all.
type binding int

const (
	atom binding = iota
	unary
	arithmetic
	comparing
	logical
	choosing
)

// phrase is an expression that can be broken over lines between its parts.
type phrase struct {
	binding     binding
	open, close string
	parts       []phrase
	separator   string
}

func word(text string) phrase { return phrase{open: text} }

func joined(b binding, operator string, operands ...phrase) phrase {
	for i, operand := range operands {
		// Verilog's & | ^ bind more loosely than its comparisons.
		operands[i] = operand.within(min(b, arithmetic))
		if b == logical {
			operands[i] = operand.within(logical)
		}
	}
	return phrase{binding: b, separator: operator, parts: operands}
}

func prefixed(operator string, operand phrase) phrase {
	return phrase{binding: unary, open: operator, parts: []phrase{operand.within(unary)}}
}

// within adds parentheses unless the phrase binds more tightly than its surroundings.
func (p phrase) within(outer binding) phrase {
	if p.binding < outer {
		return p
	}
	return phrase{open: "(", parts: []phrase{p}, close: ")"}
}

func (p phrase) flat() string {
	parts := make([]string, len(p.parts))
	for i, part := range p.parts {
		parts[i] = part.flat()
	}
	return p.open + strings.Join(parts, p.separator+" ") + p.close
}

// lines writes the phrase from the given column on. It fills each line, and
// starts further ones at indent.
func (p phrase) lines(indent, column int) string {
	if flat := p.flat(); column+len(flat) < lineLength || len(p.parts) == 0 {
		return flat
	}
	text := p.open
	column += len(p.open)
	for i, part := range p.parts {
		if i > 0 {
			text += p.separator
			column += len(p.separator) + 1
			if p.binding == choosing || column+len(part.flat())+3 > lineLength {
				text, column = text+"\n"+strings.Repeat(" ", indent), indent
			} else {
				text += " "
			}
		}
		written := part.lines(indent+2*min(1, len(p.parts)-1), column)
		text += written
		if strings.Contains(written, "\n") {
			column = lineLength // what follows a broken part starts a line
		} else {
			column += len(written)
		}
	}
	return text + p.close
}

// statement is a start such as "  wire x =", then a phrase and a semicolon.
func statement(start string, p phrase) string {
	if flat := p.flat(); len(start)+len(flat)+2 <= lineLength {
		return start + " " + flat + ";\n"
	}
	indent := len(start) - len(strings.TrimLeft(start, " ")) + 4
	return start + "\n" + strings.Repeat(" ", indent) + p.lines(indent, indent) + ";\n"
}
