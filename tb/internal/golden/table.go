package golden

// A table holds a row of values for each set, all in one slice.
//
// Every structure in this package is built from tables and treats zero as its
// reset state, so even a huge cache is ready as soon as it is allocated.
type table[T any] struct {
	cells []T
	width int
}

func newTable[T any](sets, width int) table[T] {
	return table[T]{make([]T, sets*width), width}
}

// perWay returns a table with a value for each way.
func perWay[T any](c Config) table[T] {
	return newTable[T](c.Sets, c.Ways)
}

// of returns a set's row.
func (t *table[T]) of(set int) []T {
	return t.cells[set*t.width:][:t.width]
}
