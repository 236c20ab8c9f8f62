package verilog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
)

// inlineLimit is the most operations that are written out again at each use.
const inlineLimit = 4

// naming says which nodes get a name. All others are written where they are used.
type naming struct {
	names  map[netlist.ID]string
	arrays map[netlist.ID]string     // by a memory's Q
	namer  map[netlist.ID]netlist.ID // the wire that names an unnamed node
	labels map[netlist.ID][]string   // of a wire, for the choices that it is made of
	taken  nameSet

	uses      map[netlist.ID]int
	needsName map[netlist.ID]bool
	size      map[netlist.ID]int // operations, if written out
}

func (p *printer) chooseNames() {
	p.naming = naming{
		names: map[netlist.ID]string{}, arrays: map[netlist.ID]string{}, namer: map[netlist.ID]netlist.ID{},
		labels: map[netlist.ID][]string{}, taken: nameSet{"clk": true},
		uses: map[netlist.ID]int{}, needsName: map[netlist.ID]bool{}, size: map[netlist.ID]int{},
	}
	p.keepDesignNames()
	p.countUses()
	for id := range p.nodes {
		if id := netlist.ID(id); p.isOwn(id) && p.nodes[id].Op == netlist.Wire && !p.isLeaf(id) {
			p.nameParts(p.nodes[id].Args[0], p.names[id])
		}
	}
	for _, reg := range p.registers() {
		if reg.Address != netlist.None {
			p.nameParts(reg.Address, p.names[reg.Q]+"_address")
		}
		for _, write := range reg.Writes {
			p.nameParts(write.When, p.names[reg.Q]+"_write")
			p.nameParts(write.Value, p.names[reg.Q]+"_next")
		}
	}
	for _, child := range p.circuit.Modules {
		for _, port := range child.Ports {
			if node := &p.nodes[port.Node]; child.Parent == p.index && !port.Output {
				p.nameParts(node.Args[0], child.Name+"_"+node.Name)
			}
		}
	}
}

func (p *printer) keepDesignNames() {
	for _, port := range p.module().Ports {
		p.names[port.Node] = p.taken.unique(p.nodes[port.Node].Name)
	}
	for _, child := range p.circuit.Modules {
		if child.Parent == p.index {
			p.taken.unique(child.Name)
		}
	}
	for _, reg := range p.registers() {
		p.names[reg.Q] = p.taken.unique(reg.Name)
	}
	for id, node := range p.nodes {
		id := netlist.ID(id)
		if node.Module != p.index || node.Op != netlist.Wire {
			continue
		}
		p.passLabels(node.Args[0], node.Labels)
		if p.names[id] == "" {
			p.names[id] = p.taken.unique(node.Name)
		}
		arg := node.Args[0]
		_, isNamed := p.namer[arg]
		isLogic := p.nodes[arg].Op > netlist.Wire
		if p.live[id] && isLogic && !isNamed && !p.isLeaf(id) && (!p.isPort(id) || !p.isCase(arg)) {
			p.namer[arg] = id
		}
	}
	for _, reg := range p.registers() {
		if reg.Address != netlist.None {
			p.arrays[reg.Q] = p.taken.unique(reg.Name + "_mem")
		}
	}
}

func (p *printer) passLabels(id netlist.ID, labels []string) {
	if node := &p.nodes[id]; labels != nil && node.Op == netlist.Select && p.labels[id] == nil {
		p.labels[id] = labels
		for _, choice := range node.Args[1:] {
			p.passLabels(choice, labels)
		}
	}
}

func (p *printer) countUses() {
	for id, node := range p.nodes {
		for _, arg := range node.Args {
			if p.live[id] {
				p.uses[arg]++
			}
		}
		// Verilog cannot slice an expression, and Icarus lets an index grow past its width.
		isIndexed := node.Op == netlist.Read && len(node.Args) > 0 || p.indexedWord(netlist.ID(id)) != netlist.None
		if p.live[id] && (isIndexed || node.Op == netlist.Slice) {
			p.needsName[node.Args[0]] = true
		}
	}
	for _, reg := range p.registers() {
		for _, write := range reg.Writes {
			p.uses[write.When]++
			p.uses[write.Value]++
		}
	}
}

