package lab

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const (
	maxStudents   = 5000
	maxNameLength = 200
)

// Person is one line of a list of names.
type Person struct {
	Name  string `json:"name"`
	ID    string `json:"id,omitempty"` // a student number or address, if the list has one
	Email string `json:"email,omitempty"`
}

// isSurely reports whether two lines have more in common than a name, and no ids that differ.
func (p Person) isSurely(other Person) bool {
	if p.ID != "" && other.ID != "" {
		return p.Name == other.Name && p.ID == other.ID
	}
	return p.Name == other.Name && p.Email != "" && p.Email == other.Email
}

// mayBe reports whether two lines could be one person's, if one of them lacks the address.
func (p Person) mayBe(other Person) bool {
	return p.Name == other.Name && p.ID == other.ID && (p.Email == "" || other.Email == "")
}

// List is a class's list of names, and what the reader should know of how it was read.
type List struct {
	People []Person
	Notes  []string
}

func (l *List) note(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// record is a row of cells, and the line on which it starts.
type record struct {
	line  int
	cells []string
}

// ReadList reads names, one a line or as a spreadsheet exports them. Columns
// names those that make up a name, by heading or number; with none, they are found.
func ReadList(from io.Reader, columns []string) (List, error) {
	var list List
	text, guessed, err := decode(from, maxClassBytes)
	if err != nil {
		return List{}, err
	}
	if guessed {
		list.note("the list is not Unicode, so it was read as Windows-1252; " +
			"if accents look wrong, save it as CSV UTF-8")
	}
	records, err := splitRecords(norm.NFC.String(text))
	if err != nil {
		return List{}, err
	}
	layout, records, err := list.findLayout(records, columns)
	if err != nil {
		return List{}, err
	}
	if len(records) > maxStudents {
		return List{}, fmt.Errorf("found %d rows, expected at most %d students", len(records), maxStudents)
	}
	for _, r := range records {
		p, err := layout.person(r.cells)
		if err != nil {
			return List{}, fmt.Errorf("line %d: %w", r.line, err)
		}
		list.add(p, r.line)
	}
	if len(list.People) == 0 {
		return List{}, errors.New("found no names, expected one a line")
	}
	return list, nil
}

func (l *List) add(p Person, line int) {
	switch {
	case p.Name == "" || p.Name == "Points Possible": // the second is in Canvas's gradebook
		l.note("line %d names no student, and was skipped", line)
		return
	case slices.ContainsFunc(l.People, p.isSurely):
		l.note("line %d repeats %q with the same id or address, and was skipped", line, p.Name)
		return
	case slices.ContainsFunc(l.People, p.mayBe):
		l.note("line %d repeats %q, who is taken to be a namesake and gets another folder", line, p.Name)
	}
	l.People = append(l.People, p)
}

// splitRecords drops comments and empty rows.
func splitRecords(text string) (records []record, err error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator(text), -1, true
	reader.TrimLeadingSpace = reader.Comma != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		}
		if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		for len(cells) > 0 && oneLine(cells[len(cells)-1]) == "" {
			cells = cells[:len(cells)-1]
		}
		isRemark := func(start string) bool { return strings.HasPrefix(cells[0], start) }
		if len(cells) > 0 && !slices.ContainsFunc([]string{"# ", "sep=", "```"}, isRemark) {
			records = append(records, record{line, cells})
		}
	}
}

// separator is the one that most lines have outside quotes. A comma loses a tie, since names have them.
func separator(text string) rune {
	count := map[rune]int{}
	for line := range strings.Lines(text) {
		var bare string
		for i, part := range strings.Split(line, `"`) {
			if i%2 == 0 {
				bare += part
			}
		}
		for _, c := range "\t;|," {
			if strings.ContainsRune(bare, c) {
				count[c]++
			}
		}
	}
	return slices.MaxFunc([]rune("\t;|,"), func(a, b rune) int { return cmp.Compare(count[a], count[b]) })
}

// folderName makes a name safe as a folder on any system: José O'Neil is jose-o-neil.
func folderName(name string) string {
	bare := strings.Map(func(c rune) rune {
		if c >= 0x300 && c <= 0x36f { // accents
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFD.String(name))
	isGap := func(c rune) bool { return !unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark) }
	words := strings.FieldsFunc(norm.NFC.String(bare), isGap)
	letters := []rune(strings.Join(words, "-"))
	folder := strings.TrimSuffix(string(letters[:min(len(letters), 40)]), "-")
	reserved := []string{"", "con", "prn", "aux", "nul", "com", "lpt"} // Windows keeps these names for devices
	if slices.Contains(reserved, strings.TrimRight(folder, "0123456789")) {
		return strings.TrimSuffix("student-"+folder, "-")
	}
	return folder
}
