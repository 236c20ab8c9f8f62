package replay_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

// unseen are policies such as a user might write. In each, n counts a way's hits.
func unseen() []sets.Policy {
	own := func(name string, evict func(u *sets.Unit, n []rtl.Signal)) sets.Policy {
		return sets.Policy{Name: name, Summary: name, Circuit: func(u *sets.Unit) {
			n := u.Counters("n", sets.Bits(3))
			for way := range n {
				n[way].Increment(u.HitIn(way))
				n[way].SetTo(u.FillIn(way), 0)
			}
			evict(u, counters.Values(n))
		}}
	}
	return []sets.Policy{
		own("fewest", func(u *sets.Unit, n []rtl.Signal) { u.Evict(counters.ArgMin("fewest", n)) }),
		own("fixed", func(u *sets.Unit, _ []rtl.Signal) { u.Evict(u.Way().Const(0)) }),
		own("either", func(u *sets.Unit, n []rtl.Signal) {
			flags := make([]rtl.Signal, len(n))
			for way := range n {
				flags[way] = u.Dirty().Bit(way).Or(n[way].Is(0))
			}
			u.Evict(counters.First("first", rtl.Pack(flags)))
		}),
		own("talker", func(u *sets.Unit, n []rtl.Signal) {
			hand := u.PerSet("hand", u.WayBits())
			hand.Set(u.Searching(), counters.Next(hand.Q, u.Ways()))
			wait := u.PerSet("wait", sets.Bits(2))
			counters.Wrapping(wait).Increment(u.Searching())
			hits, done := rtl.Select(hand.Q, n...), wait.Q.Is(3)
			u.EvictWhen(done, hand.Q)
			u.SayStep(done.Not().And(hits.Exceeds(0)), "spared {}", hand.Q)
			u.SayStep(done.Not(), "waited")
			u.SayVictim(done, "had {} hits", hits)
			u.SayVictim(u.IsWrite(), "for a write")
			u.SayVictim(u.IsWrite().Not(), "for a {}", u.IsWrite().Named("kind", "read", "write"))
		}),
		own("patient", func(u *sets.Unit, n []rtl.Signal) {
			wait := u.PerSet("wait", sets.Bits(2))
			counters.Wrapping(wait).Increment(u.Searching())
			u.EvictWhen(wait.Q.Is(3), rtl.Mux(u.IsWrite(), counters.ArgMax("most", n), counters.ArgMin("fewest", n)))
		}),
	}
}

func TestReasonsReadWell(t *testing.T) {
	for spec, want := range map[string]string{
		"lru":        "way 2 has the largest rank (3)",
		"fifo":       "pointer points to way 0",
		"clock":      "the search passed all ways, which had r = 1; now hand points to way 0, and it has r = 0",
		"lfu":        "ways 2 and 3 have the smallest f (1); of those, way 2 has the largest rank (3)",
		"plru":       "the path node0_upper = 1, node2_upper = 0 leads to way 2",
		"lru-matrix": "way 2 is the one for which row2 = 00 and row3[2] = 1",
		"2dpr":       "only way 0 has level = L4",
		"arc": "ways 2 and 3 have list = T1, which goes first since adapted_p (0) < size_t1 (2); " +
			"of those, way 2 has the largest rank (3)",
		"opt":    "it is never used again (the others: A at access 9, C at access 8, D never)",
		"fewest": "ways 2 and 3 have the smallest n (0); the tie goes to the lowest, way 2",
		"fixed":  "the policy always names way 0",
		"talker": "the search spared ways 0 and 1; waited (3 times in all); now way 3 had 0 hits, for a read",
		"patient": "in cycle 4 of the search, since is_write = 0, ways 2 and 3 have the smallest n (0); " +
			"the tie goes to the lowest, way 2, and wait = 3",
	} {
		trace, err := traces.Refs("A B C D A B E C A")
		require.NoError(t, err)
		c, options := cache(t, spec, 1, 4, unseen()...), replay.Options{Engine: "interp"}
		if c.Line = 1; spec == "opt" {
			options.Engine = ""
		}
		r, err := replay.Record(t.Context(), c, trace, options)
		require.NoError(t, err)
		require.Equal(t, want, r.Steps[6].Why, spec)
	}
}

