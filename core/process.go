package core

import (
	"libstuwx/core/internal/procmaps"
	"libstuwx/core/status"
)

// LinkAddress turns an address in the running process pid, or in this one if pid is 0, into the
// path of a module and a link-time address in it. It fails with status.AddrObj if the address is
// in no module's file or bss.
func LinkAddress(pid int, address uint64) (path string, link uint64, err error) {
	maps, err := procmaps.Read(pid)
	if err != nil {
		return "", 0, err
	}
	mapping, ok := procmaps.Find(maps, address)
	if !ok {
		return "", 0, status.AddrObj
	}
	// The process may have a root of its own.
	o, err := Open(procmaps.Directory(pid)+"/root"+mapping.Path, Options{})
	if err != nil {
		return "", 0, err
	}
	defer func() { _ = o.Close() }()
	if o.IsArchive() {
		return "", 0, status.AddrObj
	}
	// The bias is that of the segment with this very byte: neighbours may share its page.
	offset := mapping.FileOffset + address - mapping.Start
	if link, err := o.OffsetAddress(offset); err == nil && address < mapping.End {
		return mapping.Path, link, nil
	}
	for _, extent := range o.layout.Extents {
		if link := extent.Address + offset - extent.FileOffset; o.layout.BSS.Contains(link) && extent.Address+uint64(len(extent.Bytes)) == o.layout.BSS.Start {
			return mapping.Path, link, nil
		}
	}
	return "", 0, status.AddrObj
}
