package tb

import (
	"context"
	"errors"
	"fmt"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/golden"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// model is a cache on one of the engines. Outcomes may lag behind accesses
// until finish.
type model interface {
	feed(accesses []traces.Access, sink harness.Sink) error
	finish(ctx context.Context, sink harness.Sink) error
	close()
}

// bench is one cache, and all that listens to its outcomes.
type bench struct {
	trace     *traces.Reader
	model     model
	listeners []harness.Sink
	log       *accessLog // or nil
	dump      *dump      // or nil
	lastCycle uint64
	result    Result
}

// engineFor picks the engine. The note says why, if that is not the usual one.
func (o Options) engineFor(config sets.Config) (engine, note string, err error) {
	if err := config.Check(); err != nil {
		return "", "", err
	}
	noCircuit, hasGolden := config.CheckCircuit(), golden.Has(config.Policy.Name())
	engine, why := o.Engine, "the engine is golden"
	switch engine {
	case "":
		engine = "rtl"
		if noCircuit != nil && hasGolden {
			engine, why = "golden", noCircuit.Error()
			note = why + ", so this ran on the golden engine, which counts no cycles"
		}
	case "rtl", "interp", "golden":
	default:
		return "", "", fmt.Errorf("found the engine %q, expected rtl, interp or golden", engine)
	}
	switch {
	case engine != "golden" && noCircuit != nil:
		return "", "", fmt.Errorf("the %s engine cannot run this: %w", engine, noCircuit)
	case (engine == "golden" || o.Verify) && !hasGolden:
		return "", "", fmt.Errorf("%s has no golden model", config.Policy.Name())
	case engine == "golden" && o.Verify:
		return "", "", fmt.Errorf("there is no circuit to verify: %s", why)
	case engine == "golden" && o.Waves != nil:
		return "", "", fmt.Errorf("there is no circuit to make a waveform of: %s", why)
	}
	return engine, note, nil
}

func newBench(config sets.Config, trace *traces.Reader, options Options) (*bench, error) {
	engine, note, err := options.engineFor(config)
	if err != nil {
		return nil, err
	}
	b := &bench{trace: trace, result: Result{
		Format: trace.Format(), Policy: config.Policy.String(), Engine: engine,
		Sets: config.Sets, Ways: config.Ways, Line: config.Line,
	}}
	if note != "" {
		b.note("%s", note)
	}
	if config.CheckCircuit() == nil {
		cost, err := CostOf(config)
		if err != nil {
			return nil, err
		}
		b.result.Cost = &cost
	}
	if options.Verify {
		verify, err := newVerifier(config, trace.Label)
		if err != nil {
			return nil, err
		}
		b.listeners = append(b.listeners, verify)
	}
	if options.Log != nil {
		b.log = newAccessLog(options.Log, config, trace.Label)
		b.listeners = append(b.listeners, b.log.write)
	}
	if engine == "golden" {
		b.model, err = newUntimed(config)
	} else {
		b.model, err = newClocked(b, config, options)
	}
	return b, err
}

func (b *bench) note(format string, args ...any) {
	b.result.Notes = append(b.result.Notes, fmt.Sprintf(format, args...))
}

func (b *bench) score(accesses []traces.Access, outcomes []harness.Outcome) error {
	if len(outcomes) == 0 {
		return nil
	}
	b.result.add(accesses, outcomes)
	b.lastCycle = outcomes[len(outcomes)-1].Cycle
	for _, listen := range b.listeners {
		if err := listen(accesses, outcomes); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) finish(ctx context.Context) (Result, error) {
	if err := b.model.finish(ctx, b.score); err != nil {
		return Result{}, err
	}
	if b.log != nil {
		if err := b.log.flush(); err != nil {
			return Result{}, err
		}
	}
	if b.dump != nil {
		waveform, err := b.dump.finish(b.result.Accesses)
		if err != nil {
			return Result{}, err
		}
		b.result.Waveform = waveform
	}
	b.result.Records = b.trace.Records()
	if b.result.Engine != "golden" {
		b.result.Cycles = &b.lastCycle
	}
	return b.result, nil
}

// interrupt ends the waveform properly, so that it still opens.
func (b *bench) interrupt(cause error) (Result, error) {
	if b.dump == nil || b.dump.vcd == nil {
		return Result{}, cause
	}
	waveform, err := b.dump.close("the run was interrupted here")
	return Result{Waveform: waveform}, errors.Join(cause, err)
}
