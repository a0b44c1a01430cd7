package core

import (
	"libstuwx/core/status"
	"libstuwx/internal/modules"
	"libstuwx/internal/procmaps"
)

// LinkAddress turns an address in the running process pid, or in this one if pid is 0, into the
// path of a module and a link-time address in it. It fails with status.AddrObj if the address is
// in no module's file or bss.
//
// The path leads to the file that is mapped, if need be by way of /proc. Where nothing does, as
// for the vDSO, it is a name in brackets or ends in " (deleted)". Package process serves those
// too, and is faster for more than one address.
func LinkAddress(pid int, address uint64) (path string, link uint64, err error) {
	space, err := modules.Live(procmaps.Task(pid))
	if err != nil {
		return "", 0, err
	}
	if m := space.ModuleAt(address); m != nil {
		return space.PathOf(m), address - m.Bias, nil
	}
	// An object may also be mapped without being loaded.
	mapped := space.Maps.At(address)
	if mapped == nil || !mapped.IsFile() {
		return "", 0, status.AddrObj
	}
	path = space.PathOf(modules.Unloaded(mapped))
	o, err := Open(path, Options{Borrow: true, SystemCalls: true})
	if err != nil {
		return "", 0, err
	}
	defer func() { _ = o.Close() }()
	if link, err = o.OffsetAddress(mapped.FileOffset + address - mapped.Start); err != nil {
		return "", 0, status.AddrObj
	}
	return path, link, nil
}
