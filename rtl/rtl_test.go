package rtl_test

import (
	"fmt"
	"reflect"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/rtl"
)

type mistake struct {
	line     int
	message  string
	describe func(m *rtl.Module)
}

// onItsLine expects the error to name the line that describe is written on.
func onItsLine(message string, describe func(m *rtl.Module)) mistake {
	start := reflect.ValueOf(describe).Pointer()
	_, line := runtime.FuncForPC(start).FileLine(start)
	return mistake{line, message, describe}
}

func TestMistakesNameTheirLine(t *testing.T) {
	var old rtl.Signal
	_, err := rtl.Build("top", func(m *rtl.Module) { old = m.Reset() })
	require.NoError(t, err)

	for _, c := range []mistake{
		onItsLine("Add needs equal widths, but got 3 and 4 bits",
			func(m *rtl.Module) { m.Input("a", 3).Add(m.Input("b", 4)) }),
		onItsLine("Gt needs equal widths, but got 3 and 4 bits",
			func(m *rtl.Module) { m.Input("a", 3).Gt(m.Input("b", 4)) }),
		onItsLine("the constant 8 does not fit in 3 bits", func(m *rtl.Module) { m.Input("a", 3).Is(8) }),
		onItsLine("the constant -1 is negative, and signals are unsigned",
			func(m *rtl.Module) { m.Input("a", 3).Is(-1) }),
		onItsLine("found a width of 65 bits, expected 1 to 64",
			func(m *rtl.Module) { rtl.Concat(m.Input("a", 64), m.Reset()) }),
		onItsLine("a signal of 3 bits has no bits [3:3]", func(m *rtl.Module) { m.Input("a", 3).Bit(3) }),
		onItsLine("cannot extend 3 bits to 2", func(m *rtl.Module) { m.Input("a", 3).Extend(2) }),
		onItsLine("cannot truncate 3 bits to 4", func(m *rtl.Module) { m.Input("a", 3).Truncate(4) }),
		onItsLine("the condition of Mux must be 1 bit wide, not 2",
			func(m *rtl.Module) { rtl.Mux(m.Input("a", 2), m.Reset(), m.Reset()) }),
		onItsLine("an index of 1 bit cannot select among 3 choices",
			func(m *rtl.Module) { rtl.Select(m.Reset(), m.Input("a", 3).Bits()...) }),
		onItsLine("r has 2 bits, but is set to a value of 1",
			func(m *rtl.Module) { m.Register("r", 2).Set(m.Reset(), m.Reset()) }),
		onItsLine("nothing sets the register r", func(m *rtl.Module) { m.Register("r", 2) }),
		onItsLine("nothing drives top.w", func(m *rtl.Module) { m.Wire("w", 2) }),
		onItsLine("nothing drives top.sub.a", func(m *rtl.Module) { m.Child("sub", "part").Input("a", 2) }),
		onItsLine("w is driven twice", func(m *rtl.Module) { m.Reset().Named("w").Drive(m.Reset()) }),
		onItsLine("w has 2 bits, but is driven with 1", func(m *rtl.Module) { m.Wire("w", 2).Drive(m.Reset()) }),
		onItsLine("the name rst is already taken", func(m *rtl.Module) { m.Input("rst", 1) }),
		onItsLine(`found the name "a b", expected a letter and then letters, digits or underscores`,
			func(m *rtl.Module) { m.Input("a b", 1) }),
		onItsLine(`found the name "a-b", expected a letter and then letters, digits or underscores`,
			func(m *rtl.Module) { m.Child("sub", "a-b") }),
		onItsLine(`found the rule "most", expected largest, smallest or first`,
			func(m *rtl.Module) { m.Reset().Explain("most", nil) }),
		onItsLine("a signal of another circuit is used here; keep none from one build to the next",
			func(m *rtl.Module) { m.Reset().And(old) }),
		onItsLine("a signal of top is used in sub; pass it through a port",
			func(m *rtl.Module) { m.Child("sub", "part").Register("r", 1).ResetOn(m.Reset()) }),
		onItsLine("a signal of top is used in sub; pass it through a port",
			func(m *rtl.Module) { m.Child("sub", "part").Reset().And(m.Reset()) }),
		onItsLine("sub has no such port as x; expected one of rst",
			func(m *rtl.Module) { m.Child("sub", "part").Connect("x", m.Reset()) }),
		onItsLine("a Signal is used before it is given a value", func(m *rtl.Module) { m.Reset().And(rtl.Signal{}) }),
		onItsLine("runtime error: index out of range [2] with length 2",
			func(m *rtl.Module) { m.Input("a", 2).Bits()[2].Not() }),
	} {
		_, err := rtl.Build("top", c.describe)
		require.EqualError(t, err, fmt.Sprintf("rtl_test.go:%d: %s", c.line, c.message))
	}
}

func TestLoopIsReportedAsItsPath(t *testing.T) {
	_, err := rtl.Build("top", func(m *rtl.Module) {
		a := m.Wire("a", 1)
		sub := m.Child("sub", "inverter")
		sub.Output("y", sub.Input("x", 1).Not())
		sub.Connect("x", a)
		a.Drive(sub.Port("y"))
	})
	require.ErrorContains(t, err, "combinational loop: top.a -> top.sub.x -> top.sub.y -> top.y -> top.a")
}

func TestIndexBits(t *testing.T) {
	for count, want := range []int{0, 0, 1, 2, 2, 3} {
		require.Equal(t, want, rtl.IndexBits(count), count)
	}
}

func Example() {
	circuit, err := rtl.Build("blinker", func(m *rtl.Module) {
		led := m.Register("led", 1)
		led.Set(m.Input("toggle", 1), led.Q.Not())
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(circuit)
	// Output:
	// n0:1 = input blinker.rst
	// n1:1 = read led
	// n2:1 = input blinker.toggle
	// n3:1 = not n1
	// n4:1 = const 0
	// n5:1 = select n2 n1 n3
	// n6:1 = not n0
	// n7:1 = and n6 n5
	// blinker.led <= n7
}
