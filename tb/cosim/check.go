package cosim

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"time"

	"github.com/wayout/wayout/internal/process"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/tb/internal/traffic"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/waves"
)

// Options says how to check. The zero value runs built-in traffic under Icarus
// or, if that is not installed, Verilator.
type Options struct {
	Simulator string         // "icarus" or "verilator"
	Trace     *traces.Reader // to run instead of the built-in traffic
	Seed      uint64         // of the built-in traffic
	// Patience is how long the simulator may make no progress. 0 means 30 s.
	Patience time.Duration
}

// Verdict says whether the unit passed, or how it failed.
type Verdict string

// The verdicts.
const (
	Pass     Verdict = "pass"      // it chose every victim as the policy does
	Mismatch Verdict = "mismatch"  // it chose another
	X        Verdict = "x"         // an output was X or Z when it was read
	NoAnswer Verdict = "no-answer" // it named no victim, or simulated time stood still
)

// Report is the outcome of a check.
type Report struct {
	Verdict   Verdict `json:"verdict"`
	Message   string  `json:"message"`
	Simulator string  `json:"simulator"`
	Accesses  int     `json:"accesses"` // that were run, up to any fault
	Victims   int     `json:"victims"`  // that were asked for in those
	// Sequence is a short run from reset whose last access shows the fault.
	Sequence []Step `json:"sequence"`
	// UnitWay is the unit's victim in a mismatch. The model's is the last step's Way.
	UnitWay *int `json:"unit_way"`

	VCD      []byte         `json:"-"` // of the sequence
	SaveFile waves.SaveFile `json:"-"` // shows that dump in GTKWave
}

// Step is one access, and what the model does with it.
type Step struct {
	Reset   bool   `json:"reset"` // a reset comes first
	Idle    int    `json:"idle"`  // cycles without a request before it
	Address uint64 `json:"address"`
	Write   bool   `json:"write"`

	Way     int    `json:"way"` // -1 if none is hit or filled
	Hit     bool   `json:"hit"`
	Evicts  bool   `json:"evicts"`
	Evicted uint64 `json:"evicted"`

	latency int // of memory
}

const (
	maxTraceAccesses = 2_000_000
	maxSearchCycles  = 5000
)

var (
	errNothingChecked = errors.New(
		"no set ever had to evict a block, so nothing was checked; use a longer trace or a smaller cache")
	errUnsteady = errors.New(
		"the unit failed once, but not on the same accesses again; it does not behave the same in every run")
)

// checker runs one list of steps after another on the model and on the unit.
type checker struct {
	config    sets.Config
	model     *harness.Harness
	simulator *simulator
}

