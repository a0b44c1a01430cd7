package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"libstuwx/cmd/internal/escape"
	"libstuwx/cmd/internal/logframe"
	"libstuwx/core"
	"libstuwx/internal/parallel"
)

// filter copies logs, and adds lines after those that hold a frame.
type filter struct {
	form
	locator
	out     io.Writer
	failure error // of writing
	log     logSplitter
	// data is what the last read brought, of which the bytes before copied have been written.
	data      []byte
	copied    int
	additions []addition
	sheets    []sheet
	text      []byte
}

// addition is what is to follow a line.
type addition struct {
	location
	// limit is the offset in the last read at which it goes.
	limit   int
	lineEnd string
	// endsLine is set after a last line that has no end of its own.
	endsLine bool
}

// sheet is a stretch of the output, which one worker fills.
type sheet struct {
	text, added []byte
	frames      []core.Frame
	damage      []error
	_           [64]byte // keeps the workers off each other's cache lines
}

func runFilter(s *settings, c console) (err error) {
	s.functions, s.demangle, s.pretty = true, true, true
	f := &filter{form: newForm(s), out: c.out}
	f.indent = "    "
	if err := f.start(s, c.warnOnce()); err != nil {
		return err
	}
	if len(s.operands) == 0 {
		s.operands = []string{"-"}
	}
	// As with cat, a log that cannot be read does not stop the others.
	for _, path := range s.operands {
		if failure := f.copyFile(path, c.in); f.failure != nil {
			return f.failure
		} else if failure != nil {
			if err != nil {
				c.warn("%v", err)
			}
			err = failure
		}
	}
	return err
}

func (f *filter) copyFile(path string, standardInput io.Reader) error {
	if path == "-" {
		return f.copy(standardInput)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(f.copy(file), file.Close())
}

// copy writes all that one read brings before it reads again, even a part of a line.
func (f *filter) copy(in io.Reader) error {
	buffer := make([]byte, 256<<10)
	f.log = logSplitter{}
	lineEnd := "\n"
	for f.failure == nil {
		n, err := in.Read(buffer)
		data := f.log.whole(buffer[:n], err != nil)
		f.data, f.copied = data, 0
		f.forgetRebuilt()
		f.log.split(data, func(line []byte, limit int, end string) {
			lineEnd = end
			f.add(line, addition{limit: limit, lineEnd: end})
		})
		if err != nil {
			last := addition{limit: len(data), lineEnd: lineEnd, endsLine: true}
			if f.log.afterCR {
				last.lineEnd, last.endsLine = "\r", false
			}
			f.add(f.log.finish(nil), last)
		}
		if f.flush(len(data)); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (f *filter) add(line []byte, a addition) {
	var frame logframe.Frame
	if !logframe.Parse(line, &frame) {
		return
	}
	if a.location = f.locate(&frame); a.module != nil || a.note != "" {
		f.additions = append(f.additions, a)
	}
	if len(f.additions) == maxBatch || f.cache.isOverfull() {
		f.flush(a.limit)
	}
}

// flush writes the log up to an offset in the last read, with its additions.
func (f *filter) flush(limit int) {
	count := pageCount(len(f.additions))
	for len(f.sheets) < count {
		f.sheets = append(f.sheets, sheet{})
	}
	parallel.Each(count, parallel.Workers(), func(_, i int) {
		f.fill(&f.sheets[i], i*len(f.additions)/count, (i+1)*len(f.additions)/count)
	})
	f.text = f.text[:0]
	for i := range f.sheets[:count] {
		for _, damage := range f.sheets[i].damage {
			f.warn("%v", damage)
		}
		f.text = append(f.text, f.sheets[i].text...)
	}
	f.text = append(f.text, f.data[f.startOf(len(f.additions)):limit]...)
	if len(f.text) > 0 && f.failure == nil {
		_, f.failure = f.out.Write(f.text)
	}
	f.copied, f.additions = limit, f.additions[:0]
	f.trim()
}

// startOf returns where the part of the log begins that leads up to an addition.
func (f *filter) startOf(addition int) int {
	if addition == 0 {
		return f.copied
	}
	return f.additions[addition-1].limit
}

func (f *filter) fill(s *sheet, first, limit int) {
	s.text, s.damage = s.text[:0], nil
	for i := first; i < limit; i++ {
		a := &f.additions[i]
		if s.text = append(s.text, f.data[f.startOf(i):a.limit]...); f.log.width == 1 {
			s.text = f.appendAddition(s.text, a, s)
		} else {
			s.added = f.appendAddition(s.added[:0], a, s)
			s.text = f.log.appendEncoded(s.text, s.added)
		}
	}
}

func (f *filter) appendAddition(text []byte, a *addition, s *sheet) []byte {
	if a.endsLine {
		text = append(text, a.lineEnd...)
	}
	if a.note != "" {
		return append(escape.AppendText(text, f.indent+"(no line: "+a.note+")"), a.lineEnd...)
	}
	var miss error
	if s.frames, miss = a.module.Frames(a.address, f.nameFlags, s.frames[:0]); miss != nil && isDamage(miss) {
		s.damage = append(s.damage, fmt.Errorf("%s: %w", a.module.Name(), miss))
	}
	lines := f.form
	lines.lineEnd = a.lineEnd
	return lines.appendFrames(text, a.module.complete(a.address, s.frames))
}
