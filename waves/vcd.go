// Package waves writes waveforms: VCD dumps, and GTKWave save files that open
// them ready to read.
package waves

import (
	"fmt"
	"io"
	"strings"
)

// Period is the length of a clock cycle in a dump, in nanoseconds.
const Period = 10

// Clock is the Source of a variable that shows the clock.
const Clock = -1

// Variable is one signal in a dump. Its names are letters, digits and underscores.
type Variable struct {
	Scope []string // from the top down
	Name  string
	Width int
	// Source numbers its value, for [VCD.Change]. Variables may share one.
	Source int
	// UnknownAtFirst shows the source as x until [VCD.Reveal] is called.
	UnknownAtFirst bool
}

// Path is the variable's full name, as GTKWave spells it.
func (v Variable) Path() string {
	return strings.Join(v.Scope, ".") + "." + v.Name + v.bitRange()
}

func (v Variable) bitRange() string {
	if v.Width == 1 {
		return ""
	}
	return fmt.Sprintf("[%d:0]", v.Width-1)
}

// VCD writes a value change dump, one clock cycle at a time. Values change on
// the rising edge.
type VCD struct {
	out     io.Writer
	pending []byte
	written int64
	err     error

	speller *speller
	started bool
	clock   stamper
}

const flushBytes = 1 << 16

// NewVCD starts a dump. Errors in writing are kept until Err or Close.
func NewVCD(out io.Writer, comment string, variables []Variable) *VCD {
	w := &VCD{out: out, speller: newSpeller(variables)}
	w.printf("$version wayout $end\n")
	w.comment(comment)
	w.printf("$timescale 1ns $end\n")
	w.declare(variables, 0)
	w.printf("$enddefinitions $end\n")
	return w
}

// declare writes variables whose scopes agree up to the given depth. Each scope
// is opened once, whatever the order of the variables.
func (w *VCD) declare(variables []Variable, depth int) {
	var names []string
	inside := map[string][]Variable{}
	for _, v := range variables {
		if len(v.Scope) == depth {
			w.printf("$var wire %d %s %s $end\n", v.Width, code(v.Source+1), strings.TrimSpace(v.Name+" "+v.bitRange()))
			continue
		}
		name := v.Scope[depth]
		if inside[name] == nil {
			names = append(names, name)
		}
		inside[name] = append(inside[name], v)
	}
	for _, name := range names {
		w.printf("$scope module %s $end\n", name)
		w.declare(inside[name], depth+1)
		w.printf("$upscope $end\n")
	}
}

// code spells a number in the 94 characters that VCD allows in an identifier.
func code(n int) string {
	const first, count = '!', 94
	text := []byte{byte(first + n%count)}
	for n /= count; n > 0; n /= count {
		text = append(text, byte(first+n%count))
	}
	return string(text)
}

// Rise starts the cycle of the given number, at number × Period. The first
// cycle's changes must give every source its value.
func (w *VCD) Rise(number uint64) {
	w.clock.moveTo(number)
	if w.started {
		w.pending = w.clock.appendEdge(w.pending, '0', '1')
	} else {
		w.printf("#%d\n$dumpvars\n1!\n", number*Period)
	}
}

// Change gives source first + i the value values[i], for each i in changed.
func (w *VCD) Change(first int, values []uint64, changed []int32) {
	w.pending = w.speller.appendChanges(w.pending, w.speller.sources[first:], values, changed)
}

// Fall ends the cycle.
func (w *VCD) Fall() {
	if !w.started {
		w.printf("$end\n")
		w.started = true
	}
	if w.pending = w.clock.appendEdge(w.pending, '0'+Period/2, '0'); len(w.pending) >= flushBytes {
		w.flush()
	}
}

// Reveal shows an unknown source's value from its next change on.
func (w *VCD) Reveal(source int) { w.speller.sources[source].reveal() }

// Size returns how many bytes the dump has so far.
func (w *VCD) Size() int64 { return w.written + int64(len(w.pending)) }

// Err returns the first error in writing.
func (w *VCD) Err() error { return w.err }

// Close ends the dump, with a remark if it is not empty. It does not close the writer.
func (w *VCD) Close(remark string) error {
	w.comment(remark)
	w.printf("#%d\n", (w.clock.cycle+1)*Period) // without a last timestamp, viewers hide the last cycle
	w.flush()
	return w.err
}

func (w *VCD) comment(text string) {
	if text != "" {
		// A `$end` in the text would end the comment.
		w.printf("$comment %s $end\n", strings.ReplaceAll(oneLine(text), "$", "_"))
	}
}

func (w *VCD) printf(format string, args ...any) { w.pending = fmt.Appendf(w.pending, format, args...) }

func (w *VCD) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.pending)
	}
	w.written += int64(len(w.pending))
	w.pending = w.pending[:0]
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
