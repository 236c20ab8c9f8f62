package cosim

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/wayout/wayout/waves"
	"github.com/wayout/wayout/waves/dump"
)

// simulator is the compiled bench, with the user's unit in it.
type simulator struct {
	name     string
	folder   string
	ports    []port   // that the unit should have
	links    []string // in pairs: a link in the folder, and the user's path that it stands for
	command  []string
	patience time.Duration
}

// finding is the bench's verdict, or "stuck" if it had to be stopped.
type finding struct {
	word   string // as templates/check.v.tmpl prints it
	access int    // counted from 1
	way    string // victim_way, in binary
}

var errStuck = errors.New("stuck")

func (s *simulator) run(ctx context.Context, steps []Step, withDump bool) (finding, error) {
	stepsPath := filepath.Join(s.folder, "steps.txt")
	if err := os.WriteFile(stepsPath, encode(steps), 0o666); err != nil {
		return finding{}, err
	}
	arguments := append(slices.Clone(s.command[1:]), "+steps="+stepsPath)
	if withDump {
		arguments = append(arguments, "+vcd="+s.dumpPath())
	}

	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	watchdog := time.AfterFunc(s.patience, func() { stop(errStuck) })
	defer watchdog.Stop()
	command := exec.CommandContext(running, s.command[0], arguments...)
	out, err := command.StdoutPipe()
	if err != nil {
		return finding{}, err
	}
	command.Stderr = command.Stdout
	if err := command.Start(); err != nil {
		return finding{}, err
	}
	found, widths, lastWords := readBench(out, func() { watchdog.Reset(s.patience) })
	lastWords = s.inUsersNames(lastWords)
	_ = command.Wait() // the verdict, or the lack of one, says more than the status

	if err := cmp.Or(ctx.Err(), s.compareWidths(widths)); err != nil {
		return finding{}, err
	}
	switch {
	case found.word == "pass" && found.access < len(steps), found.word != "" && found.access < 1:
		return finding{}, fmt.Errorf("the bench stopped after %d of the %d accesses in %s; its last line was %q",
			found.access, len(steps), stepsPath, lastWords)
	case found.word != "" && found.access <= len(steps):
		return found, nil
	case errors.Is(context.Cause(running), errStuck):
		return finding{word: "stuck"}, nil
	}
	const early = "the simulation ended early, as $finish or $fatal in the unit would make it"
	return finding{}, fmt.Errorf("%s; its last line was %q", early, lastWords)
}

// compareWidths checks the widths of the unit's ports, if the bench got as far as printing them.
func (s *simulator) compareWidths(widths []int) error {
	if len(widths) != len(s.ports) {
		return nil
	}
	found := slices.Clone(s.ports)
	for i := range found {
		found[i].Width = widths[i]
	}
	return s.comparePorts(found)
}

func encode(steps []Step) (text []byte) {
	bit := map[bool]int{true: 1}
	for _, step := range steps {
		reset, write, way := bit[step.Reset], bit[step.Write], max(step.Way, 0)
		text = fmt.Appendf(text, "%d %d %d %d %x %d\n", reset, step.Idle, step.latency, write, step.Address, way)
	}
	return text
}

// readBench picks the bench's lines out of whatever the unit prints.
func readBench(out io.Reader, alive func()) (found finding, widths []int, lastWords string) {
	lines := bufio.NewReader(out)
	for {
		line, _, err := lines.ReadLine() // a very long line comes in pieces
		if err != nil {
			return found, widths, lastWords
		}
		switch f := strings.Fields(string(line)); {
		case len(f) == 0:
		case f[0] != "WAYOUT":
			lastWords = string(line[:min(len(line), 200)])
		case len(f) != 4:
			alive()
		case f[1] == "width":
			width, _ := strconv.Atoi(f[3])
			widths = append(widths, width)
		case found.word == "":
			found.word, found.way = f[1], f[3]
			found.access, _ = strconv.Atoi(f[2])
		}
	}
}

func (s *simulator) dumpPath() string { return filepath.Join(s.folder, "check.vcd") }

// waveform returns the last dump, and a view of the handshake where it ends.
func (s *simulator) waveform() ([]byte, waves.SaveFile, error) {
	vcd, err := os.ReadFile(s.dumpPath())
	if err != nil {
		return nil, waves.SaveFile{}, err
	}
	top := []string{"wayout_check"}
	if s.name == "verilator" {
		top = []string{"TOP", "wayout_check"}
	}
	rows := []waves.Row{{Variable: waves.Variable{Scope: top, Name: "access", Width: 32}}}
	for _, p := range s.ports {
		variable := waves.Variable{Scope: slices.Concat(top, []string{"cache", "unit"}), Name: p.Name, Width: p.Width}
		rows = append(rows, waves.Row{Variable: variable, Hex: p.Width > 6, Highlight: p.Output})
	}
	wayBits := s.ports[len(s.ports)-1].Width
	modelWay := waves.Variable{Scope: top, Name: "model_way", Width: wayBits}
	rows = append(rows, waves.Row{Variable: modelWay, Highlight: true})

	const period = 10_000 // the bench counts in picoseconds
	return vcd, dump.AtFault(vcd, period, rows), nil
}
