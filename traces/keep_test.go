package traces_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/traces"
)

func TestAKeptTraceReadsAsTheOriginalDoes(t *testing.T) {
	text := func(content string) *traces.Reader {
		r, err := traces.NewReader(strings.NewReader(content), "trace", traces.Options{})
		require.NoError(t, err)
		return r
	}
	for name, open := range map[string]func() *traces.Reader{
		"many batches": func() *traces.Reader {
			return text(strings.Repeat("0 ffffffffffffffc1\n1 40\n2 80\n", 3000))
		},
		"crossed lines": func() *traces.Reader { return text(" L 0000003e,4\n S 00000100,200\n") },
		"a pid column":  func() *traces.Reader { return text("pid,op,address\n7,r,0x40\n9,w,0x40\n7,r,0x80\n") },
		"named processes": func() *traces.Reader {
			r, err := traces.Interleave(2, text("A B C A"), text("X Y X"))
			require.NoError(t, err)
			return r
		},
	} {
		t.Run(name, func(t *testing.T) {
			fit := func(r *traces.Reader) *traces.Reader {
				line, bits := 64, 64-len(r.Processes())
				if r.BlockNumbers() {
					line = 1
				}
				require.NoError(t, r.SetCache(line, bits))
				return r
			}
			want, original := spellAll(t, fit(open())), fit(open())
			kept, err := original.Keep()
			require.NoError(t, err)
			count := kept.Accesses()
			require.Len(t, want, int(count))
			require.Equal(t, want, spellAll(t, fit(kept.First(count+1))))
			require.Equal(t, want[:count-1], spellAll(t, fit(kept.First(count-1))))
			require.Equal(t, original.Processes(), kept.First(1).Processes())
			require.NoError(t, original.Close())
		})
	}
}

func spellAll(t *testing.T, r *traces.Reader) (all []string) {
	for batch := make([]traces.Access, 700); ; {
		n, err := r.Read(batch)
		if errors.Is(err, io.EOF) {
			return all
		}
		require.NoError(t, err)
		for _, access := range batch[:n] {
			all = append(all, fmt.Sprint(access, r.Label(access.Address)))
		}
	}
}
