package prove_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/prove"
)

// fault says when a user's copy of lru evicts the wrong way.
type fault func(u *sets.Unit) rtl.Signal

func oldest(u *sets.Unit) rtl.Signal {
	rank := u.Ranks("rank")
	rank.Touch(u.Touch(), u.Way())
	return rank.Oldest("oldest")
}

func (f fault) victim(u *sets.Unit) rtl.Signal {
	way := oldest(u)
	return rtl.Mux(f(u), counters.Next(way, u.Ways()), way)
}

func (f fault) plant(u *sets.Unit) { u.Evict(f.victim(u)) }

func againstLRU(t *testing.T, config sets.Config, circuit func(u *sets.Unit)) pair {
	config.Ways = max(3, config.Ways)
	return newPair(t, "mine", "lru", config, sets.Policy{Name: "mine", Circuit: circuit})
}

func onWrite(u *sets.Unit) rtl.Signal      { return u.IsWrite() }
func whenAllDirty(u *sets.Unit) rtl.Signal { return u.Dirty().IsMax() }
func inSet5(u *sets.Unit) rtl.Signal       { return u.SetIndex().Extend(32).Is(5) }
func inProcess2(u *sets.Unit) rtl.Signal   { return u.Process().Extend(8).Is(2) }
func inProcess3(u *sets.Unit) rtl.Signal   { return u.Process().Extend(8).Is(3) }
func onOneTag(u *sets.Unit) rtl.Signal     { return u.Tag().Is(0x5eed1234) }

func onOneHash(u *sets.Unit) rtl.Signal { return u.Tag().Add(u.Tag().Const(0x1234567)).Is(0x7654321) }

func afterHits(count int) fault {
	return func(u *sets.Unit) rtl.Signal {
		hits := counters.Saturating(u.PerSet("hits", sets.Bits(rtl.IndexBits(count+1))))
		hits.Increment(u.Hit())
		return hits.Q.Exceeds(count - 1)
	}
}

func afterWriteHit(u *sets.Unit) rtl.Signal {
	seen := u.PerSet("seen", sets.Bits(1))
	seen.SetTo(u.Hit().And(u.IsWrite()), 1)
	return seen.Q
}

// afterAnotherSet needs a second set: in one, the two registers always agree.
func afterAnotherSet(u *sets.Unit) rtl.Signal {
	own, shared := u.PerSet("own", sets.Bits(1)), u.Shared("shared", sets.Bits(1))
	own.Set(u.Touch(), own.Q.Not())
	shared.Set(u.Touch(), shared.Q.Not())
	return own.Q.Xor(shared.Q)
}

// onReturn is when the block that was evicted last but one comes back.
func onReturn(u *sets.Unit) rtl.Signal {
	ghosts, evicts := u.PerSlot("ghost", 2, "tag", u.TagBits()), u.Fill().And(u.Valid().IsMax())
	count := counters.Saturating(u.PerSet("evictions", sets.Bits(2)))
	count.Increment(evicts)
	ghosts[0].Set(evicts, u.EvictedTag())
	ghosts[1].Set(evicts, ghosts[0].Q)
	return count.Q.Exceeds(1).And(ghosts[1].Q.Eq(u.Tag()))
}

func onReturnOfProcess2(u *sets.Unit) rtl.Signal { return onReturn(u).And(inProcess2(u)) }

// onStaleTag reads EvictedTag on a hit. That shows the way that was filled
// last in the whole cache, which in a single set holds the newest block.
func onStaleTag(u *sets.Unit) rtl.Signal {
	newest, seen := u.PerSet("newest", u.TagBits()), u.PerSet("seen", sets.Bits(1))
	newest.Set(u.Fill(), u.Tag())
	seen.SetTo(u.Hit().And(u.EvictedTag().Eq(newest.Q).Not()), 1)
	return seen.Q
}

func onOddTagOfProcess3(u *sets.Unit) rtl.Signal { return u.Tag().Bit(0).And(inProcess3(u)) }

// slowly takes so many cycles to name its victim.
func slowly(cycles int, victim func(u *sets.Unit) rtl.Signal) func(u *sets.Unit) {
	return func(u *sets.Unit) {
		waited := counters.Saturating(u.PerSet("waited", sets.Bits(6)))
		waited.Increment(u.Searching())
		waited.SetTo(u.Fill(), 0)
		u.EvictWhen(waited.Q.Is(cycles), victim(u))
	}
}

