package dump

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/waves"
)

const (
	shownCycles   = 30      // at first; more would make the values unreadable
	maxNamedLines = 1 << 16 // in a filter file
)

// The signals in each group of rows.
const (
	topRows = `clk req_valid req_ready req_write req_prefetch req_addr resp_valid resp_hit resp_way
		state bench.access bench.access_addr set_index victim_way`
	lowerLevelRows = `req_valid req_ready req_write req_addr resp_valid resp_hit resp_way
		state set_index victim_way mem_valid mem_ready`
	memoryRows = `mem_valid mem_ready mem_write mem_addr resp_evict resp_evict_dirty rst bench.cycle`
)

// view arranges a dump's signals for a reader. It knows no policy: what it
// shows of one is what the netlist records.
type view struct {
	*signals
	story   *story
	filters map[string]*waves.Filter
}

func newSaveFile(s *signals, story *story) waves.SaveFile {
	v := &view{signals: s, story: story, filters: map[string]*waves.Filter{}}

	file := waves.SaveFile{Groups: []waves.Group{v.group("", 0, topRows)}}
	open := story.watched[0]
	if marked := v.marked(); len(marked) > 0 && slices.Contains(story.watched, marked[0].set) {
		open = marked[0].set
	}
	file.Groups = append(file.Groups, v.setGroup(0, open, false))
	for _, set := range story.watched {
		if set != open {
			file.Groups = append(file.Groups, v.setGroup(0, set, true))
		}
	}
	file.Groups = append(file.Groups, v.lowerLevels()...)
	memory := v.group("memory and reset", 0, memoryRows)
	file.Groups = append(file.Groups, v.policyGroup(), memory)
	v.zoom(&file)
	return file
}

// marked lists the access that was asked for, and the first evictions in the watched sets.
func (v *view) marked() []eviction {
	chosen := v.story.chosen
	if chosen.access == 0 {
		return v.story.evictions
	}
	others := slices.DeleteFunc(slices.Clone(v.story.evictions), func(e eviction) bool { return e == chosen })
	return append([]eviction{chosen}, others...)
}

// zoom sets the markers and opens on the first.
func (v *view) zoom(file *waves.SaveFile) {
	first, length := v.story.cycles.first, uint64(shownCycles)
	for i, e := range v.marked() {
		name := fmt.Sprint("access ", e.access)
		if e.decided > 0 {
			name += " evicts"
		}
		cycle := cmp.Or(e.decided, e.cycles.last)
		file.Markers = append(file.Markers, waves.Marker{Time: cycle*waves.Period + waves.Period/2, Name: name})
		if i == 0 {
			first = max(first, e.cycles.first-min(e.cycles.first, shownCycles/6))
			length = max(length, e.cycles.last-first+shownCycles/6)
		}
	}
	// GTKWave would go back to the start if the window ran past the end.
	first = min(first, max(v.story.cycles.first+length, v.story.cycles.last)-length)
	file.From, file.To = first*waves.Period, (first+length)*waves.Period
}

// group shows signals of one level. It is closed, unless it has no title to open it by.
func (v *view) group(title string, level int, names string) waves.Group {
	group := waves.Group{Title: title, Closed: title != ""}
	scope := strings.Join(levelScope(level), ".")
	for name := range strings.FieldsSeq(names) {
		if i, ok := v.byName[scope+"."+name]; ok { // a cache of one set has no set_index
			group.Rows = append(group.Rows, v.rowOf(i))
		}
	}
	return group
}

func (v *view) lowerLevels() (groups []waves.Group) {
	for level := 1; level < len(v.watched); level++ {
		group := v.group(fmt.Sprint("L", level+1), level, lowerLevelRows)
		for _, set := range v.watched[level] {
			group.Groups = append(group.Groups, v.setGroup(level, set, true))
		}
		groups = append(groups, group)
	}
	return groups
}

// policyGroup has the registers that all sets share, the results of the
// policy's choices, and its signals whose values have names.
func (v *view) policyGroup() waves.Group {
	group := waves.Group{Title: "policy: " + v.Config.Policy.String(), Closed: true}
	for i, variable := range v.list {
		if !slices.Equal(variable.Scope, []string{"cache", "unit"}) {
			continue
		}
		id := v.nodes[i]
		isChoice := slices.ContainsFunc(v.Circuit.Choices, func(c netlist.Choice) bool { return c.Result == id })
		isRegister := v.Circuit.Nodes[id].Op == netlist.Read
		if isChoice || isRegister || v.labelsOf(id) != nil || variable.Name == "victim_req" {
			group.Rows = append(group.Rows, v.rowOf(i))
		}
	}
	return group
}

