package prove

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// longRun is how many cycles make it worth compiling a circuit.
const longRun = 2000

// trace turns moves, which name ways and registers, into accesses to blocks.
func (m *model) trace(ctx context.Context, moves [][]uint64, run []int) ([]Access, error) {
	options := sim.Options{Probes: []sim.Probe{sim.Node(m.isNew), sim.Node(m.key)}}
	var s sim.Sim
	err := sim.ErrNoCompiler
	if len(run) > longRun {
		s, err = sim.Compile(&m.Netlist, options)
	}
	if errors.Is(err, sim.ErrNoCompiler) {
		s, err = sim.Interpret(&m.Netlist, options)
	}
	if err != nil {
		return nil, err
	}
	defer s.Close()
	for i, reg := range m.Registers {
		s.Poke(i, 0, reg.Initial)
	}

	var trace []Access
	tags, newest := map[[2]uint64]uint64{}, uint64(0) // by set and key; registers start with the tag 0
	for i := 0; i < len(run) && ctx.Err() == nil; i++ {
		set, write, pick := moves[run[i]][0], moves[run[i]][1], moves[run[i]][2]
		s.Set(m.set, set)
		s.Set(m.write, write)
		s.Set(m.pick, pick)
		s.Record(1, func(probed []uint64) {
			place := [2]uint64{0, probed[1]} // all sets share the names
			if m.tags == tagsUnread {
				place[0] = set
			}
			tag := tags[place]
			if m.tags == tagsWhole {
				tag = pick
			} else if probed[0] == 1 {
				newest++
				tag = newest
			}
			if write == 0 || !m.config.NoWriteAllocate {
				tags[place] = tag
			}
			trace = append(trace, Access{Block: tag<<m.config.SetBits() | set, Write: write == 1})
		})
	}
	return trace, ctx.Err()
}

// replay runs a trace through both whole caches, on the test bench, and notes
// what they do. It returns the trace up to their first difference: empty if there is none.
func replay(ctx context.Context, configs [2]sets.Config, trace []Access) ([]Access, error) {
	var text bytes.Buffer
	for _, access := range trace {
		label := 0
		if access.Write {
			label = 1
		}
		fmt.Fprintf(&text, "%d %x\n", label, access.Block)
	}
	for side, config := range configs {
		log, err := runLogged(ctx, config, text.Bytes(), len(trace))
		if err != nil {
			return nil, err
		}
		if err := readLog(log, trace, side); err != nil {
			return nil, err
		}
	}
	return trace[:1+slices.IndexFunc(trace, func(a Access) bool { return a.Ways[0] != a.Ways[1] })], nil
}

func runLogged(ctx context.Context, config sets.Config, din []byte, length int) (*csv.Reader, error) {
	reader, err := traces.NewReader(bytes.NewReader(din), "the counterexample", traces.Options{Format: "din"})
	if err != nil {
		return nil, err
	}
	var log bytes.Buffer
	options := tb.Options{MemLatency: 1, Log: &log}
	if length+config.Sets <= longRun {
		options.Engine = "interp"
	}
	_, err = tb.Run(ctx, config, reader, options)
	return csv.NewReader(&log), err
}

func readLog(log *csv.Reader, trace []Access, side int) error {
	header, err := log.Read()
	if err != nil {
		return err
	}
	way, result := slices.Index(header, "way"), slices.Index(header, "result")
	log.ReuseRecord = true
	for i := range trace {
		row, err := log.Read()
		if err != nil {
			return err
		}
		trace[i].Hit, trace[i].Ways[side] = row[result] == "hit", -1
		if row[way] != "" {
			if trace[i].Ways[side], err = strconv.Atoi(row[way]); err != nil {
				return err
			}
		}
	}
	return nil
}
