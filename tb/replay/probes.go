package replay

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
)

var handshakes = []string{"req_valid", "req_ready", "resp_valid", "resp_hit", "mem_valid", "mem_write", "mem_ready"}

// probes finds what to watch in a cache's netlist. While an access is served,
// each array's Q is its row for that access's set.
type probes struct {
	circuit *netlist.Netlist
	list    []sim.Probe
	column  map[netlist.ID]int  // in a row of probed values
	binary  map[netlist.ID]bool // by a register's Q: see Register.Binary

	unit int // the module

	// Indices of registers.
	policy, tags        []int
	valid, dirty, state int // dirty is -1 in a write-through cache

	signals                         []netlist.ID
	responds, asks, victim, isFound netlist.ID
}

func findProbes(circuit *netlist.Netlist) *probes {
	p := &probes{circuit: circuit, column: map[netlist.ID]int{}, binary: map[netlist.ID]bool{}, dirty: -1}
	p.unit = slices.IndexFunc(circuit.Modules, func(m netlist.Module) bool {
		return m.Parent == harness.CacheModule && m.Type == "replacement_unit"
	})
	for i, reg := range circuit.Registers {
		inCache := circuit.Modules[reg.Module].Parent == harness.CacheModule
		switch role := reg.About.Role; {
		case reg.Module == harness.CacheModule && reg.Name == "state":
			p.state = i
		case !inCache:
			continue
		case role == sets.RolePolicy || role == sets.RoleShared:
			p.policy, p.binary[reg.Q] = append(p.policy, i), p.isBinary(&reg)
		case role == sets.RoleTag:
			p.tags = append(p.tags, i)
		case role == sets.RoleFlags && reg.About.Field == "valid":
			p.valid = i
		case role == sets.RoleFlags && reg.About.Field == "dirty":
			p.dirty = i
		}
		p.watch(reg.Q)
	}
	for _, name := range handshakes {
		p.signals = append(p.signals, p.watch(circuit.Port(harness.CacheModule, name)))
	}
	p.responds = p.watch(circuit.Port(harness.CacheModule, "resp_valid"))
	p.asks = p.watch(circuit.Port(p.unit, "victim_req"))
	p.victim = p.watch(circuit.Port(p.unit, "victim_way"))
	p.isFound = p.watch(circuit.Port(p.unit, "victim_valid"))
	return p
}

func (p *probes) watch(id netlist.ID) netlist.ID {
	if _, ok := p.column[id]; !ok {
		p.column[id] = len(p.list)
		p.list = append(p.list, sim.Node(id))
	}
	return id
}

func (p *probes) unitRegister(name string) *netlist.Register {
	all := p.circuit.Registers
	return &all[slices.IndexFunc(all, func(r netlist.Register) bool { return r.Module == p.unit && r.Name == name })]
}

// describe lists the policy's registers. inUse is [sets.Notes.InUse].
func (p *probes) describe(inUse map[string]string) []Register {
	registers := make([]Register, len(p.policy))
	for i, index := range p.policy {
		reg := &p.circuit.Registers[index]
		slot, number := splitGroup(reg.About.Group)
		registers[i] = Register{
			Name: reg.Name, Field: reg.About.Field, Slot: slot, Index: number, Width: reg.Width, Labels: reg.Labels,
			Shared: reg.About.Role == sets.RoleShared, HoldsTag: p.holdsTag(reg),
			Binary: p.binary[reg.Q], initial: reg.Initial,
		}
	}
	for slot, count := range inUse {
		at := slices.IndexFunc(registers, func(r Register) bool { return r.Name == count })
		for i := range registers {
			if at >= 0 && registers[i].Slot == slot {
				registers[i].slotsInUse = &at
			}
		}
	}
	return registers
}

// holdsTag reports whether a register of the set is ever given a whole tag.
func (p *probes) holdsTag(reg *netlist.Register) bool {
	driver := func(port string) netlist.ID { return p.circuit.Driver(p.circuit.Port(p.unit, port)) }
	return reg.About.Role == sets.RolePolicy && slices.ContainsFunc(reg.Writes, func(w netlist.Write) bool {
		from := p.circuit.Driver(w.Value)
		return p.circuit.Nodes[from].Op != netlist.Const && (from == driver("way_tag") || from == driver("req_tag"))
	})
}

// isBinary reports whether a register is made from its own bits, by masks and
// shifts and never by arithmetic.
func (p *probes) isBinary(reg *netlist.Register) bool {
	var feedsItself, shuffles, counts bool
	seen := map[netlist.ID]bool{}
	var visit func(id netlist.ID)
	visit = func(id netlist.ID) {
		if seen[id] {
			return
		}
		seen[id] = true
		node := &p.circuit.Nodes[id]
		args := node.Args
		switch node.Op {
		case netlist.Read, netlist.Eq, netlist.Lt:
			feedsItself, args = feedsItself || id == reg.Q, nil
		case netlist.Add, netlist.Sub, netlist.Mul:
			counts = true
		case netlist.And, netlist.Or, netlist.Xor, netlist.Concat:
			shuffles = true
		case netlist.Select:
			args = args[1:]
		}
		for _, arg := range args {
			visit(arg)
		}
	}
	for _, write := range reg.Writes {
		visit(write.Value)
	}
	return feedsItself && shuffles && !counts && reg.Width > 1 && reg.Labels == nil
}
