package formats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// refsFormat is a list of block numbers or of names: "7 0 1 2" or "A B C A".
// It fits nearly any text, so detection comes to it last.
func refsFormat() Format {
	return Format{
		Name: "refs", Start: startRefs, Holds: Holds{Blocks: true, Names: true},
		NewEncoder: func(out *Output) (Encoder, error) { return refsEncoder{out}, nil },
	}
}

func startRefs(in *Input) (Reading, error) {
	titles, body := in.skipTitles()
	r := StartReferences(in, body)
	if r.Names != nil {
		scan.NoteUnreadValues(in.Notes, titles, scan.MayBeName)
	} else {
		scan.NoteUnreadValues(in.Notes, titles, scan.IsDecimal)
	}
	if in.IsGuess {
		doubtRefs(in, body, r.Names != nil)
	}
	return r, nil
}

// StartReferences is all that a reference string typed in place needs.
func StartReferences(in *Input, body scan.Lines) Reading {
	list, tokens := ListOf(body), scan.FieldsOf(body)
	d := &listDecoder{Text: in.Text, Radix: scan.Radix{Base: 10}, blocks: true, operations: list.operations}
	isBlock := scan.IsDecimal
	if in.Base != 0 {
		d.Radix, isBlock = in.radixOf(in.Base, list.numbers), func(token string) bool {
			_, ok := d.Whole([]byte(token))
			return ok
		}
	}
	isName := func(token string) bool { return scan.MayBeName(token) && !isBlock(token) }
	names, numbers := tokens.Count(isName), tokens.Count(isBlock)
	// Where the user chose the format, "r1 w0" are names.
	areNumbers := list.operations != nowhere || list.IsGlued && (in.IsGuess || numbers > 0)
	if !areNumbers && (names > numbers || names == numbers && isName(tokens[0])) {
		d.names = scan.NewNames(in.Notes)
		if tokens.All(scan.IsHex) && tokens.Some(scan.IsDecimal) {
			in.Hint = " (--radix 16 reads them all as hex)"
		}
		if _, phrase, found := QuotedPhrase(body); found {
			in.Notes.Add("quotes do not join words: %s is read as %d names", record.Quote(phrase),
				len(scan.SplitFields(phrase)))
		}
		if scan.IsPrefixed(strings.ReplaceAll(tokens[0], "_", "")) {
			in.Notes.Add("tokens such as %s are read as names, not as addresses", record.Quote(tokens[0]))
		}
	}
	switch {
	case list.IsGlued && d.names != nil:
		in.Notes.Add("tokens such as %s are read as names; without --format refs, r and w are operations",
			record.Quote(tokens[0]))
	case d.names != nil && alternatesWithOperations(tokens):
		in.doubt("r and w are read as names too, as only numbers take operations; number the blocks to mark writes")
	case d.names != nil && tokens.All(hasHexSuffix):
		in.doubt("%s is read as a name; write hex addresses as in 0x1f", record.Quote(tokens[0]))
	case list.IsGlued && tokens.All(isLetterAndNumber):
		in.doubt("the r and w of tokens such as %s are read as operations; --format refs reads them as names",
			record.Quote(tokens[0]))
	case in.Base == 0 && scan.MayBeBinary(list.numbers):
		in.doubt("numbers are read as decimal, although they have only the digits 0 and 1; --radix 2 reads them " +
			"as binary")
	case !in.doubtRunTogether(tokens) && d.names == nil && !list.HasOperations():
		in.doubtCounts(body)
	}
	return Reading{Decoder: d, Unit: Unit{IsBlock: true}, Base: d.Base, Names: d.names}
}

// alternatesWithOperations recognises "R A, W B" and "A(r) B(w)".
func alternatesWithOperations(tokens scan.Tokens) bool {
	isOperation := func(token string) bool { return scan.IsOneOf(token, "r w read write") }
	pairs := scan.List[scan.Tokens](slices.Collect(slices.Chunk(tokens, 2)))
	return len(pairs) > 1 &&
		pairs.All(func(pair scan.Tokens) bool { return len(pair) == 2 && pair.Count(isOperation) == 1 })
}

