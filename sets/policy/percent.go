package policy

import "github.com/wayout/wayout/sets"

// percentParam declares a number of blocks as a whole percentage of the ways.
func percentParam(name string, percent, low, high int, meaning string) sets.Param {
	return sets.NumberParam(name, percent, low, high, meaning+", in percent of the ways")
}

// percentOfWays rounds down, and may be 0.
func percentOfWays(u *sets.Unit, percent int) int { return u.Ways() * percent / 100 }
