package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// comparison is what became of each policy.
type comparison struct {
	cache    sets.Config
	results  []tb.Result // fewest misses first
	leftOut  []leftOutPolicy
	lru, opt *tb.Result // the yardsticks, listed or not; nil if they did not run
}

type leftOutPolicy struct{ spec, reason string }

func (c *comparison) run(ctx context.Context, a *app.Env, specs []sets.Spec, trace *traces.Reader, f *compareFlags, wantYardsticks bool) error {
	configs, err := c.admit(specs, f.trace.Engine)
	if err != nil {
		return err
	}
	listed := len(configs)
	if wantYardsticks && !c.cache.NoWriteAllocate {
		configs = c.addYardstick(configs, "lru", f.trace.Engine)
		if !f.noOpt {
			configs = c.addYardstick(configs, "opt", f.trace.Engine)
		}
	}
	options := f.trace.RunOptions()
	options.Verify = f.verify

	stopProgress := a.ShowProgress(trace)
	results, err := tb.Compare(ctx, configs, trace, options)
	stopProgress()
	if ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil {
		return err
	}
	if !c.cache.NoWriteAllocate {
		c.lru, c.opt = resultOf(results, "lru"), resultOf(results, "opt")
	}
	c.results = results[:listed]
	slices.SortStableFunc(c.results, func(a, b tb.Result) int { return cmp.Compare(a.Misses, b.Misses) })
	return nil
}

// admit returns a cache for each policy that can run, and notes why the others cannot.
func (c *comparison) admit(specs []sets.Spec, engine string) (configs []sets.Config, err error) {
	for _, spec := range specs {
		config := c.cache
		config.Policy = spec
		if err := cannotCompare(config, engine); err != nil {
			c.leftOut = append(c.leftOut, leftOutPolicy{spec.String(), strings.TrimPrefix(err.Error(), spec.Name()+": ")})
		} else {
			configs = append(configs, config)
		}
	}
	onlyUntimed := !slices.ContainsFunc(configs, func(c sets.Config) bool { return c.Policy.HasCircuit() })
	if len(configs) == 0 || onlyUntimed && len(c.leftOut) > 0 && (engine == "rtl" || engine == "interp") {
		return nil, fmt.Errorf("%s: %s", c.leftOut[0].spec, c.leftOut[0].reason)
	}
	return configs, nil
}

// cannotCompare says why a policy cannot run in this cache on this engine, if so.
func cannotCompare(config sets.Config, engine string) error {
	if err := config.Check(); err != nil {
		return err
	}
	hasGolden := tb.HasGolden(config.Policy.Policy())
	switch {
	case engine == "golden" && !hasGolden:
		return errors.New("it has no golden model")
	case !config.Policy.HasCircuit() && hasGolden:
		return nil // it runs beside the circuits
	case engine == "rtl", engine == "interp", !hasGolden:
		return config.CheckCircuit()
	}
	return nil
}

func (c *comparison) addYardstick(configs []sets.Config, name, engine string) []sets.Config {
	config := c.cache
	config.Policy, _ = policy.Parse(name) // a failure shows in the next step
	if cannotCompare(config, engine) != nil ||
		slices.ContainsFunc(configs, func(other sets.Config) bool { return other.Policy.Name() == name }) {
		return configs
	}
	return append(configs, config)
}

// resultOf returns a copy, which sorting leaves alone.
func resultOf(results []tb.Result, spec string) *tb.Result {
	for _, r := range results {
		if r.Policy == spec {
			return &r
		}
	}
	return nil
}
