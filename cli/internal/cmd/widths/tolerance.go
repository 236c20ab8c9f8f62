package widths

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb/widths"
)

// tolerances say how much worse than the reference a width may do.
type tolerances struct {
	hitRatio tolerance
	misses   missTolerance
}

// anyHitRatio is a tolerance that every width meets.
const anyHitRatio = 1

func (t *tolerances) addTo(cmd *cobra.Command) {
	t.hitRatio, t.misses = 0.001, 0.01
	cmd.Flags().Var(&t.hitRatio, "tolerance", "how much hit ratio a trace may lose, as 0.5% or 0.005")
	cmd.Flags().Var(&t.misses, "miss-tolerance", "how many more misses a trace may have, as 2% or 0.02")
}

// toApply returns the tolerances that were given, or both if neither was.
func (t *tolerances) toApply(cmd *cobra.Command) widths.Options {
	chosen := widths.Options{Tolerance: float64(t.hitRatio), MissTolerance: new(float64(t.misses))}
	switch given := cmd.Flags().Changed; {
	case given("tolerance") && !given("miss-tolerance"):
		chosen.MissTolerance = nil
	case given("miss-tolerance") && !given("tolerance"):
		chosen.Tolerance = anyHitRatio
	}
	return chosen
}

// tolerance is a flag for a ratio from 0 to 1, which may be given in percent.
type tolerance float64

func (t *tolerance) Type() string   { return "RATIO" }
func (t *tolerance) String() string { return words.ShortPercent(float64(*t)) }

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
func (t *missTolerance) String() string { return words.ShortPercent(float64(*t)) }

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
