// Package section gives the bytes of a section that may first have to be expanded or relocated,
// and does that work only when, and as far as, they are wanted.
package section

import (
	"sync"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
)

// Producer fills a section. It returns the whole buffer, the same on each call, and how much of
// it is ready: at least want bytes, or all, unless it also returns an error. With an error it may
// take back bytes that it gave before.
type Producer func(want int) (buffer []byte, ready int, err error)

// Data is a section's contents, safe for concurrent use. A nil *Data is an empty section.
type Data struct {
	size      int
	ready     atomic.Int64
	buffer    []byte // not read before ready is above zero
	populated atomic.Int64
	mu        sync.Mutex
	produce   Producer
	err       error
}

// Of returns a section whose bytes are already there.
func Of(bytes []byte) *Data {
	d := &Data{size: len(bytes), buffer: bytes}
	d.ready.Store(int64(len(bytes)))
	return d
}

// Produced returns a section of the given size that produce fills.
func Produced(size int, produce Producer) *Data { return &Data{size: size, produce: produce} }

// Failed returns a section that cannot be read.
func Failed(err error) *Data { return &Data{err: err} }

// Size returns the length of the whole section.
func (d *Data) Size() uint64 {
	if d == nil {
		return 0
	}
	return uint64(d.size)
}

// Pending returns how many bytes before end have yet to be produced.
func (d *Data) Pending(end uint64) uint64 {
	if d == nil {
		return 0
	}
	return uint64(max(int64(min(end, uint64(d.size)))-d.ready.Load(), 0))
}

// Prefix returns the section from its start up to at least end, or else as much as there is. That
// is nothing once its expansion has failed, whatever an earlier call returned.
func (d *Data) Prefix(end uint64) []byte {
	if d == nil {
		return nil
	}
	if d.Pending(end) > 0 {
		d.extend(int(min(end, uint64(d.size))))
	}
	if ready := d.ready.Load(); ready > 0 {
		return d.buffer[:ready:ready]
	}
	return nil
}

// All returns the whole section, or as much of it as could be produced.
func (d *Data) All() []byte { return d.Prefix(d.Size()) }

// Err says why a section came out shorter than it should.
func (d *Data) Err() error {
	if d == nil {
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.err
}

// StringAt returns the NUL-terminated string at offset.
func (d *Data) StringAt(offset uint64) (string, bool) {
	if text, ok := cursor.StringAt(d.Prefix(offset+1), offset); ok {
		return text, true
	}
	return cursor.StringAt(d.Prefix(offset+1+cursor.MaxString), offset)
}

// step is how much is produced under one hold of the lock, so that a thread that wants the start
// of a section does not wait for another that wants its end.
const step = 256 << 10

func (d *Data) extend(want int) {
	for d.Pending(uint64(want)) > 0 && d.advance(want) {
	}
}

// populate puts to use a thread that would only wait: a quarter of the producer's time would go in
// the page faults of its buffer.
func (d *Data) populate(want int) {
	const stretch = 2 << 20
	for ready := d.ready.Load(); ready > 0; ready = d.ready.Load() {
		reached := d.populated.Load()
		start := max(reached, ready+stretch)
		if start >= int64(want) {
			return
		}
		if end := min(start+stretch, int64(want)); d.populated.CompareAndSwap(reached, end) {
			arena.Populate(d.buffer[start:end])
		}
	}
}

func (d *Data) advance(want int) bool {
	if !d.mu.TryLock() {
		d.populate(want)
		d.mu.Lock()
	}
	defer d.mu.Unlock()
	if ready := int(d.ready.Load()); ready < want && d.err == nil {
		buffer, now, err := d.produce(min(want, ready+step))
		if ready == 0 {
			d.buffer = buffer
		}
		d.err = err
		d.ready.Store(int64(now))
	}
	return d.err == nil
}
