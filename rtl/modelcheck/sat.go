package modelcheck

import (
	"context"

	"github.com/wayout/wayout/rtl/modelcheck/internal/sat"
)

// answer is what the SAT solver made of a question.
type answer struct {
	status    sat.Status
	values    []bool // by node, if the status is Possible
	conflicts int
	work      int64
}

// satisfy looks for values that satisfy a formula.
// It gives up after so many conflicts, or when ctx ends.
func satisfy(ctx context.Context, f *formula, patience int) answer {
	a := sat.Solve(ctx, f.clauses, f.count, patience)
	work := f.work() + int64(a.Conflicts)*int64(10_000+4*f.count)
	return answer{a.Status, f.decode(a.Values), a.Conflicts, work}
}
