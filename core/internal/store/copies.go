package store

import (
	"bytes"
	"sync"
	"unsafe"
)

// Copies moves an object's strings and bytes to the Go heap, where they outlast it. Each is copied
// once, so that a warm lookup still allocates nothing. A nil *Copies lends the originals instead.
type Copies struct {
	strings sync.Map // by the address of the original
	bytes   sync.Map // by extent
}

type extent struct {
	start  *byte
	length int
}

// String takes a whole string of the object's. As with that, a NUL follows the result.
func (c *Copies) String(text string) string {
	if c == nil {
		return text
	}
	return c.copyString(text)
}

func (c *Copies) copyString(text string) string {
	if text == "" {
		return "\x00"[:0]
	}
	copied, ok := c.strings.Load(unsafe.StringData(text))
	if !ok {
		copied, _ = c.strings.LoadOrStore(unsafe.StringData(text), (text + "\x00")[:len(text)])
	}
	return copied.(string)
}

// Bytes takes bytes that stay where they are until the object is closed.
func (c *Copies) Bytes(data []byte) []byte {
	if c == nil {
		return data
	}
	original := extent{unsafe.SliceData(data), len(data)}
	copied, ok := c.bytes.Load(original)
	if !ok {
		copied, _ = c.bytes.LoadOrStore(original, bytes.Clone(data)[:len(data):len(data)])
	}
	return copied.([]byte)
}

// Forget leaves the copies to those who hold them.
func (c *Copies) Forget() {
	if c != nil {
		c.strings.Clear()
		c.bytes.Clear()
	}
}
