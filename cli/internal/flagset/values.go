package flagset

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/wayout/wayout/internal/words"
)

// Count is a flag for a decimal number from 1 up. The usual flag would read 010 as eight.
type Count int

func (c *Count) String() string { return strconv.Itoa(int(*c)) }
func (c *Count) Type() string   { return "N" }

func (c *Count) Set(text string) error {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if errors.Is(err, strconv.ErrRange) {
		return errors.New("expected a smaller number")
	}
	if err != nil || n < 1 {
		return errors.New("expected a whole number from 1 up")
	}
	*c = Count(n)
	return nil
}

// wholeNumber is a flag. Unlike a count it may be 0, and is as wide on every machine.
type wholeNumber uint64

// Seed is a flag that starts a random sequence.
type Seed = wholeNumber

func (w *wholeNumber) String() string { return strconv.FormatUint(uint64(*w), 10) }
func (w *wholeNumber) Type() string   { return "N" }

func (w *wholeNumber) Set(text string) error {
	n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return errors.New("expected a whole number from 0 up, of at most 64 bits")
	}
	*w = wholeNumber(n)
	return nil
}

// Size is a flag for a number of bytes, such as 32KiB. As is usual for caches,
// 32K and 32KB mean the same.
type Size int64

func (s *Size) Type() string { return "BYTES" }

func (s *Size) String() string { return words.Bytes(int64(*s)) }

func (s *Size) Set(text string) error {
	text = strings.TrimSpace(text)
	suffix := strings.TrimLeft(text, "0123456789")
	n, err := strconv.ParseInt(strings.TrimSuffix(text, suffix), 10, 64)
	shift := -1
	for power, unit := range words.ByteUnits() {
		for _, spelling := range []string{unit, unit[:1], unit[:1] + "B"} {
			if strings.EqualFold(strings.TrimSpace(suffix), spelling) || suffix == "" && power == 0 {
				shift = 10 * power
			}
		}
	}
	if err != nil || shift < 0 || n < 1 || n > math.MaxInt64>>shift {
		return errors.New("expected a size such as 64, 32KiB or 2MiB")
	}
	*s = Size(n << shift)
	return nil
}

// unit is a flag for what an address counts. It spells a size in bytes, as the library takes it.
type unit string

func (u *unit) String() string { return string(*u) }
func (u *unit) Type() string   { return "UNIT" }

func (u *unit) Set(text string) error {
	var bytes Size
	switch word := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "s"); {
	case word == "byte", word == "block":
		*u = unit(word)
	case bytes.Set(text) == nil:
		*u = unit(strconv.FormatInt(int64(bytes), 10))
	default:
		return errors.New("expected byte, block, or the size of a word or sector, such as 4 or 512")
	}
	return nil
}

// ParseRange reads "7", "7-9", "7-" or "-9". An end that is left out comes back as -1.
func ParseRange(text string) (first, last int64, err error) {
	text = strings.NewReplacer("..", "-", ":", "-").Replace(text)
	from, to, isRange := strings.Cut(text, "-")
	if !isRange {
		to = from
	}
	end := func(text string) int64 {
		if text = strings.TrimSpace(text); text == "" {
			return -1
		}
		n, bad := strconv.ParseUint(text, 10, 63)
		err = errors.Join(err, bad)
		return int64(n)
	}
	if first, last = end(from), end(to); first < 0 && last < 0 {
		err = errors.New("no number")
	}
	return first, last, err
}

// ParseAccesses gives 0 for an end that is left out.
func ParseAccesses(flag, text string) (first, last uint64, err error) {
	from, to, err := ParseRange(text)
	if err != nil || from == 0 || to == 0 {
		return 0, 0, fmt.Errorf("found %s %q, expected a range such as 1000-1200, counted from 1", flag, text)
	}
	return uint64(max(from, 0)), uint64(max(to, 0)), nil
}

// TimeLimit is a flag for a length of time. A plain number is seconds.
type TimeLimit time.Duration

func (t *TimeLimit) String() string { return time.Duration(*t).String() }
func (t *TimeLimit) Type() string   { return "TIME" }

func (t *TimeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return errors.New("expected a time above 0, such as 30, 500ms or 2m")
	}
	*t = TimeLimit(limit)
	return nil
}

func ParseSet(text string) (int, error) {
	set, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
	if err != nil {
		return 0, fmt.Errorf("found --set %q, expected the number of one set, counted from 0", text)
	}
	return int(set), nil
}
