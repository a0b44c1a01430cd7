#include "runtime_memory.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "stacks.h"

/* The mapping, from the bottom: the index of arenas, whose top is what describes the usual addresses;
 * room for small things; and the first chunk of the heap's first arena. */
#define INDEX_SIZE   ((size_t)32 << 20)
#define ROOM_SIZE    ((size_t)1792 << 10)
#define CHUNK_SIZE   ((size_t)4 << 20)
#define ARENA_SIZE   ((size_t)64 << 20)
#define LARGEST_TAKE ((size_t)256 << 10)

/* The runtime's tables count addresses from here. */
#ifdef __x86_64__
#define LOWEST_ADDRESS 0xffff800000000000
#else
#define LOWEST_ADDRESS 0
#endif

enum { ADDRESS_BITS = 48, BITMAP_BITS = 35, BITMAP_SIZE = 1 << 20, SUMMARY_LEVELS = 5 };

struct slice {
	char *start;
	size_t length, capacity;
};

/* The beginning of the runtime's mheap. Its tables have entries in the order of the addresses that they describe. */
struct heap_state {
	uintptr_t lock;
	struct slice summaries[SUMMARY_LEVELS];
	char *bitmaps[1 << (ADDRESS_BITS - BITMAP_BITS)];
	uintptr_t bounds_and_ranges[8];
	struct slice scavenged;
};

uintptr_t runtime_heap_state, runtime_heap_seed;

static char *first_arena;
static bool has_heap; /* until it has, the runtime is one thread, and asks for things in a known order */
static atomic_size_t room_taken;

bool lay_out_runtime_memory(void)
{
	const size_t below = INDEX_SIZE + ROOM_SIZE, size = below + 2 * ARENA_SIZE;
	char *start = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (start == MAP_FAILED)
		return false;
	char *arena = (char *)roundup((uintptr_t)start + below, ARENA_SIZE), *bottom = arena - below, *top = arena + ARENA_SIZE;
	if (mprotect(bottom, below + CHUNK_SIZE, PROT_READ | PROT_WRITE) != 0) {
		munmap(start, size);
		return false;
	}
	madvise(bottom, below + CHUNK_SIZE, MADV_NOHUGEPAGE);
	/* The runtime reads the index's first page. A fork skips a mapping that was never written. */
	madvise(bottom, 1, MADV_RANDOM);
	munmap(start, bottom - start);
	munmap(top, start + size - top);
	first_arena = arena;
	return true;
}

void *take_runtime_memory(size_t size)
{
	size = roundup(size, getpagesize());
	size_t taken = size > LARGEST_TAKE ? SIZE_MAX : (room_taken += size);
	return taken <= ROOM_SIZE ? first_arena - taken : map_memory(size);
}

/* The entries for the first arena lie in one page of each table. So until there is a second, the runtime
 * has a false start for the table, which puts that page among the small things. */
static struct loan {
	char **start; /* the runtime's variable */
	char *table, *page;
	size_t size, offset; /* of the table, and of the page in it */
	bool is_reserved;    /* so the runtime maps each page as it needs it */
} loans[SUMMARY_LEVELS + 1];
static int loan_count;

static uint64_t arenas_place(void) { return (uintptr_t)first_arena - LOWEST_ADDRESS; }

/* Returns the false start of a new table for 2^bits addresses. */
static void *lend(char **start, int bits, size_t size, int protection)
{
	size_t page_size = getpagesize();
	uint64_t addresses = UINT64_C(1) << bits;
	struct loan loan = {.start = start,
			    .table = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
			    .page = take_runtime_memory(page_size),
			    .size = size,
			    .offset = (arenas_place() % addresses / (addresses / size)) & -page_size,
			    .is_reserved = protection == PROT_NONE};
	if (loan.table == MAP_FAILED)
		return MAP_FAILED;
	loans[loan_count++] = loan;
	return (void *)((uintptr_t)loan.page - loan.offset);
}

/* By mmap, like the runtime, since a sandbox that lets the heap grow may still forbid mprotect. */
static bool make_writable(char *reserved, size_t size)
{
	return mmap(reserved, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED;
}

/* The runtime holds the heap's lock. Those who read a table without it make do with a stale entry. */
static bool end_loans(void)
{
	size_t page_size = getpagesize();
	for (; loan_count; loan_count--) {
		const struct loan *loan = &loans[loan_count - 1];
		if ((uintptr_t)*loan->start != (uintptr_t)loan->page - loan->offset)
			abort(); /* struct heap_state is not this Go release's */
		if (!(loan->is_reserved ? make_writable(loan->table + loan->offset, page_size) : make_writable(loan->table, loan->size)))
			return false;
		memcpy(loan->table + loan->offset, loan->page, page_size);
		__atomic_store_n(loan->start, loan->table, __ATOMIC_RELEASE);
	}
	return true;
}

/* The runtime first reserves its tables, in the order of heap_state, and then an arena. */
static void *reserve_first(void *hint, size_t size)
{
	static int count;
	struct heap_state *heap = (struct heap_state *)runtime_heap_state;
	/* When all its hints have failed, it takes any place. */
	if (hint) {
		errno = ENOMEM;
		return MAP_FAILED;
	}
	int turn = count++;
	if (turn == 0)
		return take_runtime_memory(size); /* the top level is small, and read whole */
	if (turn <= SUMMARY_LEVELS)
		return lend(turn < SUMMARY_LEVELS ? &heap->summaries[turn].start : &heap->scavenged.start, ADDRESS_BITS, size, PROT_NONE);
	/* With a seed, the heap would begin at a random place in the arena, far from the small things. */
	*(uintptr_t *)runtime_heap_seed = 0;
	/* It asks for two arenas, to cut an aligned one out, and would keep both if they were aligned. */
	return first_arena - 1;
}

static void *map_for_runtime(char *address, size_t size, int protection, int flags)
{
	struct heap_state *heap = (struct heap_state *)runtime_heap_state;
	if (protection == PROT_NONE) {
		if (!has_heap)
			return reserve_first(address, size);
		if (!end_loans())
			return MAP_FAILED;
	} else if (flags & MAP_FIXED) {
		if (!has_heap && address + size <= first_arena + CHUNK_SIZE)
			return address;
	} else if (!has_heap && size == INDEX_SIZE) {
		return first_arena - ROOM_SIZE - INDEX_SIZE;
	} else if (!has_heap && size == BITMAP_SIZE) {
		has_heap = true; /* this is the last thing that it needs */
		return lend(&heap->bitmaps[arenas_place() >> BITMAP_BITS], BITMAP_BITS, size, protection);
	} else {
		return take_runtime_memory(size) ?: MAP_FAILED;
	}
	return mmap(address, size, protection, flags, -1, 0);
}

/* The runtime maps no files, and takes a small result for an error number. */
uintptr_t __wrap_x_cgo_mmap(void *address, uintptr_t size, int32_t protection, int32_t flags)
{
	int saved_errno = errno;
	void *memory = map_for_runtime(address, size, protection, flags);
	uintptr_t result = memory == MAP_FAILED ? (uintptr_t)errno : (uintptr_t)memory;
	errno = saved_errno;
	return result;
}

/* Nothing needs cutting from the first arena. */
void __wrap_x_cgo_munmap(void *address, uintptr_t size)
{
	if (has_heap)
		munmap(address, size);
}
