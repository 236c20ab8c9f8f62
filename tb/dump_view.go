package tb

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/waves"
)

const (
	shownCycles   = 48      // at first; more would make the values unreadable
	maxNamedLines = 1 << 16 // in a filter file
)

// view arranges a dump's signals for a reader. It knows no policy: what it
// shows of one is what the netlist records.
type view struct {
	*signals
	circuit  *netlist.Netlist
	story    *story
	trace    *traces.Reader
	compared []bool // by node: the victim depends on it
	filters  map[string]*waves.Filter
}

func newSaveFile(circuit *netlist.Netlist, s *signals, story *story, trace *traces.Reader) waves.SaveFile {
	v := &view{signals: s, circuit: circuit, story: story, trace: trace, filters: map[string]*waves.Filter{}}
	v.compared = circuit.Cone(s.nodes[s.byName["cache.victim_way"]], s.nodes[s.byName["cache.victim_valid"]])

	file := waves.SaveFile{Groups: []waves.Group{
		v.group("clock", "clk", "bench.access"),
		v.group("request", "req_valid", "req_ready", "req_write", "req_addr"),
		v.group("response", "resp_valid", "resp_hit", "resp_way", "resp_evict_addr"),
		v.group("controller", "state", "set_index", "victim_way"),
		v.policyGroup(),
	}}
	open := story.watched[0]
	if len(story.evictions) > 0 {
		open = story.evictions[0].set
	}
	file.Groups = append(file.Groups, v.setGroup(open, false))
	for _, set := range story.watched {
		if set != open {
			file.Groups = append(file.Groups, v.setGroup(set, true))
		}
	}
	memory := v.group("memory and reset", "mem_valid", "mem_ready", "mem_write", "mem_addr", "rst", "bench.cycle")
	memory.Closed = true
	file.Groups = append(file.Groups, memory)
	v.zoom(&file)
	return file
}

// zoom marks the first evictions in the watched sets and opens on the first.
func (v *view) zoom(file *waves.SaveFile) {
	first, length := v.story.cycles.first, uint64(shownCycles)
	for i, e := range v.story.evictions {
		name := fmt.Sprintf("access %d evicts", e.access)
		file.Markers = append(file.Markers, waves.Marker{Time: e.decided*waves.Period + waves.Period/2, Name: name})
		if i == 0 {
			first = max(first, e.cycles.first-min(e.cycles.first, shownCycles/6))
			length = max(length, e.cycles.last-first+shownCycles/6)
		}
	}
	file.From, file.To = first*waves.Period, (first+length)*waves.Period
}

func (v *view) group(title string, names ...string) waves.Group {
	group := waves.Group{Title: title}
	for _, name := range names {
		if v.has("cache." + name) { // a cache of one set has no set_index
			group.Rows = append(group.Rows, v.rowOf(v.byName["cache."+name]))
		}
	}
	return group
}

// policyGroup has the registers that all sets share, the results of the
// policy's choices, and its signals whose values have names.
func (v *view) policyGroup() waves.Group {
	group := waves.Group{Title: "policy: " + v.story.config.Policy.String(), Closed: true}
	for i, variable := range v.variables {
		if !slices.Equal(variable.Scope, []string{"cache", "unit"}) {
			continue
		}
		id := v.nodes[i]
		isChoice := slices.ContainsFunc(v.circuit.Choices, func(c netlist.Choice) bool { return c.Result == id })
		isRegister := v.circuit.Nodes[id].Op == netlist.Read
		if isChoice || isRegister || v.labelsOf(id) != nil || variable.Name == "victim_req" {
			group.Rows = append(group.Rows, v.rowOf(i))
		}
	}
	return group
}

func (v *view) setGroup(set int, closed bool) waves.Group {
	group := waves.Group{Title: fmt.Sprint("set ", set), Closed: closed}
	scope := fmt.Sprint("set", set)
	for i, variable := range v.variables {
		if len(variable.Scope) < 2 || variable.Scope[1] != scope {
			continue
		}
		row := v.rowOf(i)
		if variable.Name == "tag" {
			v.showAsBlock(&row, scope, set, v.story.config.Sets)
		}
		if len(variable.Scope) == 2 {
			group.Rows = append(group.Rows, row)
			continue
		}
		slot := slices.IndexFunc(group.Groups, func(g waves.Group) bool { return g.Title == variable.Scope[2] })
		if slot < 0 {
			slot, group.Groups = len(group.Groups), append(group.Groups, waves.Group{Title: variable.Scope[2]})
		}
		group.Groups[slot].Rows = append(group.Groups[slot].Rows, row)
	}
	return group
}

func (v *view) rowOf(i int) waves.Row {
	row := waves.Row{Variable: v.variables[i]}
	if strings.HasSuffix(row.Variable.Name, "_addr") {
		v.showAsBlock(&row, "names", 0, 1)
	}
	if id := v.nodes[i]; id != netlist.None {
		isState := v.circuit.Nodes[id].Op == netlist.Read && len(row.Variable.Scope) > 1
		row.Highlight = isState && v.compared[id] || row.Variable.Name == "victim_way"
		if labels := v.labelsOf(id); labels != nil {
			row.Filter = v.labelFilter(labels)
		}
	}
	return row
}

func (v *view) labelsOf(id netlist.ID) []string {
	if node := &v.circuit.Nodes[id]; node.Op == netlist.Read {
		return v.circuit.Registers[node.Value].Labels
	}
	return v.circuit.Nodes[id].Labels
}

// labelFilter colours values from dark to bright, so the highest stands out.
func (v *view) labelFilter(labels []string) *waves.Filter {
	colors := []string{"gray10", "gray20", "DarkSlateGray", "DarkSlateBlue", "DarkGreen", "DarkOliveGreen", "SaddleBrown", "DarkRed"}
	key := strings.Join(labels, "\n")
	if v.filters[key] == nil {
		filter := &waves.Filter{Name: fmt.Sprint("labels", len(v.filters)+1), Labels: map[uint64]waves.Label{}}
		for value, text := range labels {
			filter.Labels[uint64(value)] = waves.Label{Text: text, Color: colors[value*(len(colors)-1)/max(1, len(labels)-1)]}
		}
		v.filters[key] = filter
	}
	return v.filters[key]
}

// showAsBlock spells an address or a tag as the trace does. Value n stands for
// block first + n × step.
func (v *view) showAsBlock(row *waves.Row, name string, first, step int) {
	row.Hex = !v.trace.BlockNumbers()
	if !v.trace.Names() {
		return
	}
	if v.filters[name] == nil {
		filter := &waves.Filter{Name: name, Labels: map[uint64]waves.Label{}}
		for n, block := uint64(0), uint64(first); n < maxNamedLines && block <= v.story.highestBlock; n++ {
			filter.Labels[n] = waves.Label{Text: v.trace.Label(block), Color: "gray10"}
			block += uint64(step)
		}
		v.filters[name] = filter
	}
	row.Filter = v.filters[name]
}
