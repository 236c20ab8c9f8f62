package lab

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

const counterSpec = "lru-counter:rbits=%d"

func lruCache() cache { return cache{Sets: 4, Ways: 8, Line: usualLine} }

// partingTrace is short enough to work by hand, and LRU and PLRU part on it.
func partingTrace(r *random) trace {
	for {
		t := r.blocks(20, 7)
		lru, plru := oneSet(4).play("lru", t), oneSet(4).play("plru", t)
		if lru.firstChange(plru) > 0 && lru.hits() >= 6 && len(plru.evictions()) >= 5 {
			return t
		}
	}
}

// burstyTrace goes from wide stretches, which evict, to bursts on a few blocks,
// during which the others grow old.
func burstyTrace(r *random, length, blockCount, longestBurst int) (t trace) {
	for len(t) < length {
		for range r.between(20, 60) {
			t = append(t, access{block: r.skewed(blockCount)})
		}
		first := r.below(blockCount)
		for range r.between(1, longestBurst) {
			t = append(t, access{block: (first + r.below(3)) % blockCount})
		}
	}
	return t[:length]
}

func lruLab(r *random) exercise {
	c, short, wide := lruCache(), partingTrace(r), r.between(9, 32)
	var long trace
	var exact int
	// The counters must need more bits than a rank has, and PLRU must cost misses.
	for burst := 30 << r.below(5); exact <= 3 || c.play("plru", long).misses() <= c.play("lru", long).misses(); {
		long = burstyTrace(r, 3000, r.between(48, 80), burst)
		exact = c.exactBits(counterSpec, long)
	}
	lru := c.play("lru", long)
	finalState := func(spec, field string) []int {
		recording := oneSet(4).record(spec, short.asLetters(), 0)
		return registers(recording, recording.Steps[len(short)-1].After, field)
	}
	bits := func(spec string) int { return int(must(stateBits(oneSet(wide).with(spec))).PolicyPerSet) }
	return exercise{
		given:  []file{{"short.txt", short.asLetters()}, {"trace.txt", long.asAddresses(usualLine)}},
		values: []string{fmt.Sprint("W = ", wide)},
		questions: []question{
			numbers(finalState("lru", "rank")),
			matrix(finalState("lru-matrix", "row")),
			numbers(finalState("lru-counter:rbits=8", "r")),
			numbers(each([]string{"lru", "lru-matrix", "lru-counter:rbits=8"}, bits)),
			number(exact),
			number(c.play(fmt.Sprintf(counterSpec, exact-1), long).firstChange(lru)),
			number(oneSet(4).play("lru", short).firstChange(oneSet(4).play("plru", short))),
			number(c.play("plru", long).misses() - lru.misses()),
			number(64 * (bits("lru") - bits("plru"))),
			plruWins(),
			written(),
			written(),
		},
	}
}

// matrix takes three rows of 1, 2 and 3 bits, however they are spaced.
func matrix(rows []int) question {
	want := fmt.Sprintf("%01b %02b %03b", rows[0], rows[1], rows[2])
	return ask(want, func(answer string) verdict {
		got := strings.Join(items(answer), "")
		if len(got) != 6 || strings.Trim(got, "01") != "" {
			return unreadable("expected rows of one, two and three bits, %s", onlySpaces)
		}
		return rightIf(got == strings.ReplaceAll(want, " ", ""))
	})
}

// plruWins has many right answers, so it runs the student's.
func plruWins() question {
	const most = 12
	return ask("A B C D E F B", func(answer string) verdict {
		t, ok := readLetters(answer)
		if !ok || len(t) > most {
			return unreadable("expected at most %d letters, %s", most, onlySpaces)
		}
		if lru, plru := oneSet(4).play("lru", t).misses(), oneSet(4).play("plru", t).misses(); plru >= lru {
			return wrong("On this, lru has %s and plru %d.", words.Count(lru, "miss"), plru)
		}
		return rightIf(true)
	})
}
