package sat

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func randomClauses(random *rand.Rand, count, clauses int, length func() int) (all [][]int) {
	for range clauses {
		var c []int
		for range length() {
			c = append(c, (1+random.IntN(count))*(1-2*random.IntN(2)))
		}
		all = append(all, c)
	}
	return all
}

func satisfies(clauses [][]int, value func(variable int) bool) bool {
	isTrue := func(l int) bool { return value(max(l, -l)) == (l > 0) }
	return !slices.ContainsFunc(clauses, func(c []int) bool { return !slices.ContainsFunc(c, isTrue) })
}

func requireAnswer(t *testing.T, clauses [][]int, count int, isPossible bool) Answer {
	a := Solve(t.Context(), clauses, count, math.MaxInt)
	require.Equal(t, map[bool]Status{true: Possible, false: Impossible}[isPossible], a.Status, "%v", clauses)
	if isPossible {
		require.True(t, satisfies(clauses, func(v int) bool { return a.Values[v] }), "%v", clauses)
	}
	return a
}

// These have clauses of one literal, repeats, and a literal beside its inverse.
func TestSmallFormulasAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	answers := map[Status]int{}
	for range 5000 {
		count := 1 + random.IntN(10)
		length := func() int { return 1 + (random.IntN(24)+7)/8 }
		clauses := randomClauses(random, count, random.IntN(6*count), length)
		isPossible := false
		for bits := 0; bits < 1<<count && !isPossible; bits++ {
			isPossible = satisfies(clauses, func(v int) bool { return bits>>(v-1)&1 == 1 })
		}
		answers[requireAnswer(t, clauses, count, isPossible).Status]++
	}
	require.Greater(t, min(answers[Possible], answers[Impossible]), 500)
	requireAnswer(t, [][]int{{1, 2}, {}}, 2, false)
}

// With 4.26 clauses of three literals for each variable, half can be satisfied, and those are the hardest.
func hardClauses(seed uint64, count int) (clauses [][]int) {
	random := rand.New(rand.NewPCG(seed, 2))
	for range count * 426 / 100 {
		c := random.Perm(count)[:3]
		for i := range c {
			c[i] = (c[i] + 1) * (1 - 2*random.IntN(2))
		}
		clauses = append(clauses, c)
	}
	return clauses
}

// By seed, whether gophersat 1.4.0 could satisfy the formula.
const gophersatSays = "yynyyynnyyyyyyyynnynnnnnnnyynnnyyynynyynnyyyyynyyynnnyyynnyy"

func TestHardFormulasAgreeWithGophersat(t *testing.T) {
	longRuns := map[Status]int{}
	for seed := range uint64(len(gophersatSays)) {
		count := 110 + 10*int(seed%8)
		clauses := hardClauses(seed, count)
		isPossible := gophersatSays[seed] == 'y'
		if a := requireAnswer(t, clauses, count, isPossible); a.Conflicts > newPace().forgetEvery {
			longRuns[a.Status]++
		}
	}
	require.Positive(t, min(longRuns[Possible], longRuns[Impossible]), "both answers are given after forgetting")
}

func TestItGivesUpWhenToldTo(t *testing.T) {
	clauses := hardClauses(1, 500)
	require.Equal(t, Answer{Status: Unknown, Conflicts: 100}, Solve(t.Context(), clauses, 500, 100))
	ended, end := context.WithCancel(t.Context())
	end()
	require.Equal(t, Answer{Status: Unknown}, Solve(ended, clauses, 500, 100))
}
