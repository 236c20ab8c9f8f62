package sets

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
)

// The controller's states.
const (
	stateClear     = iota // after reset: clear one set a cycle
	stateIdle             // wait for a request
	stateLookup           // compare tags; a hit ends here
	statePick             // take an empty way, or wait for the policy's victim
	stateWriteback        // send the dirty victim to memory
	stateFetch            // read the block from memory
	stateWrite            // pass a write on to memory
	stateFill             // store the new tag and respond
)

var stateNames = []string{"CLEAR", "IDLE", "LOOKUP", "PICK", "WRITEBACK", "FETCH", "WRITE", "FILL"}

// controller is the cache's own logic, around the tag array and the unit.
type controller struct {
	Config
	m *rtl.Module

	reqValid, reqWrite, reqAddr, reqPrefetch, memReady rtl.Signal

	state             *rtl.Register
	set, tag, isWrite *rtl.Register // the request being served
	isPrefetch        *rtl.Register // it changes nothing if the line is there
	fillWay           *rtl.Register

	hit, fill, way                              rtl.Signal // the two events that change a set, and where
	present, hitWay, valid, dirty, full, wayTag rtl.Signal // from the tag array
	victimFound, victimWay                      rtl.Signal // from the unit
	writesThrough, done, accept                 rtl.Signal
}

// Control has the signals inside a cache that decide what a cycle does. The
// compiled engine is much faster if it is told to branch on them.
type Control struct {
	State rtl.Signal // of the controller; its encoding may change
	Idle  rtl.Signal // 1 in the state that waits for a request
	Hit   rtl.Signal // 1 in a lookup that finds its block
}

// DescribeCache fills an empty module with a blocking cache that holds tags
// and policy state, but no data. docs/architecture.md explains its ports and timing.
//
// It is for a cache inside a larger circuit, and describes only the first level.
// Call [UnitCircuit] first to check that the policy keeps its contract.
func DescribeCache(m *rtl.Module, config Config) Control {
	if err := config.CheckCircuit(); err != nil {
		panic(err) // which rtl.Build returns
	}
	c := &controller{Config: config, m: m}
	c.declare()
	c.addTagArray()
	c.addUnit()
	c.respond()
	c.takeRequest()
	c.advance()
	c.driveMemory()
	return Control{State: c.state.Q, Idle: c.in(stateIdle), Hit: c.hit}
}

func (c *controller) declare() {
	m := c.m
	c.reqValid = m.Input("req_valid", 1)
	c.reqWrite = m.Input("req_write", 1)
	c.reqAddr = m.Input("req_addr", c.AddressBits())
	c.reqPrefetch = m.Const(1, 0)
	if c.Prefetch > 0 {
		c.reqPrefetch = m.Input("req_prefetch", 1)
	}
	c.memReady = m.Input("mem_ready", 1)

	c.state = m.Register("state", 3).Label(stateNames...).ResetTo(stateClear)
	c.set = m.Register("set_index", c.SetBits())
	c.tag = m.Register("req_tag", c.TagBits())
	c.isWrite = m.Register("is_write", 1)
	c.isPrefetch = m.Register("is_prefetch", min(1, c.Prefetch))
	c.fillWay = m.Register("fill_way", c.wayBits())

	c.hit = m.Wire("hit", 1)
	c.fill = c.in(stateFill).Named("fill")
}

func (c *controller) in(state int) rtl.Signal { return c.state.Q.Is(state) }

// addChild connects the ports that the tag array and the unit have in common.
func (c *controller) addChild(name, typeName string, describe func(*rtl.Module, Config)) *rtl.Module {
	child := c.m.Child(name, typeName)
	describe(child, c.Config)
	child.Connect("clear", c.in(stateClear))
	child.Connect("set_index", c.set.Q)
	child.Connect("req_tag", c.tag.Q)
	child.Connect("is_write", c.isWrite.Q)
	child.Connect("hit", c.hit.And(c.isPrefetch.Q.Not()))
	child.Connect("fill", c.fill)
	return child
}

func (c *controller) addTagArray() {
	tags := c.addChild("tags", "tag_array", describeTags)
	tags.Connect("fill_way", c.fillWay.Q)
	c.present, c.hitWay, c.wayTag = tags.Port("present"), tags.Port("hit_way"), tags.Port("way_tag")
	c.valid, c.dirty = tags.Port("valid_ways"), tags.Port("dirty_ways")

	c.hit.Drive(c.in(stateLookup).And(c.present))
	c.full = c.valid.IsMax().Named("full")
	c.way = rtl.Mux(c.fill, c.fillWay.Q, c.hitWay).Named("way")
}

func (c *controller) addUnit() {
	unit := c.addChild("unit", "replacement_unit", describeUnit)
	unit.Connect("way", c.way)
	asking := c.in(statePick).And(c.full).Named("victim_req")
	unit.Connect("victim_req", asking)
	unit.Connect("valid", c.valid)
	unit.Connect("dirty", c.dirty)
	unit.Connect("way_tag", c.wayTag)
	// A unit that always knows its victim may tie victim_valid to 1.
	c.victimFound = asking.And(unit.Port("victim_valid")).Named("victim_found")
	c.victimWay = unit.Port("victim_way")
}

