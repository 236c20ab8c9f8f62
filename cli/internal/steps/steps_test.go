package steps_test

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/cli/internal/steps"
	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

func record(t *testing.T, name string, setCount, ways int, window replay.Options) (*replay.Recording, steps.Options) {
	spec, err := policy.Parse(name)
	require.NoError(t, err)
	config := sets.Config{Policy: spec, Sets: setCount, Ways: ways, Line: 1}
	if window.Set = replay.AllSets; spec.HasCircuit() {
		window.Engine = "interp"
	}
	trace, err := traces.Refs("A 缓存块 C A D e\u0301 F G A a_rather_long_name_for_a_block C D")
	require.NoError(t, err)
	r, err := replay.Record(t.Context(), config, trace, window)
	require.NoError(t, err)
	return r, steps.Options{Config: config, Title: []string{"a\x1b[2J\nb"}}
}

func printed(t *testing.T, r *replay.Recording, style steps.Style, options steps.Options) string {
	var out strings.Builder
	printer := steps.NewPrinter(&out, style, options)
	for _, step := range r.Steps {
		require.NoError(t, printer.Add(r, step))
	}
	require.NoError(t, printer.Close(r))
	return out.String()
}

func TestEveryAccessIsPrintedAtAnyWidth(t *testing.T) {
	r, options := record(t, "lru", 1, 2, replay.Options{})
	for _, options.Width = range []int{1, 30, 50, 80, 1000} {
		var numbers []string
		text := printed(t, r, steps.Text{}, options)
		for _, table := range strings.Split(text, "\n\n") {
			if heading, _, _ := strings.Cut(table, "\n"); strings.Contains(table, "\n------") {
				numbers = append(numbers, strings.Fields(heading)[1:]...)
			}
		}
		require.Equal(t, strings.Fields("1 2 3 4 5 6 7 8 9 10 11 12"), numbers)
		for line := range strings.SplitSeq(text, "\n") {
			require.LessOrEqual(t, screen.Width(line), max(options.Width, 42), "one column may be wider")
		}
	}
}

func TestWideNamesLineUp(t *testing.T) {
	r, options := record(t, "lru", 1, 2, replay.Options{Last: 3})
	require.Contains(t, printed(t, r, steps.Text{}, options), `
block    A      缓存块     C
result   miss   miss       miss
victim                     A
------  -----  ---------  ---------
way 0   +A 0    A      1  >C      0
way 1    - 1   +缓存块 0   缓存块 1
`)
}

func TestTheStepperShowsTheSplitAndCountsAfterTheWarmup(t *testing.T) {
	r, options := record(t, "lru", 2, 2, replay.Options{Warmup: 3})
	options.Split = true
	stepper := steps.NewStepper(r, options)
	after := func(keys ...string) string {
		for _, key := range keys {
			stepper.Press(key)
		}
		return strings.Join(stepper.Draw(100, 30), "\n")
	}
	require.Contains(t, after("right", "right"), "This is the warm-up")
	require.Regexp(t, `tag \(63 bits\) +0000 +0000 +0001\nindex \(1 bit\) +0 +1 +0\n`, after())
	require.Contains(t, after("right"), "Access 4 of 12. So far 1 hit, 0 misses")
}

func TestControlCharactersAreSpelledOut(t *testing.T) {
	r, options := record(t, "lru", 1, 2, replay.Options{})
	for _, style := range []steps.Style{steps.Text{}, steps.Markdown{}, steps.LaTeX{}} {
		text := printed(t, r, style, options)
		require.NotContains(t, text, "\x1b")
		require.Contains(t, text, "x1b")
	}
}

func TestAFailedWriteEndsThePrinting(t *testing.T) {
	r, options := record(t, "lru", 1, 2, replay.Options{})
	_, closed := io.Pipe()
	require.NoError(t, closed.Close())
	printers := []steps.Printer{steps.NewPrinter(closed, steps.Text{}, options), steps.NewJSONPrinter(closed, options)}
	for _, printer := range printers {
		require.ErrorIs(t, printer.Add(r, r.Steps[0]), io.ErrClosedPipe)
	}
}

func draw(s *steps.Stepper) string { return strings.Join(s.Draw(120, 40), "\n") }

func TestSteppingBackUndoesSteppingOn(t *testing.T) {
	for _, keys := range [][2]string{{"right", "left"}, {"down", "up"}} {
		s := steps.NewStepper(record(t, "clock", 2, 2, replay.Options{}))
		var screens []string
		for !strings.Contains(draw(s), "This is the last access") {
			require.NotContains(t, screens, draw(s))
			screens = append(screens, draw(s))
			s.Press(keys[0])
		}
		require.GreaterOrEqual(t, len(screens), 12)
		for i := len(screens) - 2; i >= 0; i-- {
			s.Press(keys[1])
			require.Equal(t, screens[i], draw(s))
		}
	}
}

func TestTheStepperSaysWhereItsRecordingEnds(t *testing.T) {
	s := steps.NewStepper(record(t, "lru", 1, 2, replay.Options{Limit: 4}))
	s.Press("n")
	require.Contains(t, draw(s), "Access 3 of 12 (loaded to 4)")
	s.Press("end")
	s.Press("right")
	require.Contains(t, draw(s), "Go on with --accesses 5-")
}

func TestAnyKeysFitAnyScreen(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	keys := strings.Fields("left right up down down down n p home end pgup pgdn 1 9 enter backspace ? escape")
	for name, shape := range map[string][2]int{"car": {1, 3}, "opt": {2, 2}, "random": {64, 1}} {
		s := steps.NewStepper(record(t, name, shape[0], shape[1], replay.Options{}))
		for range 500 {
			require.False(t, s.Press(keys[random.IntN(len(keys))]))
			width, height := 1+random.IntN(90), 1+random.IntN(30)
			lines := s.Draw(width, height)
			require.Len(t, lines, height)
			for _, line := range lines {
				require.LessOrEqual(t, screen.Width(line), width, line)
			}
		}
	}
}
