package lab

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	utf "golang.org/x/text/encoding/unicode"
)

func TestListsAsTheyAreSaved(t *testing.T) {
	plain := []Person{{Name: "José Núñez"}, {Name: "Ana Silva"}}
	withIDs := []Person{{Name: "José Núñez", ID: "007"}, {Name: "Ana Silva", ID: "008"}}
	utf16 := utf.UTF16(utf.LittleEndian, utf.UseBOM).NewEncoder()
	turned := []Person{{Name: "Núñez, José"}, {Name: "Silva, Ana"}}
	for _, c := range []struct {
		text, columns, note string
		want                []Person
	}{
		{text: "José Núñez\nAna Silva", want: plain},
		{text: "\ufeff\r\n José  Núñez \r\n\r\nAna Silva,,\r\n,,\r\n", want: plain},
		{text: "# week 2\nJose\u0301 Nu\u0301n\u0303ez\rAna Silva\r", want: plain},
		{text: "Jos\xe9 N\xfa\xf1ez\nAna Silva\n", want: plain, note: "Windows-1252"},
		{text: must(utf16.String("ID\tName\r\n007\tJosé Núñez\r\n008\tAna Silva\r\n")), want: withIDs},
		{text: "Name\nJosé Núñez\nName\nAna Silva\n", want: plain},
		{text: "Last Name,First Name,Student ID,Remark\nNúñez,José,007,\"two\nlines\"\nSilva,Ana,008\n", want: withIDs},
		{text: "sep=;\nMatrikelnummer;Name;Vorname;Note\n007;Núñez;José;1,3\n008;Silva;Ana;2,0\n", want: withIDs},
		{
			text: "CS 350,,\n\nid,student name\n007,José Núñez\n008,Ana Silva\n007,José Núñez\n",
			want: withIDs, note: "line 3 was taken for the header",
		},
		{
			text: "Student,Section\n    Points Possible,\n\"Núñez, José\",1\n\"Silva, Ana\",2\n",
			want: turned, note: "line 2 names no student",
		},
		{text: "Núñez, José\nSilva, Ana\n", want: turned, note: "no header"},
		{text: "Name\nNúñez, José\nSilva, Ana\n", want: turned},
		{text: "José Núñez,Student\nAna Silva,Student\n", columns: "1", want: plain},
		{text: "Núñez,José,x\nSilva,Ana,y\n", columns: "2,1", want: plain},
		{text: "Nazwisko,Imię\nNúñez,José\nSilva,Ana\n", columns: "imię,Nazwisko", want: plain},
		{text: "Ana\nAna\n", want: []Person{{Name: "Ana"}, {Name: "Ana"}}, note: "namesake"},
		{
			text: "Robert \"Bob\" Li\n=1+1\n../x\n\x1b[2Jx\n",
			want: []Person{{Name: `Robert "Bob" Li`}, {Name: "=1+1"}, {Name: "../x"}, {Name: "[2Jx"}},
		},
	} {
		columns := strings.FieldsFunc(c.columns, func(c rune) bool { return c == ',' })
		list, err := ReadList(strings.NewReader(c.text), columns)
		require.NoError(t, err, c.text)
		assert.Equal(t, c.want, list.People, c.text)
		if c.note == "" {
			assert.Empty(t, list.Notes, c.text)
		} else {
			assert.Contains(t, strings.Join(list.Notes, "\n"), c.note, c.text)
		}
	}
}

func TestListsThatCannotBeReadSayWhy(t *testing.T) {
	for text, message := range map[string]string{
		"\n\n":                        "found no names",
		"Name\n":                      "found no names",
		"PK\x03\x04":                  "save it as text or CSV",
		"\"Ana\nBo\nCy\n":             "line 1: a name runs over several lines",
		"id,name\n1,Silva, Ana\n":     "line 2: found 3 cells under a header of 2",
		strings.Repeat("x", 300):      "at most 200 characters",
		strings.Repeat("Ana\n", 5001): "at most 5000 students",
	} {
		_, err := ReadList(strings.NewReader(text), nil)
		assert.ErrorContains(t, err, message)
	}
	_, err := ReadList(strings.NewReader("a,b\n"), []string{"name"})
	assert.ErrorContains(t, err, `no header with the columns "name"`)
}

func TestFolderNames(t *testing.T) {
	for name, folder := range map[string]string{
		"José O'Neil": "jose-o-neil", "../x": "x", "..": "student", "=1+1": "1-1", "-rf": "rf", `C:\a`: "c-a",
		"CON": "student-con", "com1": "student-com1", "roster.json": "roster-json", "李 明": "李-明", "김민준": "김민준",
		strings.Repeat("ab ", 60): strings.Repeat("ab-", 13) + "a",
	} {
		assert.Equal(t, folder, folderName(name))
	}
}
