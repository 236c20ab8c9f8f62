package sweep

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAFilePastedFromAWebPageSaysWhatIsWrong(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.toml")
	for _, line := range []string{"policy =\u00a0'lru'", "policy = “lru”"} {
		require.NoError(t, os.WriteFile(path, []byte("version = 1\n"+line), 0o666))
		_, err := ReadFile(path, []string{"policy"})
		require.ErrorContains(t, err, "s.toml:2: found a no-break space or a curly quote")
	}
}
