package counters_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
)

func registers(m *rtl.Module, name string, count, width int) (all []*rtl.Register) {
	for i := range count {
		all = append(all, m.Register(fmt.Sprint(name, i), width))
	}
	return all
}

func bit(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func TestRanksHoldQueues(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	for _, count := range []int{1, 2, 3, 8, 11} {
		cycle, _ := part(t, count+4, func(m *rtl.Module, in rtl.Signal) []rtl.Signal {
			members, index := in.Slice(count+3, 4), in.Truncate(max(1, rtl.IndexBits(count)))
			ranks := counters.NewRanks(registers(m, "rank", count, rtl.IndexBits(count)))
			ranks.Touch(m.Const(1, 1), index)
			return []rtl.Signal{ranks.OldestAmong("oldest", members), ranks.NextNewer("next", index)}
		})
		var oldestFirst []int
		for i := range count {
			oldestFirst = append(oldestFirst, i)
		}
		for range 300 {
			members, index := random.IntN(1<<count), random.IntN(count)
			oldest := max(0, slices.IndexFunc(oldestFirst, func(i int) bool { return members>>i&1 == 1 }))
			place := slices.Index(oldestFirst, index)
			require.Equal(t, []int{oldestFirst[oldest], oldestFirst[(place+1)%count]}, cycle(members<<4|index))
			oldestFirst = append(slices.Delete(oldestFirst, place, place+1), index)
		}
	}
}

func TestGhostQueueFollowsASlice(t *testing.T) {
	const tagBits = 12
	random := rand.New(rand.NewPCG(3, 4))
	for _, slots := range []int{0, 1, 2, 3, 4, 7, 65, 256} {
		// Each ghost carries its tag's inverse, which must stay with it.
		cycle, _ := part(t, 2*tagBits+2, func(m *rtl.Module, in rtl.Signal) []rtl.Signal {
			sought, joining := in.Slice(2*tagBits+1, tagBits+2), in.Slice(tagBits+1, 2)
			size := m.Register("size", rtl.IndexBits(slots+1))
			queue := counters.NewGhostQueue(registers(m, "tag", slots, tagBits), size)
			inverse := registers(m, "inverse", slots, tagBits)
			found, slot := queue.Find("found", sought)
			moves := queue.Update(found.And(in.Bit(1)), slot, in.Bit(0), joining)
			moves.Carry(inverse, rtl.Values(inverse), joining.Not())
			return append([]rtl.Signal{queue.Size(), found, slot}, rtl.Values(inverse)...)
		})
		var tags []int
		var wasFull bool
		for range 200 + 4*slots {
			sought, joining := random.IntN(1<<tagBits), random.IntN(1<<tagBits)
			if len(tags) > 0 && random.IntN(2) == 0 {
				sought = tags[random.IntN(len(tags))]
			}
			remove, join := random.IntN(2) == 0, random.IntN(3) > 0
			got := cycle(sought<<(tagBits+2) | joining<<2 | bit(remove)<<1 | bit(join))

			slot := slices.Index(tags, sought)
			require.Equal(t, []int{len(tags), bit(slot >= 0)}, got[:2], "%d slots", slots)
			for i, tag := range tags {
				require.Equal(t, 1<<tagBits-1-tag, got[3+i])
			}
			if slot >= 0 {
				require.Equal(t, slot, got[2])
			}
			if slot >= 0 && remove {
				tags = slices.Delete(tags, slot, slot+1)
			}
			if join {
				tags = append(tags, joining)
			}
			if len(tags) > slots {
				tags, wasFull = tags[1:], true
			}
		}
		require.True(t, wasFull, "%d slots", slots)
	}
}

func TestGhostQueueRefusesASizeOfTheWrongWidth(t *testing.T) {
	_, err := rtl.Build("part", func(m *rtl.Module) {
		counters.NewGhostQueue(registers(m, "tag", 4, 8), m.Register("size", 2))
	})
	require.ErrorContains(t, err, "a queue of 4 ghosts must be 3 bits wide, not 2")
}

func TestFollowersTakeTheRuleThatMissesLess(t *testing.T) {
	const miss, follower = 1 << 6, 34
	cycle, _ := part(t, 7, func(m *rtl.Module, in rtl.Signal) []rtl.Signal {
		return []rtl.Signal{counters.Duel(m.Register("psel", 2), in.Truncate(6), in.Bit(6), "a", "b")}
	})
	// psel goes 1, 1, 2, 3, 3, 2, 1, 0, 0, 1, 2.
	for i, set := range []int{follower, 0, 32, 0, 1, 33, 1, 1, 0, 0} {
		cycle(miss | set)
		want := []int{0, 1, 1, 1, 1, 0, 0, 0, 0, 1}[i]
		require.Equal(t, []int{0, 1, want}, []int{cycle(32)[0], cycle(33)[0], cycle(follower)[0]}, "miss %d", i)
	}
}
