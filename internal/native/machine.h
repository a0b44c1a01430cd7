/* What differs between the machines that can unwind themselves. Registers have their DWARF numbers. */
#ifndef LIBST_NATIVE_MACHINE_H
#define LIBST_NATIVE_MACHINE_H

#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/ucontext.h>

/* PRESERVED_REGISTERS lists those that a call keeps, ending with the return address, in the order
 * in which uwx_self_init_context captures them; the frame pointer is at PRESERVED_FP.
 * SIGNAL_CONTEXT_OFFSET leads from the SP of a signal
 * trampoline to its ucontext_t. SIGRETURN_CODE is the trampoline, whose second and last instruction
 * is at SIGRETURN_TRAP_OFFSET. CALL_PUSHES is what a call instruction takes from the stack. */

#if defined(__x86_64__)

enum { NATIVE_FP = 6, NATIVE_SP = 7, NATIVE_RA = 16, NATIVE_REGISTERS = 17, PRESERVED_COUNT = 7, PRESERVED_FP = 1 };
enum { SIGNAL_CONTEXT_OFFSET = 0, SIGRETURN_TRAP_OFFSET = 7, CALL_PUSHES = 8 };
#define PRESERVED_REGISTERS {3, 6, 12, 13, 14, 15, NATIVE_RA}
#define SIGRETURN_CODE {0x48, 0xc7, 0xc0, 0x0f, 0, 0, 0, 0x0f, 0x05} /* mov $15, %rax; syscall */

/* Where a ucontext_t keeps a register; number NATIVE_REGISTERS is the IP. */
static inline size_t signal_context_slot(int number)
{
	static const uint8_t slots[] = {13, 12, 14, 11, 9, 8, 10, 15, 0, 1, 2, 3, 4, 5, 6, 7, 16, 16};
	return offsetof(ucontext_t, uc_mcontext) + sizeof(uint64_t) * slots[number];
}

static inline uint64_t strip_signature(uint64_t return_address) { return return_address; }

#elif defined(__aarch64__)

enum { NATIVE_FP = 29, NATIVE_RA = 30, NATIVE_SP = 31, NATIVE_REGISTERS = 32, PRESERVED_COUNT = 12, PRESERVED_FP = 10 };
enum { SIGNAL_CONTEXT_OFFSET = sizeof(siginfo_t), SIGRETURN_TRAP_OFFSET = 4, CALL_PUSHES = 0 };
#define PRESERVED_REGISTERS {19, 20, 21, 22, 23, 24, 25, 26, 27, 28, NATIVE_FP, NATIVE_RA}
#define SIGRETURN_CODE {0x68, 0x11, 0x80, 0xd2, 0x01, 0, 0, 0xd4} /* mov x8, #139; svc #0 */

/* The fault address comes first, then x0 to x30, the SP and the IP. */
static inline size_t signal_context_slot(int number)
{
	return offsetof(ucontext_t, uc_mcontext) + sizeof(uint64_t) * (1 + number);
}

/* XPACLRI changes no unsigned address, and does nothing on a processor that cannot sign. So there
 * is no need to track which return addresses are signed. */
static inline uint64_t strip_signature(uint64_t return_address)
{
	register uint64_t link __asm__("x30") = return_address;
	__asm__("hint #7" : "+r"(link));
	return link;
}

#else

/* No context is ever made here; see unsupported.c. */
enum { NATIVE_REGISTERS = 1, PRESERVED_COUNT = 1 };

#endif

#endif
