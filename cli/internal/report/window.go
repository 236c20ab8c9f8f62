package report

import (
	"cmp"
	"context"
	"fmt"
)

const (
	usualSteps = 1000
	mostSteps  = 20000 // of all policies together, when the user names the last access
	leadIn     = 100   // steps before a landmark that is far into the trace
)

// window is the accesses to one set that are replayed.
type window struct {
	set      int
	accesses []uint64
	landmark int  // the index of an access that must be among them
	cut      bool // the options ask for more
}

func (b *builder) chooseWindow(ctx context.Context) (window, error) {
	landmark, err := b.findLandmark(ctx)
	if err != nil {
		return window{}, err
	}
	w, limit := window{set: b.Set}, usualSteps
	if b.Last != 0 {
		limit = mostSteps / len(b.Replayed)
	}
	if landmark != nil {
		w.set = landmark.Set
	} else if w.set == AnySet {
		if w.set, err = b.busiestSet(ctx); err != nil {
			return w, err
		}
	}

	// Unless the user chose the accesses, the window slides along to the landmark.
	slides, slid := landmark != nil && b.First == 0 && b.Last == 0, false
	err = b.eachAccess(ctx, func(access uint64, set int) bool {
		if set != w.set {
			return true
		}
		if w.cut = len(w.accesses) == limit; w.cut {
			return false
		}
		w.accesses = append(w.accesses, access)
		if slides && access <= landmark.Access {
			if slid = slid || len(w.accesses) > usualSteps/2; slid {
				w.accesses = w.accesses[len(w.accesses)-leadIn-1:]
			}
			w.landmark = len(w.accesses) - 1
		}
		return true
	})
	if err == nil && len(w.accesses) == 0 {
		err = fmt.Errorf("found no access to set %d among accesses %d to %d, so there is nothing to replay",
			w.set, max(b.First, 1), min(cmp.Or(b.Last, wholeTrace), b.page.Accesses))
	}
	return w, err
}

func (b *builder) busiestSet(ctx context.Context) (int, error) {
	uses, best := map[int]int{}, 0
	err := b.eachAccess(ctx, func(_ uint64, set int) bool {
		if uses[set]++; uses[set] > uses[best] {
			best = set
		}
		return true
	})
	return best, err
}

// eachAccess visits the accesses from First to Last, until visit returns false.
func (b *builder) eachAccess(ctx context.Context, visit func(access uint64, set int) bool) error {
	var number uint64
	for batch, err := range b.kept.First(cmp.Or(b.Last, wholeTrace)).Batches(ctx) {
		if err != nil {
			return err
		}
		for _, access := range batch {
			if number++; number >= b.First && !visit(number, b.Cache.SetOf(access.Address)) {
				return nil
			}
		}
	}
	return nil
}

// coverage says which part of the trace a window is.
func (b *builder) coverage(w window) string {
	count, total := uint64(len(w.accesses)), b.page.Accesses
	first, last := w.accesses[0], w.accesses[count-1]
	var text string
	switch {
	case total == 1:
		text = "the trace's one access"
	case count == total:
		text = fmt.Sprintf("all %d accesses of the trace", total)
	case count == 1:
		text = fmt.Sprintf("access %d of the trace's %d", first, total)
	case b.Cache.Sets == 1:
		text = fmt.Sprintf("accesses %d to %d of the trace's %d", first, last, total)
	default:
		text = fmt.Sprintf("the %d accesses that it receives from access %d to %d, of the trace's %d",
			count, first, last, total)
	}
	if b.Cache.Sets > 1 {
		text = fmt.Sprintf("set %d of %d: %s", w.set, b.Cache.Sets, text)
	}
	if w.cut && b.Last != 0 {
		text += "; the rest of the range does not fit the page"
	}
	return text
}
