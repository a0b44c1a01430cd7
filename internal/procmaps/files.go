package procmaps

import (
	"errors"
	"syscall"
)

func open(path string) (int, error) {
	return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
}

// closeFile closes a descriptor that was only read, which cannot fail in a way that matters.
func closeFile(fd int) { _ = syscall.Close(fd) }

// ReadFileAt copies part of a file, and returns how many bytes could be read.
func ReadFileAt(path string, offset uint64, into []byte) (filled int) {
	fd, err := open(path)
	if err != nil {
		return 0
	}
	defer closeFile(fd)
	for filled < len(into) {
		n, err := syscall.Pread(fd, into[filled:], int64(offset)+int64(filled))
		if n <= 0 && !errors.Is(err, syscall.EINTR) {
			break
		}
		filled += max(n, 0)
	}
	return filled
}

// Readlink returns the target of a symbolic link, or "".
func Readlink(path string) string {
	var target [syscall.PathMax]byte
	n, _ := syscall.Readlink(path, target[:])
	return string(target[:max(n, 0)])
}

// List returns the names in a directory, in the kernel's order.
func List(directory string) (names []string, err error) {
	fd, err := open(directory)
	if err != nil {
		return nil, err
	}
	defer closeFile(fd)
	for entries := make([]byte, 32<<10); ; {
		n, err := syscall.ReadDirent(fd, entries)
		if n <= 0 {
			return names, err
		}
		_, _, names = syscall.ParseDirent(entries[:n], -1, names)
	}
}
