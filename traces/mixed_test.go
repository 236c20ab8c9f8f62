package traces

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAMixOfNamesAndNumbersIsNamedAsTheCause(t *testing.T) {
	for _, refs := range []string{"</script><b> 1 2", "1 2 a+b", "1 2 x!", "1 2 A1", "A 1 2", "1 A B", "<b> 1"} {
		trace, err := Refs(refs)
		for err == nil {
			_, err = trace.Read(make([]Access, 8))
		}
		assert.ErrorContains(t, err, "numbers and names cannot be mixed", refs)
	}
}
