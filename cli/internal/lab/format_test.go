package lab

import (
	"archive/zip"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheGeneratorIsSplitMix64(t *testing.T) {
	r := random{0}
	want := []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f}
	assert.Equal(t, want, []uint64{r.next(), r.next(), r.next()})
}

// If this fails, folders that students hold would be marked against other
// traces or answers. Do not change the sums: add a format.
func TestFormat1NeverChanges(t *testing.T) {
	sums := map[string]string{
		"waveform": "1333567ecbd251b5", "belady": "0f51cef3d8da3023", "lru": "698738609eba2f80",
		"counters": "1b636419a3deed3a", "verilog": "a52cbb5df761c249", "budget": "c4f5daf66f5e1bc9",
	}
	eachLab(t, func(t *testing.T, l Lab) {
		sum := sha256.New()
		for _, seed := range []uint64{0, 2, 20261234, MaxSeed} {
			e := l.exercise(seed)
			fmt.Fprintln(sum, e.given, e.values)
			for _, q := range e.questions {
				if fmt.Fprintln(sum, q.points); q.points > 0 && q.unit == nil {
					fmt.Fprintln(sum, q.solution)
				}
			}
		}
		assert.Equal(t, sums[l.Name], fmt.Sprintf("%x", sum.Sum(nil)[:8]))
	})
}

// The archive has a folder of each lab, answered from the commands' output and
// not by Solve, and a class. Never make it anew.
func TestFormat1FoldersStillMark(t *testing.T) {
	archive, err := zip.OpenReader("testdata/format1.zip")
	require.NoError(t, err)
	stored := t.TempDir()
	require.NoError(t, errors.Join(os.CopyFS(stored, archive), archive.Close()))
	eachLab(t, func(t *testing.T, l Lab) {
		needSimulatorFor(t, l)
		dir := filepath.Join(stored, l.Name)
		marks := checked(t, dir, must(Open(dir)))
		assert.Equal(t, l.Name, marks.Lab)
		assert.Equal(t, marks.MaxScore, marks.Score, "%+v", marks.Questions)
		assert.Empty(t, marks.Notes)
	})
	rows, _, err := classIn(filepath.Join(stored, "class")).Check(t.Context(), Options{})
	require.NoError(t, err)
	scores := each(rows, func(r Row) string { return fmt.Sprint(r.Student, " ", r.Score) })
	assert.Equal(t, []string{"José Núñez 10", "Ana Silva 0"}, scores)
}

func TestOpenRefusesWhatItCannotMark(t *testing.T) {
	dir := t.TempDir()
	for text, message := range map[string]string{
		`{"format": 2, "lab": {"new": 1}}`:             "found format 2, but this wayout knows formats up to 1",
		`{"lab": "lru", "seed": 1}`:                    "damaged",
		`{"format": 1, "lab": "lru"}`:                  "it has no seed",
		`{"format": 1, "lab": "lru", "seed": -1}`:      "damaged",
		`{"format": 1, "lab": "README", "seed": 1}`:    `found the lab "README"`,
		`{"format": 1, "lab": "lru", "seed": 1e3, "x"`: "damaged",
	} {
		put(t, dir, manifestName, text)
		_, err := Open(dir)
		assert.ErrorContains(t, err, message, text)
	}
}

func TestANewerFolderIsRefusedWhateverWasAssigned(t *testing.T) {
	dir, a := started(t, "waveform", 3)
	put(t, dir, manifestName, `{"format": 2}`)
	sheet := get(t, dir, sheetName)
	_, err := Check(t.Context(), dir, a, Options{})
	assert.ErrorContains(t, err, "lab.json: found format 2")
	_, err = Solve(dir, a)
	assert.ErrorContains(t, err, "lab.json: found format 2")
	assert.Equal(t, sheet, get(t, dir, sheetName))
}

func TestANewerRosterIsLeftAsItIs(t *testing.T) {
	dir := t.TempDir()
	const roster = `{"format": 2, "students": "in a new way"}`
	put(t, dir, RosterName, roster)
	_, err := classIn(dir).Start(t.Context(), All()[0], 1, []Person{{Name: "Ana"}})
	assert.ErrorIs(t, err, errNewer)
	_, _, err = classIn(dir).Check(t.Context(), Options{})
	assert.ErrorIs(t, err, errNewer)
	assert.Equal(t, roster, get(t, dir, RosterName))
}
