package netlist

// Op is one of the primitive operations. All values are unsigned. A later
// version may add operations, which [Eval] then defines too.
type Op uint8

// The primitive operations. Operands of And to Lt have equal widths.
const (
	Const  Op = iota // Value
	Input            // set from outside the circuit
	Read             // register Value, at address Args[0] if it is a memory
	Wire             // Args[0], under a name
	Not              // every bit inverted
	And              // bit by bit
	Or               // bit by bit
	Xor              // bit by bit
	Add              // wraps
	Sub              // wraps
	Mul              // wraps
	Eq               // one bit
	Lt               // one bit
	Select           // Args[1+Args[0]], or the last argument if there are too few
	Slice            // Width bits of Args[0], from bit Value up
	Concat           // the arguments side by side, most significant first
)

var opNames = [...]string{
	"const", "input", "read", "wire", "not", "and", "or", "xor",
	"add", "sub", "mul", "eq", "lt", "select", "slice", "concat",
}

// String returns the name that [Netlist.String] prints, such as "add".
func (op Op) String() string { return opNames[op] }

// Mask returns the largest value of the given width.
func Mask(width int) uint64 { return ^uint64(0) >> (64 - width) }

// Eval computes a node from its arguments, which it finds by their IDs in nodes
// and values. It defines what the operations mean. Input and Read have no value
// of their own and give 0.
func Eval(node *Node, nodes []Node, values []uint64) uint64 {
	var a, b uint64
	if len(node.Args) > 0 {
		a = values[node.Args[0]]
	}
	if len(node.Args) > 1 {
		b = values[node.Args[1]]
	}
	var result uint64
	switch node.Op {
	case Const:
		result = node.Value
	case Wire:
		result = a
	case Not:
		result = ^a
	case And:
		result = a & b
	case Or:
		result = a | b
	case Xor:
		result = a ^ b
	case Add:
		result = a + b
	case Sub:
		result = a - b
	case Mul:
		result = a * b
	case Eq:
		result = bit(a == b)
	case Lt:
		result = bit(a < b)
	case Select:
		result = values[node.Chosen(a)]
	case Slice:
		result = a >> node.Value
	case Concat:
		for _, arg := range node.Args {
			result = result<<nodes[arg].Width | values[arg]
		}
	}
	return result & Mask(node.Width)
}

// Chosen returns the argument that a Select picks at the given index.
func (node *Node) Chosen(index uint64) ID {
	choices := node.Args[1:]
	return choices[min(index, uint64(len(choices)-1))]
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
