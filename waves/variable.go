// Package waves writes and draws waveforms.
//
// A [Writer] turns a simulation of any circuit into a dump, in the format VCD.
// A [SaveFile] tells GTKWave what to show of it, an [Output] puts both into
// files, and a [Picture] draws the dump as text. For the dump of a cache, ask
// the bench: see Options.Waves in package tb.
package waves

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/waves/internal/vcd"
)

// Period is the length of a clock cycle in a dump, in nanoseconds.
const Period = vcd.Period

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
