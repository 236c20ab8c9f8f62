package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/cli/internal/report"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

// testPageDrawings steps through every cycle, and compares each drawing with the circuit.
func testPageDrawings(t *testing.T, b *browser) {
	drawn := map[string]string{
		"2dpr": "pyramid", "clock": "clock", "lru-matrix": "matrix", "plru": "tree",
		"arc": "lists", "car:pfrac=3": "lists", "aging": "registers", "lru-k:ghosts=50": "registers",
		"wsclock": "clock", "sieve": "queues", "2q": "queues", "s3-fifo": "queues", "lirs:hir=30": "queues",
		"clock-pro": "queues", "cart": "queues",
	}
	for ways, accesses := range map[int]int{1: 2, 7: 6, 64: 2} {
		// The set is full before the replay starts, and the last access is sure to miss.
		first, length := 6*ways+1, 6*ways+accesses
		pattern := fmt.Sprintf("uniform:blocks=%d,n=%d then scan:n=1", 2*ways+1, length-1)
		trace := generate(t, "blocks.refs", pattern, length)
		for name, drawing := range drawn {
			spec, err := policy.Parse(name)
			require.NoError(t, err)
			config := sets.Config{Policy: spec, Sets: 1, Ways: ways, Line: 1}
			if config.Check() != nil {
				continue
			}
			t.Run(fmt.Sprint(name, " ", ways), func(t *testing.T) {
				window := fmt.Sprint(first, "-")
				p := b.report(t, trace, "-p", name, "--ways", strconv.Itoa(ways), "--accesses", window, "--no-charts")
				require.Len(t, p.texts(`[data-drawing="`+drawing+`"]`), 1)
				reader, err := traces.Open(trace, traces.Options{})
				require.NoError(t, err)
				recording, err := replay.Record(t.Context(), config, reader, replay.Options{First: uint64(first)})
				require.NoError(t, err)
				require.NoError(t, reader.Close())
				requireCycles(t, drawing, recording, p.walk("#next-cycle"))
				p.requireFitsPhone()
			})
		}
	}
}

func requireCycles(t *testing.T, drawing string, r *replay.Recording, stops [][]view) {
	next := func() view {
		require.NotEmpty(t, stops)
		v := stops[0][0]
		stops = stops[1:]
		return v
	}
	evictions := 0
	for _, step := range r.Steps {
		searched := 0
		for _, cycle := range step.Cycles {
			v := next()
			require.Equal(t, cycle.Controller, v.Controller)
			require.NotEmpty(t, v.Wave["state"])
			require.True(t, strings.HasPrefix(cycle.Controller, v.Wave["state"]),
				"the waveform's cursor is on %q", v.Wave["state"])
			requireState(t, drawing, r, cycle.State, v)
			if cycle.Candidate < 0 {
				continue
			}
			way, mark := strconv.Itoa(cycle.Candidate), "passed"
			if searched += cycle.Count; searched == step.SearchCycles {
				mark = "victim"
				evictions++
			}
			require.Equal(t, map[string]string{way: mark}, v.Marks)
			require.Equal(t, way, v.Wave["victim_way"])
			switch drawing {
			case "tree":
				require.Equal(t, way, v.PointedAt)
			case "clock":
				hand, _ := strconv.Atoi(v.Registers["hand"]) // with one way there is none
				require.InDelta(t, 360*float64(hand)/float64(len(v.Blocks)), v.HandAngle, 0.01)
			case "pyramid":
				require.Equal(t, "L4", v.Groups["way "+way])
			}
		}
		requireState(t, drawing, r, step.After, next())
	}
	require.Empty(t, stops)
	require.Positive(t, evictions)
}

// requireState finds every register in the drawing: as a value, as bits, or as where a card stands.
func requireState(t *testing.T, drawing string, r *replay.Recording, state *replay.State, v view) {
	blocks, registers, groups := map[string]string{}, map[string]string{}, map[string]string{}
	for way, line := range state.Lines {
		blocks[strconv.Itoa(way)] = line.Block
	}
	for i, register := range r.Registers {
		text, slot := r.TextIn(state, i), fmt.Sprint(register.Slot, " ", register.Index)
		switch {
		case drawing == "matrix":
			for bit := range register.Width {
				registers[fmt.Sprintf("%s[%d]", register.Name, bit)] = fmt.Sprint(state.Values[i] >> bit & 1)
			}
		case drawing == "registers":
			registers[register.Name] = text
		case drawing == "queues" && text == "-": // a free slot has no card
		case drawing == "queues" && register.Slot != "" && v.Registers[register.Name] == "":
			groups[slot] = text
		case drawing == "queues":
			registers[register.Name] = text
		case register.Field == "level", register.Field == "list":
			if text != "none" {
				groups[slot] = text
			}
		case register.Slot == "ghost" && groups[slot] == "": // a free slot has no card
		default:
			registers[register.Name] = text
		}
	}
	require.Equal(t, blocks, v.Blocks)
	require.Equal(t, registers, v.Registers)
	if drawing == "queues" { // some rows take all slots, and so stand for no register
		require.Subset(t, v.Groups, groups)
	} else {
		require.Equal(t, groups, v.Groups)
	}
}

// testPageOfOwnPolicy borrows the clock's registers, for a policy that is no clock.
func testPageOfOwnPolicy(t *testing.T, b *browser) {
	own := sets.Policy{Name: "clockwork", Summary: "<i>mru</i>", Circuit: func(u *sets.Unit) {
		for way, r := range u.PerWay("r", sets.Bits(1)) {
			r.SetTo(u.HitIn(way), 1)
		}
		hand := u.PerSet("hand", u.WayBits())
		hand.Set(u.Touch(), u.Way())
		u.Evict(hand.Q)
	}}
	spec, err := own.With("")
	require.NoError(t, err)
	trace, err := traces.Refs("A B C B D")
	require.NoError(t, err)
	page, err := report.Build(t.Context(), trace, report.Options{
		Cache: sets.Config{Sets: 1, Ways: 3, Line: 1}, Replayed: []sets.Spec{spec},
		Known: []sets.Policy{own}, Set: report.AnySet,
	})
	require.NoError(t, err)
	require.NoError(t, trace.Close())
	content, err := page.HTML()
	require.NoError(t, err)
	file := filepath.Join(t.TempDir(), "own.html")
	require.NoError(t, os.WriteFile(file, content, 0o600))

	p := b.open(t, file, "access=5")
	require.Len(t, p.texts(`[data-drawing="registers"]`), 1)
	registers := p.views()[0].Registers
	require.Equal(t, map[string]string{"way0_r": "0", "way1_r": "1", "way2_r": "0", "hand": "1"}, registers)
	require.Equal(t, own.Summary, p.text(".head p"))
	require.Contains(t, p.text(".why"), "hand")
	require.Contains(t, p.texts("#area text"), own.Name)
}
