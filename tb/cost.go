package tb

import (
	"math"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/area"
	"github.com/wayout/wayout/sets"
)

// Cost is the hardware that a cache needs. Its JSON is that of `wayout area --json`.
type Cost struct {
	sets.StateBits
	// Unit is the module `replacement_unit`, with its state in flip-flops.
	Unit *area.Estimate `json:"unit"`
	SRAM SRAMCost       `json:"sram"`

	// With further levels, the fields above are L1's.
	L2        *Cost      `json:"l2,omitempty"`
	L3        *Cost      `json:"l3,omitempty"`
	AllLevels *TotalCost `json:"all_levels,omitempty"`
}

// SRAMCost is the policy's state of all sets, if it is stored with the tags.
// The unit's logic, and state that the sets share, come on top.
type SRAMCost struct {
	Share   float64 `json:"share"` // of the tag array with that state in it, from 0 to 1
	AreaUM2 float64 `json:"area_um2"`
}

// sramBitUM2 is CACTI's cell of 146 F² at 0.18 µm, in an array that is 64% cells.
const sramBitUM2 = 146 * 0.18 * 0.18 / 0.64

// TotalCost adds up the levels.
type TotalCost struct {
	PolicyBits int64   `json:"policy_bits_total"`
	TagBits    int64   `json:"tag_bits_total"`
	AreaUM2    float64 `json:"area_um2"` // of the replacement units
}

// CostOf builds a cache's circuit and reads its cost off it.
func CostOf(config sets.Config) (Cost, error) {
	if err := config.CheckCircuit(); err != nil {
		return Cost{}, err
	}
	var costs [3]*Cost
	var total TotalCost
	for i, level := range config.Levels() {
		cost, err := levelCost(level)
		if err != nil {
			return Cost{}, err
		}
		costs[i] = &cost
		total.PolicyBits += cost.PolicyTotal
		total.TagBits += cost.TagTotal
		total.AreaUM2 += cost.Unit.AreaUM2
	}
	if config.Next != nil {
		costs[0].L2, costs[0].L3, costs[0].AllLevels = costs[1], costs[2], &total
	}
	return *costs[0], nil
}

func levelCost(config sets.Config) (Cost, error) {
	unit, err := sets.UnitCircuit(config)
	if err != nil {
		return Cost{}, err
	}
	cache, err := rtl.Build("cache", func(m *rtl.Module) { sets.DescribeCache(m, config) })
	if err != nil {
		return Cost{}, err
	}
	estimate, bits := area.Of(unit), sets.CountBits(cache)
	stored := float64(bits.PolicyPerSet) * float64(config.Sets)
	sram := SRAMCost{Share: stored / (stored + float64(bits.TagTotal)), AreaUM2: math.Round(stored * sramBitUM2)}
	return Cost{StateBits: bits, Unit: &estimate, SRAM: sram}, nil
}
