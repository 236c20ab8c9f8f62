package lab

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
)

// enrol adds those who are not in the roster, and returns them.
func (r *Roster) enrol(people []Person, classSeed uint64) []Student {
	folders, seeds := map[string]bool{}, map[uint64]bool{}
	for _, s := range r.Students {
		folders[s.Folder], seeds[s.Seed] = true, true
	}
	before := len(r.Students)
	for _, p := range r.recognise(people) {
		stem := folderName(p.Name)
		s := Student{Person: p, Folder: stem}
		for n := 2; folders[s.Folder]; n++ {
			s.Folder = fmt.Sprintf("%s-%d", stem, n)
		}
		sum := sha256.Sum256(fmt.Appendf(nil, "%d %s", classSeed, s.Folder))
		s.Seed = binary.BigEndian.Uint64(sum[:]) % 1_000_000_000
		for seeds[s.Seed] {
			s.Seed++
		}
		folders[s.Folder], seeds[s.Seed] = true, true
		r.Students = append(r.Students, s)
	}
	return r.Students[before:]
}

// recognise finds people in the roster, and brings their ids and addresses up
// to date. It returns the others. Namesakes count one by one.
func (r *Roster) recognise(people []Person) (newcomers []Person) {
	var unmatched []*Student
	for i := range r.Students {
		unmatched = append(unmatched, &r.Students[i])
	}
	take := func(matches func(Person) bool) *Student {
		i := slices.IndexFunc(unmatched, func(s *Student) bool { return matches(s.Person) })
		if i < 0 {
			return nil
		}
		s := unmatched[i]
		unmatched = slices.Delete(unmatched, i, i+1)
		return s
	}
	var doubtful []Person
	for _, p := range people {
		if s := take(p.isSurely); s != nil {
			s.ID, s.Email = cmp.Or(p.ID, s.ID), cmp.Or(p.Email, s.Email)
		} else {
			doubtful = append(doubtful, p)
		}
	}
	for _, p := range doubtful {
		isNamesake := func(other Person) bool { return other.Name == p.Name && other.ID == p.ID && other != p }
		s := take(p.mayBe)
		if s == nil {
			newcomers = append(newcomers, p)
			continue
		}
		// Among namesakes, a guess could send one's marks to the other.
		rivalInRoster := slices.ContainsFunc(unmatched, func(other *Student) bool { return p.mayBe(other.Person) })
		if !rivalInRoster && !slices.ContainsFunc(doubtful, isNamesake) {
			s.Email = cmp.Or(s.Email, p.Email)
		}
	}
	return newcomers
}
