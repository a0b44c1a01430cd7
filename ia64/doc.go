// Package ia64 unwinds Itanium stacks, on any host.
//
// An [Unwinder] joins a [Context], which is the register state of one frame, to a [Target], through
// which it reads everything else. Context and [Cache] hold no pointers, so they may live outside
// Go's heap, and a step whose rules are in the cache allocates nothing.
//
// # One step
//
// An Itanium program has two stacks. The memory stack, at SP, is the usual one. The backing store
// receives the stacked registers, r32 and up, of which each frame has its own: they begin at BSP,
// and CFM, the frame marker, says how many there are. [Context.Init] takes those three and the IP.
// Then [Unwinder.Step] does this:
//
//  1. It asks the target for the [Source] of the code at the IP, normally its module's unwind table.
//  2. The table's entry for that code leads to an info block, a list of descriptors. These divide
//     the function into regions, prologues and bodies, and say where each prologue saves what.
//  3. The descriptors up to the IP give the frame's rules, a place for each saved register. The
//     cache keeps them.
//  4. The rules find the three links to the caller: RP, the return address; PSP, the caller's SP;
//     and PFS, which holds the caller's frame marker. They also find its preserved registers, and
//     the [Location] of each says where it was.
//  5. RP, PSP and PFS become IP, SP and CFM, and BSP moves back over the caller's registers.
//
// A return address of 0 ends the walk with [Bottom].
package ia64
