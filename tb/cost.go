package tb

import (
	"github.com/wayout/wayout/rtl/area"
	"github.com/wayout/wayout/sets"
)

// Cost is the hardware that a cache needs. Its JSON is that of `wayout area --json`.
type Cost struct {
	sets.StateBits
	// Unit is the module `replacement_unit`, with its state in flip-flops.
	Unit *area.Estimate `json:"unit"`
}

// CostOf builds a cache's circuit and reads its cost off it.
func CostOf(config sets.Config) (Cost, error) {
	unit, err := sets.UnitCircuit(config)
	if err != nil {
		return Cost{}, err
	}
	cache, err := sets.CacheCircuit(config)
	if err != nil {
		return Cost{}, err
	}
	estimate := area.Of(unit)
	return Cost{StateBits: sets.CountBits(cache), Unit: &estimate}, nil
}
