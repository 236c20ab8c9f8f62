package lab

import (
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func classIn(dir string) Class { return Class{dir, filepath.Join(dir, RosterName)} }

func people(names ...string) []Person {
	return each(names, func(name string) Person { return Person{Name: name} })
}

func startClass(t *testing.T, c Class, names ...string) []Student {
	added, err := c.Start(t.Context(), must(Find("waveform")), 1, people(names...))
	require.NoError(t, err)
	return added
}

func TestEveryFolderOfAClassGetsItsRow(t *testing.T) {
	c := classIn(filepath.Join(t.TempDir(), "class"))
	students := startClass(t, c, "good", "blank", "new trace", "new seed", "copied folder", "copied sheet",
		"gone", "huge", "binary", "link", "own roster", "=1+1")
	in := func(folder string) string { return filepath.Join(c.Dir, folder) }
	for _, folder := range []string{"good", "new-trace", "1-1"} {
		must(Solve(in(folder), must(Open(in(folder)))))
	}
	good := get(t, in("good"), sheetName)

	put(t, in("new-trace"), "trace.txt", "r 0x0\n")
	other := Assignment{Lab: "waveform", Seed: 5}
	put(t, in("new-seed"), manifestName, storedText(manifest{format, other}))
	must(Solve(in("new-seed"), other))
	require.NoError(t, os.RemoveAll(in("copied-folder")))
	require.NoError(t, os.CopyFS(in("copied-folder"), os.DirFS(in("good"))))
	put(t, in("copied-sheet"), sheetName, good)
	require.NoError(t, os.Rename(in("gone"), in("gone (1)")))
	put(t, in("huge"), sheetName, good+strings.Repeat(" ", maxFileBytes))
	put(t, in("binary"), sheetName, "\x7fELF\x02\x00\x00")
	require.NoError(t, os.Remove(filepath.Join(in("link"), sheetName)))
	linkNote := "found a link"
	if os.Symlink(filepath.Join(in("good"), sheetName), filepath.Join(in("link"), sheetName)) != nil {
		linkNote = "it is missing" // Windows lets few users make links
	}
	put(t, in("own-roster"), RosterName, get(t, c.Dir, RosterName))
	put(t, in("own-roster"), manifestName, `{"format": 99}`)
	put(t, in("1-1"), sheetName, strings.Replace(get(t, in("1-1"), sheetName), "Q12: ", "Q12: =A1 ", 1))

	rows, strays, err := c.Check(t.Context(), Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"gone (1)"}, strays)
	require.Len(t, rows, len(students))
	const full, few = 11, 3
	for i, want := range []struct {
		least, most int
		note        string
	}{
		{full, full, "^$"}, {0, 0, "^$"}, {full, full, "trace.txt is changed"}, {0, few, "seed 5, not those assigned"},
		{0, few, "the student good"}, {0, few, "made for seed"}, {0, 0, "^the folder is missing$"},
		{0, 0, "past the limit"}, {0, 0, "binary"}, {0, 0, linkNote}, {0, 0, "found format 99"}, {full, full, "^$"},
	} {
		row := rows[i]
		assert.Equal(t, students[i].Seed, row.Seed, row.Student)
		assert.Equal(t, full, row.MaxScore, row.Student)
		assert.True(t, want.least <= row.Score && row.Score <= want.most, "%s has %d", row.Student, row.Score)
		assert.Regexp(t, want.note, row.Remarks(), row.Student)
	}

	table := must(csv.NewReader(strings.NewReader(MarksTable(rows).CSV())).ReadAll())
	last := table[len(table)-1]
	assert.Equal(t, []string{"'=1+1", "", "1-1"}, last[:3])
	assert.Equal(t, "Q12", table[0][17])
	assert.True(t, strings.HasPrefix(last[17], "'=A1 req_addr"), last[17])

	alone := must(Open(in("new-seed")))
	assert.Equal(t, students[3].Seed, alone.Seed, "one folder of a class is marked by the roster too")
	assert.True(t, IsClass(c.Dir))
	assert.False(t, IsClass(in("own-roster")))
}

func TestLatecomersAreAddedAndOthersLeftAlone(t *testing.T) {
	c := classIn(t.TempDir())
	first := startClass(t, c, "Ana", "Bo")
	put(t, filepath.Join(c.Dir, "ana"), sheetName, "Q1: mine")
	late := startClass(t, c, "Bo", "ANA", "Ana", "Ana")
	assert.Equal(t, []string{"ana-2", "ana-3"}, each(late, func(s Student) string { return s.Folder }))
	assert.Equal(t, append(first, late...), must(readRoster(c.Roster)).Students)
	assert.Equal(t, "Q1: mine", get(t, filepath.Join(c.Dir, "ana"), sheetName))
	assert.NotEqual(t, get(t, c.Dir, "ana/trace.txt"), get(t, c.Dir, "ana-2/trace.txt"))
	assert.Empty(t, startClass(t, c, "Ana"))

	_, err := c.Start(t.Context(), must(Find("lru")), 1, people("Cy"))
	assert.ErrorContains(t, err, "is for the lab waveform")
	lost := Class{c.Dir, filepath.Join(c.Dir, "lost.json")}
	_, err = lost.Start(t.Context(), must(Find("waveform")), 1, people("Cy", "Ana"))
	assert.ErrorContains(t, err, "is there already")
	assert.NoDirExists(t, filepath.Join(c.Dir, "cy"))
	assert.Equal(t, "Q1: mine", get(t, filepath.Join(c.Dir, "ana"), sheetName))
}

func TestAClassThatFailsToStartLeavesNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "class")
	unwritable := Class{dir, filepath.Join(dir, "no", "such", RosterName)}
	_, err := unwritable.Start(t.Context(), must(Find("waveform")), 1, people("Ana"))
	assert.ErrorContains(t, err, "cannot write")
	assert.NoDirExists(t, dir)

	interrupted, stop := context.WithCancel(t.Context())
	stop()
	_, err = classIn(dir).Start(interrupted, must(Find("waveform")), 1, people("Ana"))
	assert.ErrorIs(t, err, context.Canceled)
	assert.NoDirExists(t, dir)
}

func TestRostersThatAreRefused(t *testing.T) {
	dir := t.TempDir()
	for text, message := range map[string]string{
		`{"format": 2}`:               "found format 2",
		`{"format": 1, "lab": "lru"}`: "no students",
		`{"format": 1, "lab": "lru", "students": [{"folder": "../a"}]}`:               `found the folder "../a"`,
		`{"format": 1, "lab": "lru", "students": [{"folder": "a"}, {"folder": "a"}]}`: `found the folder "a"`,
		`{"format": 1, "lab": "new", "students": [{"folder": "a"}]}`:                  `found the lab "new"`,
	} {
		put(t, dir, RosterName, text)
		_, _, err := classIn(dir).Check(t.Context(), Options{})
		assert.ErrorContains(t, err, message)
	}
}
