package scan

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/traces/internal/record"
)

func TestTooManyNames(t *testing.T) {
	testenv.NeedLong(t)
	table := NewNames(&record.Notes{})
	for i := range record.MaxNames {
		table.numbers[string([]byte{byte(i), byte(i >> 8), byte(i >> 16)})] = 0
	}
	_, expected := table.Number([]byte("another"))
	assert.Equal(t, "at most 1048576 different names", expected)
}
