package lab

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

type access struct {
	block  int
	offset int // of the byte in its line
	write  bool
}

type trace []access

func letter(block int) string { return string(rune('A' + block)) }

// asLetters spells a short trace ten to a line, to make counting easy.
func (t trace) asLetters() string {
	return t.spell(10, func(a access) string { return letter(a.block) })
}

// usualLine is the line size that the commands assume for a trace of addresses.
const usualLine = 64

func (t trace) asAddresses(line int) string {
	return t.spell(1, func(a access) string {
		op := "r"
		if a.write {
			op = "w"
		}
		return fmt.Sprintf("%s 0x%04x", op, a.block*line+a.offset)
	})
}

func (t trace) spell(perLine int, word func(access) string) string {
	var text strings.Builder
	for line := range slices.Chunk(t, perLine) {
		text.WriteString(strings.Join(each(line, word), " ") + "\n")
	}
	return text.String()
}

// must is for the labs' own specs and traces, which cannot be refused.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func each[T, U any](items []T, f func(T) U) []U {
	all := make([]U, len(items))
	for i, item := range items {
		all[i] = f(item)
	}
	return all
}

// cache is a geometry, to which each run adds a policy.
type cache sets.Config

func oneSet(ways int) cache { return cache{Sets: 1, Ways: ways, Line: 1} }

func (c cache) with(spec string) sets.Config {
	c.Policy = must(policy.Parse(spec))
	return sets.Config(c)
}

// outcomes has what each access of a run did.
type outcomes []tb.Decision

// play runs the golden model, which is quick enough to search with.
func (c cache) play(spec string, t trace) outcomes {
	config := sets.Config{Policy: c.with(spec).Policy, Sets: c.Sets, Ways: c.Ways, Line: 1}
	asAccess := func(a access) traces.Access { return traces.Access{Address: uint64(a.block), Write: a.write} }
	return must(tb.Decide(config, each(t, asAccess)))
}

func (o outcomes) hits() (count int) {
	for _, outcome := range o {
		if outcome.Hit {
			count++
		}
	}
	return count
}

func (o outcomes) misses() int { return len(o) - o.hits() }

func (o outcomes) evictions() outcomes {
	return slices.DeleteFunc(slices.Clone(o), func(e tb.Decision) bool { return !e.Evicts })
}

// first is the number, from 1, of the first access whose index fits, or 0.
func (o outcomes) first(fits func(i int) bool) int {
	for i := range o {
		if fits(i) {
			return i + 1
		}
	}
	return 0
}

// firstChange is the first access on which the two evict different blocks, or 0.
func (o outcomes) firstChange(other outcomes) int {
	return o.first(func(i int) bool { return o[i] != other[i] })
}

// exactBits is what `wayout widths` calls so. The spec has a %d for the width.
func (c cache) exactBits(spec string, t trace) int {
	reference := c.play(fmt.Sprintf(spec, 32), t)
	width := bits.Len(uint(len(t))) // no counter passes the length of the trace
	for width > 1 && c.play(fmt.Sprintf(spec, width-1), t).firstChange(reference) == 0 {
		width--
	}
	return width
}

// stateBits counts the policy's bits in the circuit.
func stateBits(config sets.Config) (sets.StateBits, error) {
	circuit, err := sets.UnitCircuit(config)
	if err != nil {
		return sets.StateBits{}, err
	}
	return sets.CountBits(circuit), nil
}

func reader(text string) *traces.Reader {
	return must(traces.NewReader(strings.NewReader(text), "the trace", traces.Options{}))
}

// record runs the circuit, for questions on its registers and cycles.
func (c cache) record(spec, text string, set int) *replay.Recording {
	options := replay.Options{Set: set, Engine: "interp"}
	return must(replay.Record(context.Background(), c.with(spec), reader(text), options))
}

// registers picks those whose field starts so out of a state, in the order of their declaration.
func registers(r *replay.Recording, state *replay.State, field string) (values []int) {
	for i, register := range r.Registers {
		if strings.HasPrefix(register.Field, field) {
			values = append(values, int(state.Values[i]))
		}
	}
	return values
}
