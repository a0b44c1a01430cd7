// Package warmtest puts the warm search at the disposal of a Go test, which cannot call C itself.
package warmtest

// #cgo CFLAGS: -I${SRCDIR}/../..
// #include "warm/warm.h"
import "C"

import (
	"unsafe"

	"libstuwx/capi/internal/boundary"
	_ "libstuwx/capi/internal/warm" // defines the functions
	"libstuwx/core"
	"libstuwx/internal/published"
)

// Tables is an object as C sees it. A method gives false or nothing where C would ask Go.
type Tables struct{ c *C.struct_warm_tables }

// Of takes an object that is no archive.
func Of(object *core.Object) Tables {
	return Tables{(*C.struct_warm_tables)(unsafe.Pointer(&boundary.Foreign[byte](published.TablesOf(object), 1)[0]))}
}

// LineAt is warm_line.
func (t Tables) LineAt(address uint64) (int, bool) {
	var line C.uint64_t
	ok := C.warm_line(t.c, C.uint64_t(address), &line)
	return int(line), bool(ok)
}

// FileAt is warm_file.
func (t Tables) FileAt(address uint64) (core.File, bool) {
	var file C.uint64_t
	ok := C.warm_file(t.c, C.uint64_t(address), &file)
	return core.File(file), bool(ok)
}

// ProcAt is warm_proc.
func (t Tables) ProcAt(address uint64) (core.Proc, bool) {
	var proc C.uint64_t
	ok := C.warm_proc(t.c, C.uint64_t(address), &proc)
	return core.Proc(proc), bool(ok)
}

// FileName is warm_file_name.
func (t Tables) FileName(file core.File) string {
	return C.GoString(C.warm_file_name(t.c, C.uint64_t(file)))
}

// ProcName is warm_proc_name.
func (t Tables) ProcName(proc core.Proc, onlyPlain bool) string {
	return C.GoString(C.warm_proc_name(t.c, C.uint64_t(proc), C.bool(onlyPlain)))
}

// FunctionAt is warm_function.
func (t Tables) FunctionAt(address uint64) (name string, offset uint64) {
	function := C.warm_function(t.c, C.uint64_t(address))
	return C.GoString(function.name), uint64(function.offset)
}

// TraceAt is warm_frames. The frames have only RawName, File and Line.
func (t Tables) TraceAt(address uint64) core.Trace {
	var frames [64]C.struct_warm_frame
	var function C.struct_warm_function
	count := C.warm_frames(t.c, C.uint64_t(address), &frames[0], C.int(len(frames)), &function)
	trace := core.Trace{Function: C.GoString(function.name), Offset: uint64(function.offset)}
	for _, f := range frames[:count] {
		trace.Frames = append(trace.Frames, core.Frame{RawName: C.GoString(f.inlined), File: C.GoString(f.file), Line: uint32(f.line)})
	}
	return trace
}