func (c *controller) respond() {
	m := c.m
	c.writesThrough = c.isWrite.Q.And(c.flag(c.WriteThrough))
	// A write ends in memory, unless it still has a line to fill.
	noFill := c.present.Or(c.flag(c.NoWriteAllocate))
	written := rtl.All(c.flag(c.WriteThrough || c.NoWriteAllocate), c.in(stateWrite), c.memReady, noFill)

	hitEnds := c.hit.And(c.writesThrough.Not())
	c.done = m.Output("resp_valid", rtl.Any(hitEnds, written, c.fill))
	m.Output("resp_hit", hitEnds.Or(written.And(c.present)))
	m.Output("resp_way", rtl.Mux(c.done, c.way, c.way.Const(0)))
	m.Output("resp_fill", c.fill)
	evict := m.Output("resp_evict", c.fill.And(c.full))
	m.Output("resp_evict_dirty", evict.And(rtl.Select(c.fillWay.Q, c.dirty.Bits()...).Named("fill_way_is_dirty")))
	m.Output("resp_evict_addr", rtl.Mux(evict, c.lineAddress(c.wayTag), c.reqAddr.Const(0)))
}

// takeRequest latches a request. The set's register is the address register of
// the arrays, so their row appears in the next cycle, as an SRAM's does.
func (c *controller) takeRequest() {
	// A request is accepted in the cycle that ends the last one, so hits stream.
	ready := c.m.Output("req_ready", c.in(stateIdle).Or(c.done))
	c.accept = c.reqValid.And(ready).Named("accept")

	field := func(low, bits int) rtl.Signal {
		if bits == 0 {
			return c.m.Const(1, 0)
		}
		return c.reqAddr.Slice(low+bits-1, low)
	}
	c.set.Set(c.in(stateClear), counters.Next(c.set.Q, c.Sets))
	c.set.Set(c.accept, field(c.OffsetBits(), c.SetBits()))
	c.tag.Set(c.accept, field(c.OffsetBits()+c.SetBits(), c.TagBits()))
	c.isWrite.Set(c.accept, c.reqWrite)
	c.isPrefetch.Set(c.accept, c.reqPrefetch)
}

// advance is the state machine. A later line wins over an earlier one.
func (c *controller) advance() {
	goTo := func(state int, when ...rtl.Signal) { c.state.SetTo(rtl.All(when...), state) }
	miss := c.in(stateLookup).And(c.hit.Not()).Named("miss")
	chosen := c.in(statePick).And(c.full.Not()).Or(c.victimFound).Named("chosen")
	c.fillWay.Set(chosen, rtl.Mux(c.full, c.victimWay, counters.First("empty_way", c.valid.Not())))

	goTo(stateIdle, c.in(stateClear), c.set.Q.Is(c.Sets-1))
	goTo(stateWrite, c.hit, c.writesThrough)
	goTo(statePick, miss)
	goTo(stateWrite, miss, c.isWrite.Q, c.flag(c.NoWriteAllocate))
	goTo(stateFetch, chosen)
	goTo(stateWriteback, c.victimFound, rtl.Select(c.victimWay, c.dirty.Bits()...).Named("victim_is_dirty"))
	goTo(stateFetch, c.in(stateWriteback), c.memReady)
	goTo(stateFill, c.in(stateFetch).Or(c.in(stateWrite)), c.memReady)
	goTo(stateWrite, c.in(stateFetch), c.memReady, c.writesThrough)
	goTo(stateIdle, c.done)
	goTo(stateLookup, c.accept)
}

// driveMemory holds a request on the memory port until mem_ready.
func (c *controller) driveMemory() {
	write := c.in(stateWriteback).Or(c.in(stateWrite))
	c.m.Output("mem_valid", write.Or(c.in(stateFetch)))
	c.m.Output("mem_write", write)
	c.m.Output("mem_addr", c.lineAddress(rtl.Mux(c.in(stateWriteback), c.wayTag, c.tag.Q)))
}

// lineAddress is the first byte of the line with the given tag, in this set.
func (c *controller) lineAddress(tag rtl.Signal) rtl.Signal {
	var fields []rtl.Signal
	if c.TagBits() > 0 {
		fields = append(fields, tag)
	}
	if c.SetBits() > 0 {
		fields = append(fields, c.set.Q)
	}
	if c.OffsetBits() > 0 {
		fields = append(fields, c.m.Const(c.OffsetBits(), 0))
	}
	return rtl.Concat(fields...)
}

// flag turns a choice made in the configuration into a constant.
func (c *controller) flag(on bool) rtl.Signal {
	if on {
		return c.m.Const(1, 1)
	}
	return c.m.Const(1, 0)
}
