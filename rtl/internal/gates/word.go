package gates

// Word is a value of several bits, the least significant first.
// Words may share their storage, so treat them as read-only.
type Word []Lit

// Constant returns the low bits of a value.
func Constant(width int, value uint64) Word {
	return each(width, func(i int) Lit { return Lit(value >> i & 1) })
}

// Inputs adds a word of free variables.
func (g *Graph) Inputs(width int) Word {
	return each(width, func(int) Lit { return g.Input() })
}

// All is the AND of any number of literals, as a balanced tree.
func (g *Graph) All(lits ...Lit) Lit {
	switch len(lits) {
	case 0:
		return True
	case 1:
		return lits[0]
	}
	half := (len(lits) + 1) / 2
	return g.And(g.All(lits[:half]...), g.All(lits[half:]...))
}

// Any is the OR of any number of literals, as a balanced tree.
func (g *Graph) Any(lits ...Lit) Lit { return g.All(invert(lits)...).Not() }

// Equal compares two words of one width.
func (g *Graph) Equal(a, b Word) Lit {
	return g.All(each(len(a), func(i int) Lit { return g.Xor(a[i], b[i]).Not() })...)
}

// Select is choices[index], or the last choice if there are too few.
func (g *Graph) Select(index Word, choices ...Word) Word {
	if len(index) == 0 || len(choices) == 1 {
		return choices[0]
	}
	top, rest := index[len(index)-1], index[:len(index)-1]
	half := len(choices)
	if len(rest) < 31 {
		half = min(half, 1<<len(rest))
	}
	low := g.Select(rest, choices[:half]...)
	high := g.Select(rest, choices[min(half, len(choices)-1):]...)
	return each(len(low), func(i int) Lit { return g.Mux(top, high[i], low[i]) })
}

func invert(a Word) Word { return each(len(a), func(i int) Lit { return a[i].Not() }) }

func each(width int, bit func(i int) Lit) Word {
	word := make(Word, width)
	for i := range word {
		word[i] = bit(i)
	}
	return word
}
