package policy_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
)

func TestAProcessorsNameStandsForItsSpec(t *testing.T) {
	for name, want := range map[string]string{
		"nehalem": "bit-plru", "sandy-bridge": "bit-plru:start=full", "ivy-bridge": "qlru:r=1,u=2",
		"coffee-lake-l2": "qlru:h=00,r=2,u=1", "coffee-lake-l3": "qlru",
		"ice-lake-l1": "lru-plru4", "ice-lake-l2": "qlru:h=00,u=1",
		"ivy-bridge:m=2,u=0": "qlru:m=2,r=1",
	} {
		spec, err := policy.Parse(" " + strings.ToUpper(name))
		require.NoError(t, err)
		require.Equal(t, want, spec.String())
	}
	_, err := policy.Parse("ice-lake-l1:m=2")
	require.EqualError(t, err, `ice-lake-l1 stands for lru-plru4: found the parameter "m", but it has none`)
	_, err = policy.Parse("skylake")
	require.ErrorContains(t, err, "or a processor's name: nehalem, ")
}

func TestAnOwnPolicyKeepsAProcessorsName(t *testing.T) {
	own := sets.Policy{Name: "nehalem"}
	spec, err := policy.Parse("Nehalem", own)
	require.NoError(t, err)
	require.Equal(t, "nehalem", spec.String())
	require.False(t, tb.HasGolden(own))
	require.Equal(t, policy.Processors()[1:], policy.Processors(own))
}

func TestAnOwnPolicyKeepsTheNameOfAPolicyThatWasAddedLater(t *testing.T) {
	for _, name := range []string{"sieve", "2q", "qlru"} {
		own := sets.Policy{Name: name, Summary: "my own"}
		spec, err := policy.Parse(name, own)
		require.NoError(t, err)
		require.Equal(t, "my own", spec.Policy().Summary)
		require.Len(t, policy.All(own), len(policy.All()))
	}
	_, err := policy.Parse("ivy-bridge", sets.Policy{Name: "qlru"})
	require.ErrorContains(t, err, `found the policy "ivy-bridge"`)
}
