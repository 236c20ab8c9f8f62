package report

import (
	"cmp"
	"context"

	"github.com/wayout/wayout/tb/replay"
)

// findLandmark returns the access most worth replaying among those that the
// options allow: the first on which two policies differ, or else the first
// eviction, or else nil. It also notes their first difference of all.
func (b *builder) findLandmark(ctx context.Context) (landmark *Place, err error) {
	policies, last := b.Replayed[:min(2, len(b.Replayed))], cmp.Or(b.Last, wholeTrace)
	visit := func(e replay.Eviction) (more bool) {
		access, set, differs := e.Access, e.Set, e.Differs
		if differs && b.page.Difference == nil {
			b.page.Difference = &Place{access, set}
		}
		if access > last {
			return len(policies) > 1 && b.page.Difference == nil
		}
		if access < b.First || b.Set != AnySet && set != b.Set {
			return true
		}
		if differs || landmark == nil {
			landmark = &Place{access, set}
		}
		return len(policies) > 1 && !differs
	}
	err = replay.Scan(ctx, b.aloneOf(policies[0]), policies, b.kept.First(wholeTrace), b.Engine, visit)
	return landmark, err
}
