package main

import (
	"fmt"
	"io"
	"slices"

	"libstuwx/cmd/internal/escape"
	"libstuwx/core"
	"libstuwx/internal/parallel"
)

// logWriter writes a log with its additions.
type logWriter struct {
	form
	out      io.Writer
	complain func(string, ...any)
	failure  error // of writing
	// data is what the last read brought, of which the bytes before copied have been written.
	data      []byte
	copied    int
	encoding  encoding
	additions []addition
	sheets    []sheet
	text      []byte
}

// insertion is the place after a line.
type insertion struct {
	// limit is its offset in the last read.
	limit   int
	lineEnd string
	// endsLine is set after a last line that has no end of its own.
	endsLine bool
}

type addition struct {
	location
	insertion
}

// sheet is a stretch of the output, which one worker fills.
type sheet struct {
	text, added []byte
	frames      []core.Frame
	// answers has for each addition its part of frames.
	answers [][]core.Frame
	// addresses are those of one batch.
	addresses [sheetSize]uint64
	damage    []error
	_         [64]byte // keeps the workers off each other's cache lines
}

// sheetSize is the most additions on a sheet, enough for each of several modules to get a batch.
const sheetSize = 256

func newLogWriter(s *settings, c console) logWriter {
	w := logWriter{form: newForm(s), out: c.out, complain: c.warn, additions: make([]addition, 0, maxBatch)}
	w.indent = "    "
	return w
}

func (w *logWriter) begin(data []byte, e encoding) { w.data, w.copied, w.encoding = data, 0, e }

// flush writes the log up to an offset in the last read, with its additions.
func (w *logWriter) flush(limit int) {
	const leastSheets = 16 // since each addition may have a unit to decode
	total := len(w.additions)
	count := min(total, max(leastSheets, (total+sheetSize-1)/sheetSize))
	for len(w.sheets) < count {
		w.sheets = append(w.sheets, sheet{})
	}
	parallel.Each(count, parallel.Workers(), func(_, i int) { w.fill(&w.sheets[i], i*total/count, (i+1)*total/count) })
	for i := range w.sheets[:count] {
		for _, damage := range w.sheets[i].damage {
			w.complain("%v", damage)
		}
		w.write(w.sheets[i].text, false)
	}
	w.write(w.data[w.startOf(total):limit], true)
	w.copied, w.additions = limit, w.additions[:0]
}

// write gathers short texts, so that no write is small but the last.
func (w *logWriter) write(text []byte, last bool) {
	const leastWrite = 16 << 10
	if len(w.text) > 0 || len(text) < leastWrite {
		w.text = append(w.text, text...)
		text = w.text
	}
	if len(text) >= leastWrite || last && len(text) > 0 {
		if w.text = w.text[:0]; w.failure == nil {
			_, w.failure = w.out.Write(text)
		}
	}
}

// startOf returns where the part of the log begins that leads up to an addition.
func (w *logWriter) startOf(addition int) int {
	if addition == 0 {
		return w.copied
	}
	return w.additions[addition-1].limit
}

func (w *logWriter) fill(s *sheet, first, limit int) {
	const usualFrame = 128
	additions, lines := w.additions[first:limit], w.form
	s.lookUp(additions, w.nameFlags)
	s.text = slices.Grow(s.text[:0], w.startOf(limit)-w.startOf(first)+len(s.frames)*usualFrame)
	for i := range additions {
		a := &additions[i]
		if s.text = append(s.text, w.data[w.startOf(first+i):a.limit]...); w.encoding.width == 1 {
			s.text = lines.appendAddition(s.text, a, s.answers[i])
		} else {
			s.added = lines.appendAddition(s.added[:0], a, s.answers[i])
			s.text = w.encoding.appendEncoded(s.text, s.added)
		}
	}
}

// lookUp makes one batch for each module.
func (s *sheet) lookUp(additions []addition, flags core.NameFlags) {
	s.frames, s.damage, s.answers = slices.Grow(s.frames[:0], len(additions)), nil, append(s.answers[:0], make([][]core.Frame, len(additions))...)
	var asked [sheetSize]bool
	addresses, places := s.addresses[:0], make([]int, 0, sheetSize)
	for first := range additions {
		m := additions[first].module
		if asked[first] || additions[first].note != "" {
			continue
		}
		addresses, places = addresses[:0], places[:0]
		for i := first; i < len(additions); i++ {
			if additions[i].module == m {
				addresses, places, asked[i] = append(addresses, additions[i].address), append(places, i), true
			}
		}
		err := m.Batch(addresses, flags, 1, func(_, i int, frames []core.Frame, miss error) {
			if miss != nil && isDamage(miss) {
				s.damage = append(s.damage, fmt.Errorf("%s: %w", m.Name(), miss))
			}
			start := len(s.frames)
			s.frames = append(s.frames, m.complete(addresses[i], frames)...)
			s.answers[places[i]] = s.frames[start:]
		})
		if err != nil {
			s.damage = append(s.damage, fmt.Errorf("%s: %w", m.Name(), err))
		}
	}
}

func (f *form) appendAddition(text []byte, a *addition, frames []core.Frame) []byte {
	if f.lineEnd = a.lineEnd; a.endsLine {
		text = append(text, a.lineEnd...)
	}
	if a.note != "" {
		return append(escape.AppendText(text, f.indent+"(no line: "+a.note+")"), a.lineEnd...)
	}
	return f.appendFrames(text, frames)
}
