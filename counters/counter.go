// Package counters has the parts that replacement policies are made of:
// counters, recency ranks and queues, a queue of ghosts, set dueling, arg-max
// and a random-number generator.
//
// Each part is logic around registers that the caller declares. The parts
// record in the netlist when a count overflows and what a choice compared, so
// that tools can explain a policy that they have never seen.
package counters

import "github.com/wayout/wayout/rtl"

// Counter is a register that counts. Make one with [Saturating] or [Wrapping].
type Counter struct {
	*rtl.Register
	wraps bool
}

// Saturating makes a counter that stops at 0 and at its largest value.
func Saturating(r *rtl.Register) Counter { return Counter{r, false} }

// Wrapping makes a counter that goes round, as a plain adder does.
func Wrapping(r *rtl.Register) Counter { return Counter{r, true} }

// Incremented returns the value that Increment would store.
func (c Counter) Incremented() rtl.Signal {
	return c.step(c.Q.IsMax(), c.Q.Add(c.Q.Const(1)))
}

// Increment adds 1 at the next clock edge if when is 1.
func (c Counter) Increment(when rtl.Signal) {
	c.Set(when, c.Incremented())
	c.NoteOverflow(when.And(c.Q.IsMax()))
}

// Decrement takes 1 off at the next clock edge if when is 1.
func (c Counter) Decrement(when rtl.Signal) {
	c.Set(when, c.step(c.Q.Is(0), c.Q.Sub(c.Q.Const(1))))
}

func (c Counter) step(atEnd, stepped rtl.Signal) rtl.Signal {
	if c.wraps {
		return stepped
	}
	return rtl.Mux(atEnd, c.Q, stepped)
}

// Values returns the Q of each counter.
func Values(counters []Counter) []rtl.Signal {
	values := make([]rtl.Signal, len(counters))
	for i, c := range counters {
		values[i] = c.Q
	}
	return values
}

// Next counts 0, 1, …, count − 1, 0, …: it returns (value + 1) mod count.
func Next(value rtl.Signal, count int) rtl.Signal {
	next := value.Add(value.Const(1))
	if count == 1<<value.Width() {
		return next
	}
	return rtl.Mux(value.Is(count-1), value.Const(0), next)
}

// ShiftIn is a shift counter's next value: it moves right, and bit enters at the top.
func ShiftIn(value, bit rtl.Signal) rtl.Signal {
	if value.Width() == 1 {
		return bit
	}
	return rtl.Concat(bit, value.Slice(value.Width()-1, 1))
}
