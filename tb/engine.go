package tb

import (
	"cmp"
	"fmt"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
)

// check says why Run would refuse these options for a cache.
func (o Options) check(config sets.Config) error {
	if err := cmp.Or(harness.CheckLatency(o.MemLatency), config.Check(), o.checkEngine()); err != nil {
		return err
	}
	_, _, err := o.chooseGolden(config)
	return err
}

func (o Options) checkEngine() error {
	if o.Engine != "golden" && harness.CheckEngine(o.Engine) != nil {
		return fmt.Errorf("found the engine %q, expected rtl, interp or golden", o.Engine)
	}
	return nil
}

// chooseGolden says whether a valid cache runs on its golden models, or else as a
// circuit. The note says why, if golden was not asked for.
func (o Options) chooseGolden(config sets.Config) (isGolden bool, note string, err error) {
	noCircuit, why := config.CheckCircuit(), "the engine is golden"
	isGolden = o.Engine == "golden"
	if o.Engine == "" && noCircuit != nil && withoutGolden(config, true) == "" {
		isGolden, why = true, noCircuit.Error()
		note = why + ", so this ran on the golden engine, which counts no cycles"
	}
	switch lacking := withoutGolden(config, isGolden); {
	case !isGolden && noCircuit != nil:
		err = fmt.Errorf("the %s engine cannot run this: %w", cmp.Or(o.Engine, "rtl"), noCircuit)
	case lacking != "" && (isGolden || o.Verify):
		err = fmt.Errorf("%s has no golden model", lacking)
	case isGolden && o.Verify:
		err = fmt.Errorf("there is no circuit to verify: %s", why)
	case isGolden && o.Waves != nil:
		err = fmt.Errorf("there is no circuit to make a waveform of: %s", why)
	}
	return isGolden, note, err
}

// withoutGolden names a policy of the cache that has no golden model to be scored
// against or, which asks more, to stand in for it. It is empty if there is none.
func withoutGolden(config sets.Config, toStandIn bool) string {
	for _, level := range config.Levels() {
		if !HasGolden(level.Policy.Policy()) || toStandIn && !goldenStandsIn(level) {
			return level.Policy.Name()
		}
	}
	return ""
}

// compared returns the options for one cache of a comparison, in which a policy
// that has no circuit runs on the golden engine, whichever the others use.
func (o Options) compared(config sets.Config) Options {
	if !config.Policy.HasCircuit() {
		o.Engine, o.Verify = "", false
	}
	return o
}

// CheckCompared says why [Compare] cannot run a cache with these options, if so.
// It needs no trace. The reason is short, to stand in a list of what was left out.
func (o Options) CheckCompared(config sets.Config) error {
	if err := config.Check(); err != nil {
		return err
	}
	o = o.compared(config)
	_, _, err := o.chooseGolden(config)
	switch noCircuit := config.CheckCircuit(); {
	case err == nil || noCircuit == nil:
		return err
	case o.Verify || o.Engine != "" && o.Engine != "golden":
		return noCircuit
	default:
		return fmt.Errorf("%w, and %s has no golden model", noCircuit, withoutGolden(config, true))
	}
}
