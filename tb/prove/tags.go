package prove

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// markTags finds the nodes that hold tags. If the policy only stores tags,
// chooses among them, tests them for equality and asks whose they are, then
// they are mere names: to swap two blocks of a process throughout a trace
// changes no victim.
func (u *unit) markTags() {
	isTag := make([]bool, len(u.Nodes))
	isTag[u.port("req_tag")], isTag[u.port("way_tag")] = true, true
	for changed := true; changed; {
		changed = false
		for _, node := range u.Order {
			peers := u.peers(node)
			if u.used[node] && slices.ContainsFunc(peers, func(p id) bool { return isTag[p] }) {
				for _, peer := range peers {
					changed, isTag[peer] = changed || !isTag[peer], true
				}
			}
		}
	}
	u.isTag = isTag
	for i, node := range u.Nodes {
		switch {
		case !u.used[i]:
		case !u.keepsNames(id(i)):
			u.tags = tagsWhole
		case node.Op == netlist.Eq && isTag[node.Args[0]]:
			u.tags = max(u.tags, tagsNamed)
		case node.Op == netlist.Slice && isTag[node.Args[0]]:
			u.readsProcess = true
		}
	}
}

// peers lists nodes around the given one that are either all tags or none.
func (u *unit) peers(n id) []id {
	switch node := &u.Nodes[n]; node.Op {
	case netlist.Eq:
		return node.Args
	case netlist.Wire:
		return []id{n, node.Args[0]}
	case netlist.Read:
		return []id{n, u.Registers[node.Value].Next}
	case netlist.Select:
		if u.isReset(n) {
			return []id{n, node.Args[1]}
		}
		return append([]id{n}, node.Args[1:]...)
	}
	return nil
}

// keepsNames reports whether a node neither computes with a tag nor makes one up.
func (u *unit) keepsNames(n id) bool {
	isTag := u.isTag
	switch node := &u.Nodes[n]; node.Op {
	case netlist.Input:
		return !isTag[n] || n == u.port("req_tag") || n == u.port("way_tag")
	case netlist.Wire:
		return true
	case netlist.Read:
		return !isTag[n] || slices.Max(u.initial[node.Value]) == 0
	case netlist.Select:
		return !isTag[node.Args[0]]
	case netlist.Eq:
		return !isTag[n]
	case netlist.Slice:
		return !isTag[n] && (!isTag[node.Args[0]] || int(node.Value) >= u.config.TagBits()-u.config.ProcessBits())
	default:
		return !isTag[n] && !slices.ContainsFunc(node.Args, func(arg id) bool { return isTag[arg] })
	}
}

// readsStaleTag reports whether way_tag may reach a register outside a fill.
// It then shows the way that was filled last, which may have been in any set.
func (u *unit) readsStaleTag() bool {
	isZero, isStale := make([]bool, len(u.Nodes)), make([]bool, len(u.Nodes)) // while fill is 0
	for _, n := range u.Order {
		node := &u.Nodes[n]
		args := node.Args
		switch node.Op {
		case netlist.Input:
			isZero[n] = n == u.port("fill")
		case netlist.Wire, netlist.And:
			isZero[n] = slices.ContainsFunc(args, func(arg id) bool { return isZero[arg] })
		case netlist.Or:
			isZero[n] = isZero[args[0]] && isZero[args[1]]
		case netlist.Select:
			if isZero[args[0]] {
				args = args[1:2]
			}
		}
		hasStaleArg := slices.ContainsFunc(args, func(arg id) bool { return isStale[arg] })
		isStale[n] = n == u.port("way_tag") || !isZero[n] && hasStaleArg
	}
	storesIt := func(reg netlist.Register) bool { return u.used[reg.Q] && isStale[reg.Next] }
	return slices.ContainsFunc(u.Registers, storesIt)
}
