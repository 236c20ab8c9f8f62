package golden

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWorkedExamples(t *testing.T) {
	for _, example := range []struct {
		spec           string
		ways           int
		trace, victims string
		why            string
	}{
		{"lru", 4, "ABACD E", "B", "the ages do not all start equal"},
		{"lru-matrix", 4, "ABACD EF", "BA", "it is lru"},
		{"lru-counter", 3, "ABC BAC D", "B", "B has the largest R"},
		{"lru-counter:rbits=1", 3, "ABC BAC D", "A", "A and B tie at 1"},
		{"lru-counter:rbits=1,overflow=wrap", 3, "ABC D", "B", "A's R has wrapped to 0"},
		{"plru", 4, "ABCD A E", "C", "the root points away from A, and so from B"},
		{"plru", 3, "ABC A D", "C", "the root splits three ways into two and one"},
		{"bit-plru", 4, "ABCD B EFG", "ACE", "F would set the last bit, so E loses its own"},
		{"bit-plru:start=full", 4, "ABC A D EF", "AB", "no bit is set until the set is full"},
		{"lru-plru4", 8, "ABCDEFGH A IJ", "EC", "the groups take turns, and the first one's tree points away from A"},
		{"qlru", 2, "AB A CD", "BA", "the hit takes A from 3 to 1, and C's fill brings it back to 3"},
		{"qlru:m=0,r=2,u=2", 3, "ABC D", "C", "no age is 3, so the highest way goes"},
		{"fifo", 3, "ABC A DEFG", "ABCD", "hits change nothing"},
		{"mru", 3, "ABC A DE", "AD", "a fill is a touch too"},
		{"random:seed=49152", 4, "ABCD E", "D", "0xc000 is three quarters"},
		{"clock", 3, "ABC D B E", "AC", "B gets a second chance"},
		{"clock", 3, "ABC A D", "A", "all bits are set, so the hand goes right round"},
		{"clock:insert=0", 3, "ABC A D", "B", "only A's bit is set"},
		{"nru:period=3", 3, "aBC B D", "C", "C is neither referenced nor dirty"},
		{"nru:period=3", 3, "aBC BC D", "A", "R counts for more than dirty"},
		{"nfu", 2, "AAA BB C", "B", "A counts 3 and B 2"},
		{"nfu:period=3", 2, "ABA A C", "B", "both count 1, and A's R is set"},
		{"aging", 2, "AAA BB C", "A", "A's touches have shifted down"},
		{"lfu", 3, "ABC BAC D", "B", "the oldest of a tie"},
		{"lfu:tie=way", 3, "ABC BAC D", "A", "the first of a tie"},
		{"lfu:fbits=2", 2, "AAAA BBB C", "A", "both have saturated"},
		{"lfu:fbits=2,overflow=wrap", 2, "A BBBB C", "B", "B's F has wrapped to 0"},
		{"lfu-da", 2, "AAA B CDE", "BCA", "C enters at 2 and D at 3, level with A"},
		{"lip", 3, "ABC DE E F", "ADB", "only a hit saves a new block"},
		{"slru", 4, "ABCD AB EFG", "CDE", "A and B are protected"},
		{"slru:protected=1", 3, "ABC AB DE", "CA", "A loses its protection, but is newer than C"},
		{"srrip", 2, "AB A CDE", "BCA", "A ages from 0 to top in three evictions"},
		{"srrip:hit=step", 2, "AB A CD", "BA", "the hit only takes A to 1"},
		{"brrip", 2, "AB CDE", "ACD", "new blocks enter at top"},
		{"awrp", 2, "AAA B C", "B", "A weighs 3/2 and B 1"},
		{"awrp", 2, "AAA B CD", "BA", "A falls to 3/3, and ties with C"},
		{"2dpr", 4, "ABCD A EFG", "BAC", "with F = 2, A only drops from L4 to L3"},
		{"2dpr", 4, "AABCD A EFG", "BCA", "with F = 3, A drops to L2"},
		{"2dpr:test=before", 4, "AABCD A EFG", "BAC", "F was 2 before the hit"},
		{"2dpr", 4, "AAAABCD A EFGH", "BCDA", "with F = 5, A drops to L1"},
		{"2dpr", 4, "AAAAAABCD A EFG", "BAC", "with F = 7, A starts again at L3"},
		{"arc", 2, "AB A CDE", "BCD", "a scan stays in T1"},
		{"arc", 2, "AB A C B", "BA", "B's ghost raises p to 1, so T2 gives way"},
		{"car", 2, "AB A CDE", "BCD", "the hand moves A to T2"},
		{"car", 2, "AB A C B", "BC", "the victim is chosen before p adapts"},
		{"bip:every=3", 2, "AB CDE", "ABD", "C is the third fill, and becomes the newest"},
		{"wsclock:tau=0", 3, "ABC D B E", "AC", "it is clock"},
		{"wsclock", 3, "aBC D", "B", "none is old, and B is the first clean block"},
		{"wsclock:tau=0", 3, "aBc D D E", "BC", "C is old, and although dirty goes before the young D"},
		{"sieve", 3, "ABC A DEF", "BCD", "the hand leaves A behind, and meets the new blocks"},
		{"lru-k", 2, "AA BB CD", "AC", "C has one touch, so it goes before the older B"},
		{"lru-k:ghosts=100", 2, "AA B C B D", "BCA", "B's ghost kept its first touch"},
		{"2q", 2, "AB A C A DE", "ABCD", "a hit does not save A, but its ghost takes it to Am"},
		{"s3-fifo", 2, "AB AA CD", "BC", "two hits move A to M"},
		{"lirs", 3, "ABC D C E", "CDA", "C comes back while in S, and takes A's place as LIR"},
		{"clock-pro", 4, "ABCD C EF", "DA", "C is hit on test and becomes hot, so A cools"},
		{"cart", 2, "AB A CD", "BC", "A is marked long-term, and moves to T2"},
		{"opt", 3, "ABC D BA C", "CA", "C is needed last, and then all tie"},
	} {
		outcomes := run(t, config(example.spec, 1, example.ways), letters(example.trace, 1))
		assert.Equal(t, example.victims, victims(outcomes, 1), "%s on %s: %s", example.spec, example.trace, example.why)
	}
}

