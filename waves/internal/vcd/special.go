package vcd

import (
	"math/bits"

	"github.com/wayout/wayout/rtl/sim"
)

// special is a probe that is shown in bits, or as x for now.
type special struct {
	value uint64
	bits  [][2]string // the lines for each bit's 0 and 1
	known map[int]int // by bit: the probe that is known from its first 1

	unknown string // the line for x, while it holds
	line    line   // for after that
}

func (w *Writer) prepare(signals []Signal, codes map[Source]string) {
	probes := 0
	for _, s := range signals {
		probes = max(probes, s.Source.Probe+1)
	}
	w.lines, w.specials = make([]line, probes), make([]special, probes)
	for _, s := range signals {
		switch code, probe := codes[s.Source], s.Source.Probe; {
		case s.Source == Clock:
		case s.Source.Bit != wholeProbe:
			w.specials[probe].addBit(s.Source.Bit, code)
		case s.KnownFrom != nil:
			w.specials[probe].hide(s.Width, code, w.spellings.line(s.Width, code))
			w.specials[s.KnownFrom.Probe].reveals(s.KnownFrom.Bit, probe)
		default:
			w.lines[probe] = w.spellings.line(s.Width, code)
		}
	}
}

func (s *special) addBit(bit int, code string) {
	for len(s.bits) <= bit {
		s.bits = append(s.bits, [2]string{})
	}
	s.bits[bit] = [2]string{"0" + code + "\n", "1" + code + "\n"}
}

func (s *special) hide(width int, code string, later line) {
	s.unknown, s.line = "bx "+code+"\n", later
	if width == 1 {
		s.unknown = "x" + code + "\n"
	}
}

func (s *special) reveals(bit, probe int) {
	if s.known == nil {
		s.known = map[int]int{}
	}
	s.known[bit] = probe
}

func (w *Writer) spellSpecial(change sim.Change) {
	s := &w.specials[change.Probe]
	flipped := s.value ^ change.Value
	if s.value = change.Value; !w.started {
		flipped = ^uint64(0)
	}
	for flipped &= 1<<len(s.bits) - 1; flipped != 0; flipped &= flipped - 1 {
		bit := bits.TrailingZeros64(flipped)
		level := s.value >> bit & 1
		w.print(s.bits[bit][level])
		if probe, ok := s.known[bit]; ok && level == 1 {
			delete(s.known, bit)
			w.reveal(probe)
		}
	}
}

func (w *Writer) reveal(probe int) {
	s := &w.specials[probe]
	w.lines[probe], s.unknown = s.line, ""
	w.spell([]sim.Change{{Probe: probe, Value: s.value}})
}
