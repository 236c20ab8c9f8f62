package policy_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
)

// This visits every state that a full set can reach, and tries every access in each.
func TestEveryClockProSearchEnds(t *testing.T) {
	for _, c := range []struct {
		ways, ghosts, longest int
		isSlow                bool
	}{{4, 0, 9, false}, {4, 1, 9, false}, {4, 8, 16, true}, {5, 0, 12, true}} {
		t.Run(fmt.Sprint(c.ways, " ways, ", c.ghosts, " ghosts"), func(t *testing.T) {
			if c.isSlow {
				testenv.NeedLong(t)
			}
			unit := newClockProDriver(t, c.ways, c.ghosts)
			seen, longest := map[string]bool{}, 0
			for todo := []string{unit.save()}; len(todo) > 0; todo = todo[1:] {
				for access := range c.ways + c.ghosts + 1 {
					unit.load(todo[0])
					longest = max(longest, unit.access(access))
					if state := unit.save(); !seen[state] {
						seen[state], todo = true, append(todo, state)
					}
				}
			}
			require.Equal(t, c.longest, longest, "in %d states", len(seen))
		})
	}
}

// clockProDriver works the replacement unit of one full set. A state is a byte
// for each register but the tags. Those are only compared, so each ghost can be
// given its slot's number as a tag.
type clockProDriver struct {
	t            *testing.T
	circuit      *netlist.Netlist
	sim          *sim.Sim
	ways, ghosts int
}

func newClockProDriver(t *testing.T, ways, ghosts int) clockProDriver {
	circuit, err := sets.UnitCircuit(clockProCache(t, fmt.Sprint("ghosts=", 100*ghosts/ways), ways))
	require.NoError(t, err)
	probes := []sim.Probe{sim.Node(circuit.Port(0, "victim_valid")), sim.Node(circuit.Port(0, "victim_way"))}
	s, err := sim.Interpret(circuit, sim.Options{Probes: probes})
	require.NoError(t, err)
	t.Cleanup(s.Close)

	d := clockProDriver{t, circuit, s, ways, ghosts}
	d.cycle("clear")
	for way := range ways {
		d.set("way", way)
		d.cycle("fill")
		d.set("valid", 2<<way-1)
	}
	return d
}

func (d clockProDriver) set(port string, value int) {
	d.sim.Set(d.circuit.Port(0, port), uint64(value))
}

func (d clockProDriver) cycle(event string) (found bool, victim int) {
	d.set(event, 1)
	d.sim.Record(1, func(values []uint64) { found, victim = values[0] == 1, int(values[1]) })
	d.set(event, 0)
	return found, victim
}

// access hits that way or, past the ways, misses on that ghost or a new block.
// It returns the cycles of the search.
func (d clockProDriver) access(number int) (cycles int) {
	if number < d.ways {
		d.set("way", number)
		d.cycle("hit")
		return 0
	}
	d.set("req_tag", number-d.ways)
	for cycles = 1; cycles <= 3*d.ways+d.ghosts+2; cycles++ {
		if found, victim := d.cycle("victim_req"); found {
			d.set("way", victim)
			d.cycle("fill")
			return cycles
		}
	}
	d.t.Fatal("a search runs past its bound")
	return cycles
}

func (d clockProDriver) save() string {
	state, value := make([]byte, len(d.circuit.Registers)), []uint64{0}
	for i, register := range d.circuit.Registers {
		if register.About.Field != "tag" {
			d.sim.Peek(i, 0, value)
			state[i] = byte(value[0])
		}
	}
	return string(state)
}

func (d clockProDriver) load(state string) {
	slot := 0
	for i, register := range d.circuit.Registers {
		value := uint64(state[i])
		if register.About.Field == "tag" {
			value, slot = uint64(slot), slot+1
		}
		d.sim.Poke(i, 0, value)
	}
}
