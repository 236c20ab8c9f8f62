package prove_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/prove"
	"github.com/wayout/wayout/traces"
)

// patience only ends a test that would hang. Answers depend on work, not on time.
const patience = 2 * time.Minute

// pair is two policies in one cache.
type pair struct {
	config sets.Config
	other  sets.Spec
	engine string // that checks the answer
}

// newPair has one set unless told otherwise. Built-in policies are checked on
// their golden models, which share no logic with the circuits.
func newPair(t *testing.T, a, b string, config sets.Config, extra ...sets.Policy) pair {
	config.Sets, config.Line = max(1, config.Sets), max(1, config.Line)
	p := pair{config: config, engine: "golden"}
	if extra != nil {
		p.engine = "interp"
	}
	var err error
	p.config.Policy, err = policy.Parse(a, extra...)
	require.NoError(t, err)
	p.other, err = policy.Parse(b, extra...)
	require.NoError(t, err)
	return p
}

// compare checks the answer by simulation before it returns it.
func (p pair) compare(t *testing.T, limit time.Duration) prove.Result {
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	r, err := prove.Compare(ctx, p.config, p.other)
	require.NoError(t, err)
	question := fmt.Sprintf("%s and %s in %+v", p.config.Policy, p.other, p.config)
	switch r.Verdict {
	case prove.Differs:
		require.Equal(t, []int{len(r.Trace) - 1}, p.differences(t, r.Trace), question)
		require.Less(t, r.Depth, len(r.Trace))
	case prove.Same:
		if r.AnySets {
			p.config.Sets = max(4, p.config.Sets)
		}
		require.Empty(t, p.differences(t, randomTrace(p.config)), question)
	}
	return r
}

// differences lists the accesses at which the policies use different ways.
func (p pair) differences(t *testing.T, trace []prove.Access) (indexes []int) {
	var text bytes.Buffer
	require.NoError(t, prove.WriteTrace(&text, p.config, trace))
	var logs [2][][]string
	for side, spec := range []sets.Spec{p.config.Policy, p.other} {
		reader, err := traces.NewReader(bytes.NewReader(text.Bytes()), "trace", traces.Options{})
		require.NoError(t, err)
		var log bytes.Buffer
		config := p.config
		config.Policy = spec
		_, err = tb.Run(t.Context(), config, reader, tb.Options{Engine: p.engine, MemLatency: 1, Log: &log})
		require.NoError(t, err)
		require.NoError(t, reader.Close())
		logs[side], err = csv.NewReader(&log).ReadAll()
		require.NoError(t, err)
		require.Len(t, logs[side], 1+len(trace))
	}
	const way = 4
	require.Equal(t, "way", logs[0][0][way])
	for i := range trace {
		if logs[0][1+i][way] != logs[1][1+i][way] {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// randomTrace has stretches on a few blocks, which fill counters, and on many, which evict.
func randomTrace(c sets.Config) (trace []prove.Access) {
	random := rand.New(rand.NewPCG(5, 6))
	for len(trace) < 4000 {
		blocks, first := 1+random.IntN(3*c.Ways), random.IntN(c.Ways)
		set := random.IntN(c.Sets)
		for range 1 << random.IntN(9) {
			trace = append(trace, prove.Access{
				Block:   uint64((first+random.IntN(blocks))*c.Sets + set),
				Process: random.IntN(max(1, c.Processes)), Write: random.IntN(4) == 0,
			})
		}
	}
	return trace
}
