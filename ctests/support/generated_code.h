/* Code that is made at run time, with unwind rules as a JIT compiler would register them. */
#ifndef CTESTS_GENERATED_CODE_H
#define CTESTS_GENERATED_CODE_H

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

void __register_frame(void *rules);
void __deregister_frame(void *rules);

struct generated {
	void (*call)(void (*callback)(void));
	_Alignas(8) unsigned char rules[64]; /* a CIE, an FDE and a closing zero */
};

/* Writes a function with a frame of size bytes, a multiple of 16 up to 112, at page; and its rules. */
static inline void generate(struct generated *made, void *page, unsigned char size)
{
#ifdef __x86_64__
	/* sub $size - 8, %rsp; call *%rdi; add $size - 8, %rsp; ret */
	const unsigned char code[] = {0x48, 0x83, 0xec, size - 8, 0xff, 0xd7, 0x48, 0x83, 0xc4, size - 8, 0xc3};
	const unsigned char cie[] = {1, 0, 1, 0x78, 16, 0x0c, 7, 8, 0x90, 1}, steps[] = {0x44, 0x0e, size};
#else
	/* sub sp, sp, #size; str x30, [sp]; blr x0; ldr x30, [sp]; add sp, sp, #size; ret */
	const uint32_t code[] = {0xd10003ff | size << 10, 0xf90003fe, 0xd63f0000, 0xf94003fe, 0x910003ff | size << 10, 0xd65f03c0};
	const unsigned char cie[] = {1, 0, 1, 0x78, 30, 0x0c, 31, 0}, steps[] = {0x48, 0x0e, size, 0x9e, size / 8};
#endif
	const uint64_t range[] = {(uintptr_t)page, sizeof code};
	memset(made->rules, 0, sizeof made->rules);
	made->rules[0] = 20;
	memcpy(made->rules + 8, cie, sizeof cie);
	made->rules[24] = made->rules[28] = 28;
	memcpy(made->rules + 32, range, sizeof range);
	memcpy(made->rules + 48, steps, sizeof steps);

	mprotect(page, sizeof code, PROT_READ | PROT_WRITE);
	memcpy(page, code, sizeof code);
	mprotect(page, sizeof code, PROT_READ | PROT_EXEC);
	__builtin___clear_cache(page, (char *)page + sizeof code);
	made->call = (void (*)(void (*)(void)))page;
}

static inline void *page_for_code(void) { return mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); }

#endif
