package main

import (
	"fmt"
	"io"
	"math"
	"sync"

	"libstuwx/core"
	"libstuwx/internal/parallel"
)

// job is what every answer depends on.
type job struct {
	options
	object *core.Object
	// window is the addresses that requests are offsets in.
	window    core.Range
	narrow    bool
	nameFlags core.NameFlags
}

// printer has pages of answers filled on all cores, and writes them in order.
type printer struct {
	job
	pages  []page
	drafts []*draft

	// writing is held by the worker that writes, and guards the rest and each page's filled.
	writing sync.Mutex
	out     io.Writer
	warn    func(string, ...any)
	warned  map[string]bool
	written int
	text    []byte
	err     error
}

func newPrinter(object *core.Object, o options, out io.Writer, warn func(string, ...any)) (*printer, error) {
	layout, err := object.Layout()
	j := job{options: o, object: object, window: core.Range{End: math.MaxUint64}, narrow: layout.Narrow}
	if o.demangle && o.functions {
		j.nameFlags = core.ShowDemangled | core.ShowInfo
	}
	if err == nil && o.section != "" {
		if j.window, err = object.SectionRange(o.section); err != nil {
			err = fmt.Errorf("section %s: %w", o.section, err)
		}
	}
	return &printer{job: j, out: out, warn: warn, warned: map[string]bool{}}, err
}

func (p *printer) answer(requests []request) error {
	// A few requests get a page each, since each may have a unit to decode.
	const leastPages = 64
	count := min(len(requests), max(leastPages, (len(requests)+pageSize-1)/pageSize))
	for len(p.pages) < count {
		p.pages = append(p.pages, page{job: &p.job})
	}
	for len(p.drafts) < min(count, parallel.Workers()) {
		p.drafts = append(p.drafts, new(draft))
	}
	p.written = 0
	parallel.Each(count, len(p.drafts), func(worker, i int) {
		p.pages[i].fill(requests[i*len(requests)/count:(i+1)*len(requests)/count], p.drafts[worker])
		p.finish(i, count)
	})
	return p.err
}

// finish writes the pages whose turn comes with page i, while other workers go on filling.
func (p *printer) finish(i, count int) {
	p.writing.Lock()
	defer p.writing.Unlock()
	for p.pages[i].filled = true; p.err == nil && p.written < count && p.pages[p.written].filled; p.written++ {
		p.pages[p.written].filled = false
		p.err = p.write(&p.pages[p.written], p.written == count-1)
	}
}

// write gathers short pages, so that no write is small but the last.
func (p *printer) write(page *page, last bool) (err error) {
	const leastWrite = 32 << 10
	for _, damage := range page.damage {
		if message := damage.Error(); !p.warned[message] {
			p.warned[message] = true
			p.warn("%s: %s", p.file, message)
		}
	}
	if page.err != nil {
		return fmt.Errorf("%s: %w", p.file, page.err)
	}
	if p.text = append(p.text, page.text...); last || len(p.text) >= leastWrite {
		_, err = p.out.Write(p.text)
		p.text = p.text[:0]
	}
	return err
}
