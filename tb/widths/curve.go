package widths

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

// curve is the trials of one parameter, by width. One that cannot be built has none.
type curve struct {
	param        string
	tally        *tally // nil if the values say nothing about the width needed
	used, scales bool
	given, wraps map[int]*trial // with the spec's overflow, and with overflow=wrap
}

// planCurves plans every width that cannot be proved to do as the reference does.
func (s *study) planCurves() []curve {
	limits := map[string]uint64{}
	for i, param := range s.params {
		limits[param] = s.census.tallies[i].largest
	}
	p := newProver(s.referenceUnit, limits)
	s.plan(s.reference).proved = p.proves(s.referenceUnit)
	wrapping, canWrap := s.wrapping()

	var curves []curve
	for i, param := range s.params {
		registers := sizedBy(s.referenceUnit, param)
		bases := []sets.Config{s.reference}
		if canWrap && slices.ContainsFunc(registers, func(r netlist.Register) bool { return len(r.Overflows) > 0 }) {
			bases = append(bases, wrapping)
		}
		trials, lastUnproved := s.planWidths(p, param, bases)
		c := curve{param: param, given: trials[0], wraps: trials[1], used: len(registers) > 0 || lastUnproved > 0}
		if c.scales = s.scales(param); len(registers) > 0 && !c.scales {
			c.tally = &s.census.tallies[i]
		}
		curves = append(curves, c)
	}
	return curves
}

// planWidths narrows one parameter in each of one or two caches. It plans the
// widths up to the first from which all are proved, which ends the curve.
func (s *study) planWidths(p *prover, param string, bases []sets.Config) (trials [2]map[int]*trial, lastUnproved int) {
	type candidate struct {
		base, bits int
		config     sets.Config
		proved     bool
	}
	var candidates []candidate
	for bits := 1; bits <= s.widest[param]; bits++ {
		for base := range bases {
			config, unit, err := withWidths(bases[base], map[string]int{param: bits})
			if err != nil {
				continue
			}
			c := candidate{base, bits, config, p.proves(unit)}
			if candidates = append(candidates, c); !c.proved {
				lastUnproved = bits
			}
		}
	}

	last := s.widest[param]
	for _, c := range candidates {
		if c.bits > lastUnproved {
			last = min(last, c.bits)
		}
		if c.bits > last {
			break
		}
		if trials[c.base] == nil {
			trials[c.base] = map[int]*trial{}
		}
		trials[c.base][c.bits] = s.plan(c.config)
		trials[c.base][c.bits].proved = c.proved
	}
	return trials, lastUnproved
}

// counter sums up a curve whose trials have run.
func (s *study) counter(c curve) Counter {
	counter := Counter{
		Param: c.param, Used: c.used, Scales: c.scales, ReferenceBits: s.widest[c.param], ExactBits: exactBits(c.given),
	}
	if c.tally != nil {
		counter.MaxValue, counter.Histogram = new(c.tally.largestValid), c.tally.histogram()
	}
	if c.wraps != nil {
		counter.WrapExactBits = new(exactBits(c.wraps))
	}
	for bits := 1; bits <= counter.ReferenceBits; bits++ {
		if c.given[bits] == nil {
			continue
		}
		point := Point{Bits: bits, Score: s.score(c.given[bits], c.param)}
		if c.wraps[bits] != nil {
			point.Wrap = new(s.score(c.wraps[bits], c.param))
		}
		if counter.TolerantBits == 0 && s.tolerates(c.given[bits]) {
			counter.TolerantBits = bits
		}
		counter.Curve = append(counter.Curve, point)
	}
	return counter
}

// exactBits looks from the widest down, since a narrow width may agree with
// the reference by luck where a wider one does not.
func exactBits(trials map[int]*trial) int {
	const widestSignal = 64
	exact := 0
	for bits := widestSignal; bits > 0; bits-- {
		t := trials[bits]
		if t == nil {
			continue
		}
		if !t.isExact() {
			return max(exact, bits+1)
		}
		exact = bits
	}
	return exact
}
