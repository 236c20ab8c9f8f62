package lab

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const moodleHeader = `"First name","Last name","ID number",Institution,Department,"Email address"` + "\n"

func startMoodleClass(t *testing.T, c Class, rows string) (folders []string) {
	list := must(ReadList(strings.NewReader(moodleHeader+rows), nil))
	added, err := c.Start(t.Context(), must(Find("waveform")), 1, list.People)
	require.NoError(t, err)
	return each(added, func(s Student) string { return s.Folder })
}

// whoIsMarked gives the id, the folder and the last column of each line of the marks.
func whoIsMarked(t *testing.T, c Class) []string {
	rows, _, err := c.Check(t.Context(), Options{})
	require.NoError(t, err)
	lines := must(csv.NewReader(strings.NewReader(MarksTable(rows).CSV())).ReadAll())
	return each(lines, func(cells []string) string { return cells[1] + "," + cells[2] + "," + cells[len(cells)-1] })
}

func TestAddressesReachTheMarks(t *testing.T) {
	c := classIn(t.TempDir())
	startMoodleClass(t, c, "Ana,Li,,,,Ana.Li@x.edu\nBo,Wu,7,,,bo@x.edu\nAna,Li,,,,al2@x.edu\nAna,Li,,,,al2@x.edu\n")
	want := []string{"id,folder,email", ",ana-li,Ana.Li@x.edu", "7,bo-wu,bo@x.edu", ",ana-li-2,al2@x.edu"}
	assert.Equal(t, want, whoIsMarked(t, c))

	// Later the list has a new namesake in front, a new id and a new address.
	added := startMoodleClass(t, c, "Ana,Li,,,,al3@x.edu\nAna,Li,9,,,al2@x.edu\nBo,Wu,7,,,wu@x.edu\n")
	assert.Equal(t, []string{"ana-li-3"}, added)
	want = append(want[:2], "7,bo-wu,wu@x.edu", "9,ana-li-2,al2@x.edu", ",ana-li-3,al3@x.edu")
	assert.Equal(t, want, whoIsMarked(t, c))
}

func TestARosterWithoutAddressesGainsThemAndNoFolders(t *testing.T) {
	c := classIn(t.TempDir())
	startClass(t, c, "Bo Wu", "Ana Li", "Ana Li")
	assert.NotContains(t, get(t, c.Dir, RosterName), "email")
	assert.Equal(t, "id,folder,notes", whoIsMarked(t, c)[0])

	assert.Empty(t, startMoodleClass(t, c, "Ana,Li,,,,al1@x.edu\nAna,Li,,,,al2@x.edu\nBo,Wu,,,,bo@x.edu\n"))
	want := []string{"id,folder,email", ",bo-wu,bo@x.edu", ",ana-li,", ",ana-li-2,"}
	assert.Equal(t, want, whoIsMarked(t, c), "nothing says which namesake has which folder")
}

func TestAddressesAreFoundInOtherLanguages(t *testing.T) {
	for _, header := range []string{
		"Vorname;Nachname;ID-Nummer;E-Mail-Adresse", "Prénom;Nom;Numéro d'identification;Adresse de courriel",
		"Nombre;Apellidos;Número de ID;Dirección de correo",
	} {
		list := must(ReadList(strings.NewReader(header+"\nAna;Li;;ana@x.edu\n"), nil))
		assert.Equal(t, []Person{{Name: "Ana Li", Email: "ana@x.edu"}}, list.People, header)
	}
}
