package sweep

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/output"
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
	options  sbatchOptions
	memory   int64
}

// Submission is what Slurm has accepted.
type Submission struct {
	ArrayJob string `json:"array_job"`
	MergeJob string `json:"merge_job"`
	Cluster  string `json:"cluster,omitempty"` // only if Slurm names one
	Tasks    int    `json:"tasks"`
	Points   int    `json:"points"`
}

// NewSlurmJob takes tasks as "N", "N%M" or "", and the user's own options for sbatch.
func NewSlurmJob(plan *Plan, tasks string, options []string, memory int64) (*SlurmJob, error) {
	for _, in := range plan.inputs() {
		if in.isPipe() {
			return nil, fmt.Errorf("%s is a pipe, which Slurm's tasks cannot read; save it in a file", in.Name)
		}
	}
	points := len(plan.Part(Shard{}))
	job := &SlurmJob{plan: plan, tasks: min(mostDefaultTasks, passesFor(points)), memory: memory}
	if tasks != "" {
		match := regexp.MustCompile(`^([1-9]\d{0,8})(%[1-9]\d{0,8})?$`).FindStringSubmatch(tasks)
		if match == nil {
			const expected = "a number from 1, or one such as 50%10 for 10 at a time"
			return nil, fmt.Errorf("found --slurm-tasks %q, expected %s", tasks, expected)
		}
		asked, _ := strconv.Atoi(match[1]) // it is a short number
		job.tasks, job.throttle = min(asked, points), match[2]
	}
	var err error
	job.options, err = readSbatchOptions(options)
	return job, err
}

// Submit submits the tasks that have pending points, and a job that merges when they have ended.
func (j *SlurmJob) Submit(folder Folder, pending []int) (Submission, error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return Submission{}, errors.New("--slurm needs sbatch, which is not installed here " +
			"(Debian's package is slurm-client); --shard needs no scheduler")
	}
	absolute, err := filepath.Abs(string(folder))
	if err != nil {
		return Submission{}, err
	}
	folder = Folder(absolute)
	if err := j.writeScripts(folder); err != nil {
		return Submission{}, err
	}
	isPending := func(point int) bool {
		_, found := slices.BinarySearch(pending, point)
		return found
	}
	var tasks []int
	for i, part := range j.plan.parts(j.tasks) {
		if slices.ContainsFunc(part, isPending) {
			tasks = append(tasks, i+1)
		}
	}
	s := Submission{Tasks: len(tasks), Points: len(pending)}
	s.ArrayJob, s.Cluster, err = j.sbatch(folder, "task", "%A_%a", "--array="+ranges(tasks)+j.throttle)
	if err != nil {
		return s, err
	}
	s.MergeJob, _, err = j.sbatch(folder, "merge", "%j", j.mergeOptions(s)...)
	switch {
	case err != nil && s.MergeJob != "":
		return s, fmt.Errorf("job %s ran the points, but the merge in job %s failed; the logs are in %s",
			s.ArrayJob, s.MergeJob, folder.SlurmLogs())
	case err != nil:
		return s, fmt.Errorf("job %s runs the points, but you must run `wayout sweep merge` after it: %w",
			s.ArrayJob, err)
	}
	return s, nil
}

func (j *SlurmJob) mergeOptions(s Submission) []string {
	// After any end, not only a good one: the merge then says what is missing.
	options := []string{"--dependency=afterany:" + s.ArrayJob}
	if s.Cluster != "" { // on another one, that number is some other job's
		options = append(options, "--clusters="+s.Cluster)
	}
	if j.options.wait {
		options = append(options, "--wait")
	}
	return options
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
		if err := output.Replace(folder.Path(name), program, 0o777); err != nil {
			return err
		}
	}
	write := func(script, command, flags string) error {
		program, dir := words.Quote(folder.Path(name)), words.Quote(string(folder))
		text := fmt.Appendf(nil, "#!/bin/sh\nexec %s sweep %s %s%s\n", program, command, dir, flags)
		return folder.write(filepath.Join(slurmDir, script), text)
	}
	const taskFlags = ` --shard "$SLURM_ARRAY_TASK_ID/%d" --jobs "${SLURM_CPUS_ON_NODE:-1}" --memory %d`
	return errors.Join(
		write("task.sh", "resume", fmt.Sprintf(taskFlags, j.tasks, j.memory)),
		write("merge.sh", "merge", ""))
}

// sbatch puts the user's options after those that they may override, and before those that they may not.
func (j *SlurmJob) sbatch(folder Folder, script, logNumber string, own ...string) (id, cluster string, err error) {
	log := folder.Path(slurmDir, script)
	if strings.Contains(log, `\`) { // Slurm then fills in no number, so the tasks share a log
		log = strings.ReplaceAll(log, `\`, `\\`)
	} else {
		log = strings.ReplaceAll(log, "%", "%%") + "-" + logNumber
	}
	defaults := []string{"--parsable", "--job-name=wayout-" + script, "--output=" + log + ".log", "--open-mode=append"}
	// If the user's last option lacks its value, it takes this repeat and not a word that matters.
	spare := []string{"--parsable"}
	args := slices.Concat(defaults, j.options.words, spare, own, []string{folder.Path(slurmDir, script+".sh")})
	var messages bytes.Buffer
	command := exec.Command("sbatch", args...)
	command.Env, command.Stderr = sbatchEnvironment(), &messages
	out, err := command.Output()
	// A site's own wrapper may print more, and a cluster's name may follow the number.
	if match := regexp.MustCompile(`(?m)^(\d+)(?:;(\S*))?\s*$`).FindSubmatch(out); match != nil {
		id, cluster = string(match[1]), string(match[2])
	}
	said := strings.TrimSpace(fmt.Sprint(&messages, string(out)))
	switch {
	case err != nil && id != "" && slices.Contains(own, "--wait"): // the status is then the job's own
		return id, cluster, err
	case err != nil:
		return "", "", fmt.Errorf("sbatch took no job: %s", cmp.Or(said, err.Error()))
	case id == "":
		return "", "", fmt.Errorf("sbatch named no job, so look in squeue before you try again; it said %q", said)
	}
	return id, cluster, nil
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
