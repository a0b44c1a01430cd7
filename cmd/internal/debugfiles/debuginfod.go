package debugfiles

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"strings"
)

// Download returns the path of the debug file with a build ID, given in hexadecimal, in the cache
// of elfutils' client. The caller must check that the file has that ID.
func Download(buildID string) (path string, err error) {
	var complaint strings.Builder
	client := exec.Command("debuginfod-find", "debuginfo", buildID)
	// The client shows progress, if asked to, where it also complains.
	if client.Stderr = &complaint; os.Getenv("DEBUGINFOD_PROGRESS") != "" || os.Getenv("DEBUGINFOD_VERBOSE") != "" {
		client.Stderr = os.Stderr
	}
	output, err := client.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", errors.New("debuginfod-find is not installed")
	case err != nil && os.Getenv("DEBUGINFOD_URLS") == "":
		return "", errors.New("DEBUGINFOD_URLS names no server")
	case err != nil:
		return "", errors.New(cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return strings.TrimSuffix(string(output), "\n"), nil
}
