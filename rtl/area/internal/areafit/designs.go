package main

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// design is one replacement unit to synthesize.
type design struct {
	config  sets.Config
	circuit *netlist.Netlist
}

func (d design) String() string {
	c := d.config
	flags := fmt.Sprintf("-p %s --ways %d --sets %d --addr-bits %d", c.Policy, c.Ways, c.Sets, c.AddrBits)
	if c.Processes > 1 {
		flags += fmt.Sprint(" --processes ", c.Processes)
	}
	return flags
}

// shapes are the choices of ways and sets for each design of a policy.
var shapes = []struct{ ways, sets []int }{
	{[]int{4}, []int{1}},
	{[]int{8}, []int{1}},
	{[]int{16, 32}, []int{1}},
	{[]int{2, 3, 5, 6, 7}, []int{1}},
	{[]int{9, 10, 11, 12, 13, 20, 24}, []int{1, 2}},
	{[]int{3, 4, 6, 8}, []int{2, 4}},
	{[]int{7, 8, 12, 16, 32}, []int{4, 8}},
	{[]int{2, 4, 5, 8}, []int{16}},
	{[]int{2, 3, 4, 8}, []int{32, 64, 128}},
	{[]int{2}, []int{1}}, // where one gate is several per cent
}

// maxEffort keeps out designs on which Yosys would spend minutes.
const maxEffort = 8000

// chooseDesigns draws a design of each shape for each policy. Each draw has a
// seed of its own, so that a new policy leaves the other designs as they are.
func chooseDesigns(seed uint64) []design {
	var designs []design
	seen := map[string]bool{}
	for _, p := range policy.All() {
		withProcesses := keepsStateForProcesses(p)
		for i, shape := range shapes {
			name := fnv.New64a()
			fmt.Fprint(name, p.Name, i)
			random := rand.New(rand.NewPCG(name.Sum64(), seed))
			// A policy may refuse a shape, or be too large in it.
			for try := range 20 {
				config := sets.Config{Ways: pick(random, shape.ways...), Sets: pick(random, shape.sets...), Line: 64}
				if try >= 10 {
					config.Sets = max(config.Sets, 4)
				}
				config.AddrBits = pick(random, 20, 32, 48, 64)
				if withProcesses {
					config.AddrBits, config.Processes = 32, pick(random, 2, 3, 4)
				}
				d, err := newDesign(p, drawSettings(p, random), config)
				if err == nil && effort(d.circuit) <= maxEffort && !seen[d.String()] {
					designs, seen[d.String()] = append(designs, d), true
					break
				}
			}
		}
	}
	return withoutRepeats(designs)
}

// apartByAge sets aside the designs of the policies that came after the weights
// were released. They only test the fit, so that no released estimate moves.
func apartByAge(designs []design) (fitted, later []design) {
	laterPolicies := strings.Fields(
		"2q bip cart clock-pro dip dueling-clock lirs lru-k lru-plru4 qlru s3-fifo sieve wsclock")
	for _, d := range designs {
		if slices.Contains(laterPolicies, d.config.Policy.Name()) {
			later = append(later, d)
		} else {
			fitted = append(fitted, d)
		}
	}
	return fitted, later
}

func withoutRepeats(designs []design) (distinct []design) {
	for _, d := range designs {
		if !slices.ContainsFunc(distinct, d.resembles) {
			distinct = append(distinct, d)
		}
	}
	return distinct
}

func keepsStateForProcesses(p sets.Policy) bool {
	one, errOne := newDesign(p, "", sets.Config{Ways: 4, Sets: 4, Line: 64})
	two, errTwo := newDesign(p, "", sets.Config{Ways: 4, Sets: 4, Line: 64, Processes: 2})
	return errOne == nil && errTwo == nil && len(two.circuit.Registers) > len(one.circuit.Registers)
}

func newDesign(p sets.Policy, settings string, config sets.Config) (d design, err error) {
	if config.Policy, err = p.With(settings); err != nil {
		return d, err
	}
	circuit, err := sets.UnitCircuit(config)
	return design{config, circuit}, err
}

// drawSettings changes about half of a policy's parameters.
func drawSettings(p sets.Policy, random *rand.Rand) string {
	var settings []string
	for _, param := range p.Params {
		switch {
		case p.Name == "bit-plru" && param.Name == "start":
			// It came after the weights were released. Even a draw for it would change the fitted designs.
		case random.IntN(2) == 0 || param.Count > 1:
		case param.Words != nil:
			settings = append(settings, param.Name+"="+pick(random, param.Words...))
		default:
			value := min(max(pick(random, 1, 2, 3, 4, 5, 6, 10, 12, 16), param.Min), param.Max)
			settings = append(settings, fmt.Sprintf("%s=%d", param.Name, value))
		}
	}
	return strings.Join(settings, ",")
}

// effort grows with the time that synthesis takes.
func effort(circuit *netlist.Netlist) (total int) {
	for _, node := range circuit.Nodes {
		switch node.Op {
		case netlist.Mul:
			total += 3 * node.Width * node.Width
		case netlist.Add, netlist.Sub, netlist.Lt, netlist.Eq, netlist.Select:
			total += (len(node.Args) - 1) * circuit.Nodes[node.Args[1]].Width
		}
	}
	for _, reg := range circuit.Registers {
		total += 3 * reg.Width * reg.Depth
	}
	return total
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// freshDesigns draws small designs that are not among the known ones.
func freshDesigns(seed uint64, known []design) []design {
	const maxFreshEffort = 2500
	return slices.DeleteFunc(chooseDesigns(seed), func(d design) bool {
		return effort(d.circuit) > maxFreshEffort || slices.ContainsFunc(known, d.resembles)
	})
}

// resembles overlooks the width of an address, which most policies ignore.
func (d design) resembles(other design) bool {
	a, b := d.config, other.config
	return a.Ways == b.Ways && a.Sets == b.Sets && a.Processes == b.Processes && a.Policy.String() == b.Policy.String()
}