// Check runs the module replacement_unit in the given files against the policy.
// It compares only victims, so the unit may keep any state and take its time.
// Prefetching and further levels are ignored: to a unit they are only other traces.
//
// A unit that does not compile, or has the wrong ports, is an error.
func Check(ctx context.Context, c sets.Config, files []string, options Options) (Report, error) {
	switch {
	case len(files) == 0:
		return Report{}, errors.New("found no Verilog file, expected at least one")
	case options.Patience < 0:
		return Report{}, fmt.Errorf("found a patience of %s, expected 0 or more", options.Patience)
	}
	c.Prefetch, c.Next = 0, nil
	model, err := harness.New(c, harness.Options{})
	if err != nil {
		return Report{}, err
	}
	defer model.Close()
	steps, err := stepsFor(ctx, c, options)
	if err != nil {
		return Report{}, err
	}

	folder, err := process.TempFolder("wayout-check-")
	if err != nil {
		return Report{}, err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // it is only a temporary folder
	s, err := compile(ctx, c, files, folder, options)
	if err != nil {
		return Report{}, err
	}
	return (&checker{c, model, s}).check(ctx, steps)
}

func (k *checker) check(ctx context.Context, steps []Step) (Report, error) {
	found, err := k.run(ctx, steps, false)
	if err != nil {
		return Report{}, err
	}
	report := Report{Simulator: k.simulator.name, Accesses: found.access, Sequence: []Step{}}
	for _, step := range steps[:found.access] {
		if step.Evicts {
			report.Victims++
		}
	}
	if found.word == "pass" && report.Victims == 0 {
		return Report{}, errNothingChecked
	}
	if found.word != "pass" && found.word != "stuck" {
		if report.Sequence, err = k.shrink(ctx, steps[:found.access], found.word); err != nil {
			return Report{}, err
		}
		if found, err = k.run(ctx, report.Sequence, true); err != nil {
			return Report{}, err
		}
		if report.VCD, report.SaveFile, err = k.simulator.waveform(); err != nil {
			return Report{}, err
		}
	}
	if found.word == "pass" && len(report.Sequence) > 0 {
		return report, errUnsteady
	}
	report.explain(found, k.simulator.patience)
	return report, nil
}

// explain words the bench's finding.
func (r *Report) explain(found finding, patience time.Duration) {
	const (
		isItReset = "; is it driven, and is all state reset on clear or rst?"
		never     = "the unit never answers: "
	)
	say := func(verdict Verdict, format string, args ...any) {
		r.Verdict, r.Message = verdict, fmt.Sprintf(format, args...)
	}
	switch found.word {
	case "pass":
		victims, accesses := words.Count(r.Victims, "victim"), words.Count(r.Accesses, "access")
		say(Pass, "the unit chose the model's victim every time: %s in %s", victims, accesses)
	case "mismatch":
		way, _ := strconv.ParseInt(found.way, 2, 0) // an X or Z has another word
		r.UnitWay = new(int(way))
		say(Mismatch, "the unit evicts way %d where the model evicts way %d", way, r.Sequence[len(r.Sequence)-1].Way)
	case "victim_way":
		say(X, "victim_way is unknown (%s) while victim_valid is 1"+isItReset, found.way)
	case "victim_valid":
		say(X, "victim_valid is unknown (X or Z) while victim_req is 1"+isItReset)
	case "silent":
		say(NoAnswer, never+"victim_valid stayed 0 for %d cycles of victim_req", maxSearchCycles)
	case "hung":
		say(NoAnswer, "an access never ends; does the unit drive one of its inputs, or force a signal of the cache?")
	default:
		say(NoAnswer, never+"simulated time stood still for %s; look for a combinational or endless loop", patience)
	}
}

// run fills in what the model does at each step, and then tries the unit.
func (k *checker) run(ctx context.Context, steps []Step, dump bool) (finding, error) {
	steps[0].Reset = true
	for first := 0; first < len(steps); {
		var accesses []traces.Access
		for i := first; i < len(steps) && (i == first || !steps[i].Reset); i++ {
			accesses = append(accesses, traces.Access{Address: steps[i].Address, Write: steps[i].Write})
		}
		outcomes, err := k.model.Play(accesses)
		if err != nil {
			return finding{}, err
		}
		for i, o := range outcomes {
			step := &steps[first+i]
			step.Way, step.Hit, step.Evicts, step.Evicted = int(o.Way), o.Hit, o.Evicts, o.Evicted
		}
		first += len(accesses)
	}
	return k.simulator.run(ctx, steps, dump)
}

func stepsFor(ctx context.Context, c sets.Config, options Options) ([]Step, error) {
	random := rand.New(rand.NewPCG(options.Seed, 1))
	var steps []Step
	add := func(accesses []traces.Access, stalls bool) {
		for i, access := range accesses {
			step := Step{Reset: i == 0, Address: access.Address, Write: access.Write}
			if stalls && random.IntN(4) == 0 {
				step.Idle, step.latency = random.IntN(3), random.IntN(4)
			}
			steps = append(steps, step)
		}
	}
	if options.Trace != nil {
		accesses, err := readAll(ctx, options.Trace, c)
		add(accesses, true)
		return steps, err
	}
	add(traffic.Directed(random, c), false)
	add(traffic.Random(random, c, 4000+100*c.Ways), true)
	add(traffic.Random(random, c, 500+20*c.Ways), false)
	return steps, nil
}

func readAll(ctx context.Context, trace *traces.Reader, c sets.Config) (all []traces.Access, err error) {
	if err := harness.Fit(trace, c); err != nil {
		return nil, err
	}
	for batch, err := range trace.Batches(ctx) {
		if err != nil {
			return nil, err
		}
		if all = append(all, batch...); len(all) > maxTraceAccesses {
			return nil, fmt.Errorf("%s is past the limit of %d accesses for a check", trace.Name(), maxTraceAccesses)
		}
	}
	if len(all) == 0 {
		err = fmt.Errorf("no access of %s reaches the cache", trace.Name())
	}
	return all, err
}
