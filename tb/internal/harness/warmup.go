package harness

// warmup is a call that is due once some accesses have ended.
type warmup struct {
	left uint64 // accesses that are yet to be fed
	then func() // nil if no call is due
}

// AfterWarmup asks for one call of then, at the moment when exactly that many
// accesses have ended, with all their prefetches and in all levels. If the trace
// is shorter, that is at its end. The cache does not pause, so no cycle moves.
// A warm-up of 0 asks for nothing.
func (h *Harness) AfterWarmup(accesses uint64, then func()) {
	if accesses > 0 {
		h.warmup = warmup{accesses, then}
	}
}

// limit ends a batch with the first access after the warm-up, since the cache
// accepts that one in the cycle in which the warm-up ends.
func (w *warmup) limit(count int) int {
	if w.then != nil && w.left < uint64(count) {
		return int(w.left) + 1
	}
	return count
}

// advanceWarmup is told of each batch that has been fed.
func (h *Harness) advanceWarmup(count int) {
	switch w := &h.warmup; {
	case w.then == nil:
	case uint64(count) <= w.left:
		w.left -= uint64(count)
	default:
		h.lastCycle = h.Cycle() - 1
		w.end()
	}
}

func (w *warmup) end() {
	if w.then != nil {
		w.then()
		w.then = nil
	}
}
