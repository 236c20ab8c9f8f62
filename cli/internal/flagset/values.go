package flagset

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/wayout/wayout/internal/words"
)

// Count is a flag for a decimal number from 1 up. The usual flag would read 010 as eight.
type Count int

func (c *Count) String() string { return strconv.Itoa(int(*c)) }

// Type names the value in help.
func (c *Count) Type() string { return "N" }

// Set reads the value.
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

// Type names the value in help.
func (s *Size) Type() string { return "BYTES" }

func (s *Size) String() string { return words.Bytes(int64(*s)) }

// Set reads the value.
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

// TimeLimit is a flag for a length of time. A plain number is seconds.
type TimeLimit time.Duration

func (t *TimeLimit) String() string { return time.Duration(*t).String() }

// Type names the value in help.
func (t *TimeLimit) Type() string { return "TIME" }

// Set reads the value.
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
