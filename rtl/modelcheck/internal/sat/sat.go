// Package sat decides whether clauses can all be true at once. It guesses values,
// follows what they force, and learns a new clause from each conflict.
// It runs in the caller's goroutine and stops when it is told to.
package sat

import (
	"context"
	"slices"
)

// Status says whether the clauses can be satisfied.
type Status int

// The answers.
const (
	Unknown Status = iota // the solver gave up
	Possible
	Impossible
)

// Answer is what [Solve] found.
type Answer struct {
	Status    Status
	Values    []bool // by variable, from 1, if the status is Possible
	Conflicts int
}

// literal is twice a variable's number, plus 1 for its inverse.
type literal int32

func (l literal) variable() int { return int(l >> 1) }
func (l literal) not() literal  { return l ^ 1 }

func literalOf(signed int) literal {
	if signed < 0 {
		return literal(-2*signed + 1)
	}
	return literal(2 * signed)
}

// clause is true if any of its literals is. The first two are watched.
type clause struct {
	literals []literal
	glue     int // of a learned one: how many levels it tied together. Fewer is better
}

// variable is what the solver knows of one that has a value.
type variable struct {
	level  int     // how many guesses came before it, counting its own
	reason *clause // that forced it, or nil for a guess
	last   literal // its latest value, which is guessed again
	seen   bool    // while a conflict is analysed
}

type solver struct {
	isTrue    []bool // by literal
	variables []variable
	watches   [][]watch // by literal: the clauses to visit when it becomes false
	learned   []*clause
	order     *order

	trail    []literal // those that are true, oldest first
	guesses  []int     // where each guess is in the trail
	followed int       // how much of the trail has been propagated
}

// Solve looks for values of the variables 1 to count. In a clause, a negative number
// is a variable's inverse. It gives up after so many conflicts, or when ctx ends.
func Solve(ctx context.Context, clauses [][]int, count, patience int) Answer {
	s := newSolver(count)
	for _, signed := range clauses {
		if !s.add(signed) {
			return Answer{Status: Impossible}
		}
	}
	var a Answer
	for pace := newPace(); a.Conflicts < patience && ctx.Err() == nil; {
		conflict := s.propagate()
		switch {
		case conflict != nil && len(s.guesses) == 0:
			a.Status = Impossible
			return a
		case conflict != nil:
			a.Conflicts++
			pace.note(s.learnFrom(conflict))
		case pace.isTimeToRestart():
			s.backTo(0)
		case pace.isTimeToForget():
			s.forget()
		case !s.guess():
			a.Status, a.Values = Possible, s.values()
			return a
		}
	}
	return a
}

func newSolver(count int) *solver {
	s := &solver{
		isTrue: make([]bool, 2*count+2), watches: make([][]watch, 2*count+2),
		variables: make([]variable, count+1), order: newOrder(count),
	}
	for v := range s.variables {
		s.variables[v].last = literalOf(-v)
	}
	return s
}

// add takes a given clause. It returns false if that is plainly impossible.
func (s *solver) add(signed []int) bool {
	literals := make([]literal, len(signed))
	for i, l := range signed {
		literals[i] = literalOf(l)
	}
	slices.Sort(literals)
	switch literals = slices.Compact(literals); {
	case len(literals) > 1:
		s.watch(&clause{literals: literals})
	case len(literals) == 0 || s.isFalse(literals[0]):
		return false
	case !s.isTrue[literals[0]]:
		s.assign(literals[0], nil)
	}
	return true
}

func (s *solver) isFalse(l literal) bool { return s.isTrue[l.not()] }

func (s *solver) assign(l literal, reason *clause) {
	s.isTrue[l], s.trail = true, append(s.trail, l)
	s.variables[l.variable()] = variable{level: len(s.guesses), reason: reason, last: l}
}

// guess gives a value to the most active variable that has none. It returns false if all have one.
func (s *solver) guess() bool {
	for s.order.Len() > 0 {
		if l := s.variables[s.order.takeBest()].last; !s.isTrue[l] && !s.isFalse(l) {
			s.guesses = append(s.guesses, len(s.trail))
			s.assign(l, nil)
			return true
		}
	}
	return false
}

// backTo keeps that many guesses, and what they forced.
func (s *solver) backTo(level int) {
	if level == len(s.guesses) {
		return
	}
	kept := s.guesses[level]
	for _, l := range s.trail[kept:] {
		s.isTrue[l] = false
		s.order.offer(l.variable())
	}
	s.trail, s.guesses, s.followed = s.trail[:kept], s.guesses[:level], kept
}

func (s *solver) values() []bool {
	values := make([]bool, len(s.variables))
	for v := range values {
		values[v] = s.isTrue[literalOf(v)]
	}
	return values
}
