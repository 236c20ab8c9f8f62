package sat

import "container/heap"

// order is a heap of variables to guess, with those of recent conflicts on top.
type order struct {
	queue    []int
	place    []int // by variable: where it is in the queue, or absent
	activity []float64
	step     float64 // what a conflict adds
}

const absent = -1

func newOrder(count int) *order {
	o := &order{place: make([]int, count+1), activity: make([]float64, count+1), step: 1}
	for v := 1; v <= count; v++ {
		o.Push(v)
	}
	return o
}

func (o *order) takeBest() int { return heap.Pop(o).(int) }

func (o *order) offer(v int) {
	if o.place[v] == absent {
		o.Push(v)
		heap.Fix(o, o.place[v])
	}
}

func (o *order) bump(v int) {
	if o.activity[v] += o.step; o.place[v] != absent {
		heap.Fix(o, o.place[v])
	}
}

// age makes later conflicts count for more.
func (o *order) age() {
	const large = 1e100
	if o.step *= 1.07; o.step > large {
		for v := range o.activity {
			o.activity[v] /= large
		}
		o.step /= large
	}
}

// The rest is for container/heap.

func (o *order) Len() int           { return len(o.queue) }
func (o *order) Less(i, j int) bool { return o.activity[o.queue[i]] > o.activity[o.queue[j]] }

func (o *order) Swap(i, j int) {
	o.queue[i], o.queue[j] = o.queue[j], o.queue[i]
	o.place[o.queue[i]], o.place[o.queue[j]] = i, j
}

func (o *order) Push(v any) { o.place[v.(int)], o.queue = len(o.queue), append(o.queue, v.(int)) }

func (o *order) Pop() any {
	v := o.queue[len(o.queue)-1]
	o.place[v], o.queue = absent, o.queue[:len(o.queue)-1]
	return v
}
