package lab

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The usual headings, as heading spells them. An earlier one is preferred.
const (
	fullHeadings = "fullname studentname name names student students " +
		"nombrecompleto alumno estudiante etudiant naam namn navn"
	firstHeadings = "firstname first givenname givennames forename vorname prenom nombre nome voornaam"
	lastHeadings  = "lastname last surname familyname nachname nom apellido apellidos cognome sobrenome achternaam"
	idHeadings    = "studentid studentnumber studentno idnumber sisuserid id userid matrikelnummer matricula " +
		"username login email emailaddress mail"
	mailHeadings = "emailaddress email mail emailadresse emailadres adressedecourriel courriel direcciondecorreo " +
		"correo correoelectronico indirizzoemail enderecodeemail"
)

// titleLines is how far down a list its header may be.
const titleLines = 10

// layout says which cells of a row make a person.
type layout struct {
	name   []int // none means the whole row
	id     int   // or -1
	email  int   // or -1
	header []string
}

func heading(cell string) string { return strings.ReplaceAll(folderName(cell), "-", "") }

// column is the place of the best of the headings in a row, or -1.
func column(cells []string, headings ...string) int {
	spelled := each(cells, heading)
	for _, wanted := range headings {
		if i := slices.Index(spelled, wanted); i >= 0 && strings.Trim(cells[i], " #.0123456789") != "" {
			return i
		}
	}
	return -1
}

// headerLayout reads a row as a header. It finds no name if the row is none.
func headerLayout(cells []string, columns []string) layout {
	find := func(headings string) int { return column(cells, strings.Fields(headings)...) }
	l := layout{header: cells, id: find(idHeadings), email: find(mailHeadings)}
	full, first, last := find(fullHeadings), find(firstHeadings), find(lastHeadings)
	switch {
	case len(columns) > 0:
		l.name = each(columns, func(name string) int { return column(cells, heading(name)) })
		if slices.Contains(l.name, -1) {
			l.name = nil
		}
	case first >= 0 && last >= 0:
		l.name = []int{first, last}
	case first >= 0 && full >= 0 && heading(cells[full]) == "name": // Vorname and Name
		l.name = []int{first, full}
	case last >= 0 && full >= 0 && heading(cells[full]) == "name": // Name and Surname
		l.name = []int{full, last}
	case full >= 0:
		l.name = []int{full}
	case max(first, last) >= 0:
		l.name = []int{max(first, last)}
	case l.id >= 0:
		l.name = []int{l.id}
	}
	return l
}

// findLayout looks for a header, and returns the rows of students.
func (l *List) findLayout(records []record, columns []string) (layout, []record, error) {
	numbered := columnNumbers(columns)
	if numbered != nil {
		columns = nil
	}
	for i, r := range records[:min(len(records), titleLines)] {
		found := headerLayout(r.cells, columns)
		if found.name == nil || repeats(records, r.cells, found.name[0]) {
			continue
		}
		if i > 0 {
			l.note("line %d was taken for the header, and what is above it was skipped", r.line)
		}
		if numbered != nil {
			found.name = numbered
		} else if len(r.cells) == 1 {
			found.name = nil // so that "Silva, Ana" stays whole
		}
		isHeader := func(other record) bool { return slices.Equal(other.cells, r.cells) }
		return found, slices.DeleteFunc(records[i+1:], isHeader), nil
	}
	if len(columns) > 0 {
		const advice = "name them as the list does, or by number"
		return layout{}, nil, fmt.Errorf("found no header with the columns %q; %s", strings.Join(columns, ","), advice)
	}
	if numbered == nil && len(records) > 0 && len(records[0].cells) > 1 {
		l.note("found no header, so each whole row is a name; --column chooses otherwise")
	}
	return layout{name: numbered, id: -1, email: -1}, records, nil
}

// repeats spots a value that only looks like a heading, such as the role "Student".
func repeats(records []record, cells []string, column int) bool {
	return slices.ContainsFunc(records, func(r record) bool {
		return column < len(r.cells) && r.cells[column] == cells[column] && !slices.Equal(r.cells, cells)
	})
}

// columnNumbers is nil unless all the columns are given by number, from 1.
func columnNumbers(columns []string) (places []int) {
	for _, c := range columns {
		n, err := strconv.Atoi(strings.TrimSpace(c))
		if err != nil || n < 1 {
			return nil
		}
		places = append(places, n-1)
	}
	return places
}

func (l layout) person(cells []string) (Person, error) {
	cell := func(i int) string {
		if i < 0 || i >= len(cells) {
			return ""
		}
		return cells[i]
	}
	name := strings.Join(each(l.name, cell), " ")
	if l.name == nil {
		name = strings.Join(slices.DeleteFunc(each(cells, func(c string) string { return strings.Trim(c, " ") }),
			func(c string) bool { return c == "" }), ", ")
	}
	switch {
	case l.name != nil && l.header != nil && len(cells) > len(l.header):
		const advice = "put a name that has a comma in quotes"
		return Person{}, fmt.Errorf("found %d cells under a header of %d; %s", len(cells), len(l.header), advice)
	case strings.Contains(strings.TrimSpace(name), "\n"):
		return Person{}, errors.New("a name runs over several lines; is a closing quote missing?")
	case utf8.RuneCountInString(name) > maxNameLength:
		return Person{}, fmt.Errorf("found %q, expected a name of at most %d characters", clip(name, 30), maxNameLength)
	}
	id, email := clip(cell(l.id), maxNameLength), clip(cell(l.email), maxNameLength)
	return Person{Name: cmp.Or(oneLine(name), id, email), ID: id, Email: email}, nil
}
