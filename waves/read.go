package waves

import (
	"bufio"
	"io"
	"slices"
	"strconv"
	"strings"
)

// readCycles passes on the variables' bits at each rising edge of a dump that
// package vcd wrote, until each says to stop. The slice is reused.
func readCycles(vcd io.Reader, variables []Variable, each func(time uint64, bits []string) (more bool)) error {
	var scope []string
	places := map[string][]int{} // by a variable's code
	bits := make([]string, len(variables))
	set := func(code, value string) {
		for _, place := range places[code] {
			bits[place] = value
		}
	}
	time, started := uint64(0), false
	lines := bufio.NewScanner(vcd)
	for lines.Scan() {
		switch line := lines.Text(); {
		case line == "":
		case line[0] == '#':
			if started && time%Period == 0 && !each(time, bits) {
				return nil
			}
			var err error
			if time, err = strconv.ParseUint(line[1:], 10, 64); err != nil {
				return err
			}
			started = true
		case line[0] == 'b':
			value, code, _ := strings.Cut(line[1:], " ")
			set(code, value)
		case line[0] != '$':
			set(line[1:], line[:1])
		case strings.HasPrefix(line, "$scope "):
			scope = append(scope, strings.Fields(line)[2])
		case strings.HasPrefix(line, "$upscope "):
			scope = scope[:len(scope)-1]
		case strings.HasPrefix(line, "$var "):
			words := strings.Fields(line)
			for i, v := range variables {
				if v.Name == words[4] && slices.Equal(v.Scope, scope) {
					places[words[3]] = append(places[words[3]], i)
				}
			}
		}
	}
	return lines.Err()
}
