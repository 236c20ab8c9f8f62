package sweep

import (
	"sync"

	"github.com/wayout/wayout/traces"
)

// progress weighs each point by the size of its trace, and counts the part of
// the trace that a pass has read.
type progress struct {
	mutex       sync.Mutex
	weights     []float64 // of one point, by trace
	done, total float64
	finished    int
	reading     map[*traces.Reader]float64 // the weight of each pass under way
}

// Progress returns how many points Run has finished, and the share of its work
// that is done. Any goroutine may call it.
func (r *Runner) Progress() (points int, share float64) {
	p := &r.progress
	p.mutex.Lock()
	defer p.mutex.Unlock()
	done := p.done
	for reader, weight := range p.reading {
		if read, size := reader.Progress(); size > 0 {
			done += weight * float64(read) / float64(size)
		}
	}
	return p.finished, min(1, done/max(1, p.total))
}

func (p *progress) start(plan *Plan, points []int) {
	const setUp = 1 << 20 // building a cache takes about as long as running this many bytes
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.reading = map[*traces.Reader]float64{}
	for _, trace := range plan.Traces {
		p.weights = append(p.weights, float64(setUp+trace.bytes()))
	}
	for _, point := range points {
		p.total += p.weights[plan.traceOf(point)]
	}
}

func (p *progress) watch(reader *traces.Reader, trace, points int) (unwatch func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.reading[reader] = float64(points) * p.weights[trace]
	return func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		delete(p.reading, reader)
	}
}

func (p *progress) finish(trace int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.finished++
	p.done += p.weights[trace]
}
