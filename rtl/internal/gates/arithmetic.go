package gates

// The structures here are those that Yosys builds, so that they have the size
// and the depth of what synthesis starts from.

// Less is a < b, for unsigned words of one width.
func (g *Graph) Less(a, b Word) Lit {
	_, carries := g.carries(a, invert(b), True)
	return carries[len(a)].Not()
}

func (g *Graph) add(a, b Word, carry Lit) Word {
	differs, carries := g.carries(a, b, carry)
	return each(len(a), func(i int) Lit { return g.Xor(differs[i], carries[i]) })
}

// carries returns a ^ b, and the carry into each bit and out of the last,
// from a Brent-Kung tree.
func (g *Graph) carries(a, b Word, carry Lit) (differs, carries Word) {
	n := len(a)
	differs = each(n, func(i int) Lit { return g.Xor(a[i], b[i]) })
	passes := append(Word{}, differs...)
	makes := each(n, func(i int) Lit { return g.And(a[i], b[i]) })
	makes[0] = g.Mux(carry, g.Or(a[0], b[0]), makes[0])

	step := 1
	for ; 2*step <= n; step *= 2 {
		for i := 2*step - 1; i < n; i += 2 * step {
			makes[i] = g.Or(makes[i], g.And(passes[i], makes[i-step]))
			passes[i] = g.And(passes[i], passes[i-step])
		}
	}
	for ; step > 0; step /= 2 {
		for i := 3*step - 1; i < n; i += 2 * step {
			makes[i] = g.Or(makes[i], g.And(passes[i], makes[i-step]))
		}
	}
	return differs, append(Word{carry}, makes...)
}

// multiply piles the partial products up by weight, and lets full adders turn
// three bits of a pile into one, and one of the next, until two rows are left.
func (g *Graph) multiply(a, b Word) Word {
	n := len(a)
	piles := make([]Word, n+1)
	for i := range a {
		for j := range b[:n-i] {
			if product := g.And(a[i], b[j]); product != False {
				piles[i+j] = append(piles[i+j], product)
			}
		}
	}
	first, second := Constant(n, 0), Constant(n, 0)
	for i := range n {
		pile := piles[i]
		for len(pile) > 2 {
			x, y, z := pile[0], pile[1], pile[2]
			differs := g.Xor(x, y)
			pile = append(pile[3:], g.Xor(differs, z))
			piles[i+1] = append(piles[i+1], g.Or(g.And(x, y), g.And(differs, z)))
		}
		pile = append(pile, False, False)
		first[i], second[i] = pile[0], pile[1]
	}
	return g.add(first, second, False)
}
