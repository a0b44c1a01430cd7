/* MARK(n) leaves bytes in the code that a test finds without any debugging information, so that
 * it knows an address for this very line. The fixtures are never run. */
#define MARK(n) __asm__ volatile("nop\n\t.long 0x5eed5e00 + " #n)

#define INLINED inline __attribute__((always_inline))
#define CALLED __attribute__((noinline, used))
