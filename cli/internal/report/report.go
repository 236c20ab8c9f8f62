// Package report makes one HTML page that replays a set of a cache, draws each
// policy as its hardware, and charts hits against area and counter width.
//
// Go records every value from the circuit. The scripts in web/ only draw them.
package report

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

// AnySet leaves the choice of set to the report.
const AnySet = -1

const (
	maxPolicies = 8 // that one page replays
	wholeTrace  = math.MaxUint64
)

// Options says what goes on the page.
type Options struct {
	Cache       sets.Config // without its policy
	Description string      // of the cache, in words
	Replayed    []sets.Spec
	Known       []sets.Policy // all policies, for the charts

	Set         int    // to replay, or AnySet
	First, Last uint64 // the accesses to replay; 0 means no bound

	NoCharts      bool
	ChartAccesses uint64 // how much of the trace the charts cover; 0 means as much as is quick

	Warmup uint64 // accesses that may be replayed, but that no count includes

	Engine     string
	MemLatency int
	// Progress, if not nil, is told what is being done, once the trace has been read.
	Progress func(stage string)
}

// Page is all that the scripts are given. web/types.js describes it for them.
type Page struct {
	Trace    string   `json:"trace"`
	Cache    string   `json:"cache"`
	Notes    []string `json:"notes"`
	Accesses uint64   `json:"accesses"` // of the whole trace
	Warmup   uint64   `json:"warmup"`   // how many of those are not counted
	Sets     int      `json:"sets"`
	Ways     int      `json:"ways"`

	Set      int       `json:"set"`
	Coverage string    `json:"coverage"` // which part is replayed, in words
	Requests []Request `json:"requests"` // one a step
	Replays  []Replay  `json:"replays"`  // one a policy
	// Difference is where the first two policies first differ in the whole trace, if they do.
	Difference *Place `json:"difference"`

	Area   *AreaChart   `json:"area"`
	Widths *WidthCharts `json:"widths"`
}

// Counted is the number of accesses after the warm-up.
func (p *Page) Counted() uint64 { return p.Accesses - p.Warmup }

// Place is an access, counted from 1, and its set.
type Place struct {
	Access uint64 `json:"access"`
	Set    int    `json:"set"`
}

// builder is one call of Build.
type builder struct {
	Options
	page  Page
	trace *traces.Reader
	kept  *traces.Kept
}

// Build reads a trace, which must not have been read yet, and records all that
// the page shows. If ctx ends first, a read may still be waiting for input.
func Build(ctx context.Context, trace *traces.Reader, options Options) (*Page, error) {
	b := &builder{Options: options, trace: trace}
	if err := b.check(); err != nil {
		return nil, err
	}
	if err := b.keepTrace(ctx); err != nil {
		return nil, err
	}
	b.page.Trace, b.page.Cache = trace.Name(), b.Description
	b.page.Notes = append([]string{}, trace.Notes()...)
	for i, name := range trace.Processes() {
		b.page.Notes = append(b.page.Notes, fmt.Sprintf("p%d is the process %s", i, name))
	}
	if b.Warmup > 0 {
		note := "the hits and the charts leave out a warm-up of " + words.Count(b.Warmup, "access")
		b.page.Notes = append(b.page.Notes, note)
	}
	b.page.Sets, b.page.Ways, b.page.Warmup = b.Cache.Sets, b.Cache.Ways, b.Warmup

	b.announce("choosing what to replay")
	w, err := b.chooseWindow(ctx)
	if err != nil {
		return nil, err
	}
	b.announce("recording")
	if err := b.addReplays(ctx, w); err != nil {
		return nil, err
	}
	if b.NoCharts {
		return &b.page, nil
	}
	b.announce("running every policy")
	if err := b.addAreaChart(ctx); err != nil {
		return nil, err
	}
	b.addCaveats()
	b.announce("trying widths")
	return &b.page, b.addWidthCharts(ctx)
}

// check refuses what it can before a long trace is read.
func (b *builder) check() error {
	if len(b.Replayed) < 1 || len(b.Replayed) > maxPolicies {
		return fmt.Errorf("found %d policies to replay, expected 1 to %d", len(b.Replayed), maxPolicies)
	}
	part := replay.Options{Set: max(b.Set, 0), First: b.First, Last: b.Last, Engine: b.Engine, MemLatency: b.MemLatency}
	for _, spec := range b.Replayed {
		if !spec.HasCircuit() {
			return fmt.Errorf("there are no registers to show: %w", b.configOf(spec).CheckCircuit())
		}
		if err := part.Check(b.configOf(spec)); err != nil {
			return err
		}
	}
	return nil
}

// keepTrace copies the trace, since each part of the page runs it again.
func (b *builder) keepTrace(ctx context.Context) error {
	if err := b.trace.SetCache(b.Cache.Line, b.Cache.AddressBits()-b.Cache.ProcessBits()); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		b.kept, err = b.trace.Keep()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err := <-done:
		if err != nil {
			return err
		}
	}
	name, accesses := b.trace.Name(), b.kept.Accesses()
	switch {
	case accesses == 0:
		return errors.New(name + ": no access reached the cache, so there is nothing to replay; see --stream")
	case b.Warmup >= accesses:
		return errors.New(name + ": " + words.NothingCounted(accesses))
	case b.First > accesses:
		return fmt.Errorf("found access %d as the first to replay, but the trace has only %d", b.First, accesses)
	}
	b.page.Accesses = accesses
	return nil
}

func (b *builder) configOf(spec sets.Spec) sets.Config {
	config := b.Cache
	config.Policy = spec
	return config
}

// aloneOf leaves out further levels, which change only the timing of this one.
func (b *builder) aloneOf(spec sets.Spec) sets.Config {
	config := b.configOf(spec)
	config.Next = nil
	return config
}

func (b *builder) announce(stage string) {
	if b.Progress != nil {
		b.Progress(stage)
	}
}
