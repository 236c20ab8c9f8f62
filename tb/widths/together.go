package widths

import (
	"context"
	"maps"
)

// recommend tries the counters' widths together, since two that are each safe
// alone may not be.
func (s *study) recommend(ctx context.Context, counters []Counter) (exact, tolerant Choice, err error) {
	exactAlone, tolerantAlone, widest := map[string]int{}, map[string]int{}, map[string]int{}
	for _, c := range counters {
		if c.Used {
			exactAlone[c.Param], tolerantAlone[c.Param], widest[c.Param] = c.ExactBits, c.TolerantBits, c.ReferenceBits
		}
	}
	exact, err = s.narrowest(ctx, exactAlone, widest, (*trial).isExact)
	if err == nil {
		tolerant, err = s.narrowest(ctx, tolerantAlone, exact.Widths, s.tolerates)
	}
	return exact, tolerant, err
}

// narrowest searches from low up to high, which is known to be good enough. It
// widens all counters until they are, then takes back each bit that was not needed.
func (s *study) narrowest(ctx context.Context, low, high map[string]int, goodEnough func(*trial) bool) (Choice, error) {
	var best Choice
	var err error
	try := func(widths map[string]int) bool {
		config, _, refused := withWidths(s.given, widths)
		if refused != nil || err != nil {
			return false
		}
		t := s.plan(config)
		if err = s.runPlanned(ctx); err != nil || !goodEnough(t) {
			return false
		}
		best = Choice{Widths: maps.Clone(widths), Score: s.score(t, s.params...)}
		return true
	}

	widths := maps.Clone(low)
	for !try(widths) && !maps.Equal(widths, high) {
		for param := range widths {
			widths[param] = min(widths[param]+1, high[param])
		}
	}
	for _, param := range s.params {
		for widths[param] > low[param] {
			if widths[param]--; !try(widths) {
				widths[param]++
				break
			}
		}
	}
	return best, err
}
