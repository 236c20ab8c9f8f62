package counters

import (
	"fmt"

	"github.com/wayout/wayout/rtl"
)

// ArgMax returns the index of the largest key, under the given name.
// Ties go to the lowest index. To compare several fields, concatenate them.
func ArgMax(name string, keys []rtl.Signal) rtl.Signal {
	return best(name, "largest", keys, rtl.Signal.Gt)
}

// ArgMin is ArgMax for the smallest key.
func ArgMin(name string, keys []rtl.Signal) rtl.Signal {
	return ArgMinFunc(name, keys, rtl.Signal.Lt)
}

// ArgMinFunc is ArgMin with an order of your own: less is 1 if key a goes before key b.
func ArgMinFunc(name string, keys []rtl.Signal, less func(a, b rtl.Signal) rtl.Signal) rtl.Signal {
	return best(name, "smallest", keys, less)
}

// best plays a knock-out tournament, so that its depth grows with log n.
func best(name, rule string, keys []rtl.Signal, beats func(a, b rtl.Signal) rtl.Signal) rtl.Signal {
	if len(keys) == 0 {
		panic(name + " has no keys to choose among")
	}
	var play func(first, count int) (key, index rtl.Signal)
	play = func(first, count int) (key, index rtl.Signal) {
		if count == 1 {
			return keys[first], keys[first].Module().Const(indexWidth(len(keys)), uint64(first))
		}
		half := 1 << (rtl.IndexBits(count) - 1)
		lowKey, lowIndex := play(first, half)
		highKey, highIndex := play(first+half, count-half)

		match := fmt.Sprintf("%s_%d_to_%d", name, first, first+count-1)
		highWins := beats(highKey, lowKey).Named(match + "_high")
		key = rtl.Mux(highWins, highKey, lowKey).Named(match + "_key")
		index = rtl.Mux(highWins, highIndex, lowIndex)
		if count == len(keys) {
			return key, index.Named(name)
		}
		return key, index.Named(match)
	}
	_, winner := play(0, len(keys))
	winner.Explain(rule, keys)
	return winner
}
