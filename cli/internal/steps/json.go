package steps

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/wayout/wayout/tb/replay"
)

type jsonStep struct {
	Access    uint64  `json:"access"`
	Op        string  `json:"op"`
	Address   string  `json:"address"`
	Split     *split  `json:"split,omitempty"`
	Warmup    bool    `json:"warmup,omitempty"`
	Set       int     `json:"set"`
	Way       *int    `json:"way"`
	Result    string  `json:"result"`
	Evicted   *string `json:"evicted"`
	Writeback bool    `json:"writeback"`
	Why       *string `json:"why"`
	Cycle     *uint64 `json:"cycle"` // of the response, as in a log
	jsonState
	Cycles []jsonCycle `json:"cycles,omitempty"`
}

type jsonState struct {
	Blocks    []*string         `json:"blocks"`
	Dirty     []bool            `json:"dirty"`
	Registers map[string]uint64 `json:"registers,omitempty"`
}

type jsonCycle struct {
	Cycle     uint64 `json:"cycle"`
	Count     int    `json:"count"`
	State     string `json:"state"`
	Candidate *int   `json:"candidate"`
	jsonState
}

// jsonPrinter writes one object by hand, so that its steps need not be kept.
type jsonPrinter struct {
	Options
	out     io.Writer
	started bool
}

// NewJSONPrinter prints one JSON object, with a line for each step.
func NewJSONPrinter(out io.Writer, options Options) Printer {
	return &jsonPrinter{Options: options, out: out}
}

func (p *jsonPrinter) opening() string {
	c := p.Config
	policy, _ := json.Marshal(c.Policy.String()) // a string cannot fail
	text := fmt.Sprintf(`{"policy":%s,"sets":%d,"ways":%d,"line":%d,`, policy, c.Sets, c.Ways, c.Line)
	if p.Split {
		text += fmt.Sprintf(`"address_bits":{"tag":%d,"index":%d,"offset":%d},`,
			c.TagBits(), c.SetBits(), c.OffsetBits())
	}
	return text + `"steps":[`
}

func (p *jsonPrinter) Add(r *replay.Recording, step replay.Step) error {
	s := jsonStep{
		Access: step.Access, Op: "read", Address: step.Address, Warmup: step.Warmup,
		Set: step.Set, Way: unless(step.Way, -1), Result: "miss", jsonState: p.state(r, step.After),
		Evicted: unless(step.Evicted, ""), Writeback: step.Writeback, Why: unless(step.Why, ""),
	}
	if p.Split {
		s.Split = new(splitAddress(p.Config, step.RawAddress))
	}
	if step.Write {
		s.Op = "write"
	}
	if step.Hit {
		s.Result = "hit"
	}
	for _, c := range step.Cycles {
		s.Cycle = new(c.Number + uint64(c.Count) - 1)
		if p.Cycles {
			cycle := jsonCycle{c.Number, c.Count, c.Controller, unless(c.Candidate, -1), p.state(r, c.State)}
			s.Cycles = append(s.Cycles, cycle)
		}
	}
	line, err := json.Marshal(s)
	if err != nil {
		return err
	}
	before := ","
	if !p.started {
		before, p.started = p.opening(), true
	}
	_, err = fmt.Fprintf(p.out, "%s\n%s", before, line)
	return err
}

func (p *jsonPrinter) state(r *replay.Recording, state *replay.State) jsonState {
	s := jsonState{Registers: map[string]uint64{}}
	for _, line := range state.Lines {
		s.Blocks, s.Dirty = append(s.Blocks, unless(line.Block, "")), append(s.Dirty, line.Dirty)
	}
	if !p.NoRegisters {
		for i, register := range r.Registers {
			s.Registers[register.Name] = state.Values[i]
		}
	}
	return s
}

func (p *jsonPrinter) Close(r *replay.Recording) error {
	var before string
	if !p.started {
		before = p.opening()
	}
	_, err := fmt.Fprintf(p.out, "%s\n],\"warmup\":%d,\"accesses\":%d,\"hits\":%d,\"misses\":%d}\n",
		before, r.Warmup, r.Counted(), r.Hits, r.Counted()-r.Hits)
	return err
}

// unless gives null for the value that stands for nothing.
func unless[T comparable](value, nothing T) *T {
	if value == nothing {
		return nil
	}
	return &value
}