func hasHexSuffix(token string) bool {
	number, found := strings.CutSuffix(strings.ToLower(token), "h")
	return found && scan.IsAddress(number)
}

// doubtRefs is for a file that is a list only because it fits nothing else.
func doubtRefs(in *Input, body scan.Lines, areNames bool) {
	list := ListOf(body)
	advice := tableAdvice(body)
	if advice != "" && !list.HasOperations() && in.Hint == "" {
		in.Hint = " (" + advice + ")"
	}
	switch {
	case areNames:
		doubtNames(in, list.numbers)
		return
	case in.Base != 0 || !mayBeHexAddresses(list.numbers):
	case in.Unit != Unit{}:
		in.doubt("numbers are read as decimal; --radix 16 reads them as hex")
	default:
		in.doubt("numbers are read as decimal block numbers; --format hex reads them as hex byte addresses, " +
			"and --unit byte as decimal ones")
	}
	rows := belowHeader(body)
	isWrapped := len(rows[0].Fields) > 6 && !list.numbers.Some(scan.LongerThan(2)) // too wide for a table of pages
	switch {
	case list.HasOperations():
	case len(body) > 1 && body.Most(func(l scan.Line) bool { return scan.IsGrouped(strings.TrimSpace(l.Text)) }):
		in.doubt("commas are read as separating blocks, not as thousands separators")
	case mayBeRamulator(body):
		in.doubt("every number is read as a block; %s", advice)
	case scan.IsTable(rows) && !isWrapped:
		in.doubt("all %d numbers on each line are read as blocks; %s", len(rows[0].Fields), advice)
	}
}

// mayBeHexAddresses leaves out "3 12 7", which could only be page numbers.
func mayBeHexAddresses(numbers scan.Tokens) bool {

	if !numbers.All(scan.IsDecimal) || !numbers.Some(scan.LongerThan(1)) {
		return false
	}
	if scan.MayBeBinary(numbers) || scan.AreSurelyDecimal(numbers) {
		return false
	}
	return numbers.All(scan.MayBeAlignedHex) || numbers.Most(scan.LongerThan(3))
}

func doubtNames(in *Input, names scan.Tokens) {
	mayBeNumber := func(name string) bool { return scan.IsDigit(name[0]) || len(name) > 3 && scan.HasDigit(name) }
	neverRecur := len(scan.Distinct(names)) == len(names)
	switch {
	case names.All(scan.IsBareHex) && names.Some(scan.HasDigit):
		in.doubt("every word is read as the name of a block; --format hex reads them as hex byte addresses")
	case names.Some(scan.LongerThan(1)) && (neverRecur || names.Most(mayBeNumber)):
		in.doubt("every word is read as the name of a block")
	}
}

type refsEncoder struct{ *Output }

func (e refsEncoder) Encode(rec record.Record) error {
	line := strconv.AppendUint(e.AvailableBuffer(), rec.Address, 10)
	if e.Names != nil {
		name, _ := e.Names.Name(rec.Address)
		if !readsBackAsName(name) {
			return record.Mismatch(e.Where(&rec), record.Quote(name)+", which refs would not read as one name",
				"another format for it, such as csv")
		}
		line = append(line[:0], name...)
	}
	_, err := e.Write(append(line, '\n'))
	return err
}

func (refsEncoder) Finish() error { return nil }

func readsBackAsName(name string) bool {
	line := []byte(name + "\n")
	before, _, hasHash := strings.Cut(name, "#")
	endsInComment := hasHash && before != "" && scan.CannotBeNames([]string{before}) // as 12#a does
	return scan.FieldEnd(line, 0) == len(name) && !scan.StartsComment(line) && !endsInComment &&
		len(scan.WithoutFullStop([]byte(name), false)) == len(name)
}
