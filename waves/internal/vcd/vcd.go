// Package vcd writes a simulation's changes as a value change dump.
package vcd

import (
	"fmt"
	"io"
	"strings"

	"github.com/wayout/wayout/rtl/sim"
)

// Period is the length of a clock cycle, in nanoseconds. The clock's text relies on its being 10.
const Period = 10

// Signal is a variable, and where its value comes from.
type Signal struct {
	Scope  []string // from the top down
	Name   string
	Width  int
	Source Source
	// KnownFrom, unless it is nil, is a bit of a later probe. The signal, which
	// is a whole probe, shows as x until that bit is first 1.
	KnownFrom *Source
}

// Source is a probe, or one of its bits. Signals may share one. A probe is shown
// either whole or in bits, and the last one is shown.
type Source struct{ Probe, Bit int }

// Whole is the source that shows all of a probe.
func Whole(probe int) Source { return Source{probe, wholeProbe} }

// Clock is the source that shows the clock.
var Clock = Whole(-1)

const (
	wholeProbe = -1
	flushBytes = 1 << 16
)

// Writer writes a dump, cycle by cycle. Values change on the rising edge.
type Writer struct {
	out      io.Writer
	maxBytes int64
	flushed  int64
	err      error

	// Text is copied here in words of fixed size, which may overshoot its end.
	buffer [flushBytes + lineRoom]byte
	used   uint

	spellings spellings
	lines     []line    // by probe
	specials  []special // the same
	clock     clock
	started   bool
}

// New starts a dump that takes no more cycles once it has one, and maxBytes. Errors in
// writing are kept until Err or Close.
func New(out io.Writer, comment string, signals []Signal, maxBytes int64) *Writer {
	w := &Writer{out: out, maxBytes: maxBytes}
	w.spellings.fill()
	w.clock.moveTo(0)
	codes := codesOf(signals)
	w.prepare(signals, codes)

	w.printf("$version wayout $end\n")
	w.comment(comment)
	w.printf("$timescale 1ns $end\n")
	w.declare(signals, codes, 0)
	w.printf("$enddefinitions $end\n")
	return w
}

// codesOf names each source in the 94 characters that VCD allows in an identifier.
func codesOf(signals []Signal) map[Source]string {
	const first, count = '!', 94
	codes := map[Source]string{Clock: clockCode}
	for _, s := range signals {
		if _, known := codes[s.Source]; known {
			continue
		}
		for n := len(codes); n > 0; n /= count {
			codes[s.Source] += string(rune(first + n%count))
		}
	}
	return codes
}

// declare writes signals whose scopes agree up to the given depth. Each scope
// is opened once, whatever the order of the signals.
func (w *Writer) declare(signals []Signal, codes map[Source]string, depth int) {
	var names []string
	inside := map[string][]Signal{}
	for _, s := range signals {
		switch {
		case len(s.Scope) > depth:
			name := s.Scope[depth]
			if inside[name] == nil {
				names = append(names, name)
			}
			inside[name] = append(inside[name], s)
		case s.Width == 1:
			w.printf("$var wire 1 %s %s $end\n", codes[s.Source], s.Name)
		default:
			w.printf("$var wire %d %s %s [%d:0] $end\n", s.Width, codes[s.Source], s.Name, s.Width-1)
		}
	}
	for _, name := range names {
		w.printf("$scope module %s $end\n", name)
		w.declare(inside[name], codes, depth+1)
		w.printf("$upscope $end\n")
	}
}

// Write adds cycles from the given number on, each at its number × Period.
// The very first must list every probe. It returns how many there was room for.
func (w *Writer) Write(first uint64, cycles [][]sim.Change) int {
	if first != w.clock.cycle {
		w.clock.moveTo(first)
	}
	for i, changes := range cycles {
		if w.started && w.Size() >= w.maxBytes {
			return i
		}
		if w.used >= flushBytes {
			w.flush()
		}
		if w.started {
			w.putEdge(&w.clock.rise)
			w.spell(changes)
		} else {
			w.start(changes)
		}
		w.putEdge(&w.clock.fall)
		w.clock.tick()
	}
	return len(cycles)
}

func (w *Writer) start(all []sim.Change) {
	w.printf("#%d\n$dumpvars\n1%s\n", w.clock.cycle*Period, clockCode)
	w.spell(all)
	for i := range w.specials {
		w.print(w.specials[i].unknown)
	}
	w.printf("$end\n")
	w.started = true
}

// Size returns how many bytes the dump has so far.
func (w *Writer) Size() int64 { return w.flushed + int64(w.used) }

// Err returns the first error in writing.
func (w *Writer) Err() error { return w.err }

// Close ends the dump, with a remark if it is not empty. It does not close the writer.
func (w *Writer) Close(remark string) error {
	w.comment(remark)
	w.printf("#%d\n", max(1, w.clock.cycle)*Period) // without a last timestamp, viewers hide the last cycle
	w.flush()
	return w.err
}

func (w *Writer) comment(text string) {
	if text != "" {
		// A `$end` in the text would end the comment.
		w.printf("$comment %s $end\n", strings.ReplaceAll(strings.Join(strings.Fields(text), " "), "$", "_"))
	}
}

func (w *Writer) printf(format string, args ...any) { w.print(fmt.Sprintf(format, args...)) }

func (w *Writer) print(text string) {
	for text != "" {
		if w.used >= flushBytes {
			w.flush()
		}
		copied := copy(w.buffer[w.used:flushBytes], text)
		w.used, text = w.used+uint(copied), text[copied:]
	}
}

func (w *Writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer[:w.used])
	}
	w.flushed, w.used = w.Size(), 0
}
