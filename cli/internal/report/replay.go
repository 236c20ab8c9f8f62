package report

import (
	"context"
	"encoding/json"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/replay"
)

// replayBytes leaves room under 5 MB for the scripts and the charts.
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
	Queues    []queue    `json:"queues,omitempty"`
	Caption   string     `json:"caption,omitempty"`
	Hits      uint64     `json:"hits"` // on the whole trace, after any warm-up
	Registers []register `json:"registers"`
	Signals   []string   `json:"signals"`
	Steps     []step     `json:"steps"`
}

func (b *builder) addReplays(ctx context.Context, w window) error {
	if err := b.recordAll(ctx, w); err != nil {
		return err
	}
	count, err := b.page.stepsThatFit()
	if err != nil {
		return err
	}
	if count <= w.landmark { // it would be cut off, so start nearer to it
		start := w.landmark - count/2
		w.accesses, w.landmark = w.accesses[start:], w.landmark-start
		return b.addReplays(ctx, w)
	}
	b.page.Requests = b.page.Requests[:count]
	for i := range b.page.Replays {
		b.page.Replays[i].Steps = b.page.Replays[i].Steps[:count]
	}
	w.accesses, w.cut = w.accesses[:count], w.cut || count < len(w.accesses)
	b.page.Set, b.page.Coverage = w.set, b.coverage(w)
	return nil
}

func (b *builder) recordAll(ctx context.Context, w window) error {
	b.page.Replays = make([]Replay, len(b.Replayed))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, spec := range b.Replayed {
		group.Go(func() error {
			recording, err := replay.Record(ctx, b.configOf(spec), b.kept.First(wholeTrace), replay.Options{
				Set: w.set, First: w.accesses[0], Limit: len(w.accesses), Warmup: b.Warmup,
				Engine: b.Engine, MemLatency: b.MemLatency,
			})
			if err != nil {
				return err
			}
			notes, err := sets.NotesOf(b.configOf(spec))
			if err != nil {
				return err
			}
			if i == 0 {
				b.page.Requests = encodeRequests(recording)
			}
			b.page.Replays[i] = Replay{
				Spec: spec.String(), Summary: spec.Policy().Summary, Hits: recording.Hits,
				Drawing: shapeOf(notes.Drawing, recording.Registers, b.Cache.Ways),
				Queues:  encodeQueues(notes.Drawing), Caption: notes.Drawing.Caption,
				Registers: encodeRegisters(recording), Signals: recording.Signals, Steps: encodeSteps(recording),
			}
			return nil
		})
	}
	return group.Wait()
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
			if all = append(all, r.Steps[i]); i == 0 {
				all = append(all, r.Registers)
			}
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