func TestPoliciesThatSpeakForThemselves(t *testing.T) {
	for _, example := range []struct{ spec, refs, want string }{
		{"wsclock:tau=0", "A B C D E F", "way 1 is clean and old: its R is 0 and its age is above 0"},
		{"wsclock", "A B C D E B F", "the search cleared R and the age of ways 0 and 1; found ways 2 and 3 young; " +
			"now way 1 is the first clean block of a turn that found none old"},
		{"lru-k", "A B C D A B E",
			"way 2 has had fewer than 2 touches, and of such blocks its first is the oldest (age 3)"},
		{"lru-k", "A B C D D C B A E",
			"way 0 has the oldest k-th last touch (age 7), and no block has had fewer than k"},
		{"2q", "A B C D E", "way 0 is the oldest in A1in, whose size (4) is above its share (1)"},
		{"2q", "A B C D E A B C F", "way 1 is the oldest in Am, as A1in's size (1) is within its share (1)"},
		{"s3-fifo", "A A A B B C D E", "the search moved way 0 from S to M for an F of at least 2; " +
			"now way 1 is the oldest in S, and its F (1) is below promote (2)"},
		{"s3-fifo:promote=1,small=50", "A B C D A B C E A F", "the search sent way 0 round M again with 1 off F; " +
			"now way 1 is the oldest in M and its F is 0, while S is below its share (2)"},
		{"lirs", "A B C D E",
			"way 3 is the oldest in Q, the queue of HIR blocks, and is still in S, so it stays there as a ghost"},
		{"lirs", "A B C D A B C E",
			"way 3 is the oldest in Q, the queue of HIR blocks, and is no longer in S, so it leaves no ghost"},
		{"clock-pro", "A B C D C E", "the search cooled way 0; made way 2 hot for a hit on test; " +
			"now way 3 is the oldest cold block and its R is 0"},
		{"cart", "A B C D A E", "the search cleared R and sent way 0 round T1 again; marked way 0 long-term; " +
			"now way 1 is the oldest in T1, whose size (4) has reached p (0)"},
	} {
		steps := recordRefs(t, example.spec, example.refs).Steps
		require.Equal(t, example.want, steps[len(steps)-1].Why, "%s on %s", example.spec, example.refs)
	}
}

func recordRefs(t *testing.T, spec, refs string) *replay.Recording {
	trace, err := traces.Refs(refs)
	require.NoError(t, err)
	c := cache(t, spec, 1, 4)
	c.Line = 1
	r, err := replay.Record(t.Context(), c, trace, replay.Options{Engine: "interp"})
	require.NoError(t, err)
	return r
}

func TestFreeGhostSlotsShowNothing(t *testing.T) {
	r := recordRefs(t, "2q:out=75", "A B C D E F A")
	var ghosts []string
	for i, register := range r.Registers {
		if register.Slot == "ghost" {
			ghosts = append(ghosts, r.TextIn(r.Steps[6].After, i))
		}
	}
	require.Equal(t, []string{"B", "C", "-"}, ghosts)
}

func TestALongRowOfZerosIsShortenedInAReason(t *testing.T) {
	// Ways 0 to 10 are used again, so way 11 goes, whose row has 11 bits.
	trace, err := traces.Refs("0 1 2 3 4 5 6 7 8 9 10 11 0 1 2 3 4 5 6 7 8 9 10 12")
	require.NoError(t, err)
	c := cache(t, "lru-matrix", 1, 12)
	c.Line = 1
	r, err := replay.Record(t.Context(), c, trace, replay.Options{Engine: "interp"})
	require.NoError(t, err)
	require.Equal(t, "way 11 is the one for which row11 = 0", r.Steps[23].Why)
}

func TestReasonsAreTrue(t *testing.T) {
	wayCounts := []int{2, 5, 8}
	if testenv.Long() {
		wayCounts = []int{1, 2, 3, 4, 11, 64}
	}
	for _, p := range append(policy.All(), unseen()...) {
		for _, ways := range wayCounts {
			c := cache(t, p.Name, 1, ways, unseen()...)
			if c.Processes = min(2, ways); c.Check() != nil {
				c.Sets = 4 // for a duel
			}
			if c.Check() != nil || c.CheckCircuit() != nil {
				continue
			}
			r, evictions := record(t, c, c.Sets*(30+3*ways), replay.Options{Engine: "interp"}), 0
			for _, s := range r.Steps {
				if s.Evicted != "" {
					evictions++
					checkReason(t, r, s, fmt.Sprint(p.Name, ": ", s.Why))
				}
			}
			require.Positive(t, evictions, p.Name)
		}
	}
}

