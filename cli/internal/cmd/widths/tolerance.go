package widths

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/tb/widths"
)

// toleranceFlags say how much worse than the reference a width may do.
type toleranceFlags struct {
	hitRatio tolerance
	misses   missTolerance
}

// anyHitRatio is a tolerance that every width meets.
const anyHitRatio = 1

func (f *toleranceFlags) addTo(cmd *cobra.Command) {
	f.hitRatio, f.misses = 0.001, 0.01
	cmd.Flags().Var(&f.hitRatio, "tolerance", "how much hit ratio a trace may lose, as 0.5% or 0.005")
	cmd.Flags().Var(&f.misses, "miss-tolerance", "how many more misses a trace may have, as 2% or 0.02")
}

// options applies the tolerances that were given, or both if neither was.
func (f *toleranceFlags) options(cmd *cobra.Command) widths.Options {
	options := widths.Options{Tolerance: float64(f.hitRatio), MissTolerance: new(float64(f.misses))}
	switch given := cmd.Flags().Changed; {
	case given("tolerance") && !given("miss-tolerance"):
		options.MissTolerance = nil
	case given("miss-tolerance") && !given("tolerance"):
		options.Tolerance = anyHitRatio
	}
	return options
}

// describeTolerances says what a tolerant width stays within, in full and as the name of a row.
func describeTolerances(r widths.Report) (full, short string) {
	hitRatio := spellRatio(r.Tolerance)
	if r.MissTolerance == nil {
		return "within " + hitRatio + " of the hit ratio", "within " + hitRatio
	}
	full = "within " + spellRatio(*r.MissTolerance) + " more misses"
	if r.Tolerance != anyHitRatio {
		full += " and " + hitRatio + " of the hit ratio"
	}
	return full, "tolerant"
}

// tolerance is a flag for a ratio from 0 to 1, which may be given in percent.
type tolerance float64

func (t *tolerance) Type() string   { return "RATIO" }
func (t *tolerance) String() string { return spellRatio(float64(*t)) }

func (t *tolerance) Set(text string) error {
	ratio, ok := parseRatio(text)
	if !ok || ratio > 1 {
		return errors.New("expected 0% to 100%, or a ratio from 0 to 1")
	}
	*t = tolerance(ratio)
	return nil
}

// missTolerance may pass 100%, since misses can more than double.
type missTolerance float64

func (t *missTolerance) Type() string   { return "RATIO" }
func (t *missTolerance) String() string { return spellRatio(float64(*t)) }

func (t *missTolerance) Set(text string) error {
	ratio, ok := parseRatio(text)
	if !ok || ratio > 1 && !strings.Contains(text, "%") { // whoever types 5 means 5%, not 500%
		return errors.New("expected a percentage from 0% up, or a ratio from 0 to 1")
	}
	*t = missTolerance(ratio)
	return nil
}

// parseRatio reads "0.5%" or "0.005", and refuses what is negative or no number.
func parseRatio(text string) (ratio float64, ok bool) {
	number, inPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	ratio, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if inPercent {
		ratio /= 100
	}
	return ratio, err == nil && ratio >= 0 && !math.IsInf(ratio, 1)
}

func spellRatio(ratio float64) string { return fmt.Sprintf("%.6g%%", 100*ratio) }
