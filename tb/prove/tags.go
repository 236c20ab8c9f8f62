package prove

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// markTags finds the nodes that hold tags. If the policy only stores tags,
// chooses among them and tests them for equality, then they are mere names:
// to swap two blocks throughout a trace changes no victim.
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
	for i := range u.Nodes {
		if u.used[i] && !u.keepsNames(id(i), isTag) {
			return
		}
	}
	u.isTag = isTag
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
func (u *unit) keepsNames(n id, isTag []bool) bool {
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
	default:
		return !isTag[n] && !slices.ContainsFunc(node.Args, func(arg id) bool { return isTag[arg] })
	}
}
