package lab

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// This file reads answers as students type them. What could mean two things
// is not read at all, so that the student is told.

func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// digits are perhaps in groups of three.
const digits = `\d{1,3}(?:[, ']\d{3})+|\d+`

var (
	// "12 # my reason" and "12 // my reason", but not "access #12".
	remark = lazyPattern(`(?m)(#($|[^\d\n])|//).*$`)
	// "12 (I think)"
	aside = lazyPattern(`^(.*[^\s=*×+]) +\([^()]*\)\.?$`)
	// "12", "access 12", "12 misses", "the 12th" and "1,234".
	oneNumber = lazyPattern(`^(?:[\pL\s:#]*[\s:#])?(` + digits + `)(?:[.,]00?|st|nd|rd|th)?(?:\s[\pL\s-]*)?$`)
	// "0x3a", "3A", "3ah", "$3a" and "8'h3a".
	oneHex = lazyPattern(`^(?:0x|\$|\d*['’]h)?([0-9a-f][0-9a-f_]*)h?$`)
	// "lfu:fbits=3 1234", but not "lfu:fbits= 3".
	specAndCount = lazyPattern(`^(?:-p |--policy )?(.*?[^\s=,;:])(?:[,;:] ?| )(?:with )?(\d[\d,]*)(?: misses)?$`)
)

// withoutRemarks leaves the answer itself, on one line and in plain characters.
func withoutRemarks(answer string) string {
	answer = remark().ReplaceAllString(norm.NFKC.String(answer), "")
	answer = aside().ReplaceAllString(strings.Join(strings.Fields(answer), " "), "$1")
	return strings.Trim(answer, " .,;!*_`'\"“”‘’()[]{}<>")
}

// afterWorking drops "3 + 4 =" or "n =".
func afterWorking(answer string) string {
	return strings.TrimSpace(answer[strings.LastIndexByte(answer, '=')+1:])
}

func readNumber(answer string) (int, bool) {
	match := oneNumber().FindStringSubmatch(afterWorking(answer))
	if match == nil {
		return 0, false
	}
	n, err := strconv.Atoi(strings.NewReplacer(",", "", " ", "", "'", "").Replace(match[1]))
	return n, err == nil
}

func readHex(answer string) (int, bool) {
	match := oneHex().FindStringSubmatch(strings.ToLower(afterWorking(answer)))
	if match == nil {
		return 0, false
	}
	n, err := strconv.ParseInt(strings.ReplaceAll(match[1], "_", ""), 16, 32)
	return int(n), err == nil
}

// items splits a list at whatever people put between its items.
func items(answer string) []string {
	words := strings.FieldsFunc(strings.ReplaceAll(answer, "->", " "), func(c rune) bool {
		return unicode.IsSpace(c) || strings.ContainsRune(",;/|→()[]{}`'\"“”‘’", c)
	})
	return slices.DeleteFunc(words, func(word string) bool { return word == "and" || word == "then" })
}

// readNumbers reads a list of count numbers. Single digits may run together, as in 1011.
func readNumbers(answer string, count int, singleDigits bool) ([]int, bool) {
	words := items(answer)
	if len(words) == 1 && singleDigits {
		words = strings.Split(words[0], "")
	}
	if len(words) > count { // "1,234 1,567"
		words = strings.Fields(strings.ReplaceAll(answer, ",", ""))
	}
	var list []int
	for _, word := range words {
		n, err := strconv.ParseUint(word, 10, 31)
		if err != nil {
			return nil, false
		}
		list = append(list, int(n))
	}
	return list, len(list) == count
}

// readLetters reads "A B C", "a, b, c" or "ABC".
func readLetters(answer string) (t trace, ok bool) {
	words := items(answer)
	if len(words) == 1 {
		words = strings.Split(words[0], "")
	}
	for _, word := range words {
		if word = strings.ToUpper(word); len(word) != 1 || word[0] < 'A' || word[0] > 'Z' {
			return nil, false
		}
		t = append(t, access{block: int(word[0] - 'A')})
	}
	return t, len(t) > 0
}

// readDesign reads a spec and its misses, tidying "-p 'SRRIP: bits = 3', 1,234 misses".
func readDesign(answer string) (spec string, misses int, ok bool) {
	match := specAndCount().FindStringSubmatch(strings.ToLower(answer))
	if match == nil {
		return "", 0, false
	}
	misses, ok = readNumber(match[2])
	return strings.Trim(strings.ReplaceAll(match[1], " ", ""), "`'\"“”‘’"), misses, ok
}
