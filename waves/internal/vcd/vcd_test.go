package vcd_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/waves/internal/vcd"
)

func signal(name string, width int, source vcd.Source) vcd.Signal {
	return vcd.Signal{Scope: []string{"top"}, Name: name, Width: width, Source: source}
}

// cycle takes probes and their values in turn.
func cycle(pairs ...uint64) (changes []sim.Change) {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		changes = append(changes, sim.Change{Probe: int(pairs[0]), Value: pairs[1]})
	}
	return changes
}

func body(t *testing.T, signals []vcd.Signal, write func(*vcd.Writer)) string {
	var text strings.Builder
	w := vcd.New(&text, "", signals, math.MaxInt64)
	write(w)
	require.NoError(t, w.Close(""))
	require.EqualValues(t, text.Len(), w.Size())
	_, changes, _ := strings.Cut(text.String(), "$enddefinitions $end\n")
	return changes
}

func TestChangesAndTimesAreSpelledAsPrintfWould(t *testing.T) {
	var want strings.Builder
	signals := []vcd.Signal{
		signal("clk", 1, vcd.Clock), signal("bit", 1, vcd.Whole(0)), signal("word", 64, vcd.Whole(1)),
	}
	got := body(t, signals, func(w *vcd.Writer) {
		w.Write(0, [][]sim.Change{cycle(0, 1, 1, 7)})
		want.WriteString("#0\n$dumpvars\n1!\n1\"\nb111 #\n$end\n#5\n0!\n")
		random, number := rand.New(rand.NewPCG(1, 1)), uint64(0)
		for range 9000 {
			number += 1 + random.Uint64N(200)/199*random.Uint64N(1<<random.IntN(50))
			bit, word := random.Uint64N(2), random.Uint64()>>random.IntN(65)
			w.Write(number, [][]sim.Change{cycle(0, bit, 1, word)})
			fmt.Fprintf(&want, "#%d\n1!\n%d\"\nb%b #\n#%d\n0!\n", 10*number, bit, word, 10*number+5)
		}
		fmt.Fprintf(&want, "#%d\n", 10*number+10)
	})
	require.Equal(t, want.String(), got)
}

func TestATagIsUnknownUntilItsBitIsFirstSet(t *testing.T) {
	valid0, valid1 := vcd.Source{Probe: 2, Bit: 0}, vcd.Source{Probe: 2, Bit: 1}
	signals := []vcd.Signal{
		signal("tag0", 4, vcd.Whole(0)), signal("tag1", 1, vcd.Whole(1)),
		signal("valid0", 1, valid0), signal("valid1", 1, valid1),
	}
	signals[0].KnownFrom, signals[1].KnownFrom = &valid0, &valid1
	got := body(t, signals, func(w *vcd.Writer) {
		w.Write(4, [][]sim.Change{cycle(0, 5, 1, 0, 2, 1), cycle(1, 1), cycle(2, 2), cycle(0, 6, 1, 0, 2, 3)})
	})
	require.Equal(t, strings.Fields(`
		#40 $dumpvars 1! 1$ b101 " 0% x# $end #45 0!
		#50 1! #55 0!
		#60 1! 0$ 1% 1# #65 0!
		#70 1! b110 " 0# 1$ #75 0! #80`), strings.Fields(got))
}

func TestEverySourceHasACodeOfItsOwn(t *testing.T) {
	var signals []vcd.Signal
	var all []sim.Change
	for probe := range 9000 { // past two characters
		signals = append(signals, signal(fmt.Sprint("s", probe), 1, vcd.Whole(probe)))
		all = append(all, sim.Change{Probe: probe, Value: 1})
	}
	seen := map[string]bool{}
	for _, line := range strings.Fields(body(t, signals, func(w *vcd.Writer) { w.Write(0, [][]sim.Change{all}) })) {
		if line[0] == '1' {
			seen[line] = true
		}
	}
	require.Len(t, seen, 1+9000)
}
