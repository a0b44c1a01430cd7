package ptrace

import (
	"os/exec"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"libstuwx/internal/procmaps"
	"libstuwx/internal/regset"
)

func sleeper(t *testing.T) (*exec.Cmd, procmaps.Task) {
	command := exec.Command("sleep", "60")
	require.NoError(t, command.Start())
	t.Cleanup(func() { _ = command.Process.Kill() })
	return command, procmaps.Task(command.Process.Pid)
}

// Most attachments meet no signal on its way, so this one waits for it.
func TestASignalOnItsWayArrives(t *testing.T) {
	for _, tracerDies := range []bool{false, true} {
		command, task := sleeper(t)
		done := make(chan error)
		var trace func()
		trace = func() {
			runtime.LockOSThread() // and so ends with the goroutine
			if syscall.Gettid() == syscall.Getpid() {
				go trace() // the main thread would not
				select {}
			}
			held := tracee{task, task}
			err := held.request(unix.PTRACE_SEIZE, unix.PTRACE_O_TRACEEXIT)
			_ = command.Process.Signal(syscall.SIGUSR1)
			for state := byte(0); err == nil && state != 't'; time.Sleep(time.Millisecond) {
				state, _, err = task.State()
			}
			if stop, _ := held.interrupt(); !tracerDies {
				held.release(stop)
			}
			done <- err
		}
		go trace()
		require.NoError(t, <-done)
		require.Eventually(t, func() bool { return isDead(task) }, time.Minute, time.Millisecond)
		assert.EqualError(t, command.Wait(), "signal: user defined signal 1")
	}
}

func TestAParentKeepsTheStatusOfAChildThatDiesWhileHeld(t *testing.T) {
	if regset.Machine() == 0 {
		t.Skip("registers are read only on x86-64 and AArch64")
	}
	command, task := sleeper(t)
	_, err := Hold(task, task, func(registers *regset.Set) {
		assert.Equal(t, 8, task.Read(registers.SP(), make([]byte, 8)))
		assert.NoError(t, command.Process.Kill())
	})
	require.NoError(t, err)
	assert.EqualError(t, command.Wait(), "signal: killed")
}
