// Package widths measures how wide a policy's counters must be on given traces.
//
// It runs the circuit with every counter 32 bits wide, the reference, and then
// scores narrower circuits against it. All that it knows of a policy it reads
// off the netlist, so it serves a policy of your own too.
package widths

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// Options says how to measure. The zero value is ready to use.
type Options struct {
	// Tolerance is how much of its hit ratio, from 0 to 1, any trace may lose.
	// At 1 it allows anything, which leaves the choice to MissTolerance.
	Tolerance float64
	// MissTolerance, if not nil, also limits how many more misses than the
	// reference's any trace may have: 0.01 allows 1% more. Where nearly every
	// access hits, a small loss of hit ratio can be a large rise in misses.
	MissTolerance *float64
	// Warmup is how many accesses at the start of each trace are left out of
	// every count. A width that changes a victim among them is still not exact.
	Warmup uint64
	// Engine is "rtl" or "interp". Empty means "rtl".
	Engine string
	// Progress, if not nil, is told how many accesses have been run, and how
	// many are planned so far: 0 while the traces are still being read.
	// Its calls come from many goroutines, one at a time.
	Progress func(done, planned uint64)
}

// study is one call of Measure.
type study struct {
	Options
	*family
	recordings []*recording // one a trace
	census     *census
	trials     map[string]*trial // by spec, so that none is run twice

	progress      sync.Mutex
	done, planned uint64
}

// Measure studies every width parameter of the cache's policy. Each trace must
// not have been read yet, and starts on an empty cache. It is read once, and
// kept in a temporary file meanwhile.
//
// Further levels are ignored, since they change no victim. Prefetching is refused.
//
// If ctx ends first, a read of a trace may still be waiting for input.
func Measure(ctx context.Context, config sets.Config, readers []*traces.Reader, options Options) (Report, error) {
	if err := options.check(len(readers)); err != nil {
		return Report{}, err
	}
	if config.Prefetch > 0 {
		return Report{}, errors.New("widths cannot be measured with prefetching, " +
			"since each width would see other accesses")
	}
	config.Next = nil
	f, err := newFamily(config)
	if err != nil {
		return Report{}, err
	}
	s := &study{Options: options, family: f, trials: map[string]*trial{}}
	defer s.close()
	if err := s.runReference(ctx, readers); err != nil {
		return Report{}, err
	}
	for _, r := range s.recordings {
		if r.Accesses == 0 && r.warmup > 0 {
			return Report{}, fmt.Errorf("%s: %s", r.Name, words.NothingCounted(r.warmup))
		}
		if r.Accesses == 0 {
			return Report{}, fmt.Errorf("%s: no access reached the cache, so there is nothing to measure; see --stream",
				r.Name)
		}
	}

	report := Report{
		Sets: config.Sets, Ways: config.Ways, Line: config.Line, Warmup: options.Warmup,
		Tolerance: options.Tolerance, MissTolerance: options.MissTolerance,
		Counters: []Counter{},
	}
	curves := s.planCurves()
	given, reference := s.plan(config), s.plan(s.reference)
	if err := s.runPlanned(ctx); err != nil {
		return Report{}, err
	}
	for _, r := range s.recordings {
		report.Traces = append(report.Traces, r.Trace)
	}
	for _, c := range curves {
		report.Counters = append(report.Counters, s.counter(c))
	}
	report.Given, report.Reference = s.score(given, s.params...), s.score(reference, s.params...)
	if report.Exact, report.Tolerant, err = s.recommend(ctx, report.Counters); err != nil {
		return Report{}, err
	}
	return report, nil
}

func (o Options) check(traceCount int) error {
	switch {
	case traceCount == 0:
		return errors.New("found no trace, expected at least one")
	case !(o.Tolerance >= 0 && o.Tolerance <= 1): // so written to refuse NaN
		return fmt.Errorf("found a tolerance of %v, expected 0 to 1", o.Tolerance)
	case o.MissTolerance != nil && !(*o.MissTolerance >= 0 && *o.MissTolerance <= math.MaxFloat64):
		return fmt.Errorf("found a miss tolerance of %v, expected a number from 0 up", *o.MissTolerance)
	}
	if err := harness.CheckEngine(o.Engine); err != nil {
		return fmt.Errorf("%w, since widths are measured on the circuit", err)
	}
	return nil
}

// advance counts accesses that have been run or planned.
func (s *study) advance(done, planned uint64) {
	s.progress.Lock()
	defer s.progress.Unlock()
	s.done, s.planned = s.done+done, s.planned+planned
	if s.Progress != nil {
		s.Progress(s.done, s.planned)
	}
}

func (s *study) close() {
	for _, r := range s.recordings {
		_ = r.file.Close() // nothing in it matters any more
	}
}

// onEveryCore runs as many jobs at once as there are cores.
func onEveryCore(ctx context.Context) (*errgroup.Group, context.Context) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	return group, ctx
}
