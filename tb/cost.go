package tb

import "github.com/wayout/wayout/sets"

// Cost is the hardware that a cache needs. Its JSON is that of `wayout area --json`.
type Cost struct {
	sets.StateBits
}

// CostOf builds a cache's circuit and reads its cost off it.
func CostOf(config sets.Config) (Cost, error) {
	circuit, err := sets.CacheCircuit(config)
	if err != nil {
		return Cost{}, err
	}
	return Cost{StateBits: sets.CountBits(circuit)}, nil
}
