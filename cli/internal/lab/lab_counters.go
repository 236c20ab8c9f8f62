package lab

import (
	"context"
	"fmt"
	"math/bits"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

// A lab's specs spell out what they rely on, so that a new default changes no answer.
const (
	pyramid       = "2dpr:levels=4/3/2/1,r=count,test=after,l3=3/6,l4=2/4/6,"
	pyramidByR    = pyramid + "fbits=32,rbits=%d"
	pyramidByF    = pyramid + "rbits=32,fbits=%d"
	awrpSpec      = "awrp:fbits=%d,rbits=%d"
	counterWays   = 10
	widestSwept   = 8
	hitsToSpare   = 10
	counterLength = 2000
)

// largestCounts returns the largest F and R that unbounded counters reach: the
// touches of one block while it stays, and the accesses that pass it by.
func largestCounts(o outcomes) (f, r int) {
	touches, touchedAt := map[int32]int{}, map[int32]int{}
	for i, outcome := range o {
		if !outcome.Hit {
			touches[outcome.Way] = 0
		}
		touches[outcome.Way]++
		touchedAt[outcome.Way] = i
		f = max(f, touches[outcome.Way])
		for _, at := range touchedAt {
			r = max(r, i-at)
		}
	}
	return f, r
}

// countersTraces returns a trace on which wrapping costs hits, and another that needs a wider R.
func countersTraces(r *random) (t, other trace) {
	c, burst := oneSet(counterWays), 12<<r.below(4)
	exact := 0
	for exact < 3 || c.play(threeBitF("wrap"), t).hits() >= c.play(threeBitF("saturate"), t).hits() ||
		awrpHits(t, widestSwept, widestSwept) < awrpHits(t, 32, 32)-hitsToSpare {
		t = burstyTrace(r, counterLength, r.between(18, 30), burst)
		exact = c.exactBits(pyramidByR, t)
	}
	for longer := burst << r.between(2, 3); other == nil || c.exactBits(pyramidByR, other) <= exact; {
		other = burstyTrace(r, counterLength, r.between(18, 30), longer)
	}
	return t, other
}

func threeBitF(overflow string) string { return "awrp:fbits=3,rbits=32,overflow=" + overflow }

func countersLab(r *random) exercise {
	c := oneSet(counterWays)
	t, other := countersTraces(r)
	reference, exactR := c.play(fmt.Sprintf(pyramidByR, 32), t), c.exactBits(pyramidByR, t)
	_, pyramidR := largestCounts(reference)
	awrp := c.play(fmt.Sprintf(awrpSpec, 32, 32), t)
	awrpF, awrpR := largestCounts(awrp)
	exactAWRPF, exactAWRPR := c.exactBits("awrp:rbits=32,fbits=%d", t), c.exactBits("awrp:fbits=32,rbits=%d", t)
	return exercise{
		given: []file{{"trace.txt", t.asAddresses(usualLine)}, {"other.txt", other.asAddresses(usualLine)}},
		questions: []question{
			numbers([]int{pyramidR, bits.Len(uint(pyramidR))}),
			numbers([]int{exactR, c.exactBits(pyramidByF, t)}).orByName("r"),
			number(c.play(fmt.Sprintf(pyramidByR, exactR-1), t).firstChange(reference)),
			number(c.exactBits(pyramidByR, other)),
			numbers([]int{awrpF, awrpR}).orByName("f"),
			numbers([]int{exactAWRPF, exactAWRPR}).orByName("f"),
			numbers([]int{c.play(threeBitF("saturate"), t).hits(), c.play(threeBitF("wrap"), t).hits()}),
			cheapestAWRP(t, awrp.hits()-hitsToSpare).orByName("f").worth(3),
			written(),
			written(),
		},
	}
}

// "F = 6, R = 7", "r 7 bits and f 6 bits" and "awrp:fbits=6,rbits=7".
var namedCounters = lazyPattern(`^(?:\w+:)?` + namedCounter + `(?:[ ,;]+| and )` + namedCounter + `$`)

const namedCounter = `([fr])(?:bits)?[ =:]*(\d+)(?: bits)?`

// orByName lets two numbers be named F and R, and then come in either order.
// First is the counter that the question asks for first.
func (q question) orByName(first string) question {
	inOrder := q.judge
	q.judge = func(ctx context.Context, answer string, o Options) verdict {
		match := namedCounters().FindStringSubmatch(strings.ToLower(withoutRemarks(answer)))
		switch {
		case match == nil || match[1] == match[3]:
		case match[1] == first:
			answer = match[2] + " " + match[4]
		default:
			answer = match[4] + " " + match[2]
		}
		return inOrder(ctx, answer, o)
	}
	return q
}

func awrpHits(t trace, f, r int) int {
	return oneSet(counterWays).play(fmt.Sprintf(awrpSpec, f, r), t).hits()
}

// cheapestAWRP takes any two widths that reach the hits with the fewest bits.
func cheapestAWRP(t trace, wanted int) question {
	f, r := 1, 1
	for max(f, r) > widestSwept || awrpHits(t, f, r) < wanted {
		if f, r = f+1, r-1; r == 0 { // on to the next sum
			f, r = 1, f
		}
	}
	return ask(fmt.Sprintf("%d %d", f, r), func(answer string) verdict {
		got, ok := readNumbers(answer, 2, false)
		switch {
		case !ok || min(got[0], got[1]) < 1 || max(got[0], got[1]) > widestSwept:
			return unreadable("expected two widths from 1 to %d, fbits and then rbits, "+
				"with nothing but a space between them", widestSwept)
		case awrpHits(t, got[0], got[1]) < wanted:
			return wrong("These give %s, which is too few.", words.Count(awrpHits(t, got[0], got[1]), "hit"))
		case got[0]+got[1] > f+r:
			return wrong("These give enough hits, but so do fewer bits.")
		}
		return rightIf(true)
	})
}
