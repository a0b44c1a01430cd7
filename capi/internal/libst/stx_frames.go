package libst

// #include <st_ext.h>
// #include <stdint.h>
import "C"

import (
	"math"
	"sync"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/internal/parallel"
)

// These mirror stx_frame_t and stx_answer_t, with integers for the pointers so that Go's write
// barrier leaves them alone.
type (
	stxFrame struct {
		size, line, column, discriminator uint32
		function, rawName, file           uintptr
	}
	stxAnswer struct {
		size               uint32
		reason             C.int
		frameCount, frames uintptr
	}
)

var (
	_ [C.sizeof_stx_frame_t]byte  = [unsafe.Sizeof(stxFrame{})]byte{}
	_ [C.sizeof_stx_answer_t]byte = [unsafe.Sizeof(stxAnswer{})]byte{}
)

// batchWriter puts answers into C memory from several workers at once.
type batchWriter struct {
	answers []stxAnswer
	rooms   []frameRoom

	mu sync.Mutex
	stxResult
	unshared    []stxFrame
	blockFrames int
	starved     bool
}

// frameRoom is the unused part of a worker's share.
type frameRoom struct {
	free []stxFrame
	_    [104]byte // keeps the workers off each other's cache lines
}

// usualFrames is the room that the first block has for each address. The blocks are few and large
// because malloc then keeps their pages for the next batch; what is never written costs nothing.
const usualFrames = 3

// framesPerShare is how much of a block a worker takes at a time.
const framesPerShare = 1 << 10

func (w *batchWriter) write(worker, index int, frames []core.Frame, miss error) {
	room, answer := &w.rooms[worker], &w.answers[index]
	*answer = stxAnswer{size: C.sizeof_stx_answer_t, reason: stStatus(miss)}
	if len(frames) == 0 || len(room.free) < len(frames) && !w.refill(room, len(frames)) {
		return
	}
	answer.frameCount, answer.frames = uintptr(len(frames)), uintptr(unsafe.Pointer(&room.free[0]))
	for i := range frames {
		from, to := &frames[i], &room.free[i]
		to.size, to.line, to.column, to.discriminator = C.sizeof_stx_frame_t, from.Line, from.Column, from.Discriminator
		to.function, to.rawName, to.file = boundary.Borrowed(from.Function), boundary.Borrowed(from.RawName), boundary.Borrowed(from.File)
	}
	room.free = room.free[len(frames):]
}

func (w *batchWriter) refill(room *frameRoom, least int) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.unshared) < least {
		w.blockFrames = max(2*w.blockFrames, least)
		if w.unshared = allocateIn[stxFrame](&w.stxResult, w.blockFrames); w.unshared == nil {
			w.starved = true
			return false
		}
	}
	share := min(max(least, framesPerShare), len(w.unshared))
	room.free, w.unshared = w.unshared[:share], w.unshared[share:]
	return true
}

// begin makes the first block: the answers, and then frames.
func (w *batchWriter) begin(count int) bool {
	w.blockFrames = usualFrames * count
	answerBytes := count * C.sizeof_stx_answer_t
	block := allocateIn[byte](&w.stxResult, answerBytes+w.blockFrames*C.sizeof_stx_frame_t)
	if block == nil {
		return false
	}
	w.answers = unsafe.Slice((*stxAnswer)(unsafe.Pointer(&block[0])), count)
	w.unshared = unsafe.Slice((*stxFrame)(unsafe.Pointer(&block[answerBytes])), w.blockFrames)
	return true
}

// batcher is an object, or a process.
type batcher interface {
	Batch(addresses []uint64, flags core.NameFlags, workers int, report func(worker, index int, frames []core.Frame, miss error)) error
}

// findFrames hands over the answers, unless vet finds fault with the first.
func findFrames(in batcher, flags core.NameFlags, addresses []uint64, output *C.uintptr_t, vet func(*stxAnswer) C.int) C.int {
	w := &batchWriter{rooms: make([]frameRoom, min(parallel.Workers(), len(addresses)))}
	defer w.discard()
	if !w.begin(len(addresses)) {
		return stStatus(syscall.ENOMEM)
	}
	if err := in.Batch(addresses, flags, len(w.rooms), w.write); err != nil {
		return stStatus(err)
	}
	if w.starved {
		return stStatus(syscall.ENOMEM)
	}
	if fault := vet(&w.answers[0]); fault != 0 {
		return fault
	}
	*output = w.handOver()
	return 0
}

//export go_stx_addr_to_frames
func go_stx_addr_to_frames(object C.uintptr_t, address C.st_addr_t, answer *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	return findFrames(view, view.nameFlags(), []uint64{uint64(address)}, answer, func(only *stxAnswer) C.int {
		if only.frameCount == 0 {
			return only.reason
		}
		return 0
	})
}

//export go_stx_addrs_to_frames
func go_stx_addrs_to_frames(object, addresses C.uintptr_t, count C.size_t, answers *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	return findAllFrames(view, view.nameFlags(), addresses, count, answers)
}

func findAllFrames(in batcher, flags core.NameFlags, addresses C.uintptr_t, count C.size_t, answers *C.uintptr_t) C.int {
	*answers = 0
	switch {
	case count == 0:
		return 0
	case count > math.MaxInt32:
		return stStatus(syscall.E2BIG)
	}
	return findFrames(in, flags, boundary.Foreign[uint64](uintptr(addresses), int(count)), answers, func(*stxAnswer) C.int { return 0 })
}

//export go_stx_obj_prepare
func go_stx_obj_prepare(object C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err == nil {
		err = view.Prepare()
	}
	return stStatus(err)
}
