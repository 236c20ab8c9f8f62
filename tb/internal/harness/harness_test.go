package harness_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/internal/golden"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/tb/internal/testcases"
	"github.com/wayout/wayout/tb/internal/traffic"
	"github.com/wayout/wayout/traces"
)

func parse(t testing.TB, spec string) sets.Spec {
	parsed, err := policy.Parse(spec)
	require.NoError(t, err)
	return parsed
}

// start resets a cache whose registers and arrays all hold garbage.
func start(t testing.TB, c sets.Config, engine string, options harness.Options) *harness.Harness {
	options.Engine = engine
	h, err := harness.New(c, options)
	require.NoError(t, err)
	require.NoError(t, h.Start())
	t.Cleanup(h.Close)
	random := rand.New(rand.NewPCG(7, 7))
	for i, reg := range h.Netlist.Registers {
		for address := 0; address < reg.Depth && reg.Module >= harness.CacheModule; address++ {
			h.Sim.Poke(i, address, random.Uint64())
		}
	}
	require.NoError(t, h.Start())
	return h
}

func play(t testing.TB, h *harness.Harness, accesses []traces.Access, batch int) (all []harness.Outcome) {
	keep := func(_ []traces.Access, outcomes []harness.Outcome) error {
		all = append(all, outcomes...)
		return nil
	}
	for at := 0; at < len(accesses); at += batch {
		require.NoError(t, h.Feed(accesses[at:min(at+batch, len(accesses))], keep))
	}
	require.NoError(t, h.Drain(keep))
	require.Len(t, all, len(accesses))
	return all
}

func requireGolden(t *testing.T, c sets.Config, accesses []traces.Access, outcomes []harness.Outcome) (evictions int) {
	model, err := golden.New(golden.Config{
		Policy: c.Policy.Name(), Params: c.Policy, Sets: c.Sets, Ways: c.Ways,
		WriteThrough: c.WriteThrough, NoWriteAllocate: c.NoWriteAllocate,
		Processes: c.Processes, ProcessShift: c.AddrBits - c.OffsetBits(),
	})
	require.NoError(t, err)
	for i, access := range accesses {
		g := model.Access(access.Address/uint64(c.Line), access.Write)
		want := harness.Outcome{
			Cycle: outcomes[i].Cycle, Way: g.Way, Hit: g.Hit, Evicts: g.Evicts, Writeback: g.Writeback,
		}
		if g.Evicts {
			want.Evicted = g.Evicted * uint64(c.Line)
			evictions++
		}
		if want != outcomes[i] {
			require.Equal(t, want, outcomes[i], "access %d of %+v", i+1, c)
		}
	}
	return evictions
}

func TestEveryCircuitAgreesWithItsGoldenModel(t *testing.T) {
	for _, p := range policy.All() {
		if p.Circuit == nil {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(1, 1))
			for _, ways := range []int{1, 2, 3, 4, 6, 8, 12, 16, 64} {
				rounds := 1
				if testenv.Long() {
					rounds = 2 + 16/max(4, ways)
				}
				for round := range rounds {
					c, ok := testcases.Config(random, p, ways)
					if !ok {
						require.True(t, ways < 4 || p.Name == "lru-plru4" && ways%4 != 0, "it refuses %d ways", ways)
						continue
					}
					accesses := traffic.Random(random, c, 3000+100*ways*min(c.Sets, 4))
					options := harness.Options{MemLatency: 1 + random.IntN(3), StallSeed: 1 + random.IntN(65535)}
					compiled := play(t, start(t, c, "rtl", options), accesses, 1000)
					require.Greater(t, requireGolden(t, c, accesses, compiled), 2*ways, "the traffic evicts")
					if round > 0 || ways > 8 && !testenv.Long() {
						continue
					}
					// The interpreter is slow, so it gets a shorter trace, in one set.
					accesses = accesses[:400+20*ways]
					for i := range accesses {
						accesses[i].Address &^= uint64((c.Sets - 1) * c.Line)
					}
					interpreted := play(t, start(t, c, "interp", options), accesses, 100)
					require.Positive(t, requireGolden(t, c, accesses, interpreted))
					require.Equal(t, interpreted, play(t, start(t, c, "rtl", options), accesses, 7), "cycles too")
				}
			}
		})
	}
}

func TestSkippedWaitsAndBatchesChangeNoCycle(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	clock, err := policy.Find("clock")
	require.NoError(t, err)
	for range 20 {
		c, _ := testcases.Config(random, clock, 3)
		accesses := traffic.Random(random, c, 300)
		latency := 1 + random.IntN(30)
		reference := start(t, c, "interp", harness.Options{MemLatency: latency, Waits: harness.RunAllWaits})
		want := play(t, reference, accesses, 300)
		for _, waits := range []harness.Waits{harness.RunWatchedWaits, harness.CountAllWaits} {
			h := start(t, c, "rtl", harness.Options{MemLatency: latency, Waits: waits})
			require.Equal(t, want, play(t, h, accesses, 1+random.IntN(9)))
		}
	}
}

