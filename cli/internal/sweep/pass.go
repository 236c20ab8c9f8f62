package sweep

import (
	"cmp"
	"context"
	"errors"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// runPass runs the jobs on one reading of the trace, and records their outcomes.
func (r *Runner) runPass(ctx context.Context, trace int, jobs []job) error {
	outcomes, err := r.compare(ctx, trace, jobs)
	if err == nil {
		for i, j := range jobs {
			if err := r.record(j.point, outcomes[i]); err != nil {
				return err
			}
		}
		return nil
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if len(jobs) == 1 {
		return r.record(jobs[0].point, jobs[0].blame(ctx, err))
	}

	// One failure ends a whole pass. Unless it is the trace's, halving finds whose it is.
	if err := r.readAlone(ctx, trace, jobs[0].config); err != nil && ctx.Err() == nil {
		var points []int
		for _, j := range jobs {
			points = append(points, j.point)
		}
		return r.fail(points, err)
	}
	if err := r.runPass(ctx, trace, jobs[:len(jobs)/2]); err != nil {
		return err
	}
	return r.runPass(ctx, trace, jobs[len(jobs)/2:])
}

func (r *Runner) compare(ctx context.Context, trace int, jobs []job) ([]Outcome, error) {
	reader, err := r.Plan.Traces[trace].open(r.Plan.Reading)
	if err != nil {
		return nil, err
	}
	var configs []sets.Config
	for _, j := range jobs {
		configs = append(configs, j.config)
	}
	unwatch := r.progress.watch(reader.Reader, trace, len(jobs))
	results, err := tb.Compare(ctx, configs, reader.Reader, jobs[0].options)
	unwatch()
	if err != nil && ctx.Err() != nil {
		return nil, err // a read may still be under way, so the trace stays open
	}
	defer reader.close()
	if err := cmp.Or(r.Plan.Traces[trace].checkContent(), err); err != nil {
		return nil, err
	}
	r.accesses.Store(trace, int64(results[0].Warmup+results[0].Accesses))

	var outcomes []Outcome
	for i, result := range results {
		if result.Accesses == 0 { // it has no miss ratio, and would pull a mean down
			outcomes = append(outcomes, Outcome{Failed: words.NothingCounted(result.Warmup)})
			continue
		}
		notes := reader.Notes()
		if configs[i].Policy.HasCircuit() { // that opt has none is no news
			notes = append(notes, result.Notes...)
		}
		outcomes = append(outcomes, Outcome{Result: &result, Notes: notes})
	}
	return outcomes, nil
}

// blame tells a run that went wrong from a design that can run on no trace.
func (j job) blame(ctx context.Context, err error) Outcome {
	if errors.Is(err, tb.ErrMismatch) {
		return Outcome{Failed: err.Error(), Mismatch: true}
	}
	// Neither reading "0" nor joining the readers can fail.
	processes := make([]*traces.Reader, max(1, j.config.Processes))
	for i := range processes {
		processes[i], _ = traces.Refs("0")
	}
	trivial, _ := traces.Interleave(1, processes...)
	_, again := tb.Compare(ctx, []sets.Config{j.config}, trivial, j.options)
	if again != nil && again.Error() == err.Error() {
		return Outcome{Impossible: err.Error()}
	}
	return Outcome{Failed: err.Error()}
}

// readAlone reads a trace to its end with no cache behind it.
func (r *Runner) readAlone(ctx context.Context, trace int, config sets.Config) error {
	reader, err := r.Plan.Traces[trace].open(r.Plan.Reading)
	if err != nil {
		return err
	}
	defer reader.close()
	if err = reader.suit(config); err == nil {
		for _, ended := range reader.Batches(ctx) {
			err = ended
		}
	}
	return cmp.Or(r.Plan.Traces[trace].checkContent(), err)
}

func (r *Runner) fail(points []int, cause error) error {
	for _, point := range points {
		if err := r.record(point, Outcome{Failed: cause.Error()}); err != nil {
			return err
		}
	}
	return nil
}

func (r *Runner) record(point int, outcome Outcome) error {
	if r.Folder != "" {
		if err := r.Folder.store(r.Plan.Points[point].Key, outcome); err != nil {
			return err
		}
	}
	r.Outcomes[point] = outcome
	r.progress.finish(r.Plan.traceOf(point))
	return nil
}
