package synth

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// With a clock period of 0, and inputs and outputs that take no time outside
// the design, the worst slack is minus the shortest period that would work.
const timingScript = `read_liberty %s
read_verilog %s
link_design %s
set_cmd_units -time ns
create_clock -name clk -period 0 [get_ports -quiet clk]
set_input_delay 0 -clock clk [all_inputs]
set_output_delay 0 -clock clk [all_outputs]
report_checks -path_delay max -digits 4
`

// runSTA returns the delay in nanoseconds of the netlist that runYosys left.
func runSTA(ctx context.Context, folder, top string) (float64, error) {
	script := fmt.Sprintf(timingScript, libraryCopy, mappedNetlist, top)
	if err := writeFile(folder, "timing.tcl", script); err != nil {
		return 0, err
	}
	log, err := runTool(ctx, folder, "sta", "-no_init", "-no_splash", "-exit", "timing.tcl")
	if err != nil || strings.Contains(log, "No paths found") {
		return 0, err
	}
	match := regexp.MustCompile(`(-?[\d.]+) +slack`).FindStringSubmatch(log)
	if match == nil {
		return 0, errors.New("found no slack in the output of sta")
	}
	worst, err := strconv.ParseFloat(match[1], 64)
	return math.Abs(worst), err
}