func TestPlantedFaultsAreFound(t *testing.T) {
	for _, c := range []struct {
		name     string
		circuit  func(u *sets.Unit)
		config   sets.Config
		shortest int
	}{
		{"on a write", fault(onWrite).plant, sets.Config{}, 4},
		{"when all are dirty", fault(whenAllDirty).plant, sets.Config{}, 4},
		{"when write hits have made all dirty", fault(whenAllDirty).plant, sets.Config{NoWriteAllocate: true}, 7},
		{"after a write hit", fault(afterWriteHit).plant, sets.Config{WriteThrough: true, NoWriteAllocate: true}, 5},
		{"after a long time", afterHits(3000).plant, sets.Config{}, 3004},
		{"in one set", fault(inSet5).plant, sets.Config{Sets: 8, Line: 64}, 4},
		{"after another set", fault(afterAnotherSet).plant, sets.Config{Sets: 2}, 5},
		{"on a ghost", fault(onReturn).plant, sets.Config{}, 6},
		{"on a stale tag", fault(onStaleTag).plant, sets.Config{Sets: 2}, 6},
		{"in one process", fault(inProcess2).plant, sets.Config{Processes: 3}, 4},
		{"on one process's ghost", fault(onReturnOfProcess2).plant, sets.Config{Processes: 3, AddrBits: 20}, 6},
		{"on one tag", fault(onOneTag).plant, sets.Config{}, 4},
		{"on one hash", fault(onOneHash).plant, sets.Config{}, 4},
		{"on some tags of one process", fault(onOddTagOfProcess3).plant, sets.Config{Processes: 4}, 4},
		{"after a slow search", slowly(20, afterHits(2).victim), sets.Config{}, 6},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := againstLRU(t, c.config, c.circuit).compare(t, patience)
			require.Equal(t, prove.Differs, r.Verdict)
			require.Len(t, r.Trace, c.shortest)
			require.True(t, r.Shortest)
		})
	}
}

func TestFaultsThatCannotShowAreTheSame(t *testing.T) {
	for _, c := range []struct {
		name    string
		circuit func(u *sets.Unit)
		config  sets.Config
		anySets bool
	}{
		{"writes fill nothing", fault(onWrite).plant, sets.Config{NoWriteAllocate: true}, true},
		{"nothing is dirty", fault(whenAllDirty).plant, sets.Config{WriteThrough: true}, true},
		{"no such set", fault(inSet5).plant, sets.Config{Sets: 4}, false},
		{"no other set", fault(afterAnotherSet).plant, sets.Config{}, false},
		{"no other set to fill", fault(onStaleTag).plant, sets.Config{}, false},
		{"no such process", fault(inProcess3).plant, sets.Config{Processes: 3}, true},
		{"no tag of such a process", fault(onOddTagOfProcess3).plant, sets.Config{Processes: 3, AddrBits: 4}, false},
		{"only slow", slowly(20, oldest), sets.Config{}, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := againstLRU(t, c.config, c.circuit).compare(t, patience)
			require.Equal(t, []any{prove.Same, c.anySets}, []any{r.Verdict, r.AnySets})
		})
	}
}

func TestAFaultOutOfReachIsNotTheSame(t *testing.T) {
	p := againstLRU(t, sets.Config{}, afterHits(1<<30).plant)
	require.Equal(t, prove.Unknown, p.compare(t, 400*time.Millisecond).Verdict)
}

func TestBrokenPoliciesAreRefused(t *testing.T) {
	waitsForAWrite := func(u *sets.Unit) { u.EvictWhen(u.IsWrite(), oldest(u)) }
	for message, circuit := range map[string]func(u *sets.Unit){
		"mine can name way 3 as its victim, expected 0 to 2": func(u *sets.Unit) { u.Evict(u.Const(2, 3)) },
		"mine names no victim within":                        waitsForAWrite,
	} {
		p := againstLRU(t, sets.Config{}, circuit)
		_, err := prove.Compare(t.Context(), p.config, p.other)
		require.ErrorContains(t, err, message)
	}
}

func TestAnInputThatIsNotModelledIsNotTakenForZero(t *testing.T) {
	onNewInput := fault(func(u *sets.Unit) rtl.Signal { return u.Hit().Module().Input("is_urgent", 1) })
	p := againstLRU(t, sets.Config{}, onNewInput.plant)
	for range 2 { // on either side
		_, err := prove.Compare(t.Context(), p.config, p.other)
		require.EqualError(t, err, "mine reads the input is_urgent, which proofs do not model")
		p.config.Policy, p.other = p.other, p.config.Policy
	}

	inLargeCaches := fault(func(u *sets.Unit) rtl.Signal {
		if u.Sets() < 64 {
			return u.Const(1, 0)
		}
		return onNewInput(u)
	})
	r := againstLRU(t, sets.Config{}, inLargeCaches.plant).compare(t, patience)
	require.Equal(t, prove.Same, r.Verdict)
	require.False(t, r.AnySets)
}

func TestWithNoNumberOfSetsFewAndManyAreTried(t *testing.T) {
	for _, c := range []struct {
		pair
		verdict prove.Verdict
		sets    int
	}{
		{againstLRU(t, sets.Config{}, fault(inSet5).plant), prove.Differs, 64},
		{newPair(t, "plru", "lru", sets.Config{Ways: 2}), prove.Same, 1},
		{newPair(t, "drrip", "lru", sets.Config{Ways: 2}), prove.Differs, 4},
	} {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		c.config.Sets = 0
		r, err := prove.Compare(ctx, c.config, c.other)
		cancel()
		require.NoError(t, err)
		require.Equal(t, c.verdict, r.Verdict)
		require.Equal(t, c.sets, r.Sets)
	}
}
