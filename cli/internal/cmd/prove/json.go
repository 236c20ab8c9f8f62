package prove

import "github.com/wayout/wayout/tb/prove"

// answerJSON is what `wayout prove --json` prints.
type answerJSON struct {
	Verdict prove.Verdict `json:"verdict"`
	Method  string        `json:"method"`

	A               string `json:"a"`
	B               string `json:"b"`
	Sets            int    `json:"sets"`
	Ways            int    `json:"ways"`
	Processes       int    `json:"processes"`
	WriteThrough    bool   `json:"write_through"`
	NoWriteAllocate bool   `json:"no_write_allocate"`
	AnySets         bool   `json:"any_sets"`

	*counterexampleJSON

	Depth  int   `json:"depth"`
	States int   `json:"states"`
	Random int64 `json:"random_accesses"`
	Facts  int   `json:"facts"`
}

type counterexampleJSON struct {
	Trace    []uint64 `json:"trace"`
	Writes   []int    `json:"writes"`         // the accesses that are writes, from 1
	PIDs     []int    `json:"pids,omitempty"` // of each access, if there are several processes
	Victims  [2]int   `json:"victims"`
	Shortest bool     `json:"shortest"`
}

func (p proof) asJSON() answerJSON {
	c := p.config
	j := answerJSON{
		Verdict: p.Verdict, Method: p.Method, A: c.Policy.String(), B: p.other.String(),
		Sets: c.Sets, Ways: c.Ways, Processes: max(1, c.Processes),
		WriteThrough: c.WriteThrough, NoWriteAllocate: c.NoWriteAllocate,
		AnySets: p.AnySets, Depth: p.Depth, States: p.States, Random: p.Random, Facts: p.Facts,
	}
	if p.Verdict == prove.Differs {
		last := p.Trace[len(p.Trace)-1]
		j.counterexampleJSON = &counterexampleJSON{Writes: []int{}, Victims: last.Ways, Shortest: p.Shortest}
	}
	for i, access := range p.Trace {
		j.Trace = append(j.Trace, access.Block)
		if access.Write {
			j.Writes = append(j.Writes, i+1)
		}
		if c.Processes > 1 {
			j.PIDs = append(j.PIDs, access.Process)
		}
	}
	return j
}
