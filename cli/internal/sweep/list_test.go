package sweep

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

func TestRanges(t *testing.T) {
	doubling := plainNumbers()
	doubling.doubles = true
	for _, c := range []struct {
		scale scale
		text  string
		want  []string
	}{
		{plainNumbers(), "010", []string{"10"}},
		{plainNumbers(), "2 .. 5", []string{"2", "3", "4", "5"}},
		{plainNumbers(), "0..10+4", []string{"0", "4", "8"}},
		{plainNumbers(), "3..48x4", []string{"3", "12", "48"}},
		{doubling, "4..31", []string{"4", "8", "16"}},
		{doubling, "4..6+1", []string{"4", "5", "6"}},
		{doubling, "4611686018427387904..9223372036854775807", []string{"4611686018427387904"}},
		{plainNumbers(), "9223372036854775806..9223372036854775807+2", []string{"9223372036854775806"}},
	} {
		list, err := c.scale.item(c.text)
		require.NoError(t, err)
		require.Equal(t, c.want, list.values(), c.text)
		require.EqualValues(t, len(c.want), list.count(), c.text)
	}
	for _, text := range []string{
		"", "2..", "..2", "5..2", "1..4+0", "1..4x1", "0..4x2", "1..4+", "2-8", "1...4", "1.5", "1..2..3",
	} {
		_, err := plainNumbers().item(text)
		require.ErrorContains(t, err, "expected", text)
	}
}

func TestPolicyLists(t *testing.T) {
	// One of its words is also a policy's name.
	own := []sets.Policy{{Name: "own", Params: []sets.Param{sets.WordParam("tie", []string{"way", "lru"}, "")}}}
	for text, want := range map[string][]string{
		"LRU, fifo,lru":                      {"lru", "fifo"},
		"2dpr:rbits=7..8,fbits=2,3,plru":     {"2dpr:rbits=7,fbits=2", "2dpr:rbits=7", "2dpr:fbits=2", "2dpr", "plru"},
		"2dpr:r=count,rank,l3=1/2,3/6":       {"2dpr:l3=1/2", "2dpr", "2dpr:r=rank,l3=1/2", "2dpr:r=rank"},
		"Ivy-Bridge:m=3..4,nehalem":          {"qlru:m=3,r=1,u=2", "ivy-bridge:m=4", "bit-plru"},
		"qlru:h=00,11,sandy-bridge":          {"qlru:h=00", "qlru", "bit-plru:start=full"},
		"own:tie=way,lru,fifo":               {"own", "own:tie=lru", "fifo"},
		"2dpr:rbits=32..33,lfu:fbits=1..4x4": {"2dpr:rbits=32", "2dpr:rbits=33", "lfu:fbits=1", "lfu:fbits=4"},
	} {
		list, err := readPolicies(text, own)
		require.NoError(t, err)
		require.Equal(t, want, list.values(), text)
	}
	all, err := readPolicies("all", own)
	require.NoError(t, err)
	require.Len(t, all.values(), len(policy.All(own...)))
}

func TestTheLimitIsFoundWithoutUnfolding(t *testing.T) {
	absurd, err := readPolicies("2dpr:rbits=1..9000000000000000000,fbits=1..9000000000000000000", nil)
	require.NoError(t, err)
	allocations := testing.AllocsPerRun(1, func() { _, _, err = designsOf([]axis{{"policy", absurd}}, 1) })
	require.ErrorContains(t, err, "8.1e+37 points")
	require.Less(t, allocations, 100.0)

	ten, err := plainNumbers().item("1..10")
	require.NoError(t, err)
	_, _, err = designsOf([]axis{{"ways", ten}}, MaxPoints/10)
	require.NoError(t, err)
	_, _, err = designsOf([]axis{{"ways", ten}}, MaxPoints/10+1)
	require.ErrorContains(t, err, "100010 points")
}

func TestALevelThatIsAbsentIsOneDesign(t *testing.T) {
	axes := []axis{{"ways", listOf("2", "2")}, {"l2-size", listOf("none", "1MiB")}, {"l2-ways", listOf("4", "8")}}
	designs, varied, err := designsOf(axes, 1)
	require.NoError(t, err)
	require.Equal(t, []string{"l2-size", "l2-ways"}, varied)
	require.Equal(t, []Design{
		{"ways": "2"},
		{"ways": "2", "l2-size": "1MiB", "l2-ways": "4"},
		{"ways": "2", "l2-size": "1MiB", "l2-ways": "8"},
	}, designs)
}

func TestAFilePastedFromAWebPageSaysWhatIsWrong(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.toml")
	for _, line := range []string{"policy =\u00a0'lru'", "policy = “lru”"} {
		require.NoError(t, os.WriteFile(path, []byte("version = 1\n"+line), 0o666))
		_, err := ReadFile(path, []string{"policy"})
		require.ErrorContains(t, err, "s.toml:2: found a no-break space or a curly quote")
	}
}
