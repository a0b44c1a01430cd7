// Package published leads from package core to the C library's warm search, without making the way
// part of core's public interface.
package published

// TablesOf returns the address of a *core.Object's lookup.View, or 0 for an archive. It is valid
// until the object is closed. Package core sets this variable.
var TablesOf func(object any) uintptr
