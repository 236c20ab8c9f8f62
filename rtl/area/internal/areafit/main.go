// Areafit fits the weights of package areamodel against Yosys and OpenSTA:
//
//	go run ./rtl/area/internal/areafit
//
// It prints the errors, and rewrites ../areamodel/fitted.go and the figures
// and plot of docs/area.md. It keeps each result of synthesis in out/areafit, so
// only the first run is slow. Its status is 1 if the estimate misses a target.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"

	"github.com/wayout/wayout/rtl/synth"
)

const (
	fitSeed     = 1
	tuningSeed  = 2 // the model's form was chosen on these designs too, so they are not fresh
	cacheFolder = "out/areafit"
)

func main() {
	freshSeed := flag.Uint64("fresh-seed", 3, "draws the designs that check the fit")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *freshSeed)
	stop()
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "areafit:", err)
	if errors.Is(err, errMissed) {
		os.Exit(1)
	}
	os.Exit(2)
}

func run(ctx context.Context, freshSeed uint64) error {
	if _, err := os.Stat(weightsFile); err != nil {
		return fmt.Errorf("run it from the project's top folder: %w", err)
	}
	tools, err := synth.Find(ctx, synth.DefaultLiberty)
	if err != nil {
		return err
	}
	if err := errors.Join(tools.NoTiming, os.MkdirAll(cacheFolder, 0o777)); err != nil {
		return err
	}
	l := lab{tools, cacheFolder}

	designs, later := apartByAge(chooseDesigns(fitSeed))
	samples, err := l.samples(ctx, designs)
	if err != nil {
		return err
	}
	r := report{tool: tools.Version}
	if r.leftOut, err = leaveEachPolicyOut(samples); err != nil {
		return err
	}
	if r.model, err = fit(samples); err != nil {
		return err
	}
	if err := r.writeWeights(); err != nil {
		return err
	}

	fresh, _ := apartByAge(freshDesigns(freshSeed, append(chooseDesigns(tuningSeed), designs...)))
	if samples, err = l.samples(ctx, fresh); err != nil {
		return err
	}
	r.fresh = r.model.try(samples)
	if samples, err = l.samples(ctx, later); err != nil {
		return err
	}
	r.later = r.model.try(samples)
	if r.own, err = tryOwnPolicy(ctx); err != nil {
		return err
	}
	if r.units, err = l.compareUnits(ctx, handWrittenUnits()); err != nil {
		return err
	}
	if err := r.writeDocs(); err != nil {
		return err
	}
	r.print()
	return r.leftOut.checkTargets()
}
