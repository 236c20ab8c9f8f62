package widths

// Report is what Measure found. Its JSON is that of `wayout widths --json`.
type Report struct {
	Sets          int      `json:"sets"`
	Ways          int      `json:"ways"`
	Line          int      `json:"line"`
	Tolerance     float64  `json:"tolerance"`
	MissTolerance *float64 `json:"miss_tolerance"` // nil if it does not apply
	Warmup        uint64   `json:"warmup"`         // accesses of each trace that no count includes
	Traces        []Trace  `json:"traces"`

	Counters []Counter `json:"counters"` // one for each width parameter

	Reference Score  `json:"reference"` // every counter at its widest
	Given     Score  `json:"given"`     // the spec as it was given
	Exact     Choice `json:"exact"`     // widths that together change no victim
	Tolerant  Choice `json:"tolerant"`  // widths that together stay within the tolerances
}

// Trace is one of the traces, and how the reference did on it.
type Trace struct {
	Name      string `json:"name"`
	Format    string `json:"format"`
	Records   uint64 `json:"records"`
	Accesses  uint64 `json:"accesses"`
	Hits      uint64 `json:"hits"`
	Misses    uint64 `json:"misses"`
	Evictions uint64 `json:"evictions"`
}

// Counter is one width parameter, narrowed while the others stay at their widest.
type Counter struct {
	Param string `json:"param"`
	// Used is false if the parameter changes nothing in this spec's circuit.
	Used bool `json:"used"`
	// Scales is true if the counter's values grow with its width.
	Scales bool `json:"scales"`
	// ReferenceBits is 32, unless the policy cannot be built that wide.
	ReferenceBits int `json:"reference_bits"`
	// MaxValue is the largest value in a valid way of the reference, warm-up included.
	// It is nil where values scale with the width, or no register has this width.
	MaxValue *uint64 `json:"max_value"`
	// Histogram counts the values in the valid ways of a set after each access
	// to it. It is nil where MaxValue is.
	Histogram []Bucket `json:"histogram"`
	// ExactBits is the least width from which every wider one picks the
	// reference's victims.
	ExactBits int `json:"exact_bits"`
	// TolerantBits is the least width that stays within the tolerances.
	TolerantBits int `json:"tolerant_bits"`
	// WrapExactBits is ExactBits with overflow=wrap, if the curve has that.
	WrapExactBits *int `json:"wrap_exact_bits"`
	// Curve leaves out widths that cannot be built. Those past its end change
	// no victim and lose no increment.
	Curve []Point `json:"curve"`
}

// Bucket counts the values from Low to High, which all need the same number of bits.
type Bucket struct {
	Low   uint64 `json:"low"`
	High  uint64 `json:"high"`
	Count uint64 `json:"count"`
}

// Point is one width of one counter.
type Point struct {
	Bits int `json:"bits"`
	Score
	// Wrap is the same with overflow=wrap. It is nil if the policy has no such
	// parameter, the spec wraps already, or the counter cannot overflow.
	Wrap *Score `json:"wrap"`
}

// Choice is a width for each parameter that the spec uses.
type Choice struct {
	Widths map[string]int `json:"widths"`
	Score
}

// Score is one spec against the reference. Counts are sums over the traces.
type Score struct {
	Policy   string  `json:"policy"`
	Hits     uint64  `json:"hits"`
	Misses   uint64  `json:"misses"`
	HitRatio float64 `json:"hit_ratio"`
	// Loss is the reference's hit ratio less this one's, on the worst trace.
	// It is negative if every trace gains.
	Loss float64 `json:"loss"`
	// MissIncrease is how many more misses this has than the reference, as a
	// share of the reference's (or of 1, if it has none), on the worst trace.
	MissIncrease float64 `json:"miss_increase"`
	// Saturations counts the increments that valid ways lost, or wrapped on.
	Saturations uint64 `json:"saturations"`
	// ChangedVictims counts evictions of a block that the reference does not
	// evict on the same access.
	ChangedVictims uint64  `json:"changed_victims"`
	FirstChange    *Change `json:"first_change"` // in the first trace that has one, even in its warm-up

	StateBits int64   `json:"state_bits"` // of the policy, in the whole cache
	AreaUM2   float64 `json:"area_um2"`   // of the replacement unit
}

// Change is the first access on which a spec and the reference evict different
// blocks. Until then, both caches hold the same.
type Change struct {
	Trace            int    `json:"trace"`  // an index into Report.Traces
	Access           uint64 `json:"access"` // counted from 1
	Set              int    `json:"set"`
	Evicted          string `json:"evicted"` // spelled as in the trace
	ReferenceEvicted string `json:"reference_evicted"`
}
