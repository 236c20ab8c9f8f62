package sweep

import (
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
