package tracegen

import (
	"math"
	"slices"
)

// zipf draws rank k, from 1, in proportion to 1/k^alpha. It needs no table of
// all ranks: it picks a band of neighbours as if all were as likely as the first,
// picks one of them evenly, and starts again as often as that overrates it.
type zipf struct {
	alpha  float64
	bands  []band
	totals []float64 // the weight of each band and those before it
}

type band struct {
	first, count uint64
	surely       float64 // the chance of keeping its last rank, which is the lowest
}

func newZipf(ranks uint64, alpha float64) *zipf {
	z, total := &zipf{alpha: alpha}, 0.0
	for first := uint64(1); first <= ranks; {
		count := min(max(1, first/32), ranks-first+1)
		// The conversion forbids a fused multiply-add, which rounds differently.
		total += float64(float64(count) * power(1/float64(first), alpha))
		z.bands = append(z.bands, band{first, count, power(float64(first)/float64(first+count-1), alpha)})
		z.totals = append(z.totals, total)
		first += count
	}
	return z
}

func (z *zipf) rank(r *random) uint64 {
	for {
		i, _ := slices.BinarySearch(z.totals, r.fraction()*z.totals[len(z.totals)-1])
		b := z.bands[i]
		rank, chance := b.first+r.below(b.count), r.fraction()
		if chance < b.surely || chance < power(float64(b.first)/float64(rank), z.alpha) {
			return rank
		}
	}
}

// power is x^y for y from 0 up. Unlike math.Pow it uses only products and
// square roots, which every processor must round alike.
func power(x, y float64) float64 {
	result := 1.0
	for ; y >= 1; y-- {
		result *= x
	}
	for bit := 0.5; y > 0 && bit > 1e-15; bit /= 2 {
		if x = math.Sqrt(x); y >= bit {
			result *= x
			y -= bit
		}
	}
	return result
}
