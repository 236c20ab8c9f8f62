package lab

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// question is the part of a question that depends on the seed. Its words are
// in the lab's page, and its hint in the folder hints.
type question struct {
	points   int    // 0 if a person must mark it
	solution string // what `lab solve` writes
	hint     string // for a wrong answer
	judge    judge

	// unit is set if the answer is a Verilog file. Its text is how it starts.
	unit *file
}

type judge func(ctx context.Context, answer string, o Options) verdict

// verdict is a result, and what the student should know of their own answer.
type verdict struct {
	result  Result
	message string
}

func rightIf(right bool) verdict {
	if right {
		return verdict{result: Right}
	}
	return verdict{result: Wrong}
}

func wrong(format string, args ...any) verdict { return verdict{Wrong, fmt.Sprintf(format, args...)} }

func unreadable(format string, args ...any) verdict {
	return verdict{Unreadable, fmt.Sprintf(format, args...)}
}

// ask is a question of one point, with a judge that needs only the answer.
func ask(solution string, decide func(answer string) verdict) question {
	judge := func(_ context.Context, answer string, _ Options) verdict { return decide(withoutRemarks(answer)) }
	return question{points: 1, solution: solution, judge: judge}
}

func (q question) worth(points int) question {
	q.points = points
	return q
}

// written is a question for a person to mark.
func written() question { return question{} }

func number(want int) question {
	return ask(strconv.Itoa(want), func(answer string) verdict {
		got, ok := readNumber(answer)
		if !ok {
			return unreadable("expected one whole number, in decimal")
		}
		return rightIf(got == want)
	})
}

func hexNumber(want int) question {
	return ask(fmt.Sprintf("%#x", want), func(answer string) verdict {
		got, ok := readHex(answer)
		if !ok {
			return unreadable("expected one number in hex, as in 0xbeef")
		}
		return rightIf(got == want)
	})
}

const onlySpaces = "with nothing but spaces between them"

func numbers(want []int) question {
	return ask(strings.Join(each(want, strconv.Itoa), " "), func(answer string) verdict {
		got, ok := readNumbers(answer, len(want), slices.Max(want) < 10)
		if !ok {
			return unreadable("expected %d whole numbers in the order asked, %s", len(want), onlySpaces)
		}
		return rightIf(slices.Equal(got, want))
	})
}

func blocks(want []int) question {
	return ask(strings.Join(each(want, letter), " "), func(answer string) verdict {
		got, ok := readLetters(answer)
		if !ok || len(got) != len(want) {
			return unreadable("expected the letters of %d blocks, %s", len(want), onlySpaces)
		}
		return rightIf(slices.Equal(each(got, func(a access) int { return a.block }), want))
	})
}

func choice(want string, among []string) question {
	return ask(want, func(answer string) verdict {
		isOther := func(word string) bool { return !slices.Contains(among, word) }
		named := slices.DeleteFunc(items(strings.ToLower(answer)), isOther)
		if len(named) != 1 {
			return unreadable("expected one of %s", strings.Join(among, ", "))
		}
		return rightIf(named[0] == want)
	})
}
