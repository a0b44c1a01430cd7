/* Corrupt stacks and corrupt unwind tables end a walk with a status. No handler catches a fault here. */
#include <link.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include "plugins.h"

static struct walker walker;
static struct walk walk;

static uint64_t next_random(void)
{
	static uint64_t state = 1;
	state = state * 6364136223846793005 + 1442695040888963407;
	return state ^ state >> 33;
}

/* Returns the status that ends the walk, or UWX_OK if it seems to go on for ever. */
static int finish_walk(void)
{
	for (int lap = 0; lap < 100; lap++) {
		walk_on(walker, &walk);
		if (walk.status != UWX_OK)
			break;
	}
	return walk.status;
}

static OWN_FRAME void test_bad_stack_pointers(char *unreadable)
{
	const uint64_t bad[] = {0, 8, (uint64_t)unreadable, 1ull << 47, 1ull << 63, -4096ull, -8ull};
	for (int i = 0; i < COUNT(bad); i++) {
		uwx_self_init_context(walker.env);
		uint64_t ip = reg(walker, UWX_REG_IP);
		uwx_set_reg(walker.env, UWX_REG_SP, bad[i]);
		CHECK_EQ(uwx_step(walker.env), UWX_ERR_COPYIN_MSTK);
		CHECK_EQ(reg(walker, UWX_REG_IP), ip);
		CHECK_EQ(reg(walker, UWX_REG_SP), bad[i]);
	}
}

static struct walk real;

static void note_real_frames(int signal)
{
	(void)signal;
	walk_from_here(walker, &real);
}

/* The stacks are a mix of real return addresses, pointers into themselves, and noise. */
static void test_random_stacks(uint64_t *stack, size_t words)
{
	signal(SIGUSR1, note_real_frames);
	raise(SIGUSR1);
	int endless = 0, errors = 0, longer = 0;
	for (int round = 0; round < 3000; round++) {
		for (size_t i = 0; i < 512; i++) {
			uint64_t pick = next_random(), *slot = &stack[words - 1 - i];
			uint64_t code = real.ips[(pick >> 8) % real.count], nearby = (uint64_t)(slot + 64 - (pick >> 8) % 128);
			*slot = pick % 8 < 5 ? code : pick % 8 < 7 ? nearby : pick;
		}
		uwx_self_init_context(walker.env);
		uwx_set_reg(walker.env, UWX_REG_SP, (uint64_t)(stack + words - next_random() % 512));
		uwx_set_reg(walker.env, UWX_REG_IP, real.ips[next_random() % real.count]);
		endless += finish_walk() == UWX_OK;
		errors += walk.status < 0;
		longer += walk.count > 3;
	}
	CHECK_EQ(endless, 0);
	CHECK(errors > 100);
	CHECK(longer > 100);
}

/* The saved context leads back into the trampoline, at the same SP. */
static void loop_through_signal_frame(int signal, siginfo_t *details, void *context)
{
	ucontext_t *ucontext = context;
	mcontext_t saved = ucontext->uc_mcontext;
	uint64_t ip_slot, sp_slot;
	(void)signal, (void)details;
	uwx_self_init_from_sigcontext(walker.env, walker.info, ucontext);
	uwx_get_spill_loc(walker.env, UWX_REG_IP, &ip_slot);
	uwx_get_spill_loc(walker.env, UWX_REG_SP, &sp_slot);
	uwx_self_init_context(walker.env);
	*(uint64_t *)UWX_GET_DISP_ADDR(ip_slot) = reg(walker, UWX_REG_RP);
	*(uint64_t *)UWX_GET_DISP_ADDR(sp_slot) = reg(walker, UWX_REG_PSP);
	CHECK_EQ(finish_walk(), UWX_ERR_CANTUNWIND);
	ucontext->uc_mcontext = saved;
}

static OWN_FRAME void test_smashed_return_address(void)
{
	uint64_t location;
	uwx_self_init_context(walker.env);
	uwx_get_spill_loc(walker.env, UWX_REG_RP, &location);
	volatile uint64_t *slot = (uint64_t *)UWX_GET_DISP_ADDR(location), saved = *slot;
	*slot = 0x4141414141414141;
	CHECK_EQ(finish_walk(), UWX_ERR_LOOKUPERR);
	CHECK_EQ(walk.count, 2);
	*slot = saved;
}

static unsigned char *tables;
static size_t tables_size;

/* .eh_frame follows its header, to the end of their segment. */
static int find_tables(struct dl_phdr_info *module, size_t size, void *path)
{
	(void)size;
	for (int i = 0; i < module->dlpi_phnum && strcmp(module->dlpi_name, path) == 0; i++) {
		const Elf64_Phdr *header = &module->dlpi_phdr[i];
		for (const Elf64_Phdr *load = module->dlpi_phdr; header->p_type == PT_GNU_EH_FRAME && load < header; load++)
			if (load->p_type == PT_LOAD && header->p_vaddr - load->p_vaddr < load->p_memsz) {
				tables = (unsigned char *)(module->dlpi_addr + header->p_vaddr);
				tables_size = load->p_vaddr + load->p_memsz - header->p_vaddr;
			}
	}
	return 0;
}

/* In a handler, so that the walk cannot turn to the intact tables in the file. */
static void walk_with_damaged_tables(int signal)
{
	(void)signal;
	int endless = 0, refused = 0;
	for (int round = 0; round < 20000; round++) {
		volatile unsigned char *places[3];
		unsigned char saved[COUNT(places)];
		for (int i = 0; i < COUNT(places); i++) {
			places[i] = tables + next_random() % tables_size;
			saved[i] = *places[i];
			*places[i] = next_random() >> (next_random() % 2 ? 56 : 59);
		}
		uwx_self_init_context(walker.env);
		endless += finish_walk() == UWX_OK;
		refused += walk.status == UWX_ERR_BADUDESC;
		for (int i = COUNT(places); i--;)
			*places[i] = saved[i];
	}
	CHECK_EQ(endless, 0);
	CHECK(refused > 1000);
	check_against_backtrace(walker, &walk);
}

static void raise_signal(void)
{
	signal(SIGUSR1, walk_with_damaged_tables);
	raise(SIGUSR1);
}

static void test_damaged_tables(const char *program, const char *name, size_t page)
{
	struct plugin plugin = plugin_open(beside(program, name));
	dl_iterate_phdr(find_tables, beside(program, name));
	size_t into_page = (uintptr_t)tables % page;
	if (CHECK_EQ(mprotect(tables - into_page, into_page + tables_size, PROT_READ | PROT_WRITE | PROT_EXEC), 0))
		plugin.call(raise_signal);
	dlclose(plugin.handle);
}

int main(int argc, char **argv)
{
	(void)argc;
	walker = walker_of(uwx_init());
	size_t page = sysconf(_SC_PAGESIZE), size = 4 * page;
	char *stack = mmap(NULL, size + 64 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	mprotect(stack, size, PROT_READ | PROT_WRITE);
	test_bad_stack_pointers(stack + size);
	test_random_stacks((uint64_t *)stack, size / sizeof(uint64_t));
	sigaction(SIGUSR2, &(struct sigaction){.sa_sigaction = loop_through_signal_frame, .sa_flags = SA_SIGINFO}, NULL);
	raise(SIGUSR2);
	test_smashed_return_address();
	test_damaged_tables(argv[0], "small.so", page);
	test_damaged_tables(argv[0], "expressions.so", page);
	return check_summary();
}
