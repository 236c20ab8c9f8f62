package lab

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/docs/labs"
	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

func started(t *testing.T, name string, seed uint64) (string, Assignment) {
	dir, a := filepath.Join(t.TempDir(), "work"), Assignment{Lab: name, Seed: seed}
	_, err := Start(dir, a)
	require.NoError(t, err)
	return dir, a
}

func solved(t *testing.T, name string, seed uint64) (string, Assignment) {
	dir, a := started(t, name, seed)
	_, err := Solve(dir, a)
	require.NoError(t, err)
	return dir, a
}

func checked(t *testing.T, dir string, a Assignment) Marks {
	marks, err := Check(t.Context(), dir, a, Options{})
	require.NoError(t, err)
	return marks
}

func put(t *testing.T, dir, name, text string) {
	require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

func get(t *testing.T, dir, name string) string {
	raw, err := os.ReadFile(filepath.Join(dir, name))
	require.NoError(t, err)
	return string(raw)
}

func eachLab(t *testing.T, test func(t *testing.T, l Lab)) {
	for _, l := range All() {
		t.Run(l.Name, func(t *testing.T) { test(t, l) })
	}
}

func needSimulatorFor(t *testing.T, l Lab) {
	if l.Name == "verilog" {
		testenv.NeedTools(t, "iverilog")
	}
}

func TestBlankGetsNoneAndSolvedAll(t *testing.T) {
	eachLab(t, func(t *testing.T, l Lab) {
		dir, a := started(t, l.Name, 1)
		blank := checked(t, dir, a)
		assert.Zero(t, blank.Score)
		for _, m := range blank.Questions {
			assert.Equal(t, Blank, m.Result, m.ID)
		}

		needSimulatorFor(t, l)
		solution, err := Solve(dir, a)
		require.NoError(t, err)
		assert.Empty(t, solution.Kept)
		full := checked(t, dir, a)
		assert.Equal(t, full.MaxScore, full.Score, "%+v", full.Questions)
		assert.Empty(t, full.Notes)
	})
}

// typedScore marks one exercise's solutions, as written on a sheet, against another's questions.
func typedScore(t *testing.T, l Lab, from, against exercise) (score, most int) {
	s, err := parseSheet(Assignment{Lab: l.Name}.sheetText(from, true))
	require.NoError(t, err)
	for i, q := range against.questions {
		if q.unit == nil {
			if _, v := q.markTyped(t.Context(), s, i+1, Options{}); v.result == Right {
				score += q.points
			}
			most += q.points
		}
	}
	return score, most
}

// showsItsPoint checks, on the answers, what README.md says that every seed shows.
func showsItsPoint(t *testing.T, l Lab, e exercise) bool {
	answer := func(number int) []int {
		words := strings.Fields(e.questions[number-1].solution)
		return each(words, func(word string) int { return must(strconv.Atoi(word)) })
	}
	switch l.Name {
	case "waveform":
		return answer(4)[0] >= 3 && answer(5)[0] > 0 && answer(8)[0] > answer(5)[0]
	case "belady":
		return answer(2)[answer(3)[0]-1] > answer(2)[answer(3)[0]-2] && answer(4)[0] > 0 && answer(8)[0] > 0
	case "lru":
		return answer(5)[0] > 3 && answer(6)[0] > 0 && answer(7)[0] > 0 && answer(8)[0] > 0
	case "counters":
		return answer(3)[0] > 0 && answer(4)[0] > answer(2)[0] && answer(7)[0] > answer(7)[1]
	case "verilog":
		return answer(1)[0] > 0 && answer(3)[0] < answer(3)[1]
	}
	lru := answer(1)[0]
	for number, misses := range map[int]int{3: lru, 4: lru, 6: lru + answer(5)[0]} {
		if e.questions[number-1].judge(t.Context(), fmt.Sprint("lru ", misses), Options{}).result != Wrong {
			return false
		}
	}
	return true
}

func TestAStudentsOwnPolicyMayMeetAGoal(t *testing.T) {
	own := must(policy.Find("plru"))
	own.Name = "mine"
	q := goal{bits: 128, misses: 1, score: onFirst, traces: []trace{{{block: 1}}}}.question("")
	assert.Equal(t, Right, q.judge(t.Context(), "mine 1", Options{Policies: []sets.Policy{own}}).result)
	assert.Equal(t, Unreadable, q.judge(t.Context(), "mine 1", Options{}).result)
}

func TestEachSeedHasAnswersOfItsOwn(t *testing.T) {
	seeds := uint64(2)
	if testenv.Long() {
		seeds = 30
	}
	eachLab(t, func(t *testing.T, l Lab) {
		previous, copied, possible := l.exercise(MaxSeed), 0, 0
		for seed := range seeds {
			e := l.exercise(seed)
			own, most := typedScore(t, l, e, e)
			require.Equal(t, most, own, "seed %d", seed)
			require.True(t, showsItsPoint(t, l, e), "seed %d", seed)
			neighbours, _ := typedScore(t, l, previous, e)
			require.Less(t, neighbours, most, "seed %d", seed)
			previous, copied, possible = e, copied+neighbours, possible+most
		}
		t.Logf("a neighbour's sheet earns %d of %d points", copied, possible)
		assert.Less(t, 3*copied, possible)
	})
}

func TestPagesAgreeWithTheCode(t *testing.T) {
	eachLab(t, func(t *testing.T, l Lab) {
		e, prompts := l.exercise(1), l.prompts()
		require.Len(t, prompts, len(e.questions))
		points, byHand := 0, []string{}
		for i, q := range e.questions {
			assert.Contains(t, l.Text(), fmt.Sprintf("**Q%d.** %s", i+1, prompts[i]))
			assert.Equal(t, q.points == 0, strings.HasPrefix(prompts[i], "*(Written.)*"), prompts[i])
			assert.NotEmpty(t, q.solution, prompts[i])
			givesItsOwn := l.Name == "budget" && q.points > 1
			assert.Equal(t, q.points > 0 && !givesItsOwn, q.hint != "", prompts[i])
			if points += q.points; q.points == 0 {
				byHand = append(byHand, fmt.Sprint("Q", i+1))
			}
		}
		row := fmt.Sprintf(`\| \[%s\].* \| %d \| %s \|`, l.Name, points, strings.Join(byHand, ", "))
		assert.Regexp(t, row, labs.Text("README"))

		minutes := 0
		for _, step := range l.quote(`^## \d.* \((\d+) minutes\)$`) {
			minutes += must(strconv.Atoi(step))
		}
		assert.Equal(t, l.Minutes(), minutes)
		assert.Contains(t, l.Text(), "## Aims")
		assert.NotContains(t, l.Text(), "](", "a link would be dead in a student's folder")
	})
}

func TestWrongAnswersGetAHintThatIsNotTheAnswer(t *testing.T) {
	eachLab(t, func(t *testing.T, l Lab) {
		mine, others := l.exercise(1), l.exercise(2)
		s := must(parseSheet(Assignment{Lab: l.Name}.sheetText(others, true)))
		marks := mark(t.Context(), t.TempDir(), Assignment{Lab: l.Name, Seed: 1}, s, Options{})
		assert.True(t, slices.ContainsFunc(marks.Questions, func(m Mark) bool { return m.Result == Wrong }))
		for i, m := range marks.Questions {
			if m.Result != Wrong {
				continue
			}
			assert.NotEmpty(t, m.Hint, m.ID)
			assert.Equal(t, others.questions[i].hint, mine.questions[i].hint, m.ID)
			if solution := mine.questions[i].solution; len(solution) > 2 {
				assert.NotRegexp(t, `\b`+regexp.QuoteMeta(solution)+`\b`, m.Hint, m.ID)
			}
		}
	})
}

func TestBeladysAnomalyShowsForEverySeed(t *testing.T) {
	seeds := uint64(10)
	if testenv.Long() {
		seeds = 300
	}
	for seed := range seeds {
		trace, ways, widening := beladyTrace(&random{seed})
		misses := missesByWays("fifo", trace) // on the model, not on the search's own FIFO
		for n := 2; n < 7; n++ {
			require.Equal(t, n == ways, misses[n-1] > misses[n-2], "seed %d, %d ways", seed, n)
		}
		longer := missesByWays("fifo", append(slices.Clone(trace), access{block: widening}))
		require.Equal(t, misses[ways-1]-misses[ways-2]+1, longer[ways-1]-longer[ways-2], "seed %d", seed)
	}
}

func TestClockHasTheAnomalyOfItsModelAnswer(t *testing.T) {
	trace, _ := readLetters("A B C D A B E A B C D E")
	assert.Equal(t, []int{9, 10}, missesByWays("clock", trace)[1:3])
}

func TestStartReplacesNothing(t *testing.T) {
	dir, a := started(t, "waveform", 1)
	put(t, dir, sheetName, "Q1: mine")
	require.NoError(t, os.Remove(filepath.Join(dir, "README.md")))
	_, err := Start(dir, a)
	assert.ErrorContains(t, err, "answers.txt\" is there already")
	assert.Equal(t, "Q1: mine", get(t, dir, sheetName))
	assert.NoFileExists(t, filepath.Join(dir, "README.md"))
}

func TestSolveKeepsEveryPieceOfWork(t *testing.T) {
	dir, a := started(t, "verilog", 1)
	put(t, dir, "plru.v", "half done")
	put(t, dir, sheetName, "\xff\xfeQ\x001\x00")
	assert.Equal(t, []string{"answers.mine.txt", "plru.mine.v"}, must(Solve(dir, a)).Kept)
	assert.Empty(t, must(Solve(dir, a)).Kept)
	put(t, dir, sheetName, "again")
	assert.Equal(t, []string{"answers.mine2.txt"}, must(Solve(dir, a)).Kept)
	assert.Equal(t, "\xff\xfeQ\x001\x00", get(t, dir, "answers.mine.txt"))
	assert.Equal(t, "again", get(t, dir, "answers.mine2.txt"))
	assert.Equal(t, "half done", get(t, dir, "plru.mine.v"))
}

func TestWithoutIcarusTheMarksAreIncomplete(t *testing.T) {
	dir, a := solved(t, "verilog", 1)
	t.Setenv("PATH", t.TempDir())
	_, err := exec.LookPath("iverilog")
	require.Error(t, err)
	marks := checked(t, dir, a)
	assert.Equal(t, []int{6, 10}, []int{marks.Score, marks.MaxScore})
	assert.ErrorContains(t, marks.Incomplete(), "install the package iverilog")
}
