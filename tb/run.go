// Package tb is the test bench: it drives a trace through a cache, plays the
// part of memory, and keeps score.
package tb

import (
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// Options says how to run. The zero value is a plain run.
type Options struct {
	// Engine is "rtl", "interp" or "golden". Empty means "rtl" where there is
	// a circuit, and otherwise "golden".
	Engine string
	// MemLatency is how many cycles memory takes to answer; 0 means DefaultMemLatency.
	MemLatency int
	// Warmup is how many accesses at the start of the trace change the cache
	// but are left out of every count. A log and a waveform keep them.
	Warmup uint64
	// Verify scores every access against the golden model. A difference ends
	// the run with an error that wraps ErrMismatch. A policy of your own is
	// scored against the built-in one whose name and parameters it has.
	Verify bool
	// Classify splits the misses of each level by cause. Its memory grows with
	// the number of different lines in the trace.
	Classify bool
	// Traffic also runs the cache with the other write policy, to compare what
	// the two send to memory.
	Traffic bool
	// Log receives one CSV row an access.
	Log io.Writer
	// Waves asks for a waveform.
	Waves *Waves
}

// DefaultMemLatency is memory's latency in cycles, unless Options says otherwise.
const DefaultMemLatency = 10

// ErrMismatch means that a circuit and its golden model decided differently.
var ErrMismatch = errors.New("mismatch")

// Run drives a trace, which must not have been read yet, through a cache.
//
// If ctx ends first, Run returns its error and a Result that holds only the
// waveform so far. A read of the trace may then still be waiting for input.
func Run(ctx context.Context, config sets.Config, trace *traces.Reader, options Options) (Result, error) {
	jobs := []job{{config, options}}
	if options.Traffic {
		other := job{config, Options{Warmup: options.Warmup}}
		other.config.WriteThrough = !config.WriteThrough
		jobs = append(jobs, other)
	}
	results, err := runAll(ctx, jobs, trace)
	if len(results) == 0 {
		return Result{}, err
	}
	if err == nil && options.Traffic {
		back, through := results[0].Memory, results[1].Memory
		if config.WriteThrough {
			back, through = through, back
		}
		results[0].WriteBack, results[0].WriteThrough = &back, &through
	}
	return results[0], err
}

// job is one cache to run.
type job struct {
	config  sets.Config
	options Options
}

// runAll reads the trace once, and runs each cache on a goroutine of its own.
func runAll(ctx context.Context, jobs []job, trace *traces.Reader) ([]Result, error) {
	for _, j := range jobs {
		if err := j.options.check(j.config); err != nil {
			return nil, err
		}
		if j.config.Prefetch > 0 && trace.Names() {
			return nil, fmt.Errorf(
				"%s: found names, which have no next line to prefetch; expected block numbers or addresses",
				trace.Name())
		}
	}
	if err := harness.Fit(trace, jobs[0].config); err != nil {
		return nil, err
	}

	group, running := errgroup.WithContext(ctx)
	results := make([]Result, len(jobs))
	queues := make([]batches.Queue, len(jobs))
	for i, j := range jobs {
		queues[i] = batches.NewQueue()
		group.Go(func() (err error) {
			results[i], err = runOne(running, j, trace, queues[i])
			return err
		})
	}
	read := make(chan struct{})
	go func() {
		defer close(read)
		batches.Distribute(running, trace, queues...)
	}()
	err := group.Wait()
	select {
	case <-read:
	case <-ctx.Done():
	}
	return results, err
}

func runOne(ctx context.Context, j job, trace *traces.Reader, queue batches.Queue) (Result, error) {
	b, err := newBench(ctx, j.config, trace, j.options)
	if err != nil {
		return Result{}, err
	}
	defer b.model.Close()
	var result Result
	if err = queue.Each(ctx, b.model.feed); err == nil {
		result, err = b.finish(ctx)
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		return b.interrupt(err)
	}
	return result, err
}

// Flags spells a cache's first level, without its policy, as `wayout run` takes it.
func Flags(c sets.Config) string {
	text := fmt.Sprintf("--sets %d --ways %d --line %d", c.Sets, c.Ways, c.Line)
	if c.AddrBits != 0 && c.AddrBits != 64 {
		text += fmt.Sprint(" --addr-bits ", c.AddrBits)
	}
	if c.Processes > 1 {
		text += fmt.Sprint(" --processes ", c.Processes)
	}
	if c.WriteThrough {
		text += " --write through"
	}
	if c.NoWriteAllocate {
		text += " --no-write-allocate"
	}
	return text
}
