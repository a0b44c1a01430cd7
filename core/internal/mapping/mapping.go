// Package mapping maps files into memory, and keeps no descriptor open.
//
// It calls the system directly. Opening an os.File, as golang.org/x/exp/mmap does, blocks on a
// FIFO and leaves the two descriptors of Go's poller in the host for good.
package mapping

import (
	"errors"
	"path/filepath"
	"sync"
	"syscall"

	"libstuwx/core/status"
)

// File is the contents of a regular file.
type File struct {
	// Path is absolute.
	Path     string
	Data     []byte
	identity identity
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
func Open(path string) (*File, error) {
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
	if info.Size == 0 {
		return file, nil
	}
	if file.Data, err = syscall.Mmap(fd, 0, int(info.Size), syscall.PROT_READ, syscall.MAP_PRIVATE); err != nil {
		if file.Data, err = readIn(fd, int(info.Size)); err != nil {
			return nil, err
		}
	}
	return file, nil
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
	if cap(f.Data) > 0 {
		_ = syscall.Munmap(f.Data[:cap(f.Data)])
		f.Data = nil
	}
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
	mu    sync.Mutex
	files []*File
}

// checkedFiles covers an object and its main companions, without making every check as slow as
// the object has .dwo files.
const checkedFiles = 4

// Add makes file the set's to close.
func (s *Set) Add(file *File) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.files = append(s.files, file)
}

// Check checks the files that were added first.
func (s *Set) Check() error {
	s.mu.Lock()
	files := s.files[:min(len(s.files), checkedFiles)]
	s.mu.Unlock()
	for _, file := range files {
		if err := file.Check(); err != nil {
			return err
		}
	}
	return nil
}

// Close closes every file.
func (s *Set) Close() {
	for _, file := range s.files {
		file.Close()
	}
	s.files = nil
}
