package libst

// #include <st_ext.h>
// #include <stdint.h>
import "C"

import (
	"strings"
	"sync"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
	"libstuwx/internal/target"
)

// These mirror stx_module_t and stx_thread_t.
type (
	stxModule struct {
		size                                        uint32
		status                                      C.int
		start, end, bias                            C.st_addr_t
		name, path, message, buildID, buildIDLength uintptr
	}
	stxThread struct {
		size                            uint32
		status, id, signal              C.int
		token, stoppedNS, name, message uintptr
	}
)

var (
	_ [C.sizeof_stx_module_t]byte = [unsafe.Sizeof(stxModule{})]byte{}
	_ [C.sizeof_stx_thread_t]byte = [unsafe.Sizeof(stxThread{})]byte{}
)

type processObject struct {
	*target.Process
	mu       sync.Mutex
	tokens   []uintptr // of the threads that were read last
	isClosed bool
}

var processes boundary.Registry[processObject]

func handOverProcess(p *target.Process, err error, output *C.uintptr_t) C.int {
	if err != nil {
		return stStatus(err)
	}
	handle, err := processes.Add(&processObject{Process: p})
	if *output = C.uintptr_t(handle); err != nil {
		_ = p.Close()
	}
	return stStatus(err)
}

func useProcess(handle C.uintptr_t, use func(*processObject) error) C.int {
	if p := processes.Find(uintptr(handle)); p != nil {
		return stStatus(use(p))
	}
	return stStatus(status.InvalidObj)
}

//export go_stx_process_open
func go_stx_process_open(pid C.int, output *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	p, err := target.Open(int(pid), target.Options{Objects: boundary.OpenOptions(false)})
	return handOverProcess(p, err, output)
}

//export go_stx_process_open_core
func go_stx_process_open_core(path, program, sysroot *C.char, output *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	options := target.Options{Objects: boundary.OpenOptions(false), Program: C.GoString(program), Sysroot: C.GoString(sysroot)}
	p, err := target.OpenCore(C.GoString(path), options)
	return handOverProcess(p, err, output)
}

//export go_stx_process_refresh
func go_stx_process_refresh(handle C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useProcess(handle, func(p *processObject) error { return p.Refresh() })
}

//export go_stx_process_close
func go_stx_process_close(handle C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	p := processes.Remove(uintptr(handle))
	if p == nil {
		return stStatus(status.InvalidObj)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.isClosed = true
	p.dropTokens()
	return stStatus(p.Close())
}

func (p *processObject) dropTokens() {
	for _, token := range p.tokens {
		boundary.Threads.Remove(token)
	}
	p.tokens = nil
}

func messageOf(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

//export go_stx_process_modules
func go_stx_process_modules(handle C.uintptr_t, array *C.uintptr_t, count *C.size_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useProcess(handle, func(p *processObject) error {
		modules, err := p.Modules()
		if err != nil {
			return err
		}
		lend := boundary.Borrowed
		records := make([]stxModule, len(modules))
		for i, m := range modules {
			records[i] = stxModule{C.sizeof_stx_module_t, stStatus(m.Err), C.st_addr_t(m.Start), C.st_addr_t(m.End), C.st_addr_t(m.Bias),
				lend(m.Texts.Name), lend(m.Texts.Path), lend(m.Texts.Err), lend(m.Texts.BuildID), uintptr(len(m.BuildID))}
		}
		return handOverArray(records, array, count)
	})
}

//export go_stx_process_addrs_to_frames
func go_stx_process_addrs_to_frames(handle, addresses C.uintptr_t, count C.size_t, answers *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	p := processes.Find(uintptr(handle))
	if p == nil {
		return stStatus(status.InvalidObj)
	}
	return findAllFrames(p, core.ShowDemangled, addresses, count, answers)
}

//export go_stx_process_threads
func go_stx_process_threads(handle C.uintptr_t, array *C.uintptr_t, count *C.size_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useProcess(handle, func(p *processObject) error {
		// Two callers at once would also find each other's tracing in the way.
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.dropTokens(); p.isClosed {
			return status.InvalidObj
		}
		threads, err := p.Threads()
		if err == nil {
			*count = C.size_t(len(threads))
			*array, err = p.handOverThreads(threads)
		}
		return err
	})
}

// handOverThreads puts the strings in the result, since a sampler would never stop adding to the object's.
func (p *processObject) handOverThreads(threads []*target.Thread) (_ C.uintptr_t, err error) {
	var result stxResult
	defer result.discard()
	var text strings.Builder
	for _, t := range threads {
		text.WriteString(t.Name + "\x00" + messageOf(t.Err) + "\x00")
	}
	records, room := allocateIn[stxThread](&result, len(threads)), allocateIn[byte](&result, text.Len())
	if records == nil || room == nil {
		return 0, syscall.ENOMEM
	}
	copy(room, text.String())
	next := func(text string) (address uintptr) {
		address, room = uintptr(unsafe.Pointer(&room[0])), room[len(text)+1:]
		return address
	}
	for i, t := range threads {
		r := &records[i]
		*r = stxThread{C.sizeof_stx_thread_t, stStatus(t.Err), C.int(t.ID), C.int(t.Signal), 0, uintptr(t.Stopped), next(t.Name), next(messageOf(t.Err))}
		if t.Err == nil {
			r.message = 0
		}
		if t.Frames != nil {
			if r.token, err = boundary.Threads.Add(t); err != nil {
				return 0, err
			}
			p.tokens = append(p.tokens, r.token)
		}
	}
	return result.handOver(), nil
}
