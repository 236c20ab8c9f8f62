package sets_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
)

func TestAPhraseMustFitItsSignals(t *testing.T) {
	for want, say := range map[string]func(u *sets.Unit){
		`found 1 {} in "passed {}", expected 0`: func(u *sets.Unit) { u.SayStep(u.Searching(), "passed {}") },
		`must be 1 bit wide, not 4`:             func(u *sets.Unit) { u.SayVictim(u.Valid(), "is valid") },
		`found 2 ways for the step`: func(u *sets.Unit) {
			u.SayStep(u.Searching(), "swapped {} and {}", u.Way(), u.Way())
		},
	} {
		spec, err := sets.Policy{Name: "talker", Circuit: say}.With("")
		require.NoError(t, err)
		_, err = sets.NotesOf(sets.Config{Policy: spec, Sets: 1, Ways: 4, Line: 1})
		require.ErrorContains(t, err, want)
	}
}
