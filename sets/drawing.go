package sets

// Drawing says how to picture a policy's registers, which do not say what their values mean.
// The zero value is a card for each way.
type Drawing struct {
	Shape   Shape
	Queues  []Queue // of AsQueues
	Caption string  // of AsClock or AsQueues: how to read the picture
}

// Shape is a kind of picture.
type Shape string

// The shapes. The last four need all the registers of the policy that is named beside them.
const (
	AsQueues  Shape = "queues"  // a row of cards for each Queue
	AsClock   Shape = "clock"   // a ring of the ways' bits r, and the set's hand
	AsPyramid Shape = "pyramid" // 2dpr
	AsMatrix  Shape = "matrix"  // lru-matrix
	AsTree    Shape = "tree"    // plru
	AsLists   Shape = "lists"   // arc
)

// Queue is a row of ways or of other slots, from the oldest to the newest.
type Queue struct {
	Name    string
	Meaning string // in a few words
	Slot    string // such as "ghost"; empty for ways
	Field   string // the register whose label is Name in the members; empty if all slots are members
	Order   string // the register that is largest in the oldest; empty if the lowest slot is the oldest
	Rising  bool   // Order is smallest in the oldest instead
}

// Draw chooses the picture that `wayout report` draws. It adds no logic.
func (u *Unit) Draw(d Drawing) { u.notes.Drawing = d }
