/* Times a warm uwx_step through callbacks, beside an empty call into Go, on stacks made of the call
 * sites of a little-endian Linux Itanium program. Usage: step PROGRAM */
#include <stdio.h>
#include <time.h>

#include "../../examples/ia64_image.h"

void stx_bench_empty(void);
long stx_bench_go_allocations(void);

enum { MAX_FRAMES = 4096, STACK_WORDS = 1 << 20, ROUNDS = 41, STEPS_PER_ROUND = 50000, ALLOWED_RATIO = 5 };

/* The register frame that each function is given; few have a larger one. */
enum { LOCALS = 32, FRAME_MARKER = LOCALS << 7 | (LOCALS + 8) };

static const uint64_t stack_base = 0x60000fff00000000, backing_base = 0x6000080000000000;
static uint64_t stack[STACK_WORDS], backing[STACK_WORDS];
static struct image image;
static long callbacks, unwind_data_reads, allocations;

static uint64_t *word_at(uint64_t address, int len)
{
	if (address - stack_base <= sizeof stack - len)
		return &stack[(address - stack_base) / 8];
	return address - backing_base <= sizeof backing - len ? &backing[(address - backing_base) / 8] : NULL;
}

static int copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	static const uint64_t zeros[2];
	(void)tok;
	callbacks++;
	if (request == UWX_COPYIN_UINFO) {
		unwind_data_reads++;
		return image_copyin(&image, loc, rem, len);
	}
	const uint64_t *word = request == UWX_COPYIN_REG ? zeros : word_at(rem, len);
	if (!word)
		return 0;
	memcpy(loc, word, 8);
	if (len == 16)
		memcpy(loc + 8, word + 1, 8);
	return len;
}

static int lookup(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	(void)tok;
	callbacks++;
	return request == UWX_LKUP_LOOKUP ? image_lookup(&image, ip, *vecp) : 0;
}

static void *counting_alloc(size_t size)
{
	allocations++;
	return malloc(size);
}

/* Returns the address after a function's first br.call in a bundle's last slot, or 0. */
static uint64_t return_address_in(const uint64_t *entry)
{
	const uint32_t ends_in_branch = 0x33cf0000; /* a bit for each template */
	for (uint64_t at = entry[0]; at + 16 < entry[1] && at + 16 <= image.text_size; at += 16)
		if ((ends_in_branch >> (image.text[at] & 31) & 1) && image.text[at + 15] >> 4 == 5)
			return image.text_base + at + 16;
	return 0;
}

static uint64_t *saved_word(struct uwx_env *env, int regid)
{
	uint64_t place;
	return uwx_get_spill_loc(env, regid, &place) == UWX_OK ? word_at(UWX_GET_DISP_ADDR(place), 8) : NULL;
}

static void start_at(struct uwx_env *env, uint64_t ip)
{
	uwx_init_context(env, ip, stack_base, backing_base + sizeof backing - 1024, FRAME_MARKER);
}

/* Lists a return address for each function that keeps its links within the frame it is given. */
static int find_sites(struct uwx_env *env, uint64_t *sites)
{
	int count = 0;
	for (uint64_t at = image.table_start; at < image.table_end && count < MAX_FRAMES; at += 24) {
		uint64_t entry[2] = {0, 0}, bsp;
		image_copyin(&image, (char *)entry, at, sizeof entry);
		start_at(env, sites[count] = return_address_in(entry));
		uwx_get_reg(env, UWX_REG_BSP, &bsp);
		const uint64_t *end = word_at(uwx_add_to_bsp(bsp, LOCALS), 8);
		const uint64_t *rp = saved_word(env, UWX_REG_RP), *pfs = saved_word(env, UWX_REG_PFS);
		count += rp && pfs && rp < end && pfs < end;
	}
	return count;
}

/* Writes a stack in which each of the chosen sites was called from the next. */
static void build_stack(struct uwx_env *env, const uint64_t *sites, int stride, int frames)
{
	start_at(env, sites[0]);
	for (int i = 1; i <= frames; i++) {
		uint64_t sp, *psp = saved_word(env, UWX_REG_PSP);
		uwx_get_reg(env, UWX_REG_SP, &sp);
		if (psp)
			*psp = sp + 64;
		uwx_set_reg(env, UWX_REG_SP, sp); /* makes the library read the links afresh */
		*saved_word(env, UWX_REG_RP) = i < frames ? sites[i * stride] : 0;
		*saved_word(env, UWX_REG_PFS) = FRAME_MARKER;
		uwx_set_reg(env, UWX_REG_SP, sp);
		uwx_step(env);
	}
}

static double now(void)
{
	struct timespec time;
	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
	return time.tv_sec * 1e9 + time.tv_nsec;
}

static int by_value(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *samples)
{
	qsort(samples, ROUNDS, sizeof *samples, by_value);
	return samples[ROUNDS / 2];
}

static void walk(struct uwx_env *env, uint64_t ip, int frames)
{
	int steps = 1, status;
	for (start_at(env, ip); (status = uwx_step(env)) == UWX_OK;)
		steps++;
	if (status != UWX_BOTTOM || steps != frames) {
		fprintf(stderr, "the walk ended with status %d in frame %d of %d\n", status, steps, frames);
		exit(1);
	}
}

/* Prints a row, and returns whether it meets the target. */
static int measure(struct uwx_env *env, const uint64_t *sites, int site_count, int frames)
{
	double step[ROUNDS], empty[ROUNDS];
	int walks = STEPS_PER_ROUND / frames, steps = walks * frames;
	build_stack(env, sites, site_count / frames, frames);
	callbacks = unwind_data_reads = 0;
	allocations = -stx_bench_go_allocations();
	for (int round = 0; round < ROUNDS; round++) {
		double start = now();
		for (int i = 0; i < walks; i++)
			walk(env, sites[0], frames);
		double middle = now();
		for (int i = 0; i < steps; i++)
			stx_bench_empty();
		step[round] = (middle - start) / steps;
		empty[round] = (now() - middle) / steps;
	}
	allocations += stx_bench_go_allocations();
	double ratio = median(step) / median(empty);
	printf("%6d %8.1f %9.1f %6.2f %15.2f %18ld %12ld\n", frames, median(step), median(empty), ratio,
	       (double)callbacks / steps / ROUNDS, unwind_data_reads, allocations);
	return ratio <= ALLOWED_RATIO && unwind_data_reads == 0 && allocations == 0;
}

int main(int argc, char **argv)
{
	static uint64_t sites[MAX_FRAMES];
	const char *problem = argc == 2 ? image_open(&image, argv[1]) : "is not named";
	if (problem) {
		fprintf(stderr, "the program to unwind %s\n", problem);
		return 1;
	}
	uwx_register_alloc_cb(counting_alloc, free);
	struct uwx_env *env = uwx_init();
	uwx_set_remote(env, 0);
	uwx_register_callbacks(env, 0, copyin, lookup);
	int count = find_sites(env, sites);
	if (count < 32) {
		fprintf(stderr, "%s has too few call sites\n", argv[1]);
		return 1;
	}
	printf("Itanium steps on %s, each frame in another function; median of %d rounds\n", argv[1], ROUNDS);
	puts("frames  step ns  empty ns  ratio  callbacks/step  unwind data reads  allocations");
	int met = measure(env, sites, count, 32) & measure(env, sites, count, count);
	printf("target (ratio at most %d, no reads, no allocations): %s\n", ALLOWED_RATIO, met ? "met" : "MISSED");
	uwx_free(env);
	return 0;
}
