package waves_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/waves"
)

func TestChangesAndTimesAreSpelledAsPrintfWould(t *testing.T) {
	var got, want strings.Builder
	vcd := waves.NewVCD(&got, "", []waves.Variable{
		{Scope: []string{"top"}, Name: "clk", Width: 1, Source: waves.Clock},
		{Scope: []string{"top"}, Name: "bit", Width: 1, Source: 0},
		{Scope: []string{"top"}, Name: "word", Width: 64, Source: 2, UnknownAtFirst: true},
	})
	addCycle := func(number uint64, values []uint64) {
		vcd.Rise(number)
		vcd.Change(0, values[:1], []int32{0})
		vcd.Change(1, values[1:], []int32{0, 1})
		vcd.Fall()
	}
	addCycle(0, []uint64{1, 7, 7})
	want.WriteString("#0\n$dumpvars\n1!\n1\"\nbx $\n$end\n#5\n0!\n")
	vcd.Reveal(2)

	random, cycle := rand.New(rand.NewPCG(1, 1)), uint64(0)
	for range 3000 {
		cycle += 1 + random.Uint64N(200)/199*random.Uint64N(1<<40)
		row := []uint64{random.Uint64N(2), 7, random.Uint64() >> random.IntN(65)}
		addCycle(cycle, row)
		fmt.Fprintf(&want, "#%d\n1!\n%d\"\nb%b $\n#%d\n0!\n", 10*cycle, row[0], row[2], 10*cycle+5)
	}
	require.NoError(t, vcd.Close(""))
	_, changes, _ := strings.Cut(got.String(), "$enddefinitions $end\n")
	require.Equal(t, fmt.Sprintf("%s#%d\n", &want, 10*cycle+10), changes)
}