const waysPattern = `(all ways|ways? \d+(?:(?:, | and | to )\d+)*)`

var (
	claimOfWays = regexp.MustCompile(`(of those, )?(only )?` + waysPattern +
		` ha(?:s|ve) (?:the (largest|smallest) (\w+) \((\w+)\)|(\w+) = (\w+))`)
	claimOfOne  = regexp.MustCompile(`(\w+)(?: = | points to way | \(| is )(\w+)`)
	claimOldest = regexp.MustCompile(`is the oldest in (\w+)`)
	claimPassed = regexp.MustCompile(`passed ` + waysPattern + `, which had (\w+) = (\w+)`)
)

func parseWays(text string, all int) (ways []int) {
	if text == "all ways" {
		text = fmt.Sprint("0 to ", all-1)
	}
	for _, run := range regexp.MustCompile(`(\d+)(?: to (\d+))?`).FindAllStringSubmatch(text, -1) {
		first, _ := strconv.Atoi(run[1])
		last, _ := strconv.Atoi(run[2])
		for way := first; way <= max(first, last); way++ {
			ways = append(ways, way)
		}
	}
	return ways
}

// values spells a state's registers and dirty bits, and gives their numbers too.
func values(r *replay.Recording, s *replay.State) (texts map[string]string, numbers map[string]uint64) {
	texts, numbers = map[string]string{}, map[string]uint64{}
	for way, line := range s.Lines {
		texts[fmt.Sprintf("way%d_dirty", way)] = map[bool]string{false: "0", true: "1"}[line.Dirty]
	}
	for i, register := range r.Registers {
		texts[register.Name], numbers[register.Name] = r.TextIn(s, i), s.Values[i]
	}
	return texts, numbers
}

// checkReason reads a reason as a student would, and checks it against the registers.
func checkReason(t *testing.T, r *replay.Recording, s replay.Step, reason string) {
	search := slices.DeleteFunc(slices.Clone(s.Cycles), func(c replay.Cycle) bool { return c.Candidate < 0 })
	texts, numbers := values(r, search[len(search)-1].State)
	all := len(s.After.Lines)
	of := func(way int, field string) string { return fmt.Sprintf("way%d_%s", way, field) }
	require.Regexp(t, fmt.Sprintf(`way %d\b|only one way`, s.Way), s.Why, reason)
	require.NotContains(t, s.Why, "req_tag", reason)

	rivals := parseWays("all ways", all)
	for _, m := range claimOfWays.FindAllStringSubmatch(s.Why, -1) {
		ways, rule, field, value := parseWays(m[3], all), m[4], m[5]+m[7], m[6]+m[8]
		require.Contains(t, ways, s.Way, reason)
		for _, way := range rivals {
			require.Equal(t, slices.Contains(ways, way), texts[of(way, field)] == value, "way %d in %s", way, reason)
			mine, theirs := numbers[of(s.Way, field)], numbers[of(way, field)]
			require.False(t, rule == "largest" && theirs > mine || rule == "smallest" && theirs < mine, reason)
		}
		rivals = ways
	}
	for _, m := range claimOfOne.FindAllStringSubmatch(s.Why, -1) {
		if text, ok := texts[m[1]]; ok {
			require.Contains(t, []string{text, fmt.Sprint(numbers[m[1]])}, m[2], reason)
		}
	}
	if m := claimOldest.FindStringSubmatch(s.Why); m != nil && m[1] != "Q" { // Q has ranks of its own
		isMember := func(way int) bool { return texts[of(way, "queue")]+texts[of(way, "list")] == m[1] }
		require.True(t, isMember(s.Way), reason)
		for way := range all {
			require.False(t, isMember(way) && numbers[of(way, "rank")] > numbers[of(s.Way, "rank")], reason)
		}
	}
	if m := claimPassed.FindStringSubmatch(s.Why); m != nil {
		var passed []int
		for _, c := range search[:len(search)-1] {
			then, _ := values(r, c.State)
			require.Equal(t, m[3], then[of(c.Candidate, m[2])], reason)
			passed = append(passed, c.Candidate)
		}
		require.Equal(t, slices.Compact(slices.Sorted(slices.Values(passed))), parseWays(m[1], all), reason)
	}
	if all <= 11 {
		require.Less(t, len(strings.Fields(s.Why)), 55, reason)
	}
}
