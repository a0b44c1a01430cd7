package main

import (
	"errors"
	"io"
	"os"

	"libstuwx/cmd/internal/logframe"
	"libstuwx/internal/parallel"
)

// filter copies logs, and adds lines after those that hold a frame. Lines are parsed and answers
// written on all cores; in between, the frames are located in their order.
type filter struct {
	locator
	logWriter
	log   logSplitter
	lines []logLine
}

type logLine struct {
	text []byte
	insertion
	frame    logframe.Frame
	hasFrame bool
}

func runFilter(s *settings, c console) (err error) {
	s.functions, s.demangle, s.pretty = true, true, true
	c.warn = c.warnOnce()
	f := &filter{logWriter: newLogWriter(s, c), lines: make([]logLine, 0, maxBatch)}
	if err := f.start(s, c.warn); err != nil {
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
		f.begin(data, f.log.encoding)
		f.forgetRebuilt()
		f.log.split(data, func(line []byte, limit int, end string) {
			lineEnd = end
			f.add(line, insertion{limit: limit, lineEnd: end})
		})
		if err != nil {
			last := insertion{limit: len(data), lineEnd: lineEnd, endsLine: true}
			if f.log.afterCR {
				last.lineEnd, last.endsLine = "\r", false
			}
			f.add(f.log.finish(nil), last)
		}
		if f.answer(len(data)); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (f *filter) add(text []byte, at insertion) {
	if f.lines = append(f.lines, logLine{text: text, insertion: at}); len(f.lines) == maxBatch {
		f.answer(at.limit)
	}
}

// answer writes the lines gathered so far, and the log up to an offset in the last read.
func (f *filter) answer(limit int) {
	const partSize = 256
	parallel.Each((len(f.lines)+partSize-1)/partSize, parallel.Workers(), func(_, part int) {
		for i := part * partSize; i < min((part+1)*partSize, len(f.lines)); i++ {
			f.lines[i].hasFrame = logframe.Parse(f.lines[i].text, &f.lines[i].frame)
		}
	})
	for i := range f.lines {
		line := &f.lines[i]
		if !line.hasFrame {
			continue
		}
		if found := f.locate(&line.frame); found.module != nil || found.note != "" {
			f.additions = append(f.additions, addition{found, line.insertion})
		}
		if f.cache.isOverfull() {
			f.flush(line.limit)
			f.trim()
		}
	}
	f.flush(limit)
	f.lines = f.lines[:0]
}
