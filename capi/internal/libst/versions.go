package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"cmp"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/capi/internal/tagged"
	"libstuwx/core"
	"libstuwx/core/status"
)

//export go_st_get_format_versions
func go_st_get_format_versions(cPath *C.char, objectStamp, symbolStamp *C.ushort) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	path, err := viewString(cPath)
	if err != nil {
		return stStatus(err)
	}
	object, symbols, err := core.FormatVersions(path)
	*objectStamp, *symbolStamp = C.ushort(object), C.ushort(symbols)
	return stStatus(err)
}

// unknownImageSize stands in for the size of an image that comes without one. A header that points
// beyond the real end may fault, which is contained.
const unknownImageSize C.ulong = 1 << 40

//export go_st_mem_get_format_versions
func go_st_mem_get_format_versions(start unsafe.Pointer, objectStamp, symbolStamp *C.ushort) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	image, err := viewBytes(start, unknownImageSize)
	if err != nil {
		return stStatus(err)
	}
	object, symbols, err := core.ImageFormatVersions(image)
	*objectStamp, *symbolStamp = C.ushort(object), C.ushort(symbols)
	return stStatus(err)
}

// toolQuery is the arguments that the three st_*_version_byname calls share.
type toolQuery struct {
	tool   *C.char
	number *C.ulong
	text   *C.uintptr_t
}

// answer takes a comment section, or why there is none.
func (q toolQuery) answer(section []byte, sectionErr error) C.int {
	tool, err := viewString(q.tool)
	if err := cmp.Or(err, sectionErr); err != nil {
		return stStatus(err)
	}
	comment, err := tagged.ParseComment(section, cHeap{})
	if err != nil {
		return stStatus(err)
	}
	defer comment.Free()
	number, text, err := comment.ToolVersion([]byte(tool))
	if err == nil {
		text, err = copyToCHeap(text)
	}
	*q.number, *q.text = C.ulong(number), lendBytes(text)
	return stStatus(err)
}

//export go_st_get_version_byname
func go_st_get_version_byname(cPath, tool *C.char, number *C.ulong, text *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	path, err := viewString(cPath)
	if err != nil {
		return stStatus(err)
	}
	object, err := core.Open(path, core.Options{Force: true, Borrow: true, SystemCalls: true})
	if err != nil {
		return stStatus(err)
	}
	defer func() { _ = object.Close() }()
	return toolQuery{tool, number, text}.answer(object.Comment())
}

//export go_st_mem_get_version_byname
func go_st_mem_get_version_byname(start unsafe.Pointer, size C.ulong, tool *C.char, number *C.ulong, text *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	if start == nil {
		return stStatus(status.NullArgument)
	}
	return toolQuery{tool, number, text}.answer(core.ImageComment(unsafe.Slice((*byte)(start), size)))
}

//export go_st_fd_get_version_byname
func go_st_fd_get_version_byname(descriptor C.int, offset C.off_t, tool *C.char, number *C.ulong, text *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	file, err := mapDescriptor(int(descriptor), int64(offset))
	if err != nil {
		return stStatus(err)
	}
	defer func() { _ = syscall.Munmap(file) }()
	return toolQuery{tool, number, text}.answer(core.ImageComment(file[offset:]))
}

// mapDescriptor maps the whole of a regular file that reaches past offset.
func mapDescriptor(descriptor int, offset int64) ([]byte, error) {
	var file syscall.Stat_t
	switch err := syscall.Fstat(descriptor, &file); {
	case err != nil:
		return nil, err
	case offset < 0:
		return nil, syscall.EINVAL
	case file.Mode&syscall.S_IFMT != syscall.S_IFREG || offset >= file.Size:
		return nil, status.File
	}
	return syscall.Mmap(descriptor, 0, int(file.Size), syscall.PROT_READ, syscall.MAP_PRIVATE)
}
