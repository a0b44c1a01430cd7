// Package mapping maps files into memory, and keeps no descriptor open.
//
// It maps with golang.org/x/exp/mmap, or else by system calls. That package opens an os.File, which
// leaves the two descriptors of Go's poller open for good, and Go dies if a C host closes them.
package mapping

import (
	"errors"
	"path/filepath"
	"reflect"
	"runtime"
	"strconv"
	"sync"
	"syscall"

	"golang.org/x/exp/mmap"

	"libstuwx/core/status"
)

// File is the contents of a regular file.
type File struct {
	// Path is absolute.
	Path     string
	Data     []byte
	identity identity
	// reader is nil unless package mmap made the mapping.
	reader *mmap.ReaderAt
}

type identity struct {
	device, inode uint64
	size          int64
	modified      syscall.Timespec
}

func identify(info *syscall.Stat_t) identity {
	return identity{uint64(info.Dev), info.Ino, info.Size, info.Mtim} //nolint:unconvert // Dev is narrower on MIPS.
}

// Open maps the file at path, or reads it in where it cannot be mapped.
func Open(path string) (*File, error) { return open(path, false) }

// OpenBySystemCalls is Open for code that may run in a C process.
func OpenBySystemCalls(path string) (*File, error) { return open(path, true) }

func open(path string, systemCalls bool) (*File, error) {
	if len(path) >= syscall.PathMax {
		return nil, status.FileNameLength
	}
	// Merely opening a device or a FIFO can have effects, so look first.
	var info syscall.Stat_t
	if err := regular(syscall.Stat(path, &info), &info); err != nil {
		return nil, err
	}
	fd, err := openDescriptor(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = syscall.Close(fd) }()
	if err := regular(syscall.Fstat(fd, &info), &info); err != nil {
		return nil, err
	}
	file := &File{Path: Absolute(path), identity: identify(&info)}
	if info.Size == 0 || !systemCalls && file.mapByPackage(fd) {
		return file, nil
	}
	if file.Data, err = syscall.Mmap(fd, 0, int(info.Size), syscall.PROT_READ, syscall.MAP_PRIVATE); err != nil {
		if file.Data, err = readIn(fd, int(info.Size)); err != nil {
			return nil, err
		}
	}
	return file, nil
}

// mapByPackage reports false where it cannot map the file, as when /proc is not mounted. Going by
// the descriptor makes sure that the file is the one that was checked.
func (f *File) mapByPackage(fd int) bool {
	reader, err := mmap.Open("/proc/self/fd/" + strconv.Itoa(fd))
	if err != nil {
		return false
	}
	// The package only copies bytes out, and the readers work in place.
	field := reflect.ValueOf(reader).Elem().Field(0)
	if field.Type() != reflect.TypeFor[[]byte]() {
		_ = reader.Close()
		return false
	}
	// Borrowed bytes last until Close, whether or not the collector can still see the file.
	runtime.SetFinalizer(reader, nil)
	f.reader, f.Data = reader, field.Bytes()
	return true
}

// Absolute puts the working directory before a relative path. It keeps "..", which cannot be
// removed without following links.
func Absolute(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	directory, err := syscall.Getwd()
	if err != nil {
		return path
	}
	for len(path) > 2 && path[:2] == "./" {
		path = path[2:]
	}
	if directory == "/" {
		return directory + path
	}
	return directory + "/" + path
}

func regular(statErr error, info *syscall.Stat_t) error {
	if statErr == nil && info.Mode&syscall.S_IFMT != syscall.S_IFREG {
		return status.Errorf(status.File, "not a regular file")
	}
	return statErr
}

func openDescriptor(path string) (int, error) {
	for {
		fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
		if !errors.Is(err, syscall.EINTR) {
			return fd, err
		}
	}
}

// readIn reads up to size bytes into an anonymous mapping, which Close releases like any other.
func readIn(fd, size int) ([]byte, error) {
	data, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return nil, err
	}
	filled := 0
	for filled < size {
		n, err := syscall.Pread(fd, data[filled:], int64(filled))
		if errors.Is(err, syscall.EINTR) {
			continue
		}
		if err != nil {
			_ = syscall.Munmap(data)
			return nil, err
		}
		if n == 0 {
			break
		}
		filled += n
	}
	return data[:filled], nil
}

// Close unmaps the file.
func (f *File) Close() {
	if f.reader != nil {
		_ = f.reader.Close()
	} else if cap(f.Data) > 0 {
		_ = syscall.Munmap(f.Data[:cap(f.Data)])
	}
	f.Data = nil
}

// Check fails if the file has been written to since it was opened, because the mapping then shows
// the new bytes. A file that was deleted, or replaced by another, leaves the mapping as it was.
func (f *File) Check() error {
	var info syscall.Stat_t
	if syscall.Stat(f.Path, &info) != nil {
		return nil
	}
	now := identify(&info)
	if now.device == f.identity.device && now.inode == f.identity.inode && now != f.identity {
		return status.Errorf(status.ObjectInvalid, "%s changed while it was open", f.Path)
	}
	return nil
}

// Set is the files that one object has open. It is safe for concurrent use.
type Set struct {
	// SystemCalls says how Open maps.
	SystemCalls bool

	mu    sync.Mutex
	files []*File
}

// Open maps a file, which is not in the set until it is added.
func (s *Set) Open(path string) (*File, error) { return open(path, s.SystemCalls) }

// Add makes file the set's to close.
func (s *Set) Add(file *File) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.files = append(s.files, file)
}

// Size returns the bytes of all the files.
func (s *Set) Size() (size int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, file := range s.files {
		size += len(file.Data)
	}
	return size
}

// Check checks every file, and tells how many that took.
func (s *Set) Check() (count int, err error) {
	s.mu.Lock()
	files := s.files
	s.mu.Unlock()
	for _, file := range files {
		if err := file.Check(); err != nil {
			return 0, err
		}
	}
	return len(files), nil
}

// Close closes every file.
func (s *Set) Close() {
	for _, file := range s.files {
		file.Close()
	}
	s.files = nil
}