func TestAddressesWithNoTagBits(t *testing.T) {
	for _, p := range policy.All() {
		spec, err := p.With("")
		require.NoError(t, err)
		c := sets.Config{Policy: spec, Sets: 4, Ways: 4, Line: 2, AddrBits: 3}
		if p.Circuit != nil {
			accesses := traffic.Random(rand.New(rand.NewPCG(3, 3)), c, 50)
			requireGolden(t, c, accesses, play(t, start(t, c, "rtl", harness.Options{MemLatency: 1}), accesses, 50))
		}
	}
}

// timing draws the handshakes, a column a cycle, for accesses such as "r0 w1".
func timing(t *testing.T, c sets.Config, script string) string {
	h, err := harness.New(c, harness.Options{MemLatency: 2})
	require.NoError(t, err)
	names := []string{"req_valid", "req_ready", "resp_valid", "resp_hit", "mem_valid", "mem_write", "mem_ready"}
	for _, name := range names {
		h.Probes = append(h.Probes, sim.Node(h.Netlist.Port(harness.CacheModule, name)))
	}
	h.Probes = append(h.Probes, sim.Node(netlist.Reset))
	require.NoError(t, h.Start())
	defer h.Close()
	rows := make([]string, len(names))
	h.Watch = func(values []uint64) {
		for i := range rows {
			rows[i] += []string{".", "#"}[values[i]]
		}
	}
	var accesses []traces.Access
	for _, word := range strings.Fields(script) {
		accesses = append(accesses, traces.Access{Address: uint64(word[1] - '0'), Write: word[0] == 'w'})
	}
	play(t, h, accesses, 2)
	text := "\n"
	for i, name := range names {
		text += fmt.Sprintf("%-10s %s\n", name, rows[i])
	}
	return text
}

func TestTiming(t *testing.T) {
	c := sets.Config{Policy: parse(t, "lru"), Sets: 1, Ways: 1, Line: 1}
	require.Equal(t, `
req_valid  ##########..........
req_ready  #.....####........##
resp_valid ......####........#.
resp_hit   .......###..........
mem_valid  ...###......######..
mem_write  ............###.....
mem_ready  .....#........#..#..
`, timing(t, c, "r0 r0 w0 r0 r1"), "a miss, three hits back to back, and a miss with a dirty victim")

	c.WriteThrough = true
	require.Equal(t, `
req_valid  ##############..
req_ready  #........#...###
resp_valid .........#...##.
resp_hit   .............##.
mem_valid  ...######..###..
mem_write  ......###..###..
mem_ready  .....#..#....#..
`, timing(t, c, "w0 w0 r0"), "writes wait for memory")

	c.WriteThrough, c.NoWriteAllocate = false, true
	require.Equal(t, `
req_valid  ###########..
req_ready  #...#.....###
resp_valid ....#.....##.
resp_hit   ...........#.
mem_valid  ..###..###...
mem_write  ..###........
mem_ready  ....#....#...
`, timing(t, c, "w0 r0 w0"), "a write miss goes round the cache")
}

func TestBadVictimsAreErrors(t *testing.T) {
	for want, circuit := range map[string]func(u *sets.Unit){
		"mine found no victim in 65536 cycles": func(u *sets.Unit) {
			u.EvictWhen(u.Const(1, 0), u.Const(2, 0))
		},
		"mine chose way 3 as its victim, expected 0 to 2": func(u *sets.Unit) { u.Evict(u.Const(2, 3)) },
	} {
		spec, err := sets.Policy{Name: "mine", Circuit: circuit}.With("")
		require.NoError(t, err)
		h := start(t, sets.Config{Policy: spec, Sets: 1, Ways: 3, Line: 1}, "rtl", harness.Options{MemLatency: 1})
		accesses := []traces.Access{{Address: 1}, {Address: 2}, {Address: 3}, {Address: 4}, {Address: 5}}
		require.EqualError(t, h.Feed(accesses, func([]traces.Access, []harness.Outcome) error { return nil }), want)
	}
}

func TestEveryQLRUCircuitAgreesWithItsGoldenModel(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, h := range []string{"00", "10", "11", "20", "21"} {
		for i := range 4 * 3 * 4 * 2 {
			spec, err := policy.Parse(fmt.Sprintf("qlru:h=%s,m=%d,r=%d,u=%d,umo=%d", h, i%4, i/4%3, i/12%4, i/48))
			require.NoError(t, err)
			c := sets.Config{Policy: spec, Sets: 1, Ways: 1 + random.IntN(6), Line: 1}
			accesses := traffic.Random(random, c, 200)
			options := harness.Options{MemLatency: 1, StallSeed: 1 + i}
			requireGolden(t, c, accesses, play(t, start(t, c, "interp", options), accesses, 200))
		}
	}
}
