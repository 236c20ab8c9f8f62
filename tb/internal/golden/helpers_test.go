package golden

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// defaults lists the policies that this package's tests restate, with their
// parameters. Any other is still scored against its circuit by the test bench.
var defaults = map[string]string{
	"lru": "", "lru-matrix": "", "plru": "", "lru-plru4": "", "fifo": "", "mru": "", "lip": "", "slru": "", "opt": "",

	"lru-counter": "rbits=8,overflow=saturate",
	"clock":       "insert=1",
	"2dpr":        "rbits=8,fbits=3,r=count,test=after,l3=3/6,l4=2/4/6,overflow=saturate",
	"random":      "seed=1",
	"nru":         "period=16",
	"nfu":         "bits=8,period=1,overflow=saturate",
	"aging":       "bits=8,period=1",
	"lfu":         "fbits=8,tie=lru,overflow=saturate",
	"lfu-da":      "fbits=16,overflow=saturate",
	"srrip":       "bits=2,hit=zero",
	"brrip":       "bits=2,hit=zero",
	"drrip":       "bits=2,hit=zero,psel=10",
	"awrp":        "fbits=8,rbits=8,overflow=saturate",
	"arc":         "pfrac=0",
	"car":         "pfrac=0",

	"sieve": "", "cart": "", "wsclock": "",

	"bip":           "every=32",
	"dip":           "every=32,psel=10",
	"dueling-clock": "psel=10",
	"lru-k":         "k=2,ghosts=0",
	"2q":            "in=25,out=50",
	"s3-fifo":       "small=10,ghosts=90,promote=2",
	"lirs":          "hir=1,ghosts=200",
	"clock-pro":     "cold=1,ghosts=200",

	"bit-plru": "start=reset",
	"qlru":     "h=11,m=1,r=0,u=0,umo=0",
}

// params panics when a model asks for a parameter that its policy does not have.
type params map[string]string

func (p params) Given(name string) bool { return p[name] != "" }
func (p params) Int(name string) int    { return p.Ints(name)[0] }

func (p params) Word(name string) string {
	if !p.Given(name) {
		panic("no parameter " + name)
	}
	return p[name]
}

func (p params) Ints(name string) (list []int) {
	for field := range strings.SplitSeq(p.Word(name), "/") {
		n, err := strconv.Atoi(field)
		if err != nil {
			panic(err)
		}
		list = append(list, n)
	}
	return list
}

// config reads a spec such as "lfu:fbits=2,tie=way".
func config(spec string, sets, ways int) Config {
	name, given, _ := strings.Cut(spec, ":")
	p := params{}
	for pair := range strings.SplitSeq(defaults[name]+","+given, ",") {
		key, value, _ := strings.Cut(pair, "=")
		p[key] = value
	}
	return Config{Policy: name, Params: p, Sets: sets, Ways: ways}
}

func allPolicies() []string { return slices.Sorted(maps.Keys(defaults)) }

// smallest returns a cache of that many ways with as few sets as the policy takes.
func smallest(policy string, ways int) (c Config, possible bool) {
	c = config(policy, 1, ways)
	if policy == "drrip" || policy == "dip" || policy == "dueling-clock" {
		c.Sets = 4
	}
	fewestWays := map[string]int{"2dpr": 4, "clock-pro": 4, "lirs": 2}
	return c, ways >= fewestWays[policy] && (policy != "lru-plru4" || ways%4 == 0)
}

type access struct {
	block uint64
	write bool
}

func reads(blocks ...uint64) (trace []access) {
	for _, block := range blocks {
		trace = append(trace, access{block: block})
	}
	return trace
}

// letters makes a trace for set 0: a capital is a read, a small letter a write.
func letters(text string, sets int) (trace []access) {
	for _, letter := range strings.ReplaceAll(text, " ", "") {
		trace = append(trace, access{uint64(letter&^0x20) * uint64(sets), letter >= 'a'})
	}
	return trace
}

// mixedTrace has phases of hot blocks, scattered blocks, loops and repeats,
// all sized to keep a cache of that many lines both hitting and evicting.
func mixedTrace(seed uint64, lines, length int) (trace []access) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for len(trace) < length {
		kind, start, span := rng.IntN(3), rng.IntN(2*lines), 1+rng.IntN(2*lines+2)
		for i := range 1 + rng.IntN(3*lines+8) {
			offsets := [...]int{rng.IntN(span), rng.IntN(1 + span/8), i % span}
			trace = append(trace, access{uint64(start + offsets[kind]), rng.IntN(4) == 0})
		}
	}
	return trace[:length]
}

func run(t testing.TB, c Config, trace []access) []Outcome {
	t.Helper()
	cache, err := New(c)
	require.NoError(t, err)
	if cache.NeedsFuture() {
		blocks := make([]uint64, len(trace))
		for i, a := range trace {
			blocks[i] = a.block
		}
		cache.Foresee(blocks)
	}
	outcomes := make([]Outcome, len(trace))
	for i, a := range trace {
		outcomes[i] = cache.Access(a.block, a.write)
	}
	return outcomes
}

func hits(outcomes []Outcome) (n int) {
	for _, out := range outcomes {
		if out.Hit {
			n++
		}
	}
	return n
}

// victims returns the evicted blocks of a trace made by letters.
func victims(outcomes []Outcome, sets int) (text string) {
	for _, out := range outcomes {
		if out.Evicts {
			text += string(rune(out.Evicted / uint64(sets)))
		}
	}
	return text
}
