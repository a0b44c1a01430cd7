package debugfile

import (
	"encoding/hex"

	"libstuwx/core/internal/elf"
)

// orDownloaded returns what was found here, or else asks Download for the file with a build ID.
func (f *Finder) orDownloaded(found Found, role Role, id []byte, matches func(*elf.File) bool) Found {
	if found.File != nil || f.Download == nil || len(id) == 0 {
		return found
	}
	digits := hex.EncodeToString(id)
	switch path, err := f.Download(digits); {
	case err != nil:
		f.Record("debuginfod:"+digits+" ("+err.Error()+")", role, Missing)
	case path != "":
		return f.first(role, []string{path}, matches)
	}
	return Found{}
}
