package synth

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strconv"

	"github.com/wayout/wayout/rtl/internal/recipe"
)

const mappedNetlist = "mapped.v"

// writeMapped follows the recipe. OpenSTA reads only the plainest Verilog.
const writeMapped = `
splitnets -ports; opt_clean -purge; rename -hide w:* x:* %d; write_verilog -noattr -noexpr ` + mappedNetlist + "\n"

const (
	// `synth` ends by listing its cells, while flip-flops still have Yosys's own names.
	flopCount = `(?m)^ +(?:\$_\w*DFF\w* +(\d+)|(\d+) +\$_\w*DFF\w*)$`
	chipArea  = `Chip area for .*: ([\d.]+)`
	noArea    = `Area for cell type (\S+) is unknown`
)

// runYosys follows the recipe, and leaves the mapped netlist in the folder.
func runYosys(ctx context.Context, folder, top string) (flops int64, area float64, err error) {
	names := map[string]string{"TOP": top, "LIB": libraryCopy}
	script := os.Expand(recipe.Yosys, func(name string) string { return names[name] })
	if err := writeFile(folder, "recipe.ys", script+writeMapped); err != nil {
		return 0, 0, err
	}
	log, err := runTool(ctx, folder, "yosys", "-s", "recipe.ys")
	if err != nil {
		return 0, 0, err
	}
	if match := regexp.MustCompile(noArea).FindStringSubmatch(log); match != nil {
		return 0, 0, fmt.Errorf("the library gives no area for %s", match[1])
	}
	for _, match := range regexp.MustCompile(flopCount).FindAllStringSubmatch(log, -1) {
		count, _ := strconv.ParseInt(match[1]+match[2], 10, 64) // it is all digits
		flops += count
	}
	match := regexp.MustCompile(chipArea).FindStringSubmatch(log)
	if match == nil { // a design of wires and constants alone
		return flops, 0, nil
	}
	if area, err = strconv.ParseFloat(match[1], 64); err != nil {
		return 0, 0, fmt.Errorf("found the area %q in the output of yosys, expected a number", match[1])
	}
	return flops, area, nil
}
