// Package waves describes what to show of a dump, and writes that as a GTKWave
// save file, which opens the dump ready to read.
package waves

import (
	"fmt"
	"strings"
)

// Period is the length of a clock cycle in a dump, in nanoseconds.
const Period = 10

// Variable is one signal in a dump. Its names are letters, digits and underscores.
type Variable struct {
	Scope []string // from the top down
	Name  string
	Width int
}

// Path is the variable's full name, as GTKWave spells it.
func (v Variable) Path() string {
	path := strings.Join(v.Scope, ".") + "." + v.Name
	if v.Width == 1 {
		return path
	}
	return fmt.Sprintf("%s[%d:0]", path, v.Width-1)
}
