package vcd

import (
	"strconv"
)

const (
	clockCode = "!"
	edgeBytes = 32
)

// clock keeps the text of the next cycle's edges. From one cycle to the next,
// mostly one digit changes, since a period is 10 units of time.
type clock struct {
	cycle      uint64
	rise, fall edge
}

// edge is a timestamp, and the clock's change.
type edge struct {
	text   [edgeBytes]byte
	length uint
}

func (c *clock) moveTo(cycle uint64) {
	c.cycle = cycle
	c.rise.set(cycle*Period, '1')
	c.fall.set(cycle*Period+Period/2, '0')
}

func (e *edge) set(time uint64, level byte) {
	text := strconv.AppendUint(append(e.text[:0], '#'), time, 10)
	e.length = uint(len(append(text, '\n', level, clockCode[0], '\n')))
}

func (c *clock) tick() {
	tens := (c.rise.length - uint(len("10\n1!\n"))) % edgeBytes
	if c.cycle++; c.rise.text[tens] == '9' || c.cycle == 1 {
		c.moveTo(c.cycle)
		return
	}
	c.rise.text[tens]++
	c.fall.text[tens]++
}

func (w *Writer) putEdge(e *edge) {
	*(*[edgeBytes]byte)(w.buffer[w.used : w.used+edgeBytes]) = e.text
	w.used += e.length
}