func TestEmptyWaysFillFirstAndInOrder(t *testing.T) {
	for _, policy := range allPolicies() {
		c, _ := smallest(policy, 4)
		for i, out := range run(t, c, letters("ABCD ABCD", c.Sets)) {
			assert.Equal(t, Outcome{Way: int32(i % 4), Hit: i >= 4}, out, policy)
		}
	}
}

func waysEvicted(outcomes []Outcome) map[int32]int {
	counts := map[int32]int{}
	for _, out := range outcomes {
		if out.Evicts {
			counts[out.Way]++
		}
	}
	return counts
}

func distinctBlocks(n int) (trace []access) {
	for block := range uint64(n) {
		trace = append(trace, access{block: block})
	}
	return trace
}

func TestPLRUCanEvictEveryWay(t *testing.T) {
	for ways := 1; ways <= 16; ways++ {
		assert.Len(t, waysEvicted(run(t, config("plru", 1, ways), distinctBlocks(100))), ways)
	}
}

// The LFSR has 65,535 states, and that many evictions visit each of them once.
func TestRandomIsFairInEveryLFSRState(t *testing.T) {
	for _, ways := range []int{1, 3, 6, 64} {
		counts := waysEvicted(run(t, config("random", 1, ways), distinctBlocks(ways+65535)))
		require.Len(t, counts, ways)
		for way := range int32(ways) {
			assert.InDelta(t, 65535/ways, counts[way], 1)
		}
	}
}

func TestRandomReachesMoreWaysThanTheLFSRHasStates(t *testing.T) {
	const ways = 70_000
	p, err := newRandom(config("random", 1, ways), nil)
	require.NoError(t, err)
	chosen := make([]bool, ways)
	for range 20 * ways {
		chosen[p.evict(0, 0)] = true
	}
	assert.NotContains(t, chosen, false)
}

func TestBRRIPKeepsThe32ndFill(t *testing.T) {
	outcomes := run(t, config("brrip", 1, 2), distinctBlocks(34))
	assert.Equal(t, uint64(30), outcomes[31].Evicted)
	assert.Equal(t, uint64(1), outcomes[32].Evicted, "block 31 entered below top")
}

func TestLeaderMissesMoveTheSelectorBothWays(t *testing.T) {
	cache, err := New(config("drrip:psel=2", 4, 2))
	require.NoError(t, err)
	var psel []uint64
	for i, set := range []uint64{2, 0, 0, 0, 3, 1, 1, 1, 1} {
		cache.Access(4*uint64(i)+set, false)
		psel = append(psel, cache.policy.(*drrip).psel)
	}
	assert.Equal(t, []uint64{1, 2, 3, 3, 3, 2, 1, 0, 0}, psel)
}

func TestARCLeavesNoGhostWhenT1IsFull(t *testing.T) {
	outcomes := run(t, config("arc", 1, 2), letters("ABCABA", 1))
	assert.True(t, outcomes[5].Hit)
}

func TestWidestCounters(t *testing.T) {
	saturating := newCounter(params{"bits": "32", "overflow": "saturate"}, "bits")
	wrapping := newCounter(params{"bits": "32", "overflow": "wrap"}, "bits")
	assert.Equal(t, uint32(math.MaxUint32), saturating.next(math.MaxUint32))
	assert.Zero(t, wrapping.next(math.MaxUint32))
}
