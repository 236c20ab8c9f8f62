package sweep

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// configureWith stands in for the command line.
func configureWith(own ...sets.Policy) Configure {
	return func(d Design, trace *traces.Reader) (sets.Config, tb.Options, error) {
		number := func(flag, fallback string) int {
			n, _ := strconv.Atoi(cmp.Or(d[flag], fallback))
			return n
		}
		spec, err := policy.Parse(d["policy"], own...)
		config := sets.Config{Policy: spec, Sets: number("sets", "1"), Ways: number("ways", "2"), Line: 64}
		if trace.BlockNumbers() {
			config.Line = 1
		}
		return config, tb.Options{}, err
	}
}

func newRunner(t testing.TB, trace string, configure Configure, axes ...Axis) *Runner {
	plan := &Plan{Goal: Goal{Cost: "bits"}, Traces: []Trace{{trace, []*Input{NewInput(trace, trace)}}}}
	var err error
	plan.Designs, plan.Varied, err = Designs(axes, 1)
	require.NoError(t, err)
	require.NoError(t, plan.OpenTraces(true))
	require.NoError(t, plan.ListPoints(configure))
	return &Runner{Plan: plan, Configure: configure, Outcomes: make([]Outcome, len(plan.Points))}
}

func (r *Runner) runAll(t testing.TB) *Report {
	require.NoError(t, r.Run(t.Context(), r.Plan.Part(Shard{})))
	return NewReport(r.Plan, r.Outcomes)
}

func TestABrokenPolicyStopsNoOtherPoint(t *testing.T) {
	unbuildable := sets.Policy{Name: "unbuildable", Circuit: func(*sets.Unit) { panic("a bad index") }}
	endless := sets.Policy{Name: "endless", Circuit: func(u *sets.Unit) { u.EvictWhen(u.Const(1, 0), u.Const(1, 0)) }}
	r := newRunner(t, "sample:belady", configureWith(unbuildable, endless),
		Axis{"policy", Words("lru", "unbuildable", "fifo", "endless", "opt")})
	report := r.runAll(t)
	require.Len(t, report.Points, 3)
	require.Len(t, report.Impossible, 1)
	require.Contains(t, report.Impossible[0].Reason, "a bad index")
	require.Len(t, report.Failed, 1)
	require.Contains(t, report.Failed[0].Reason, "endless found no victim")
	require.False(t, report.Complete || report.Mismatch)

	finished, share := r.Progress()
	require.Equal(t, []any{5, 1.0}, []any{finished, share})
}

func TestAMismatchIsToldFromOtherFailures(t *testing.T) {
	mru, err := policy.Find("mru")
	require.NoError(t, err)
	mru.Name = "lru"
	configure := func(Design, *traces.Reader) (sets.Config, tb.Options, error) {
		spec, err := mru.With("")
		return sets.Config{Policy: spec, Sets: 1, Ways: 3, Line: 1}, tb.Options{Verify: true}, err
	}
	require.True(t, newRunner(t, "sample:belady", configure).runAll(t).Mismatch)
}

func TestATraceThatChangesUnderASweepGivesNoResult(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trace")
	require.NoError(t, os.WriteFile(path, []byte("1 2 3 1"), 0o666))
	r := newRunner(t, path, configureWith(), Axis{"policy", Words("lru", "fifo")})
	configure := r.Configure
	r.Configure = func(d Design, trace *traces.Reader) (sets.Config, tb.Options, error) { // after the first check
		require.NoError(t, os.WriteFile(path, []byte("1 1 1 1 1"), 0o666))
		return configure(d, trace)
	}
	report := r.runAll(t)
	require.Empty(t, report.Points)
	require.Contains(t, report.Failed[1].Reason, "has changed since the sweep began")
}

func TestPassesShareTheTraceAndKeepToTheMemory(t *testing.T) {
	passSizes := func(policies string, sets string, accesses int64) (sizes []int) {
		ways, err := plainNumbers().Item("1..40")
		require.NoError(t, err)
		r := newRunner(t, "sample:belady", configureWith(), Axis{"policy", Words(policies)}, Axis{"sets", Words(sets)}, Axis{"ways", ways})
		r.Memory = DefaultMemory
		if accesses > 0 {
			r.accesses.Store(0, accesses)
		}
		groups, err := r.prepare(0, r.Plan.Part(Shard{}))
		require.NoError(t, err)
		for jobs := groups[0]; len(jobs) > 0; {
			pass, bytes := r.nextPass(0, jobs)
			require.LessOrEqual(t, bytes, r.Memory)
			sizes, jobs = append(sizes, len(pass)), jobs[len(pass):]
		}
		return sizes
	}
	require.Equal(t, []int{20, 20}, passSizes("lru", "64", 0))
	require.Equal(t, []int{20, 20}, passSizes("opt", "64", 1000))
	require.Len(t, passSizes("opt", "64", 0), 40, "the trace could be of any length")
	require.Len(t, passSizes("opt", "64", 100_000_000), 40)
	require.Greater(t, len(passSizes("lru", "1048576", 0)), 35)
}

