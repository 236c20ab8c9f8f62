package main

import (
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/wayout/wayout/"

// floorPlan returns the row of each top-level folder in the architecture page's table.
func floorPlan(t *testing.T) map[string]int {
	page, err := os.ReadFile("../../docs/architecture.md")
	require.NoError(t, err)
	_, table, _ := strings.Cut(string(page), "## The floor plan")
	table, _, _ = strings.Cut(table, "\n## ")
	rows := map[string]int{}
	for row, cell := range regexp.MustCompile("(?m)^\\| `[^|]*").FindAllString(table, -1) {
		for _, folder := range regexp.MustCompile("`(.*?)/`").FindAllStringSubmatch(cell, -1) {
			rows[folder[1]] = row
			assert.DirExists(t, "../../"+folder[1])
		}
	}
	return rows
}

type goPackage struct {
	ImportPath, Name, Doc string
	GoFiles, Imports      []string
}

func packages(t *testing.T) (all []goPackage) {
	list, err := exec.CommandContext(t.Context(), "go", "list", "-json=ImportPath,Name,Doc,GoFiles,Imports",
		module+"...").Output()
	require.NoError(t, err)
	for decoder := json.NewDecoder(strings.NewReader(string(list))); decoder.More(); {
		var p goPackage
		require.NoError(t, decoder.Decode(&p))
		all = append(all, p)
	}
	require.Greater(t, len(all), 30)
	return all
}

func TestFoldersImportOnlyThoseAboveThem(t *testing.T) {
	rows := floorPlan(t)
	rowOf := func(path string) int {
		folder, _, _ := strings.Cut(strings.TrimPrefix(path, module), "/")
		require.Contains(t, rows, folder, "%s is not on the floor plan", path)
		return rows[folder]
	}
	for _, p := range packages(t) {
		own := rowOf(p.ImportPath)
		if p.Name == "main" { // a program is in the last row wherever it lies, as nothing can import it
			own = rows["cmd"]
		}
		for _, imported := range p.Imports {
			if strings.HasPrefix(imported, module) {
				assert.LessOrEqual(t, rowOf(imported), own, "%s imports %s", p.ImportPath, imported)
			}
			// A golden model must share no code with the circuits.
			assert.False(t, strings.HasSuffix(p.ImportPath, "/golden") && strings.HasPrefix(imported, module), imported)
		}
	}
}

func TestPackagesAreSmallAndDocumented(t *testing.T) {
	const mostFiles = 25
	for _, p := range packages(t) {
		assert.True(t, len(p.GoFiles) == 0 || p.Doc != "", "%s has no doc comment", p.ImportPath)
		if hasFilePerPolicy := slices.Contains([]string{"policy", "golden"}, p.Name); !hasFilePerPolicy {
			assert.LessOrEqual(t, len(p.GoFiles), mostFiles, p.ImportPath)
		}
	}
}

func TestHelpersAreASmallPart(t *testing.T) {
	lines := map[bool]int{} // by whether they are in internal/
	require.NoError(t, filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		lines[strings.HasPrefix(filepath.ToSlash(path), "../../internal/")] += strings.Count(string(source), "\n")
		return err
	}))
	assert.LessOrEqual(t, 100*lines[true], 8*(lines[true]+lines[false]))
}
