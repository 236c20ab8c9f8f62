package report

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"strconv"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

// Columns of a run's log.
const (
	setColumn     = 3
	resultColumn  = 5
	evictedColumn = 6
	ownerColumn   = 9 // of the evicted block, if there are processes
)

// findLandmark returns the access most worth replaying among those that the
// options allow: the first on which two policies differ, or else the first
// eviction, or else nil. It also notes their first difference of all.
func (b *builder) findLandmark(ctx context.Context) (*Place, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var logs []*csv.Reader
	for _, spec := range b.Replayed[:min(2, len(b.Replayed))] {
		logs = append(logs, b.logOf(ctx, spec))
	}

	var eviction *Place
	rows, last := make([][]string, len(logs)), cmp.Or(b.Last, wholeTrace)
	for access := uint64(0); access <= last || len(logs) > 1 && b.page.Difference == nil; access++ {
		for i, log := range logs {
			var err error
			if rows[i], err = log.Read(); errors.Is(err, io.EOF) {
				return eviction, nil
			} else if err != nil {
				return nil, err
			}
		}
		differs, evicts := differ(rows[0], rows[len(rows)-1]), rows[0][evictedColumn] != ""
		if access == 0 || !differs && (!evicts || eviction != nil) {
			continue // row 0 is the header
		}
		set, err := strconv.Atoi(rows[0][setColumn])
		if err != nil {
			return nil, err
		}
		here := &Place{access, set}
		if differs && b.page.Difference == nil {
			b.page.Difference = here
		}
		if access < b.First || access > last || b.Set != AnySet && set != b.Set {
			continue
		}
		if differs || len(logs) == 1 {
			return here, nil
		}
		eviction = here
	}
	return eviction, nil
}

func differ(a, b []string) bool {
	return a[resultColumn] != b[resultColumn] || a[evictedColumn] != b[evictedColumn] ||
		len(a) > ownerColumn && a[ownerColumn] != b[ownerColumn]
}

// logOf runs a policy for as long as its log is read, and ctx lasts.
func (b *builder) logOf(ctx context.Context, spec sets.Spec) *csv.Reader {
	from, to := io.Pipe()
	context.AfterFunc(ctx, func() { to.CloseWithError(ctx.Err()) })
	go func() {
		options := b.runOptions()
		options.Log = to
		_, err := tb.Run(ctx, b.aloneOf(spec), b.again(wholeTrace), options)
		to.CloseWithError(err)
	}()
	log := csv.NewReader(from)
	log.ReuseRecord = true
	return log
}
