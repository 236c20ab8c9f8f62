package sweep

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

const (
	slurmDir         = "slurm"
	mostDefaultTasks = 100
)

// SlurmJob is a plan as a job array, each task of which runs one shard.
type SlurmJob struct {
	plan     *Plan
	tasks    int
	throttle string // such as "%10", or ""
	options  []string
	memory   int64
}

// Submission is what Slurm has accepted.
type Submission struct {
	ArrayJob string `json:"array_job"`
	MergeJob string `json:"merge_job"`
	Tasks    int    `json:"tasks"`
	Points   int    `json:"points"`
}

// NewSlurmJob takes tasks as "N", "N%M" or "", and the user's own options for sbatch.
func NewSlurmJob(plan *Plan, tasks string, options []string, memory int64) (*SlurmJob, error) {
	for _, trace := range plan.Traces {
		if i := slices.IndexFunc(trace.Inputs, (*Input).isPipe); i >= 0 {
			return nil, fmt.Errorf("%s is a pipe, which Slurm's tasks cannot read; save it in a file", trace.Inputs[i].Name)
		}
	}
	points := len(plan.Part(Shard{}))
	job := &SlurmJob{plan: plan, tasks: min(mostDefaultTasks, (points+maxPassPoints-1)/maxPassPoints), memory: memory}
	if tasks != "" {
		match := regexp.MustCompile(`^([1-9]\d{0,8})(%[1-9]\d{0,8})?$`).FindStringSubmatch(tasks)
		if match == nil {
			return nil, fmt.Errorf("found --slurm-tasks %q, expected a number from 1, or one such as 50%%10 for 10 at a time", tasks)
		}
		asked, _ := strconv.Atoi(match[1]) // it is a short number
		job.tasks, job.throttle = min(asked, points), match[2]
	}
	for _, text := range options {
		words, err := splitWords(text)
		if err != nil {
			return nil, err
		}
		job.options = append(job.options, words...)
	}
	for _, option := range job.options {
		if name, _, _ := strings.Cut(option, "="); name == "--array" || name == "--wrap" || strings.HasPrefix(name, "-a") {
			return nil, fmt.Errorf("found %s in --sbatch, but the sweep makes the array and its script; see --slurm-tasks", option)
		}
	}
	return job, nil
}

// Submit submits the tasks that have pending points, and a job that merges when they have ended.
func (j *SlurmJob) Submit(folder Folder, pending []int) (Submission, error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return Submission{}, errors.New("--slurm needs sbatch, which is not installed here (Debian's package is slurm-client); --shard needs no scheduler")
	}
	absolute, err := filepath.Abs(string(folder))
	if err != nil {
		return Submission{}, err
	}
	folder = Folder(absolute)
	if err := j.writeScripts(folder); err != nil {
		return Submission{}, err
	}
	var tasks []int
	for i, part := range j.plan.parts(j.tasks) {
		if slices.ContainsFunc(part, func(point int) bool { _, found := slices.BinarySearch(pending, point); return found }) {
			tasks = append(tasks, i+1)
		}
	}
	s := Submission{Tasks: len(tasks), Points: len(pending)}
	if s.ArrayJob, err = j.sbatch(folder, "task", "%A_%a", "--array="+ranges(tasks)+j.throttle); err != nil {
		return s, err
	}
	// After any end, not only a good one: the merge then says what is missing.
	if s.MergeJob, err = j.sbatch(folder, "merge", "%j", "--dependency=afterany:"+s.ArrayJob); err != nil {
		return s, fmt.Errorf("job %s runs the points, but you must run `wayout sweep merge` after it: %w", s.ArrayJob, err)
	}
	return s, nil
}

// writeScripts also copies the program, so that the tasks need only the folder,
// and the user may build a new one while they wait.
func (j *SlurmJob) writeScripts(folder Folder) error {
	name := filepath.Join(slurmDir, j.plan.Model[:12], filepath.Base(os.Args[0]))
	if _, err := os.Stat(folder.Path(name)); err != nil {
		program, err := openProgram()
		if err != nil {
			return err
		}
		defer program.Close() //nolint:errcheck // it was only read
		if err := folder.writeDurably(name, program, 0o777); err != nil {
			return err
		}
	}
	script := func(command, flags string) []byte {
		return fmt.Appendf(nil, "#!/bin/sh\nexec %s sweep %s %s%s\n", words.Quote(folder.Path(name)), command, words.Quote(string(folder)), flags)
	}
	task := script("resume", fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d" --jobs "${SLURM_CPUS_ON_NODE:-1}" --memory %d`, j.tasks, j.memory))
	return errors.Join(
		folder.Write(filepath.Join(slurmDir, "task.sh"), task),
		folder.Write(filepath.Join(slurmDir, "merge.sh"), script("merge", "")))
}

// sbatch puts the user's options after those that they may override, and before the one that they may not.
func (j *SlurmJob) sbatch(folder Folder, script, logNumber, own string) (jobID string, err error) {
	log := folder.Path(slurmDir, script)
	if strings.Contains(log, `\`) { // Slurm then fills in no number, so the tasks share a log
		log = strings.ReplaceAll(log, `\`, `\\`)
	} else {
		log = strings.ReplaceAll(log, "%", "%%") + "-" + logNumber
	}
	args := slices.Concat([]string{"--parsable", "--job-name=wayout-" + script, "--output=" + log + ".log", "--open-mode=append"},
		j.options, []string{own, folder.Path(slurmDir, script+".sh")})
	var messages bytes.Buffer
	command := exec.Command("sbatch", args...)
	command.Stderr = &messages
	out, err := command.Output()
	// A site's own wrapper may print more, and a cluster's name may follow the number.
	match := regexp.MustCompile(`(?m)^(\d+)(;.*)?$`).FindSubmatch(out)
	if err != nil || match == nil {
		return "", fmt.Errorf("sbatch took no job: %s", strings.TrimSpace(fmt.Sprint(&messages, string(out))))
	}
	return string(match[1]), nil
}

// SlurmLogs returns the folder of the tasks' logs, or "" if none was submitted.
func (f Folder) SlurmLogs() string {
	if _, err := os.Stat(f.Path(slurmDir)); err != nil {
		return ""
	}
	return f.Path(slurmDir)
}

// ranges spells rising numbers as in "1-3,7".
func ranges(numbers []int) string {
	var parts []string
	for first, last := 0, 0; first < len(numbers); first = last + 1 {
		for last = first; last+1 < len(numbers) && numbers[last+1] == numbers[last]+1; {
			last++
		}
		part := strconv.Itoa(numbers[first])
		if last > first {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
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