// nameParts names the parts of an expression that cannot or should not be
// written in place, after the signal that they serve. It returns the
// expression's size.
func (p *printer) nameParts(id netlist.ID, owner string) int {
	node := &p.nodes[id]
	if size, seen := p.size[id]; seen || node.Op <= netlist.Wire {
		return size
	}
	wire, isNamed := p.namer[id]
	if isNamed {
		owner = p.names[wire]
	}
	size := 1
	if node.Op == netlist.Slice || node.Op == netlist.Not {
		size = 0 // these cost the reader next to nothing
	}
	for _, arg := range node.Args {
		size += p.nameParts(arg, owner)
	}
	switch {
	case isNamed:
		size = 0
	case p.needsName[id] || p.isCase(id) || p.uses[id] > 1 && size > inlineLimit:
		p.names[id], size = p.taken.unique(owner+"_"+nouns[node.Op]), 0
	}
	p.size[id] = size
	return size
}

var nouns = map[netlist.Op]string{
	netlist.Not: "inverse", netlist.And: "all", netlist.Or: "any", netlist.Xor: "parity",
	netlist.Add: "sum", netlist.Sub: "difference", netlist.Mul: "product", netlist.Eq: "equal", netlist.Lt: "less",
	netlist.Select: "choice", netlist.Slice: "part", netlist.Concat: "bits",
}

// isCase is true for a selection among more than two.
func (p *printer) isCase(id netlist.ID) bool {
	node := &p.nodes[id]
	return node.Op == netlist.Select && p.nodes[node.Args[0]].Width > 1 && p.indexedWord(id) == netlist.None
}

// indexedWord returns x if the node is x[index], and otherwise None.
func (p *printer) indexedWord(id netlist.ID) netlist.ID {
	node := &p.nodes[id]
	if node.Op != netlist.Select || node.Width > 1 || p.nodes[node.Args[1]].Op != netlist.Slice {
		return netlist.None
	}
	whole, count := p.nodes[node.Args[1]].Args[0], len(node.Args)-1
	if p.nodes[whole].Width != count || uint64(count-1) != netlist.Mask(p.nodes[node.Args[0]].Width) {
		return netlist.None
	}
	for i, choice := range node.Args[1:] {
		if bit := &p.nodes[choice]; bit.Op != netlist.Slice || bit.Args[0] != whole || bit.Value != uint64(i) {
			return netlist.None
		}
	}
	return whole
}

// definedBy returns the node whose logic a name stands for.
func (p *printer) definedBy(id netlist.ID) netlist.ID {
	if node := &p.nodes[id]; node.Op == netlist.Wire {
		if wire, ok := p.namer[node.Args[0]]; ok && wire == id {
			return node.Args[0]
		}
	}
	return id
}

// nameSet holds the names that are in use.
type nameSet map[string]bool

// unique takes the name, with a number after it if need be.
func (taken nameSet) unique(name string) string {
	name = escape(name)
	candidate := name
	for n := 2; taken[candidate]; n++ {
		candidate = fmt.Sprint(name, n)
	}
	taken[candidate] = true
	return candidate
}

// escape also avoids SystemVerilog's keywords, since many tools read a .v file as that.
func escape(name string) string {
	if slices.Contains(keywords, name) {
		return name + "_"
	}
	return name
}

var keywords = strings.Fields(`accept_on alias always always_comb always_ff always_latch and assert assign assume
	automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker
	class clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign default
	defparam design disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction
	endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify
	endtable endtask enum event eventually expect export extends extern final first_match for force foreach forever
	fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements
	implies import incdir include initial inout input inside instance int integer interconnect interface intersect
	join join_any join_none large let liblist library local localparam logic longint macromodule mailbox matches medium
	modport module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package
	packed parameter pmos posedge primitive priority process program property protected pull0 pull1 pulldown pullup
	pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on
	release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until
	s_until_with scalared semaphore sequence shortint shortreal showcancelled signed small soft solve specify specparam
	static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task
	this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef
	union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand
	weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor`)
