// Package core opens object files and archives, and tells what lies at an address: file,
// procedure, line, symbol and inlined calls. It reads ELF with DWARF, and Alpha eCOFF.
//
// Addresses are link-time addresses. An [Object] is safe for concurrent use, and every error
// carries a code that status.Of returns.
//
// # One lookup
//
// [Open] maps the file and reads its headers, and no more. Then [Object.Frames] is given an address:
//
//  1. It finds the unit that claims the address. A unit is the debugging information of one
//     compilation, decoded when first needed; a damaged one fails alone.
//  2. The unit's line table has a row for the address: a file, a line and a column.
//  3. The unit has a procedure there, the function that the machine called. Where no unit describes
//     the code, the symbol that covers it stands in, and gives a name but no line.
//  4. The compiler may have inlined other functions into the procedure. Each such call around the
//     address is a [Frame], the innermost first, and the procedure is the last.
//
// An address without a line is a miss. Its error says why, and whatever is known comes with it.
// [Object.Batch] gives the same frames for many addresses, several times as fast.
//
// [Object.LineAt], [Object.FileAt], [Object.ProcAt] and [Object.SymbolAt] each answer one part. A
// [File], [Proc] or [Symbol] is a number within its object, about which more can be asked.
//
// # How long results last
//
// Results are ordinary Go values, safe to keep after [Object.Close]. Each distinct string or run of
// bytes is copied once and then shared, so byte slices must not be changed. [Options].Borrow spares
// even that copy. Either way a NUL follows each string that is not empty, so it is also a C string.
package core
