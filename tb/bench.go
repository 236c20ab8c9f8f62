package tb

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// model is a cache on one of the engines. Outcomes may lag behind accesses
// until finish.
type model interface {
	feed(accesses []traces.Access) error
	finish(ctx context.Context) error
	Close()
}

// bench is one cache with the levels behind it, and all that listens to their outcomes.
type bench struct {
	trace      *traces.Reader
	model      model
	memLatency int
	scores     []*score             // one a level
	log        *accessLog           // or nil
	dump       *watcher             // or nil
	cost       func() (Cost, error) // or nil
	result     Result
}

func newBench(ctx context.Context, config sets.Config, trace *traces.Reader, options Options) (*bench, error) {
	isGolden, note, err := options.chooseGolden(config)
	if err != nil {
		return nil, err
	}
	b := &bench{trace: trace, memLatency: cmp.Or(options.MemLatency, DefaultMemLatency), result: Result{
		Format: trace.Format(), Policy: config.Policy.String(),
		Sets: config.Sets, Ways: config.Ways, Line: config.Line,
		AddressBits: AddressBits{config.TagBits(), config.SetBits(), config.OffsetBits()},
	}}
	if config.CheckCircuit() == nil {
		// In a short run this takes longer than all else, so it gets the other core.
		b.cost = sync.OnceValues(func() (Cost, error) { return CostOf(config) })
		go b.cost() //nolint:errcheck // finish asks again
	}
	if err := b.listen(config, options); err != nil {
		return nil, err
	}
	if isGolden {
		b.setEngine("golden", note)
		b.model, err = newUntimed(config, b.scores, options.Warmup)
	} else {
		b.model, err = newClocked(ctx, b, config, options)
	}
	return b, err
}

func (b *bench) listen(config sets.Config, options Options) error {
	for i, level := range config.Levels() {
		s, err := newScore(level, options.Classify)
		if err == nil && options.Verify {
			s.verify, err = newVerifier(level, i+1, b.trace.Label)
		}
		if err != nil {
			return err
		}
		b.scores = append(b.scores, s)
	}
	first := b.scores[0]
	if names := b.trace.Processes(); names != nil {
		first.countProcesses(names)
	}
	if options.Log != nil {
		b.log = newAccessLog(options.Log, config, b.trace)
		first.listeners = append(first.listeners, b.log.write)
	}
	return nil
}

func (b *bench) setEngine(name, note string) {
	b.result.Engine = name
	if note != "" {
		b.result.Notes = append(b.result.Notes, note)
	}
}

func (b *bench) finish(ctx context.Context) (Result, error) {
	if err := b.model.finish(ctx); err != nil {
		return Result{}, err
	}
	if b.cost != nil {
		cost, err := b.cost()
		if err != nil {
			return Result{}, err
		}
		b.result.Cost = &cost
	}
	if b.log != nil {
		if err := b.log.flush(); err != nil {
			return Result{}, err
		}
	}
	first := b.scores[0]
	if b.dump != nil {
		waveform, err := b.dump.Close(false)
		if err != nil {
			return Result{}, err
		}
		b.result.Waveform = (*Waveform)(waveform)
	}
	b.result.Records = b.trace.Records()
	b.result.fillIn(b.scores, b.memLatency)
	if b.result.Engine != "golden" {
		b.result.Cycles = new(first.lastCycle - first.warmupCycles)
	}
	return b.result, nil
}

// interrupt ends the waveform properly, so that it still opens.
func (b *bench) interrupt(cause error) (Result, error) {
	if b.dump == nil {
		return Result{}, cause
	}
	waveform, err := b.dump.Close(true)
	return Result{Waveform: (*Waveform)(waveform)}, errors.Join(cause, err)
}
