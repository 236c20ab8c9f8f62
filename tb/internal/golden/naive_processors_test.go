package golden

import (
	"fmt"
	"slices"
	"testing"
)

func TestEveryQLRUMatchesTheNaiveRules(t *testing.T) {
	for _, h := range []string{"00", "10", "11", "20", "21"} {
		for i := range 4 * 3 * 4 * 2 {
			spec := fmt.Sprintf("qlru:h=%s,m=%d,r=%d,u=%d,umo=%d", h, i%4, i/4%3, i/12%4, i/48)
			for _, ways := range []int{1, 3, scanLimit + 3} {
				requireNaive(t, config(spec, 1, ways), mixedTrace(uint64(i), ways, 200+20*ways))
			}
		}
	}
}

// qlruAge ages a set, in which the way touched may be none (-1). The ages are in r.
func (n *naive) qlruAge(s *naiveSet, touched int) {
	u := n.Params.Int("u")
	var largest, largestOfOthers uint64
	for way, w := range s.ways {
		if largest = max(largest, w.r); way != touched {
			largestOfOthers = max(largestOfOthers, w.r)
		}
	}
	for way := range s.ways {
		switch w := &s.ways[way]; {
		case u == 0:
			w.r += 3 - largest
		case u == 1 && way != touched:
			w.r += 3 - largestOfOthers
		case u == 2 && largest < 3, u == 3 && largest < 3 && way != touched:
			w.r++
		}
	}
}

func (n *naive) qlruTouch(s *naiveSet, way int, hit bool) {
	switch w, h := &s.ways[way], n.Params.Int("h"); {
	case !hit:
		w.r = uint64(n.Params.Int("m"))
	case w.r == 3:
		w.r = uint64(h / 10)
	case w.r == 2:
		w.r = uint64(h % 10)
	default:
		w.r = 0
	}
	if n.Params.Int("umo") == 0 {
		n.qlruAge(s, way)
	}
}

func (n *naive) qlruVictim(s *naiveSet) int {
	if n.Params.Int("r") < 2 {
		return max(0, slices.IndexFunc(s.ways, func(w naiveWay) bool { return w.r == 3 }))
	}
	for way, w := range slices.Backward(s.ways) {
		if w.r == 3 {
			return way
		}
	}
	return n.Ways - 1
}

// lruPLRU4Victim needs no trees, only the order of the ways: a node points away from its side with the newest.
func (s *naiveSet) lruPLRU4Victim() int {
	first := 0
	for _, level := range [][2]int{{len(s.ways), 4}, {4, 2}, {2, 1}} {
		span, size := level[0], level[1]
		var parts []int // each by its first way, oldest first
		for _, way := range s.order {
			if way >= first && way < first+span {
				parts = append(without(parts, way/size*size), way/size*size)
			}
		}
		first = parts[0]
	}
	return first
}
