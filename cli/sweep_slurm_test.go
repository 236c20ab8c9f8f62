//go:build unix

package cli_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// buildOwnPolicy builds a user's own program. Another victim is an edit of their policy.
func buildOwnPolicy(t *testing.T, program, victim string) {
	edit := "-ldflags=-s -w -X main.victim=" + victim
	runIn(t, "", "go", "build", "-buildvcs=false", edit, "-o", program, "./testdata/sweep/ownpolicy")
}

// runIn runs a program in a folder, and returns its standard output.
func runIn(t *testing.T, folder, program string, args ...string) []byte {
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stderr = folder, &stderr
	out, err := command.Output()
	require.NoError(t, err, "%s %s: %s", program, args, &stderr)
	return out
}

func TestEditingYourOwnPolicyMakesItsStoredResultsStale(t *testing.T) {
	testenv.NeedLong(t)
	folder := t.TempDir()
	program := filepath.Join(folder, "own")
	for _, edit := range []struct{ victim, row string }{{"least", ",7,4,3,"}, {"most", ",7,3,4,"}} {
		buildOwnPolicy(t, program, edit.victim)
		sweep := []string{"sweep", "--refs", "A A A A B C A", "--ways", "2", "-p", "own", "-o", "out", "--csv"}
		require.Contains(t, string(runIn(t, folder, program, sweep...)), edit.row)
		// Plain wayout has never heard of the policy.
		require.Contains(t, string(runIn(t, folder, "wayout", "sweep", "merge", "out", "--csv")), edit.row)
	}
}

// needSlurm points Slurm's commands at the cluster of .ci/slurm, and never at the machine's own.
func needSlurm(t *testing.T) {
	testenv.NeedLong(t)
	conf := os.Getenv("WAYOUT_SLURM_CONF")
	if conf == "" {
		conf = "the cluster that WAYOUT_SLURM_CONF=$(.ci/slurm start) names"
	}
	testenv.NeedFile(t, conf)
	testenv.NeedTools(t, "sbatch", "squeue", "scontrol", "scancel")
	t.Setenv("SLURM_CONF", conf)
}

type slurmSubmission struct {
	ArrayJob      string `json:"array_job"`
	MergeJob      string `json:"merge_job"`
	Cluster       string
	Tasks, Points int
}

func submitSweep(t *testing.T, folder, program string, args ...string) (s slurmSubmission) {
	require.NoError(t, json.Unmarshal(runIn(t, folder, program, append(args, "--slurm", "--json")...), &s))
	return s
}

