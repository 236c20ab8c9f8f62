package prove

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
)

// side is one policy within the model. Each cycle that its unit may spend on
// an access is a copy of the unit's logic, fed by the copy before.
type side struct {
	*unit
	m       *model
	columns []column // by register of the unit; nil if it is not used

	before, searched []id // by register: its value before the access, and after any search

	victim id
	stuck  id // the search takes more cycles than the model has room for
}

// ports gives a unit's inputs by name.
type ports map[string]id

func (p ports) with(name string, value id) ports {
	p = maps.Clone(p)
	p[name] = value
	return p
}

func newSide(m *model, u *unit, module int) *side {
	s := &side{unit: u, m: m, columns: make([]column, len(u.Registers)), before: make([]id, len(u.Registers))}
	for i, reg := range u.Registers {
		if !u.used[reg.Q] {
			continue
		}
		slot := strings.TrimRight(reg.About.Group, "0123456789")
		for set := range min(m.sets, reg.Depth) {
			about := netlist.About{Field: fmt.Sprint(set, ":", slot, ".", reg.About.Field), Group: reg.About.Group}
			initial := u.initial[i][min(set, len(u.initial[i])-1)]
			s.columns[i] = append(s.columns[i], m.register(module, s.width(reg.Q), initial, about))
		}
		s.before[i] = m.read(s.columns[i])
		if s.isName(reg.Q) {
			m.noteNames(s.columns[i])
		}
	}
	return s
}

// isName reports whether a node holds a tag, of which the model keeps less than all.
func (s *side) isName(n id) bool { return s.m.tags != tagsWhole && s.isTag[n] }

func (s *side) width(n id) int {
	if s.isName(n) {
		return s.m.tagBits()
	}
	return s.Nodes[n].Width
}

// checkInputs refuses a unit whose victims depend on an input that the model does not drive.
// A proof for one value of it would say nothing of the others.
func (s *side) checkInputs(in ports) error {
	for n, node := range s.Nodes {
		if _, isDriven := in[node.Name]; node.Op == netlist.Input && s.used[n] && !isDriven {
			return fmt.Errorf("%s reads the input %s, which proofs do not model", s.config.Policy, node.Name)
		}
	}
	return nil
}

// search runs the unit until it names a victim.
func (s *side) search(ctx context.Context, in ports, full id) {
	m, state := s.m, s.before
	s.victim, s.stuck = in["way"], m.yes
	for range s.cycles {
		copies, next := s.cycle(state, in.with("victim_req", m.yes))
		state = s.either(s.stuck, next, state)
		s.victim = m.mux(s.stuck, copies[s.port("victim_way")], s.victim)
		s.stuck = m.and(s.stuck, m.not(copies[s.port("victim_valid")]))
		if ctx.Err() != nil {
			break // nothing will be asked of this model
		}
	}
	s.searched = s.either(full, state, s.before)
}

// touch ends the access with a hit or a fill.
func (s *side) touch(in ports, hit, fills, evictedTag id) {
	m := s.m
	_, afterHit := s.cycle(s.before, in.with("hit", m.yes))
	_, afterFill := s.cycle(s.searched, in.with("fill", m.yes).with("way_tag", evictedTag))
	for i, value := range s.either(hit, afterHit, afterFill) {
		m.update(s.columns[i], m.or(hit, fills), value)
	}
}

// cycle copies the unit's logic. It returns each node's copy, and each register's next value.
func (s *side) cycle(state []id, in ports) (copies, next []id) {
	copies = make([]id, len(s.Nodes))
	for _, n := range s.Order {
		switch node := s.Nodes[n]; {
		case !s.used[n]:
		case node.Op == netlist.Input:
			copies[n] = in[node.Name]
		case node.Op == netlist.Read:
			copies[n] = state[node.Value]
		case node.Op == netlist.Wire:
			copies[n] = copies[node.Args[0]]
		case s.isReset(n):
			copies[n] = copies[node.Args[1]]
		case node.Op == netlist.Slice && s.isName(node.Args[0]): // of the process's number
			dropped := s.config.TagBits() - s.m.tagBits()
			copies[n] = s.m.slice(copies[node.Args[0]], int(node.Value)-dropped, node.Width)
		default:
			args := make([]id, len(node.Args))
			for i, arg := range node.Args {
				args[i] = copies[arg]
			}
			copies[n] = s.m.add(netlist.Node{Op: node.Op, Width: s.width(n), Value: node.Value, Args: args})
		}
	}
	for _, reg := range s.Registers {
		next = append(next, copies[reg.Next])
	}
	return copies, next
}

// either chooses between two states.
func (s *side) either(condition id, then, otherwise []id) []id {
	state := make([]id, len(then))
	for i := range state {
		if s.columns[i] != nil {
			state[i] = s.m.mux(condition, then[i], otherwise[i])
		}
	}
	return state
}
