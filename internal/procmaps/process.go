package procmaps

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Task is a running process, or one of its threads, by its ID. 0 is this process.
type Task int

// Directory returns the task's directory in /proc, by a name that other processes can use too.
func (t Task) Directory() string {
	if t != 0 {
		return "/proc/" + strconv.Itoa(int(t))
	}
	// The ID that getpid gives is another if /proc belongs to another PID namespace.
	if id := Readlink("/proc/self"); id != "" {
		return "/proc/" + id
	}
	return "/proc/self"
}

// Maps returns the mappings, and the task through which to reach the memory and the files. That is
// t itself, unless t is a main thread that has ended before the others.
func (t Task) Maps() (Maps, Task, error) {
	text, err := t.read("maps")
	if text != "" || err != nil {
		return Parse(text), t, err
	}
	threads, err := t.Threads()
	for _, thread := range threads {
		if text, _ := thread.read("maps"); text != "" {
			return Parse(text), thread, nil
		}
	}
	return nil, t, err
}

// Threads lists the threads of the task's process, the main one first.
func (t Task) Threads() ([]Task, error) {
	names, err := List(t.Directory() + "/task")
	threads := make([]Task, 0, len(names))
	for _, name := range names {
		if id, err := strconv.Atoi(name); err == nil {
			threads = append(threads, Task(id))
		}
	}
	return threads, goneIfMissing(err)
}

// Status is the text of a task's file "status".
type Status string

// Status reads the task's status.
func (t Task) Status() (Status, error) {
	text, err := t.read("status")
	return Status(text), err
}

// Field returns the value of a key such as "State", or "".
func (s Status) Field(key string) string {
	for line := range strings.Lines(string(s)) {
		if name, value, _ := strings.Cut(line, ":\t"); name == key {
			return strings.TrimSuffix(value, "\n")
		}
	}
	return ""
}

// Task returns the value of a key such as "TracerPid", or 0.
func (s Status) Task(key string) Task {
	id, _ := strconv.Atoi(s.Field(key))
	return Task(id)
}

// State returns the letter of the task's state, such as 'D', and its name.
func (t Task) State() (state byte, name string, err error) {
	// Unlike the task's own directory, this one does not add up the times of all threads.
	text, err := t.read("task/" + strconv.Itoa(int(t)) + "/stat")
	if err != nil {
		return 0, "", err
	}
	start, end := strings.IndexByte(text, '('), strings.LastIndex(text, ") ")
	if start < 0 || end < start || end+2 == len(text) {
		return 0, "", syscall.ESRCH
	}
	return text[end+2], strings.Clone(text[start+1 : end]), nil
}

// Blocked returns how a sleeping thread entered the kernel. arguments are those of its system call.
func (t Task) Blocked() (arguments []uint64, sp, ip uint64, err error) {
	text, err := t.read("syscall")
	if err != nil {
		return nil, 0, 0, err
	}
	_, text, _ = strings.Cut(text, " ") // the call's number
	for field := range strings.FieldsSeq(text) {
		value, _ := strconv.ParseUint(field, 0, 64)
		arguments = append(arguments, value)
	}
	if n := len(arguments) - 2; n >= 0 {
		return arguments[:n], arguments[n], arguments[n+1], nil
	}
	return nil, 0, 0, syscall.EAGAIN
}

// Read copies the task's memory, and returns how many bytes could be read.
func (t Task) Read(address uint64, into []byte) int {
	if len(into) == 0 {
		return 0
	}
	id := int(t)
	if t == 0 {
		id = syscall.Gettid()
	}
	local := unix.Iovec{Base: &into[0]}
	local.SetLen(len(into))
	n, err := unix.ProcessVMReadv(id, []unix.Iovec{local}, []unix.RemoteIovec{{Base: uintptr(address), Len: len(into)}}, 0)
	if errors.Is(err, syscall.ENOSYS) || errors.Is(err, syscall.EPERM) {
		// A system call filter may refuse the call and still allow the file.
		return ReadFileAt(t.Directory()+"/mem", address, into)
	}
	return max(n, 0)
}

func (t Task) read(name string) (string, error) {
	fd, err := open(t.Directory() + "/" + name)
	if err != nil {
		return "", goneIfMissing(err)
	}
	defer closeFile(fd)
	for text := make([]byte, 0, 512); ; text = slices.Grow(text, 1) {
		n, err := syscall.Read(fd, text[len(text):cap(text)])
		if n <= 0 && !errors.Is(err, syscall.EINTR) {
			return unsafe.String(unsafe.SliceData(text), len(text)), err
		}
		text = text[:len(text)+max(n, 0)]
	}
}

func goneIfMissing(err error) error {
	if errors.Is(err, syscall.ENOENT) {
		return syscall.ESRCH
	}
	return err
}
