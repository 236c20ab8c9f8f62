package sweep

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

// DefaultMemory is what the caches that run at once may take, in bytes.
const DefaultMemory = 512 << 20

// maxPassPoints is how many points share one decoding of a trace. More would
// save little, and a killed sweep loses the passes that are under way.
const maxPassPoints = 32

func passesFor(points int) int { return (points + maxPassPoints - 1) / maxPassPoints }

// Runner computes points.
type Runner struct {
	Plan   *Plan
	Own    []sets.Policy // the user's own policies
	Folder Folder        // "" stores nothing
	Memory int64         // in bytes
	// Outcomes has one for each of the plan's points. Run fills in those that it computes.
	Outcomes []Outcome

	progress progress
	accesses sync.Map // of each trace by its index, once a pass has counted them
}

// job is a point, ready to run.
type job struct {
	point   int
	config  sets.Config
	options tb.Options
}

// Pending returns those of the points that are missing or have failed.
func Pending(outcomes []Outcome, points []int) []int {
	return slices.DeleteFunc(slices.Clone(points), func(point int) bool { return outcomes[point].settled() })
}

// Run computes the given points, which are in the plan's order. A point that
// fails has that as its outcome: only ctx and a folder that cannot be written
// stop the rest.
func (r *Runner) Run(ctx context.Context, points []int) error {
	r.progress.start(r.Plan, points)
	memory := semaphore.NewWeighted(r.Memory)
	passes, running := errgroup.WithContext(ctx)
	// A pass spreads its caches over the cores, but decodes on one.
	passes.SetLimit(runtime.GOMAXPROCS(0)/2 + 1)

	for len(points) > 0 && running.Err() == nil {
		trace := r.Plan.traceOf(points[0])
		end, _ := slices.BinarySearch(points, (trace+1)*len(r.Plan.Designs))
		ofTrace := points[:end]
		points = points[end:]
		groups, err := r.prepare(trace, ofTrace)
		if err != nil {
			passes.Go(func() error { return r.fail(ofTrace, err) })
		}
		for _, jobs := range groups {
			for len(jobs) > 0 {
				pass, bytes := r.nextPass(trace, jobs)
				jobs = jobs[len(pass):]
				if memory.Acquire(running, bytes) != nil {
					break
				}
				passes.Go(func() error {
					defer memory.Release(bytes)
					return r.runPass(running, trace, pass)
				})
			}
		}
	}
	return cmp.Or(passes.Wait(), ctx.Err())
}

// prepare groups the points of one trace by what those of a pass must share.
func (r *Runner) prepare(trace int, points []int) (groups [][]job, err error) {
	if err := r.Plan.Traces[trace].checkContent(); err != nil {
		return nil, err
	}
	reader, err := r.Plan.Traces[trace].open(r.Plan.Reading)
	if err != nil {
		return nil, err
	}
	defer reader.close()
	type shared struct {
		line, addressBits int
		options           tb.Options
	}
	groupOf := map[shared]int{}
	for _, point := range points {
		config, options, err := r.Plan.designOf(point).configure(reader.Reader, r.Own)
		if err != nil {
			return nil, err
		}
		options.Warmup = r.Plan.Reading.Warmup
		key := shared{config.Line, config.AddressBits(), options}
		if _, known := groupOf[key]; !known {
			groupOf[key], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[key]] = append(groups[groupOf[key]], job{point, config, options})
	}
	for _, jobs := range groups {
		// Last, when the trace's length is known, come those whose memory depends on it.
		slices.SortStableFunc(jobs, func(a, b job) int { return a.traceHolders() - b.traceHolders() })
	}
	return groups, nil
}

// nextPass takes as many jobs as fit half the memory, so that two passes can
// overlap. One that needs more than all of it runs alone.
func (r *Runner) nextPass(trace int, jobs []job) (pass []job, bytes int64) {
	passes := passesFor(len(jobs))
	for _, j := range jobs[:(len(jobs)+passes-1)/passes] {
		need := r.memoryOf(trace, j)
		if len(pass) > 0 && bytes+need > r.Memory/2 {
			break
		}
		pass, bytes = append(pass, j), bytes+need
	}
	return pass, min(bytes, r.Memory)
}

// memoryOf is a generous guess at what a job takes while it runs.
func (r *Runner) memoryOf(trace int, j job) (bytes int64) {
	const perCache, perWay, perLine, perHeldAccess = 2 << 20, 256 << 10, 48, 64
	for _, level := range j.config.Levels() {
		circuitWays, lines := int64(min(level.Ways, sets.MaxCircuitWays)), int64(level.Sets)*int64(level.Ways)
		bytes += perCache + perWay*circuitWays + perLine*lines
	}
	if j.options.Verify || j.options.Classify {
		bytes *= 2 // a golden model runs alongside
	}
	if holders := j.traceHolders(); holders > 0 {
		accesses, known := r.accesses.Load(trace)
		if !known {
			return r.Memory
		}
		bytes += perHeldAccess * int64(holders) * accesses.(int64)
	}
	return bytes
}

// traceHolders counts the levels whose policies are no hardware: they hold the trace to see the future.
func (j job) traceHolders() (count int) {
	for level := &j.config; level != nil; level = level.Next {
		if !level.Policy.HasCircuit() {
			count++
		}
	}
	return count
}
