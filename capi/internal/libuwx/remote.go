//go:build amd64 || arm64

package libuwx

// #include <stdbool.h>
// #include "native/native.h"
import "C"

import (
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/internal/native"
	"libstuwx/internal/target"
)

// visit returns what ask does, or failure if the token is not valid.
func visit(token C.intptr_t, failure C.int, ask func(*target.Thread, native.Target) C.int) C.int {
	result := failure
	if thread := boundary.Threads.Find(uintptr(token)); thread != nil {
		_ = thread.Visit(func(t native.Target) { result = ask(thread, t) })
	}
	return result
}

//export go_stx_thread_ask
func go_stx_thread_ask(token C.intptr_t, question unsafe.Pointer) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_LOOKUPERR)
	return visit(token, C.UWX_ERR_NOCONTEXT, func(_ *target.Thread, t native.Target) C.int { return C.int(native.Answer(t, question)) })
}

//export go_stx_thread_copyin
func go_stx_thread_copyin(request C.int, into *C.char, address C.uint64_t, size C.int, token C.intptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, 0)
	return visit(token, 0, func(_ *target.Thread, t native.Target) C.int {
		if !native.CopyIn(t, int(request), uint64(address), unsafe.Slice((*byte)(unsafe.Pointer(into)), size)) {
			return 0
		}
		return size
	})
}

//export go_stx_thread_lookupip
func go_stx_thread_lookupip(request C.int, ip C.uint64_t, token C.intptr_t, wantsSource C.bool, level C.int, vector *C.uint64_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_LKUP_ERR)
	return visit(token, C.UWX_LKUP_ERR, func(thread *target.Thread, _ native.Target) C.int {
		answer := resultVector(unsafe.Slice((*uint64)(unsafe.Pointer(vector)), C.LOOKUP_VECTOR_WORDS)[:0])
		m := thread.ModuleAt(uint64(ip))
		switch {
		case request == C.UWX_LKUP_LOOKUP:
			// The stepper finds the rules, also for generated code and for signal trampolines.
			if m != nil {
				answer.put(C.UWX_KEY_TBASE, m.Start)
			}
			answer.put(C.UWX_KEY_END, 0)
			return C.UWX_LKUP_UTABLE
		case m == nil || request != C.UWX_LKUP_MODULE && request != C.UWX_LKUP_SYMBOLS:
			return C.UWX_LKUP_ERR
		}
		answer.putText(C.UWX_KEY_MODULE, m.Texts.Name)
		answer.put(C.UWX_KEY_TBASE, m.Start)
		if request == C.UWX_LKUP_SYMBOLS {
			answer.putNames(m, uint64(ip), bool(wantsSource), int(level))
		}
		answer.put(C.UWX_KEY_END, 0)
		return C.UWX_LKUP_SYMINFO
	})
}

// resultVector fills the caller's room, which holds every key once.
type resultVector []uint64

func (v *resultVector) put(key, value uint64) { *v = append(*v, key, value) }

func (v *resultVector) putText(key uint64, text string) {
	if text != "" {
		v.put(key, uint64(boundary.Borrowed(text)))
	}
}

func (v *resultVector) putNames(m *target.Module, ip uint64, wantsSource bool, level int) {
	var p position
	if address := ip - m.Bias; m.Object != nil && wantsSource {
		p.findBoth(m.Object, address, address)
	} else if m.Object != nil {
		p.findFunction(m.Object, address, address)
	}
	if v.putText(C.UWX_KEY_FUNC, p.Function); p.Function != "" {
		v.put(C.UWX_KEY_FUNCSTART, ip-p.Offset)
	}
	if wantsSource {
		v.putText(C.UWX_KEY_SRCFILE, p.fileAt(level))
		v.putText(C.UWX_KEY_IFUNC, p.inlinedAt(level))
		v.put(C.UWX_KEY_LINENUM, uint64(p.lineAt(level)))
		v.put(C.UWX_KEY_INLINE, uint64(p.nextLevel(level)))
	}
}