// awaitMerge returns the log of the job that merges.
func awaitMerge(t *testing.T, folder string, s slurmSubmission) string {
	end := time.Now().Add(3 * time.Minute)
	for ; len(runIn(t, "", "squeue", "--noheader", "--jobs", s.MergeJob)) > 0; time.Sleep(200 * time.Millisecond) {
		require.True(t, time.Now().Before(end), "job %s has not ended", s.MergeJob)
	}
	name := "merge-" + s.MergeJob + ".log"
	if strings.Contains(folder, `\`) {
		name = "merge.log"
	}
	log, err := os.ReadFile(filepath.Join(folder, "slurm", name))
	require.NoError(t, err)
	return string(log)
}

func TestSlurmGivesTheLocalTables(t *testing.T) {
	needSlurm(t)
	folder := filepath.Join(t.TempDir(), `it's "$HOME" 100%j; `+"`id`")
	require.NoError(t, os.Mkdir(folder, 0o777))
	program, stored := filepath.Join(folder, "own $0"), filepath.Join(folder, "out %A_%a")
	buildOwnPolicy(t, program, "least")
	writeSweepTrace(t, filepath.Join(folder, "a 'trace' %x $y"), 2000)
	sweep := []string{"sweep", "a 'trace' %x $y", "sample:belady", "-p", "own:bits=1..3,2dpr,opt",
		"--ways", "2,4", "--sets", "1..2", "--line", "2", "--budget", "30"}
	text := runIn(t, folder, program, append(sweep, "-o", "local")...)

	held := []string{"-o", "out %A_%a", "--slurm-tasks", "4%2", "--sbatch", `--hold -t 7 --comment="a $b"`}
	s := submitSweep(t, folder, program, append(sweep, held...)...)
	require.Equal(t, []int{4, 36}, []int{s.Tasks, s.Points})
	for _, job := range []string{s.ArrayJob, s.MergeJob} {
		require.Regexp(t, `(?s)TimeLimit=00:07:00.*Comment=a \$b`, string(runIn(t, "", "scontrol", "show", "job", job)))
	}

	// One task is lost, and the user's program goes while the others wait.
	runIn(t, "", "scancel", s.ArrayJob+"_3")
	require.NoError(t, os.Rename(program, program+".old"))
	runIn(t, "", "scontrol", "release", s.MergeJob+","+s.ArrayJob)
	require.Contains(t, awaitMerge(t, stored, s), "27 of 36 points done, 9 missing")
	require.NoFileExists(t, filepath.Join(stored, "results.csv"))

	s = submitSweep(t, folder, program+".old", append(sweep, "-o", "out %A_%a", "--slurm-tasks", "4")...)
	require.Equal(t, []int{1, 9}, []int{s.Tasks, s.Points})
	require.Contains(t, awaitMerge(t, stored, s), string(text))
	require.Equal(t, sweepTables(t, filepath.Join(folder, "local")), sweepTables(t, stored))
}

func TestSlurmReportsATraceThatChangedInTheQueue(t *testing.T) {
	needSlurm(t)
	folder := t.TempDir()
	trace, stored := writeSweepTrace(t, filepath.Join(folder, "trace"), 100), filepath.Join(folder, `back\slash %j`)
	s := submitSweep(t, folder, "wayout", "sweep", "trace", "sample:belady", "-o", stored, "--sbatch=--hold")
	writeSweepTrace(t, trace, 101)
	runIn(t, "", "scontrol", "release", s.MergeJob+","+s.ArrayJob)
	require.Contains(t, awaitMerge(t, stored, s), "of 2 points, 1 failed: trace has changed since the sweep began")

	sweep := []string{"sweep", trace, "-o", stored, "--slurm", "--sbatch", "-p nowhere"}
	out, err := exec.CommandContext(t.Context(), "wayout", sweep...).CombinedOutput()
	require.EqualError(t, err, "exit status 2")
	const messages = `^wayout: the earlier sweep is kept in .*\nwayout: sbatch took no job: .*invalid partition.*\n$`
	require.Regexp(t, messages, string(out))
}

func TestSlurmIsNotMisledByQuietOrByAnArrayInTheEnvironment(t *testing.T) {
	needSlurm(t)
	t.Setenv("SBATCH_ARRAY_INX", "1-3")
	folder := t.TempDir()
	s := submitSweep(t, folder, "wayout", "sweep", "sample:belady", "-o", "out", "--sbatch", "--qui -HQ --comment")
	require.Contains(t, string(runIn(t, "", "scontrol", "show", "job", s.ArrayJob)), "ArrayTaskId=1 ")
	require.NotContains(t, string(runIn(t, "", "scontrol", "show", "job", s.MergeJob)), "ArrayTaskId")
	runIn(t, "", "scontrol", "release", s.MergeJob+","+s.ArrayJob)
	awaitMerge(t, filepath.Join(folder, "out"), s)
	require.FileExists(t, filepath.Join(folder, "out", "results.csv"))
}

func TestSlurmWaitsForTheMergeEvenIfATaskFails(t *testing.T) {
	needSlurm(t)
	t.Setenv("SBATCH_WAIT", "1")
	folder := t.TempDir()
	submitSweep(t, folder, "wayout", "sweep", "sample:belady", "-o", "out")
	require.FileExists(t, filepath.Join(folder, "out", "results.csv"))

	// No job can open this input.
	sweep := []string{"sweep", "sample:belady", "-o", filepath.Join(folder, "bad"), "--slurm", "--sbatch=-i /no/such"}
	out, err := exec.CommandContext(t.Context(), "wayout", sweep...).CombinedOutput()
	require.EqualError(t, err, "exit status 2")
	require.Regexp(t, `the merge in job \d+ failed; the logs are in .*/bad/slurm`, string(out))
}

// fakeSbatch puts an sbatch on the PATH that answers so, and returns the file of its calls.
// Several real clusters would need Slurm's database.
func fakeSbatch(t *testing.T, answer string) (calls string) {
	folder := t.TempDir()
	script := "#!/bin/sh\necho \"$*\" >>\"$0.calls\"\necho '" + answer + "'\n"
	require.NoError(t, os.WriteFile(filepath.Join(folder, "sbatch"), []byte(script), 0o777))
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	return filepath.Join(folder, "sbatch.calls")
}

func TestSlurmMergesOnTheClusterThatTookTheArray(t *testing.T) {
	calls := fakeSbatch(t, "41;north")
	s := submitSweep(t, t.TempDir(), "wayout", "sweep", "sample:belady", "-o", "out", "--sbatch", "-M south,north")
	require.Equal(t, []string{"41", "north"}, []string{s.ArrayJob, s.Cluster})
	text, err := os.ReadFile(calls)
	require.NoError(t, err)
	require.Regexp(t, `task.sh\n.* -M south,north .*afterany:41 --clusters=north .*merge.sh\n$`, string(text))
}

func TestSlurmsSilenceIsNotTakenForARefusal(t *testing.T) {
	fakeSbatch(t, "")
	sweep := []string{"sweep", "sample:belady", "-o", t.TempDir(), "--slurm"}
	out, err := exec.CommandContext(t.Context(), "wayout", sweep...).CombinedOutput()
	require.EqualError(t, err, "exit status 2")
	require.Contains(t, string(out), "look in squeue")
}
