package synth

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl"
)

func save(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "cells.lib")
	require.NoError(t, os.WriteFile(path, content, 0o644))
	return path
}

func TestALibraryIsReadAsItWasSaved(t *testing.T) {
	const text = "library (small) { }\n"
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, err := zipper.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, zipper.Close())
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(text))
	require.NoError(t, err)

	for _, content := range [][]byte{[]byte(text), []byte("\ufeff" + text), wide, zipped.Bytes()} {
		got, err := readLibrary(save(t, content))
		require.NoError(t, err)
		require.Equal(t, text, string(got))
	}
	_, err = readLibrary(save(t, zipped.Bytes()[:20]))
	require.ErrorContains(t, err, "unexpected EOF")
}

func TestAMissingYosysIsNamedWithItsPackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := Find(t.Context(), DefaultLiberty)
	require.ErrorContains(t, err, "install the package yosys")
}

func TestACellWithNoAreaIsNotCountedAsFree(t *testing.T) {
	testenv.NeedTools(t, "yosys")
	testenv.NeedFile(t, DefaultLiberty)
	library, err := readLibrary(DefaultLiberty)
	require.NoError(t, err)
	design, err := rtl.Build("two", func(m *rtl.Module) {
		q := m.Register("state", 2).NoReset()
		q.Set(m.Const(1, 1), m.Input("d", 2))
		m.Output("q", q.Q)
	})
	require.NoError(t, err)

	tools, err := Find(t.Context(), DefaultLiberty)
	require.NoError(t, err)
	result, err := tools.Run(t.Context(), design)
	require.NoError(t, err)
	require.Equal(t, Result{Flops: 2, NAND2: 8, AreaUM2: 192, DelayNS: result.DelayNS}, result)

	tools.library = bytes.ReplaceAll(library, []byte("area : 96;"), nil)
	_, err = tools.Run(t.Context(), design)
	require.ErrorContains(t, err, "gives no area for")
}

func TestAnOddTemporaryFolderChangesNoResult(t *testing.T) {
	testenv.NeedTools(t, "yosys", "sta")
	testenv.NeedFile(t, DefaultLiberty)
	odd := filepath.Join(t.TempDir(), "José's $HOME; #1")
	require.NoError(t, os.Mkdir(odd, 0o777))
	t.Setenv("TMPDIR", odd)
	tools, err := Find(t.Context(), DefaultLiberty)
	require.NoError(t, err)
	require.NoError(t, tools.NoTiming)
	require.Equal(t, 24.0, tools.nandArea)
}