// setGroup has what decides the victim, side by side, and then each way whole.
func (v *view) setGroup(level, set int, closed bool) waves.Group {
	group := waves.Group{Title: fmt.Sprint("set ", set), Closed: closed}
	scope := fmt.Sprint("set", set)
	path := append(levelScope(level), scope)
	var why []waves.Row
	for i, variable := range v.list {
		if len(variable.Scope) < len(path) || !slices.Equal(variable.Scope[:len(path)], path) {
			continue
		}
		row := v.rowOf(i)
		if variable.Name == "tag" || strings.HasSuffix(variable.Name, "_tag") {
			v.showAsBlock(&row, strings.Join(path[1:], "_"), set, v.Config.Levels()[level].Sets)
		}
		switch slot := variable.Scope[len(variable.Scope)-1]; slot {
		case "why":
			why = append(why, row)
		case scope:
			group.Rows = append(group.Rows, row)
		default:
			at := slices.IndexFunc(group.Groups, func(g waves.Group) bool { return g.Title == slot })
			if at < 0 {
				at, group.Groups = len(group.Groups), append(group.Groups, waves.Group{Title: slot})
			}
			group.Groups[at].Rows = append(group.Groups[at].Rows, row)
		}
	}
	// A register of the whole set that decides is in why already.
	group.Rows = slices.DeleteFunc(group.Rows, func(row waves.Row) bool { return row.Highlight })
	group.Rows = append(why, group.Rows...)
	return group
}

func (v *view) rowOf(i int) waves.Row {
	signal := v.list[i]
	row := waves.Row{Variable: waves.Variable{Scope: signal.Scope, Name: signal.Name, Width: signal.Width}}
	if strings.HasSuffix(row.Variable.Name, "_addr") {
		v.showAsBlock(&row, "names", 0, 1)
	}
	if id := v.nodes[i]; id != netlist.None {
		isState := v.Circuit.Nodes[id].Op == netlist.Read && len(row.Variable.Scope) > 1
		row.Highlight = isState && v.decides[id] || row.Variable.Name == "victim_way"
		if labels := v.labelsOf(id); labels != nil {
			row.Filter = v.labelFilter(labels)
		}
	}
	return row
}

func (v *view) labelsOf(id netlist.ID) []string {
	if node := &v.Circuit.Nodes[id]; node.Op == netlist.Read {
		return v.Circuit.Registers[node.Value].Labels
	}
	return v.Circuit.Nodes[id].Labels
}

// labelFilter colours values from dark to bright, so the highest stands out.
func (v *view) labelFilter(labels []string) *waves.Filter {
	colors := []string{
		"gray10", "gray20", "DarkSlateGray", "DarkSlateBlue", "DarkGreen", "DarkOliveGreen", "SaddleBrown", "DarkRed",
	}
	key := strings.Join(labels, "\n")
	if v.filters[key] == nil {
		filter := &waves.Filter{Name: fmt.Sprint("labels", len(v.filters)+1), Labels: map[uint64]waves.Label{}}
		for value, text := range labels {
			shade := value * (len(colors) - 1) / max(1, len(labels)-1)
			filter.Labels[uint64(value)] = waves.Label{Text: text, Color: colors[shade]}
		}
		v.filters[key] = filter
	}
	return v.filters[key]
}

// showAsBlock spells an address or a tag as the trace does. Value n stands for
// block first + n × step.
func (v *view) showAsBlock(row *waves.Row, name string, first, step int) {
	row.Hex = !v.Trace.BlockNumbers()
	if v.Config.Processes > 1 {
		row.Hex = true // the number of the process is in the top bits
		return
	}
	if !v.Trace.Names() {
		return
	}
	if v.filters[name] == nil {
		filter := &waves.Filter{Name: name, Labels: map[uint64]waves.Label{}}
		for n, block := uint64(0), uint64(first); n < maxNamedLines && block <= v.story.highestBlock; n++ {
			filter.Labels[n] = waves.Label{Text: v.Trace.Label(block), Color: "gray10"}
			block += uint64(step)
		}
		v.filters[name] = filter
	}
	row.Filter = v.filters[name]
}