func TestShardsAreEvenAndCoverEachPointOnce(t *testing.T) {
	for _, points := range []int{1, 5, 64, 130, 1000} {
		plan := &Plan{Points: slices.Repeat([]Point{{}, {Impossible: "no"}}, points)}
		for _, shards := range []int{1, 2, 3, 7, 200} {
			parts := plan.parts(shards)
			require.Equal(t, plan.Part(Shard{}), slices.Sorted(slices.Values(slices.Concat(parts...))))
			for _, part := range parts {
				require.InDelta(t, float64(points)/float64(shards), len(part), 1+float64(points/shards)/maxPassPoints)
			}
		}
	}
}

func TestAKeyCoversAllThatAResultDependsOn(t *testing.T) {
	type setup struct {
		plan    Plan
		config  sets.Config
		options tb.Options
	}
	keyAfter := func(change func(*setup)) string {
		lru, err := policy.Parse("lru")
		require.NoError(t, err)
		s := setup{plan: Plan{Designs: []Design{{}}, Traces: []Trace{{"a", []*Input{{Name: "a", Refs: "1 2"}}}}},
			config: sets.Config{Policy: lru, Sets: 1, Ways: 4, Line: 1, Next: &sets.Config{Policy: lru, Sets: 2, Ways: 4, Line: 1, Latency: 4}}}
		change(&s)
		require.NoError(t, s.plan.ListPoints(func(Design, *traces.Reader) (sets.Config, tb.Options, error) { return s.config, s.options, nil }))
		return s.plan.Points[0].Key
	}
	spec := func(text string) sets.Spec {
		spec, err := policy.Parse(text)
		require.NoError(t, err)
		return spec
	}
	plain := keyAfter(func(*setup) {})
	require.Equal(t, plain, keyAfter(func(s *setup) { s.plan.Traces[0].Inputs[0].Name, s.plan.Goal.Cost = "renamed", "area" }))
	seen := []string{plain}
	for i, change := range []func(*setup){
		func(s *setup) { s.plan.Model = "rebuilt" },
		func(s *setup) { s.plan.Reading.Stream = "all" },
		func(s *setup) { s.plan.Reading.Warmup = 1 },
		func(s *setup) { s.plan.Traces[0].Inputs[0].Refs = "1 3" },
		func(s *setup) { s.plan.Traces[0].Inputs[0].SHA256 = "00" },
		func(s *setup) { s.config.Policy = spec("2dpr") },
		func(s *setup) { s.config.Policy = spec("2dpr:rbits=2") },
		func(s *setup) { s.config.NoWriteAllocate = true },
		func(s *setup) { s.config.Next.Policy = spec("fifo") },
		func(s *setup) { s.config.Next.Latency++ },
		func(s *setup) { s.options.MemLatency = 3 },
		func(s *setup) { s.options.Verify = true },
	} {
		key := keyAfter(change)
		require.NotContains(t, seen, key, "change %d", i)
		seen = append(seen, key)
	}
}

func TestAPlanThatPointsOutsideItsFolderIsDamaged(t *testing.T) {
	r := newRunner(t, "sample:belady", configureWith(), Axis{"policy", Words("lru")})
	folder := Folder(t.TempDir())
	r.Plan.Points[0].Key = fmt.Sprint("../", strings.Repeat("0", 29))
	require.NoError(t, folder.Save(r.Plan))
	_, err := folder.Load()
	require.ErrorIs(t, err, errDamaged)
}

func TestAPlanIsKeptIfTheNextLeavesItsResultsUnused(t *testing.T) {
	folder := Folder(t.TempDir())
	sweep := func(model string, policies ...string) (kept Folder) {
		r := newRunner(t, "sample:belady", configureWith(), Axis{"policy", Words(policies...)})
		r.Folder, r.Plan.Model = folder, model
		require.NoError(t, r.Plan.ListPoints(r.Configure))
		earlier, err := folder.Earlier()
		require.NoError(t, err)
		if earlier != nil {
			kept, err = folder.Keep(earlier, r.Plan)
			require.NoError(t, err)
		}
		require.NoError(t, folder.Save(r.Plan))
		r.runAll(t)
		return kept
	}
	sweep("old", "lru")
	require.Empty(t, sweep("old", "lru", "opt"), "a wider sweep uses all")
	kept := sweep("new", "lru", "opt")
	require.NotEmpty(t, sweep("old", "lru", "opt"))
	require.Equal(t, kept, sweep("old", "lru"), "the same plan is kept once")

	require.NoError(t, os.RemoveAll(folder.Path(pointsDir)))
	plan, err := kept.Load()
	require.NoError(t, err)
	outcomes, err := kept.Outcomes(plan, plan.Part(Shard{}))
	require.NoError(t, err)
	report := NewReport(plan, outcomes)
	require.Equal(t, []any{"old", true, 2}, []any{plan.Model, report.Complete, len(report.Points)})
}
