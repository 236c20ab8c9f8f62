package tracegen

// patternKeys lists each pattern's own keys. All take the commonKeys too.
var patternKeys = map[string][]string{
	"loop":    {"blocks"},
	"scan":    {},
	"stride":  {"blocks", "step"},
	"uniform": {"blocks"},
	"zipf":    {"blocks", "alpha"},
}

var commonKeys = []string{"writes", "start", "weight", "n"}

// part is one pattern of a spec.
type part struct {
	name                           string
	given                          []string // the keys in the spec
	blocks, step, start, weight, n uint64
	alpha, writes                  float64

	nextBlock func() uint64 // counted from start
	ops       random        // apart from the blocks' numbers, so that writes= changes no address
}

func newPart(name string) *part {
	p := &part{name: name, blocks: 1000, step: 1, weight: 1, alpha: 1}
	if name == "stride" {
		p.step = 8
	}
	return p
}

// span is how many blocks, from start, a trace of some length may reach.
func (p *part) span(length uint64) uint64 {
	if p.name == "scan" {
		return length
	}
	return p.blocks * p.step
}

func (p *part) prepare(seeds *random) {
	draws := random(seeds.next())
	p.ops = random(seeds.next())
	var done uint64
	switch p.name {
	case "loop", "stride":
		p.nextBlock = func() uint64 { done++; return (done - 1) % p.blocks * p.step }
	case "scan":
		p.nextBlock = func() uint64 { done++; return done - 1 }
	case "uniform":
		p.nextBlock = func() uint64 { return draws.below(p.blocks) }
	case "zipf":
		z := newZipf(p.blocks, p.alpha)
		p.nextBlock = func() uint64 { return z.rank(&draws) - 1 }
	}
}
