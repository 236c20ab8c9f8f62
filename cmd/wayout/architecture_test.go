package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/wayout/wayout/"

// layers reads the table of packages on the architecture page.
func layers(t *testing.T) map[string]int {
	page, err := os.ReadFile("../../docs/architecture.md")
	require.NoError(t, err)
	_, table, _ := strings.Cut(string(page), "## Packages")
	table, _, _ = strings.Cut(table, "\n## ")
	rows := map[string]int{}
	for row, cell := range regexp.MustCompile("(?m)^\\| `[^|]*").FindAllString(table, -1) {
		for _, folder := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(cell, -1) {
			rows[folder[1]] = row
			assert.DirExists(t, "../../"+folder[1])
		}
	}
	return rows
}

func TestPackagesKeepTheirOrderAndAreDocumented(t *testing.T) {
	rows := layers(t)
	rowOf := func(path string) int {
		for folder := strings.TrimPrefix(path, module); ; folder = folder[:strings.LastIndex(folder, "/")] {
			if row, listed := rows[folder]; listed {
				return row
			}
			require.Contains(t, folder, "/", "%s is not on the architecture page", path)
		}
	}
	list, err := exec.CommandContext(t.Context(), "go", "list", "-f", "{{.ImportPath}} {{len .GoFiles}} {{len .Doc}} {{join .Imports \" \"}}", module+"...").Output()
	require.NoError(t, err)
	imports := 0
	for line := range strings.Lines(string(list)) {
		fields := strings.Fields(line)
		assert.True(t, fields[1] == "0" || fields[2] != "0", "%s has no doc comment", fields[0])
		for _, imported := range fields[3:] {
			if strings.HasPrefix(imported, module) {
				assert.LessOrEqual(t, rowOf(imported), rowOf(fields[0]), "%s imports %s", fields[0], imported)
				if imports++; imported == module+"internal/golden" {
					assert.GreaterOrEqual(t, rowOf(fields[0]), rows["tb"], "%s may not use a golden model", fields[0])
				}
			}
		}
	}
	require.Greater(t, imports, 50)
}
