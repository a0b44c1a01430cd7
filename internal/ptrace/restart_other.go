//go:build !amd64

package ptrace

// resumeEndlessWait can do nothing here: a call's result has overwritten its first argument.
func (t *tracee) resumeEndlessWait() {}
