package sweep

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOptionsAreSplitButNotExpanded(t *testing.T) {
	words, err := splitWords(` -p short  --comment="a 'b'" 'c\ $d' e\ f\" "" *`)
	require.NoError(t, err)
	require.Equal(t, []string{"-p", "short", "--comment=a 'b'", `c\ $d`, `e f"`, "", "*"}, words)
	_, err = splitWords(`--comment="a`)
	require.ErrorContains(t, err, "open quote")
}

func TestTaskNumbersAreFolded(t *testing.T) {
	require.Equal(t, "1-3,5,7-8", ranges([]int{1, 2, 3, 5, 7, 8}))
}

func TestOptionsAreReadAsSbatchReadsThem(t *testing.T) {
	t.Setenv("SBATCH_WAIT", "0")
	for _, c := range []struct {
		given, kept string
		wait        bool
	}{
		{given: "--quiet -Q --qu --quie -t 5", kept: "-t 5"},
		{given: "-HQ -QOt5 -Qp short", kept: "-H -Ot5 -p short"},
		{given: "-JQuiet -J -Q --comment -Q --qos Q -kQ", kept: "-JQuiet -J -Q --comment -Q --qos Q -kQ"},
		{given: "--hol -Q --nice -Q -k -Q --time=5 -Q", kept: "--hol --nice -k --time=5"},
		{given: "-Aa -palpha --acc a --wait-all-nodes 1", kept: "-Aa -palpha --acc a --wait-all-nodes 1"},
		{given: "--wait -H", kept: "-H", wait: true},
		{given: "-HWQ", kept: "-H", wait: true},
	} {
		options, err := readSbatchOptions([]string{c.given})
		require.NoError(t, err, c.given)
		require.Equal(t, sbatchOptions{strings.Fields(c.kept), c.wait}, options, c.given)
	}
	for message, refused := range map[string][]string{
		"the sweep makes the array": {"--array=1-2", "--ar 1", "-a1", "-Ha 1", "--wrap=true", "--wr true"},
		"expected only options":     {"job.sh", "--hold job.sh", "-t 5 job.sh", "-n1 : -n2", "-H --"},
	} {
		for _, given := range refused {
			_, err := readSbatchOptions([]string{given})
			require.ErrorContains(t, err, message, given)
		}
	}
}

func TestTheEnvironmentMayAskToWait(t *testing.T) {
	for value, wait := range map[string]bool{"": true, "yes": true, "2": true, "0": false, "no": false} {
		t.Setenv("SBATCH_WAIT", value)
		options, err := readSbatchOptions(nil)
		require.NoError(t, err)
		require.Equal(t, wait, options.wait, value)
	}
}
