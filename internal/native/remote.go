//go:build amd64 || arm64

package native

// #include <stdlib.h>
// #include "native.h"
// int remote_walk_begin(struct native_context *context, intptr_t token);
import "C"

import (
	"runtime/cgo"
	"unsafe"
)

// Walk steps from a thread's registers to the end of its stack. More than maxFrames count as a loop.
func Walk(target Target, maxFrames int) (frames []Frame, end End) {
	handle := cgo.NewHandle(target)
	defer handle.Delete()
	// C keeps the context's address while it calls back, so it is not in Go's memory.
	block := Allocate(C.sizeof_struct_native_context)
	defer Free(block)
	context := (*C.struct_native_context)(unsafe.Pointer(&block[0]))
	status := C.remote_walk_begin(context, C.intptr_t(handle))
	for status == C.UWX_OK {
		if len(frames) == maxFrames {
			return frames, Loop
		}
		frames = append(frames, Frame{IP: uint64(context.ip), SP: uint64(context.registers[C.NATIVE_SP]), Interrupted: context.interrupted != 0})
		if status = C.native_step(context); status == C.UWX_ABI_FRAME {
			frames[len(frames)-1].IsSignal = true
			status = C.native_cross_signal_frame(context)
		}
	}
	return frames, endOf(status)
}

func endOf(status C.int) End {
	switch status {
	case C.UWX_BOTTOM:
		return Bottom
	case C.UWX_ERR_LOOKUPERR:
		return NoModule
	case C.UWX_ERR_NOUENTRY:
		return NoRules
	case C.UWX_ERR_COPYIN_MSTK, C.UWX_ERR_UCACCESS:
		return UnreadableStack
	case C.UWX_ERR_CANTUNWIND:
		return Loop
	}
	return DamagedRules
}

// Allocate returns zeroed memory that C may keep, with a further zero after it. It panics if there is none.
func Allocate(size int) []byte {
	block := C.calloc(C.size_t(size+1), 1)
	return unsafe.Slice((*byte)(block), size+1)[:size]
}

// Free gives back what Allocate returned.
func Free(block []byte) { C.free(unsafe.Pointer(unsafe.SliceData(block))) }

// CopyIn is a copy-in callback.
func CopyIn(target Target, request int, address uint64, into []byte) bool {
	return request == C.UWX_COPYIN_MSTACK && target.ReadStack(address, into) || request == C.UWX_COPYIN_UINFO && target.Read(address, into)
}

//export go_remote_copyin
func go_remote_copyin(request C.int, into *C.char, address C.uint64_t, size C.int, token C.intptr_t) C.int {
	if !CopyIn(targetOf(token), int(request), uint64(address), unsafe.Slice((*byte)(unsafe.Pointer(into)), size)) {
		return 0
	}
	return size
}

//export go_remote_ask
func go_remote_ask(token C.intptr_t, question unsafe.Pointer) C.int {
	return C.int(Answer(targetOf(token), question))
}

func targetOf(token C.intptr_t) Target {
	target, _ := cgo.Handle(token).Value().(Target)
	return target
}

// Answer fills in a struct remote_question, and returns its uwx status.
func Answer(target Target, question unsafe.Pointer) int {
	q, isFound := (*C.struct_remote_question)(question), true
	switch q.kind {
	case C.REMOTE_REGISTERS:
		set := target.Registers()
		q.address, q.signature_mask, q.vector_granules = C.uint64_t(set.IP), C.uint64_t(set.SignatureMask), C.uint64_t(set.VectorGranules)
		for number, value := range set.Numbered {
			q.registers[number] = C.uint64_t(value)
		}
	case C.REMOTE_MODULE:
		var place Place
		place, isFound = target.PlaceOf(uint64(q.address))
		q.segment, q.executable, q.is_loader = place.Segment.toC(), C.bool(place.Executable), C.bool(place.IsLoader)
		place.Rules.describe(q)
		q.header = Span{place.Header.Start - uint64(q.displacement), place.Header.End - uint64(q.displacement)}.toC()
	case C.REMOTE_FILE_TABLE:
		table, bias := target.FileTable(uint64(q.address))
		q.index.start, q.index.size, q.bias = addressOf(table.Data), C.uint64_t(len(table.Data)), C.uint64_t(bias)
		q.index.count, q.index.code_base, isFound = C.uint64_t(table.Count), C.uint64_t(table.CodeBase), table.Count > 0
	case C.REMOTE_UNWINDER_DATA:
		q.segment = target.UnwinderData().toC()
	case C.REMOTE_COPY:
		var copied Copy
		copied, isFound = target.Copy(Span{uint64(q.segment.start), uint64(q.segment.end)})
		copied.describe(q)
	}
	if !isFound {
		return C.UWX_ERR_LOOKUPERR
	}
	return C.UWX_OK
}

func (s Span) toC() C.struct_span { return C.struct_span{C.uint64_t(s.Start), C.uint64_t(s.End)} }

func (c Copy) describe(q *C.struct_remote_question) {
	start := addressOf(c.Bytes)
	q.copy, q.displacement = C.struct_span{start, start + C.uint64_t(len(c.Bytes))}, C.uint64_t(c.Address)-start
}

func addressOf(bytes []byte) C.uint64_t {
	return C.uint64_t(uintptr(unsafe.Pointer(unsafe.SliceData(bytes))))
}
