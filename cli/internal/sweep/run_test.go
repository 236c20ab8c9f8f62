package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// request takes flags such as "policy=lru,fifo ways=2..4".
func request(trace, flags string) Request {
	r := Request{Inputs: []*Input{NewInput(trace, trace)}, Values: map[string][]string{}, Goal: Goal{Cost: "bits"}}
	for setting := range strings.FieldsSeq(flags) {
		flag, text, _ := strings.Cut(setting, "=")
		r.Values[flag] = []string{text}
	}
	return r
}

func newRunner(t testing.TB, trace, flags string, own ...sets.Policy) *Runner {
	r := request(trace, flags)
	r.Own = own
	plan, err := NewPlan(r)
	require.NoError(t, err)
	return &Runner{Plan: plan, Own: own, Memory: DefaultMemory, Outcomes: make([]Outcome, len(plan.Points))}
}

func (r *Runner) runAll(t testing.TB) *Report {
	require.NoError(t, r.Run(t.Context(), r.Plan.Part(Shard{})))
	return NewReport(r.Plan, r.Outcomes)
}

// prepareAll does what Run does before its first pass, for points that can share one.
func (r *Runner) prepareAll(t *testing.T) []job {
	points := r.Plan.Part(Shard{})
	r.progress.start(r.Plan, points)
	groups, err := r.prepare(0, points)
	require.NoError(t, err)
	return groups[0]
}

func TestABrokenPolicyStopsNoOtherPoint(t *testing.T) {
	unbuildable := sets.Policy{Name: "unbuildable", Circuit: func(*sets.Unit) { panic("a bad index") }}
	endless := sets.Policy{Name: "endless", Circuit: func(u *sets.Unit) { u.EvictWhen(u.Const(1, 0), u.Const(1, 0)) }}
	r := newRunner(t, "sample:belady", "policy=lru,unbuildable,fifo,endless,opt ways=2", unbuildable, endless)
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
	r := newRunner(t, "sample:belady", "policy=lru ways=3 verify=true")
	jobs := r.prepareAll(t)
	jobs[0].config.Policy, err = mru.With("")
	require.NoError(t, err)
	require.NoError(t, r.runPass(t.Context(), 0, jobs))
	require.True(t, NewReport(r.Plan, r.Outcomes).Mismatch)
}

func TestATraceThatChangesUnderASweepGivesNoResult(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trace")
	require.NoError(t, os.WriteFile(path, []byte("1 2 3 1"), 0o666))
	r := newRunner(t, path, "policy=lru,fifo")
	jobs := r.prepareAll(t) // which finds it unchanged
	require.NoError(t, os.WriteFile(path, []byte("1 1 1 1 1"), 0o666))
	require.NoError(t, r.runPass(t.Context(), 0, jobs))
	report := NewReport(r.Plan, r.Outcomes)
	require.Empty(t, report.Points)
	require.Contains(t, report.Failed[1].Reason, "has changed since the sweep began")
}

func TestPassesShareTheTraceAndKeepToTheMemory(t *testing.T) {
	passSizes := func(policies string, sets string, accesses int64) (sizes []int) {
		r := newRunner(t, "sample:belady", "policy="+policies+" sets="+sets+" ways=1..40")
		if accesses > 0 {
			r.accesses.Store(0, accesses)
		}
		for jobs := r.prepareAll(t); len(jobs) > 0; {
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
	keyAfter := func(change func(*Plan)) string {
		plan := &Plan{
			Designs: []Design{{"ways": "4", "l2-size": "16"}},
			Traces:  []Trace{{"a", []*Input{{Name: "a", Refs: "1 2"}}}},
		}
		change(plan)
		require.NoError(t, plan.listPoints(nil))
		return plan.Points[0].Key
	}
	plain := keyAfter(func(*Plan) {})
	require.Equal(t, plain, keyAfter(func(p *Plan) { p.Traces[0].Inputs[0].Name, p.Goal.Cost = "renamed", "area" }))
	seen := []string{plain}
	for i, change := range []func(*Plan){
		func(p *Plan) { p.Model = "rebuilt" },
		func(p *Plan) { p.Reading.Stream = "all" },
		func(p *Plan) { p.Reading.Warmup = 1 },
		func(p *Plan) { p.Traces[0].Inputs[0].Refs = "1 3" },
		func(p *Plan) { p.Traces[0].Inputs[0].SHA256 = "00" },
		func(p *Plan) { p.Designs[0]["policy"] = "2dpr" },
		func(p *Plan) { p.Designs[0]["policy"] = "2dpr:rbits=2" },
		func(p *Plan) { p.Designs[0]["no-write-allocate"] = "true" },
		func(p *Plan) { p.Designs[0]["l2-policy"] = "fifo" },
		func(p *Plan) { p.Designs[0]["l2-latency"] = "5" },
		func(p *Plan) { p.Designs[0]["mem-latency"] = "3" },
		func(p *Plan) { p.Designs[0]["verify"] = "true" },
	} {
		key := keyAfter(change)
		require.NotContains(t, seen, key, "change %d", i)
		seen = append(seen, key)
	}
}

func TestAPlanThatPointsOutsideItsFolderIsDamaged(t *testing.T) {
	r := newRunner(t, "sample:belady", "policy=lru")
	folder := Folder(t.TempDir())
	r.Plan.Points[0].Key = fmt.Sprint("../", strings.Repeat("0", 29))
	require.NoError(t, folder.savePlan(r.Plan))
	_, err := folder.Load()
	require.ErrorIs(t, err, errDamaged)
}

func TestAPlanIsKeptIfTheNextLeavesItsResultsUnused(t *testing.T) {
	folder := Folder(t.TempDir())
	sweep := func(model string, policies ...string) (kept Folder) {
		r := newRunner(t, "sample:belady", "policy="+strings.Join(policies, ","))
		r.Folder, r.Plan.Model = folder, model
		require.NoError(t, r.Plan.listPoints(nil))
		require.NoError(t, folder.Adopt(r.Plan, false, func(format string, args ...any) {
			if strings.Contains(format, "is kept in") {
				kept = args[0].(Folder)
			}
		}))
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
