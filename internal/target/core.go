package target

import (
	"errors"
	"math"
	"runtime/debug"
	"syscall"

	"libstuwx/core/status"
	"libstuwx/internal/corefile"
	"libstuwx/internal/decompress"
	"libstuwx/internal/decompress/lz"
	"libstuwx/internal/mapping"
	"libstuwx/internal/modules"
)

// maxExpandedCore bounds a compressed core. It is address space; pages of zeros may cost nothing.
const maxExpandedCore = min(1<<40, math.MaxInt/2)

type coreFile struct {
	*corefile.File
	release func()
}

// OpenCore reads the modules and threads of a core file, which may be compressed.
func OpenCore(path string, options Options) (*Process, error) {
	open := mapping.Open
	if options.Objects.SystemCalls {
		open = mapping.OpenBySystemCalls
	}
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	return openCore(file.Data, file.Close, options)
}

func openCore(data []byte, release func(), options Options) (*Process, error) {
	c := &coreFile{release: release}
	if err := c.load(data); err != nil {
		c.release()
		return nil, err
	}
	return start(&Process{PID: c.PID, options: options, core: c})
}

func (c *coreFile) load(data []byte) (err error) {
	err = status.Errorf(status.Code(syscall.ENODATA), "the core was truncated while it was read")
	defer survive(debug.SetPanicOnFault(true))
	var cut error
	if decompress.Is(data) {
		if data, cut = c.expand(data); len(data) == 0 {
			return status.Errorf(status.Decompress, "cannot expand the core: %v", cut)
		}
	}
	file, failure := corefile.Read(data)
	if c.File = file; failure == nil && cut != nil && c.Truncation == nil {
		c.Truncation = status.Errorf(status.Code(syscall.ENODATA), "the core is truncated or damaged: %v", cut)
	}
	return failure
}

// expand takes the place of the packed bytes. It returns what comes before a cut beside the error.
func (c *coreFile) expand(packed []byte) (data []byte, err error) {
	var buffer []byte
	releasePacked := c.release
	defer releasePacked()
	c.release = func() { _ = syscall.Munmap(buffer) }
	defer func() {
		if cause := recover(); cause == syscall.ENOMEM {
			data, err = nil, syscall.ENOMEM
		} else if cause != nil {
			panic(cause)
		}
	}()
	data, err = decompress.File(packed, maxExpandedCore, func(size int) []byte {
		c.release()
		buffer, _ = syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON|syscall.MAP_NORESERVE)
		if buffer == nil {
			panic(syscall.ENOMEM)
		}
		return buffer
	})
	if err != nil && !errors.Is(err, lz.ErrCorrupt) {
		return nil, err
	}
	return data, err
}

// Read implements modules.Memory.
func (c *coreFile) Read(address uint64, into []byte) int {
	defer survive(debug.SetPanicOnFault(true))
	return c.File.Read(address, into)
}

func (c *coreFile) space(program string) *modules.Space {
	files := c.Files
	if len(files) == 0 && program != "" {
		files = modules.ProgramMappings(program, c.Entry)
	}
	return &modules.Space{Maps: c.Maps(files), Memory: c, Program: program, Entry: c.Entry}
}
