package sweep

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// sbatchOptions is what the user asks of sbatch, less what would break a sweep.
type sbatchOptions struct {
	words []string
	wait  bool // is for the merge alone, which must be submitted before the tasks end
}

// The options of sbatch that do not take the next word as their value. It reads
// them with getopt_long, so -HQ is -H -Q, and --qui is --quiet.
const (
	shortFlags = "hHOQsvVW"
	longFlags  = "contiguous exclusive get-user-env help hold ignore-pbs nice no-kill no-requeue overcommit " +
		"oversubscribe parsable propagate quiet reboot requeue spread-job test-only usage use-min-nodes " +
		"verbose version wait"
)

// readSbatchOptions reads each --sbatch, and the environment.
func readSbatchOptions(texts []string) (o sbatchOptions, err error) {
	var words []string
	for _, text := range texts {
		more, err := splitWords(text)
		if err != nil {
			return o, err
		}
		words = append(words, more...)
	}
	o.wait = isFlagSet("SBATCH_WAIT")
	valueIsDue := false
	for _, word := range words {
		switch {
		case word == "--" || word == ":" || !valueIsDue && !strings.HasPrefix(word, "-"):
			err = fmt.Errorf("found %q in --sbatch, expected only options; the sweep gives sbatch its script", word)
		case strings.HasPrefix(word, "--"):
			valueIsDue, err = o.addLong(word)
		case valueIsDue:
			o.words, valueIsDue = append(o.words, word), false
		default:
			valueIsDue, err = o.addShort(word)
		}
		if err != nil {
			return o, err
		}
	}
	return o, nil
}

func (o *sbatchOptions) addLong(word string) (valueIsDue bool, err error) {
	name, _, hasValue := strings.Cut(word[2:], "=")
	// One letter is too few to tell any of these from another option.
	standsFor := func(option string) bool { return len(name) > 1 && strings.HasPrefix(option, name) }
	switch {
	case standsFor("array") || standsFor("wrap"):
		return false, errOwnOption(word)
	case standsFor("quiet"): // it would hide the job's number, and we print nothing else of sbatch's
	case word == "--wait":
		o.wait = true
	default:
		o.words = append(o.words, word)
	}
	return !hasValue && !slices.ContainsFunc(strings.Fields(longFlags), standsFor), nil
}

// addShort takes flags, and after them perhaps one option with its value, as in -HQt30.
func (o *sbatchOptions) addShort(word string) (valueIsDue bool, err error) {
	rest := strings.TrimLeft(word[1:], shortFlags)
	if strings.HasPrefix(rest, "a") {
		return false, errOwnOption(word)
	}
	flags := word[1 : len(word)-len(rest)]
	o.wait = o.wait || strings.Contains(flags, "W")
	if kept := strings.NewReplacer("Q", "", "W", "").Replace(flags) + rest; kept != "" {
		o.words = append(o.words, "-"+kept)
	}
	return len(rest) == 1 && rest != "k", nil // -k has a value only in the same word
}

func errOwnOption(word string) error {
	return fmt.Errorf("found %s in --sbatch, but the sweep makes the array and its script; see --slurm-tasks", word)
}

// isFlagSet reads a variable as sbatch does for an option that has no value.
func isFlagSet(variable string) bool {
	value, isSet := os.LookupEnv(variable)
	number, _ := strconv.Atoi(value) // any other word counts as 0
	return isSet && (value == "" || strings.EqualFold(value, "yes") || number != 0)
}

// sbatchEnvironment is ours, without the variables that stand for --array and --wait.
func sbatchEnvironment() []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "SBATCH_ARRAY_INX=") || strings.HasPrefix(entry, "SBATCH_WAIT=")
	})
}

// splitWords splits at spaces that are neither in quotes nor after a backslash. It expands nothing.
func splitWords(text string) (words []string, err error) {
	var quote rune
	var escaped, inWord bool
	for _, c := range text {
		if !escaped && quote == 0 && strings.ContainsRune(" \t\r\n", c) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case escaped:
			words[len(words)-1], escaped = words[len(words)-1]+string(c), false
		case c == '\\' && quote != '\'':
			escaped = true
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		default:
			words[len(words)-1] += string(c)
		}
	}
	if quote != 0 || escaped {
		return nil, fmt.Errorf("found --sbatch %q, which ends in an open quote or a backslash", text)
	}
	return words, nil
}
