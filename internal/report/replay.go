package report

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/replay"
)

// replayBytes leaves room under 5 MB for the scripts, the registers' names and the charts.
const replayBytes = 4_000_000

// Request is one access to the replayed set.
type Request struct {
	Access  uint64 `json:"access"`
	Write   bool   `json:"write"`
	Address string `json:"address"`
}

// Replay is what one policy did with the requests.
type Replay struct {
	Spec      string     `json:"spec"`
	Summary   string     `json:"summary"`
	Drawing   string     `json:"drawing"`
	Hits      uint64     `json:"hits"` // on the whole trace
	Registers []register `json:"registers"`
	Signals   []string   `json:"signals"`
	Steps     []step     `json:"steps"`
}

// drawingOf goes by name, which no user's policy can share with a built-in one.
// Registers would not do: they do not say what their values mean.
func drawingOf(spec sets.Spec) string {
	switch spec.Name() {
	case "2dpr":
		return "pyramid"
	case "clock":
		return "clock"
	case "lru-matrix":
		return "matrix"
	case "plru":
		return "tree"
	case "arc", "car":
		return "lists"
	}
	return "registers"
}

func (b *builder) addReplays(ctx context.Context, w window) error {
	b.page.Set, b.page.Replays = w.set, make([]Replay, len(b.Replayed))
	for _, access := range w.accesses {
		address := b.trace.Label(access.Address) + b.owner(access.Address)
		b.page.Requests = append(b.page.Requests, Request{access.number, access.Write, address})
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, spec := range b.Replayed {
		group.Go(func() (err error) {
			b.page.Replays[i], err = b.record(ctx, spec, w)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}

	count, err := b.page.stepsThatFit()
	if err != nil {
		return err
	}
	w.cut = w.cut || count < len(w.accesses)
	w.accesses, b.page.Requests = w.accesses[:count], b.page.Requests[:count]
	for i := range b.page.Replays {
		b.page.Replays[i].Steps = b.page.Replays[i].Steps[:count]
	}
	b.page.Coverage = b.coverage(w)
	return nil
}

func (b *builder) record(ctx context.Context, spec sets.Spec, w window) (Replay, error) {
	recording, err := replay.Record(ctx, b.configOf(spec), b.again(wholeTrace), replay.Options{
		Set: w.set, First: w.accesses[0].number, Limit: len(w.accesses), Engine: b.Engine, MemLatency: b.MemLatency,
	})
	if err != nil {
		return Replay{}, err
	}
	e := encoder{builder: b, recording: recording}
	return Replay{
		Spec: spec.String(), Summary: b.policyOf(spec).Summary, Drawing: drawingOf(spec), Hits: recording.Hits,
		Registers: e.registers(), Signals: recording.Signals, Steps: e.steps(),
	}, nil
}

// stepsThatFit counts the steps that every replay has, up to replayBytes.
func (p *Page) stepsThatFit() (int, error) {
	bytes := 0
	for i, request := range p.Requests {
		all := []any{request}
		for _, r := range p.Replays {
			if i == len(r.Steps) {
				return i, nil
			}
			all = append(all, r.Steps[i])
		}
		encoded, err := json.Marshal(all)
		if err != nil {
			return 0, err
		}
		if bytes += len(encoded); bytes > replayBytes && i > 0 {
			return i, nil
		}
	}
	return len(p.Requests), nil
}

// owner names an address's process, if there are several: each has its own addresses.
func (b *builder) owner(address uint64) string {
	if b.Cache.Processes <= 1 {
		return ""
	}
	return fmt.Sprint("@", address>>(b.Cache.AddressBits()-b.Cache.ProcessBits()))
}
