package traces

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// style is a way to write accesses down. Its line has these words:
// OP an operation, ADDR the address, and others that write fills in.
type style struct {
	header, line string
	ops          [2]string
	numbers      string // how ADDR is printed; "" for any way
}

func spellings() (all []style) {
	letters, words := [2]string{"r", "w"}, [2]string{"READ", "WRITE"}
	for _, ops := range [][2]string{letters, words} {
		for _, line := range []string{
			"OP ADDR", "ADDR OP", "OP ADDR SIZE", "ADDR OP SIZE", "OP SIZE ADDR", "ADDR SIZE OP", "OP ADDR TIME",
			"ADDR OP TIME",
			"TIME OP ADDR", "TIME ADDR OP", "OP TIME ADDR", "ADDR TIME OP", "TIME OP ADDR SIZE", "OP ADDR DATA",
			"ADDR OP DATA",
		} {
			all = append(all, style{"", line, ops, ""})
		}
		all = append(all, style{"time op address size\n", "TIME OP ADDR SIZE", ops, ""})
	}
	return append(all,
		style{"", "ADDR", [2]string{}, ""},
		style{"", "OP ADDR", [2]string{"0", "1"}, ""},
		style{"", "ADDR OP", [2]string{"D", ""}, ""},
		style{"", "OP ADDR GAP", [2]string{"l", "s"}, "0x%x"},
		style{"==1== Lackey\n", " OP ADDR,SIZE", [2]string{"L", "S"}, "%08x"},
		style{"", "PC: OP ADDR", letters, "0x%x"},
		style{"", "PC: OP ADDR SIZE DATA", letters, "0x%016x"},
		style{"", "core 0: 3 PC (0x00f72023) mem ADDR OP", [2]string{" ", "0x00"}, "0x%08x"},
		style{"", "TIME 2: W0.T7 OP SIZE byte(s) @ ADDR by PC", words, "0x%016x"},
		style{"", "GAP ADDR OP", letters, "%d"},
		style{"", "OP ADDR SIZE TIME", letters, "%d"},
		style{"", "6 OP ADDR SIZE 0 TIME 4198955", letters, "%d"},
		style{"", "128166000000000000 web 0 OP ADDR SIZE 1200", words, "%d"},
		style{"@0\n", "ADDR", [2]string{}, "%08x"},
	)
}

// write returns a file and its accesses.
func (s style) write(random *rand.Rand) (file string, accesses []Access) {
	numbers := s.numbers
	if numbers == "" {
		numbers = pick(random, "0x%x", "0x%08X", "%x", "%08x", "%d", "0b%b", "%032b")
	}
	base, span := pick[uint64](random, 0, 0x1000, 0x7ffc_0000), pick[uint64](random, 1<<9, 1<<12, 1<<24)
	gaps := []string{" ", "\t", ",", ";", ", "}
	if s.numbers == "" && s.header == "" && s.ops[1] != "1" { // no program's own format
		gaps = append(gaps, "|", " | ", ":")
	}
	gap, changeCase := pick(random, gaps...), pick(random, strings.Clone, strings.ToLower,
		strings.ToUpper)
	lines, time := []string{s.header}, random.IntN(1000)
	for range pick(random, 2, 5, 20, 60, 400) {
		access := Access{Address: base + 8*random.Uint64N(span/8), Write: s.ops[1] != "" && random.IntN(3) == 0}
		op, data := s.ops[0], 0
		if access.Write {
			op, data = s.ops[1], random.IntN(1<<pick(random, 12, 31))
		}
		time += 1 + random.IntN(50)
		accesses = append(accesses, access)
		lines = append(lines, strings.NewReplacer(
			"OP", op, "ADDR", fmt.Sprintf(numbers, access.Address), "SIZE", pick(random, "1", "4", "8"),
			"TIME", fmt.Sprint(time), "DATA", fmt.Sprintf("%08x", data), "GAP", fmt.Sprint(random.IntN(12)),
			"PC", fmt.Sprintf("%#x", 0x401000+random.IntN(999)),
		).Replace(s.line)+"\n")
	}
	return changeCase(strings.ReplaceAll(strings.Join(lines, ""), " ", gap)), accesses
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// Each file must read back right, or else a note or the refusal must name a flag.
// A long file with 0x or hex letters leaves no doubt, so it must be right.
func TestEverySpellingReadsBackRightOrWithANote(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	namesFlag := regexp.MustCompile(`--(radix|unit|format|csv-address) `)
	isPlainlyHex := regexp.MustCompile(`(?i)0x[0-9a-f]`)
	right, files := 0, 0
	for _, s := range spellings() {
		for range rounds(20) {
			file, want := s.write(random)
			r, err := NewReader(strings.NewReader(file), "t", Options{})
			var got []Access
			var said []string
			if err == nil {
				if !r.BlockNumbers() {
					require.NoError(t, r.SetCache(8, 64))
				}
				got = make([]Access, 1000) // no more, as a misread size may stand for millions
				n, _ := r.Read(got)
				if _, err = r.Read(got[n:]); errors.Is(err, io.EOF) {
					err = nil
				}
				got, said = got[:n], r.Notes()
			}
			if files++; err == nil && slices.Equal(got, want) {
				right++
				continue
			}
			require.Regexp(t, namesFlag, fmt.Sprint(said, err), "%.200q", file)
			require.False(t, len(want) >= 60 && isPlainlyHex.MatchString(file), "%.200q: %v %v", file, said, err)
		}
	}
	t.Logf("%d of %d files are right unaided", right, files)
}
