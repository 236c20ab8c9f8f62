package tb

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/traces"
)

// RankOptions says how to rank. The zero value also runs the two yardsticks, lru and opt.
type RankOptions struct {
	Options
	// NoYardsticks runs only the policies that are named.
	NoYardsticks bool
	// NoOpt does without the yardstick opt, which holds the whole trace in memory.
	NoOpt bool
}

// Ranking is what became of each policy.
type Ranking struct {
	Results []Result // fewest misses first
	LeftOut []LeftOut
	// LRU and Opt are the yardsticks, whether or not they were named. They are nil
	// if they did not run, and without write-allocate, where opt is no bound.
	LRU, Opt *Result
}

// LeftOut is a policy that cannot run in the cache, or not on the engine that was asked for.
type LeftOut struct{ Policy, Reason string }

// Rank is [Compare] for one cache under several policies, which take the place of its own.
// It leaves out those that cannot run, and fails if that leaves nothing to compare.
func Rank(
	ctx context.Context, cache sets.Config, policies []sets.Spec, trace *traces.Reader, options RankOptions,
) (Ranking, error) {
	var r Ranking
	configs, err := r.admit(cache, policies, options.Engine)
	if err := cmp.Or(options.checkEngine(), err); err != nil {
		return Ranking{}, err
	}
	named, hasBound := len(configs), !cache.NoWriteAllocate
	if hasBound && !options.NoYardsticks {
		configs = addYardstick(configs, "lru", options.Engine)
		if !options.NoOpt {
			configs = addYardstick(configs, "opt", options.Engine)
		}
	}
	results, err := Compare(ctx, configs, trace, options.Options)
	if err != nil {
		return Ranking{}, err
	}
	if hasBound {
		r.LRU, r.Opt = resultOf(results, "lru"), resultOf(results, "opt")
	}
	r.Results = results[:named]
	slices.SortStableFunc(r.Results, func(a, b Result) int { return cmp.Compare(a.Misses, b.Misses) })
	return r, nil
}

// GapClosed is the share of the distance from LRU's misses to the optimum that a result covers.
// It is not known without both yardsticks, or where they are equal.
func (r Ranking) GapClosed(result Result) (share float64, known bool) {
	if r.LRU == nil || r.Opt == nil || r.LRU.Misses == r.Opt.Misses {
		return 0, false
	}
	return (float64(r.LRU.Misses) - float64(result.Misses)) / float64(r.LRU.Misses-r.Opt.Misses), true
}

// Notes returns the notes of the results, each once. That opt has no circuit is no news.
func (r Ranking) Notes() (notes []string) {
	for _, result := range r.Results {
		for _, note := range result.Notes {
			if result.Policy != "opt" && !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

// admit returns a cache for each policy that can run, and notes why the others cannot.
func (r *Ranking) admit(cache sets.Config, policies []sets.Spec, engine string) (configs []sets.Config, err error) {
	for _, cache.Policy = range policies {
		if err := (Options{Engine: engine}).CheckCompared(cache); err != nil {
			r.LeftOut = append(r.LeftOut, LeftOut{cache.Policy.String(), briefly(err, cache, engine)})
		} else {
			configs = append(configs, cache)
		}
	}
	// Whoever asks for circuits has no use for opt alone.
	anyCircuit := slices.ContainsFunc(configs, func(c sets.Config) bool { return c.Policy.HasCircuit() })
	if len(r.LeftOut) > 0 && (len(configs) == 0 || !anyCircuit && (engine == "rtl" || engine == "interp")) {
		return nil, fmt.Errorf("%s: %s", r.LeftOut[0].Policy, r.LeftOut[0].Reason)
	}
	return configs, nil
}

// briefly words a refusal for a list that names the policy already.
func briefly(refusal error, config sets.Config, engine string) string {
	if engine != "golden" {
		refusal = cmp.Or(config.CheckCircuit(), refusal)
	} else if config.Check() == nil && !goldenStandsIn(config) {
		return "it has no golden model"
	}
	return strings.TrimPrefix(refusal.Error(), config.Policy.Name()+": ")
}

// addYardstick adds a policy to those that run, unless it is among them or cannot run.
func addYardstick(configs []sets.Config, name, engine string) []sets.Config {
	if len(configs) == 0 || slices.ContainsFunc(configs, func(c sets.Config) bool { return c.Policy.Name() == name }) {
		return configs
	}
	config := configs[0]
	config.Policy, _ = policy.Parse(name) // a failure shows in the next step
	if (Options{Engine: engine}).CheckCompared(config) != nil {
		return configs
	}
	return append(configs, config)
}

// resultOf returns a copy, which sorting leaves alone.
func resultOf(results []Result, spec string) *Result {
	for _, r := range results {
		if r.Policy == spec {
			return &r
		}
	}
	return nil
}
