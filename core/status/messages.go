package status

import (
	"strconv"
	"syscall"
)

// Error describes the code.
func (c Code) Error() string {
	if c > 0 {
		return syscall.Errno(c).Error()
	}
	return "status " + strconv.Itoa(int(c))
}
