// Package sweep runs many cache designs on many traces.
//
// The lists of a [Request] span the designs. A [Plan] pairs each design with
// each trace, and gives every such point a key that covers all that its result
// depends on. A [Runner] computes the points that a [Folder] does not hold yet,
// and a [Report] is read off the plan and the outcomes alone. So it makes no
// difference which process or machine computed a point.
package sweep

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/wayout/wayout/sets"
)

// Plan is a whole sweep, spelled out. It is stored, so that a report needs
// neither the traces nor the program that ran them.
type Plan struct {
	Model   string   `json:"model"` // see ThisModel
	Reading Reading  `json:"reading"`
	Goal    Goal     `json:"goal"`
	Traces  []Trace  `json:"traces"`
	Varied  []string `json:"varied"`
	Designs []Design `json:"designs"`
	// Params has, by policy spec, the values of the parameters that vary.
	Params map[string]map[string]string `json:"params"`
	Points []Point                      `json:"points"` // each design on the first trace, then on the second…

	loadedFrom []byte // the file's content, if a folder held the plan
}

// Point is a design on a trace. It has either a key or a reason to be impossible.
type Point struct {
	Key        string `json:"key,omitempty"`
	Impossible string `json:"impossible,omitempty"`
}

// Request is a sweep as it was asked for.
type Request struct {
	Inputs  []*Input
	Values  map[string][]string // the text of each use of the ListFlags and the SharedFlags
	Reading Reading
	Goal    Goal
	Stored  bool // its results will be, so the program and the traces must be hashed

	Own   []sets.Policy // the user's own policies
	Stdin io.Reader
}

// NewPlan spells a sweep out. It runs nothing. Close the plan when done.
func NewPlan(r Request) (*Plan, error) {
	axes, err := readAxes(r.Values, r.Own)
	if err != nil {
		return nil, err
	}
	p := &Plan{Reading: r.Reading, Goal: r.Goal}
	if p.Traces, err = tracesOf(r.Inputs, r.Reading.Quantum > 0); err != nil {
		return nil, err
	}
	if p.Designs, p.Varied, err = designsOf(axes, len(p.Traces)); err != nil {
		return nil, err
	}
	p.Params = variedParams(p.Designs, r.Own)
	if r.Stored {
		if p.Model, err = ThisModel(); err != nil {
			return nil, err
		}
	}
	for _, in := range r.Inputs {
		if err := in.locate(r.Stdin, r.Stored); err != nil {
			p.Close()
			return nil, err
		}
	}
	if err := p.listPoints(r.Own); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

func (p *Plan) inputs() (all []*Input) {
	for _, trace := range p.Traces {
		all = append(all, trace.Inputs...)
	}
	return all
}

// Paths returns the files that the traces are read from.
func (p *Plan) Paths() (paths []string) {
	for _, in := range p.inputs() {
		paths = append(paths, in.Path)
	}
	return paths
}

// Close removes the copies of pipes.
func (p *Plan) Close() {
	for _, in := range p.inputs() {
		if in.spool != nil {
			_ = in.spool.Close() // it was only read
		}
	}
}

// ThisModel is the version of the model: a hash of the running program. No
// number raised by hand would notice that a user has edited their own policy.
func ThisModel() (string, error) {
	program, err := openProgram()
	if err != nil {
		return "", err
	}
	defer program.Close() //nolint:errcheck // it was only read
	return hashOf(program)
}

func openProgram() (*os.File, error) {
	// On Linux this is the running program even after a build has replaced its file.
	if program, err := os.Open("/proc/self/exe"); err == nil {
		return program, nil
	}
	path, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("stored results are tied to the program, but its file cannot be found: %w", err)
	}
	return os.Open(path)
}

// listPoints fills in Points. It reads only the start of each trace.
func (p *Plan) listPoints(own []sets.Policy) error {
	p.Points = nil
	for _, trace := range p.Traces {
		reader, err := trace.open(p.Reading)
		if err != nil {
			return err
		}
		identity := sha256.Sum256(fmt.Appendf(nil, "%s\n%#v\n%s", p.Model, p.Reading, trace.identity()))
		for _, design := range p.Designs {
			config, options, err := design.configure(reader.Reader, own)
			if err == nil {
				err = options.CheckCompared(config)
			}
			if err == nil {
				err = reader.suit(config)
			}
			if err != nil {
				p.Points = append(p.Points, Point{Impossible: err.Error()})
				continue
			}
			// Printing whole structs keeps the key complete when they gain a field.
			key := sha256.Sum256(fmt.Appendf(nil, "%x\n%+v\n%+v", identity, config.Levels(), options))
			p.Points = append(p.Points, Point{Key: fmt.Sprintf("%x", key[:keyBytes])})
		}
		reader.close()
	}
	if len(p.Part(Shard{})) == 0 {
		return fmt.Errorf("no point is possible: %s", p.Points[0].Impossible)
	}
	return nil
}

const keyBytes = 16

func (p *Plan) keys() map[string]bool {
	keys := map[string]bool{}
	for _, point := range p.Points {
		if point.Impossible == "" {
			keys[point.Key] = true
		}
	}
	return keys
}

func (p *Plan) traceOf(point int) int     { return point / len(p.Designs) }
func (p *Plan) designOf(point int) Design { return p.Designs[point%len(p.Designs)] }

// Shard is part Index of Count, from 1. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(i)
	count, badCount := strconv.Atoi(n)
	if badIndex != nil || badCount != nil || index < 1 || index > count || count > MaxPoints {
		const expected = "I/N such as 2/8, with I from 1 to N and N at most"
		return Shard{}, fmt.Errorf("found --shard %q, expected %s %d", text, expected, MaxPoints)
	}
	return Shard{index, count}, nil
}

// Part returns the possible points of a shard, as indexes into Points.
func (p *Plan) Part(shard Shard) []int {
	return p.parts(max(1, shard.Count))[max(1, shard.Index)-1]
}

// parts deals the possible points out in runs of about one pass. So a shard
// decodes a trace once for many points, and still gets a mix of slow and quick ones.
func (p *Plan) parts(shards int) [][]int {
	var possible []int
	for i, point := range p.Points {
		if point.Impossible == "" {
			possible = append(possible, i)
		}
	}
	parts := make([][]int, shards)
	runs := shards * max(1, len(possible)/(shards*maxPassPoints))
	for n, point := range possible {
		shard := int(int64(n)*int64(runs)/int64(len(possible))) % shards
		parts[shard] = append(parts[shard], point)
	}
	return parts
}
