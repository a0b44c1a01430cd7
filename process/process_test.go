package process_test

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
	"libstuwx/process"
)

// The program prints the addresses of a function of its own and of one of the vDSO's, and for each
// line of its input loads a library and prints one from that.
const source = `#include <dlfcn.h>
#include <stdio.h>
void serve(void) {
	for (char line[99]; scanf("%98s", line) == 1;) printf("%p\n", dlsym(dlopen(line, RTLD_NOW), "cbrt"));
}
int main(void) {
	void *vdso = dlopen("linux-vdso.so.1", RTLD_NOW | RTLD_NOLOAD), *time = dlvsym(vdso, "__vdso_clock_getres", "LINUX_2.6");
	setbuf(stdout, NULL);
	printf("%p\n%p\n", serve, time ? time : dlvsym(vdso, "__kernel_clock_getres", "LINUX_2.6.39"));
	serve();
}`

type subject struct {
	*exec.Cmd
	*process.Process
	send func(string)
	next func() uint64
}

func start(t *testing.T) subject {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		t.Skip("stacks are walked only on x86-64 and AArch64")
	}
	program := filepath.Join(t.TempDir(), "program")
	compiler := exec.Command("cc", "-g", "-D_GNU_SOURCE", "-xc", "-", "-o", program)
	compiler.Stdin, compiler.Stderr = strings.NewReader(source), os.Stderr
	require.NoError(t, compiler.Run())
	s := subject{Cmd: exec.Command(program)}
	in, _ := s.StdinPipe()
	out, _ := s.StdoutPipe()
	require.NoError(t, s.Start())
	t.Cleanup(func() { _, _ = s.Cmd.Process.Kill(), s.Wait() })
	lines := bufio.NewReader(out)
	_, err := lines.Peek(1)
	require.NoError(t, err)
	s.send = func(line string) { _, _ = fmt.Fprintln(in, line) }
	s.next = func() uint64 {
		line, _ := lines.ReadString('\n')
		address, err := strconv.ParseUint(strings.TrimSpace(line), 0, 64)
		require.NoError(t, err)
		return address
	}
	s.Process, err = process.Open(s.Cmd.Process.Pid, process.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// names returns the function of each address, or else why it has none.
func (s subject) names(t *testing.T, addresses ...uint64) []string {
	names := make([]string, len(addresses))
	require.NoError(t, s.Batch(addresses, 0, 2, func(_, i int, frames []core.Frame, miss error) {
		if len(frames) > 0 {
			names[i] = frames[len(frames)-1].Function
		} else {
			names[i] = status.Of(miss).Error()
		}
	}))
	return names
}

func TestAddresses(t *testing.T) {
	s := start(t)
	own, inVDSO := s.next(), s.next()
	s.send("libm.so.6")
	loadedLater := s.next()
	names := s.names(t, inVDSO, own, 8, loadedLater, own)
	assert.Contains(t, names[0], "clock_getres")
	assert.Equal(t, []string{"serve", status.AddrObj.Error(), status.AddrObj.Error(), "serve"}, names[1:])

	require.NoError(t, s.Refresh())
	_, _ = s.Cmd.Process.Kill(), s.Wait()
	require.NoError(t, os.Remove(s.Path))
	assert.Equal(t, status.Code(syscall.ESRCH), status.Of(s.Refresh()))
	assert.Contains(t, s.names(t, loadedLater)[0], "cbrt", "the objects outlast the process")

	many := s.names(t, slices.Repeat([]uint64{own, 8, inVDSO}, 100_000)...)
	assert.True(t, slices.Equal(slices.Repeat([]string{"serve", names[2], names[0]}, 100_000), many))

	require.NoError(t, s.Close())
	_, err := s.Modules()
	assert.Equal(t, status.InvalidObj, status.Of(err))
}

func TestThreads(t *testing.T) {
	s := start(t)
	s.send("libm.so.6")
	_, _, _ = s.next(), s.next(), s.next()
	threads, err := s.Threads()
	require.NoError(t, err)
	require.Len(t, threads, 1)
	require.NoError(t, threads[0].Err)
	assert.Equal(t, []any{s.PID(), "program"}, []any{threads[0].ID, threads[0].Name})
	var own []string
	for _, frame := range threads[0].Frames {
		if frame.Module.Path == s.Path {
			name, _, _ := frame.Module.Object.FunctionAt(frame.Address)
			line, _ := frame.Module.Object.LineAt(frame.Address)
			own = append(own, fmt.Sprint(name, ":", line))
		}
	}
	assert.Equal(t, []string{"serve:4", "main:10", "_start:0"}, own[len(own)-3:])
}

func TestAMappedObjectIsNoModule(t *testing.T) {
	path := start(t).Path
	mapped, err := core.Open(path, core.Options{})
	require.NoError(t, err)
	defer func() { _ = mapped.Close() }()
	self, err := process.Open(0, process.Options{})
	require.NoError(t, err)
	defer func() { _ = self.Close() }()
	modules, _ := self.Modules()
	assert.NotEmpty(t, modules)
	assert.False(t, slices.ContainsFunc(modules, func(m process.Module) bool { return m.Name == path }))
	_, err = self.Threads()
	assert.Equal(t, status.Code(syscall.EPERM), status.Of(err))
}
