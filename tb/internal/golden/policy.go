package golden

// A policy keeps the replacement state of every set. The cache calls hit on a
// hit, fill on a miss with an empty way, and evict and then fill on a miss in
// a full set. The way's tag and dirty bit are up to date by hit and fill.
type policy interface {
	hit(set, way int)
	// evict chooses the way that makes room for the incoming block.
	evict(set int, incoming uint64) (way int)
	fill(set, way int)
}

// An oracle is a policy that must see the whole trace first.
type oracle interface {
	foresee(blocks []uint64)
}

// A model builds a policy for a cache, whose tags and dirty bits it may read.
type model func(Config, *Cache) (policy, error)

var models = map[string]model{}

func register(name string, m model) {
	if Has(name) {
		panic("golden: two models are named " + name)
	}
	models[name] = m
}

// Has reports whether the policy, named without parameters, has a golden model.
func Has(policy string) bool {
	return models[policy] != nil
}
