// Package batches reads a trace on a goroutine of its own, some thousand accesses
// at a time. The slices that it passes on are reused.
package batches

import (
	"context"
	"errors"
	"io"

	"github.com/wayout/wayout/traces"
)

// Size is the most accesses in a batch.
const Size = 4096

const queued = 8 // batches

// Ahead passes every batch to use, until that fails or ctx ends. Unlike the trace's own Batches, it
// takes a second core, and lets ctx end a wait for input, though the read goes on waiting.
func Ahead(ctx context.Context, trace *traces.Reader, use func([]traces.Access) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	queue := NewQueue()
	go Distribute(ctx, trace, queue)
	return queue.Each(ctx, use)
}

// Queue carries a trace from [Distribute] to one user.
type Queue chan batch

// batch is the next accesses, or how the trace ended.
type batch struct {
	accesses []traces.Access
	err      error
}

// NewQueue returns an empty queue.
func NewQueue() Queue { return make(Queue, queued) }

// Distribute reads a trace once into all the queues, until it or ctx ends.
func Distribute(ctx context.Context, trace *traces.Reader, queues ...Queue) {
	// Besides those in a queue, one batch is being used and one is being read.
	var buffers [queued + 2][]traces.Access
	for turn := 0; ; turn = (turn + 1) % len(buffers) {
		if buffers[turn] == nil {
			buffers[turn] = make([]traces.Access, Size)
		}
		accesses := buffers[turn]
		count, err := trace.Read(accesses)
		for _, queue := range queues {
			select {
			case queue <- batch{accesses[:count], err}:
			case <-ctx.Done():
				return
			}
		}
		if err != nil {
			return
		}
	}
}

// Each passes every batch to use, until that fails or ctx ends.
func (q Queue) Each(ctx context.Context, use func([]traces.Access) error) error {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case next := <-q:
			if errors.Is(next.err, io.EOF) {
				return nil
			}
			if next.err != nil {
				return next.err
			}
			if err := use(next.accesses); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}
