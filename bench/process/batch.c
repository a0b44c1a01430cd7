/* Times a batch of run-time addresses beside the same addresses at link time: batch PID */
#include <st_ext.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { COUNT = 100000, ROUNDS = 15 };

#define MUST(call) ((call) == 0 ? (void)0 : (fprintf(stderr, "%s failed\n", #call), exit(1)))

static st_addr_t linked[COUNT], running[COUNT];

static double now(void)
{
	struct timespec time;
	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static double least(double a, double b) { return a < b ? a : b; }

static size_t finish(stx_answer_t *answers)
{
	size_t frames = 0;
	for (int i = 0; i < COUNT; i++)
		frames += STX_AT(stx_answer_t, answers, i)->frame_count;
	stx_free(answers);
	return frames;
}

static void report(const char *what, double at_run_time, double at_link_time)
{
	printf("%d addresses, %s: %.2f ms at run time, %.2f ms at link time, ratio %.2f (target 2)\n", COUNT, what, at_run_time,
	       at_link_time, at_run_time / at_link_time);
}

int main(int count, char **arguments)
{
	stx_process_t *process;
	stx_module_t *modules;
	st_obj_t *object;
	st_addr_t text;
	size_t module_count, size;
	MUST(count != 2);
	MUST(stx_process_open(atoi(arguments[1]), &process));
	MUST(stx_process_modules(process, &modules, &module_count));
	MUST(st_obj_open(&object, modules->path, ST_RDONLY));
	MUST(stx_section_range(object, ".text", &text, &size));
	for (int i = 0; i < COUNT; i++) {
		linked[i] = text + random() % size;
		running[i] = linked[i] + modules->bias;
	}
	double best_running = 1e9, best_linked = 1e9;
	for (int round = 0; round < ROUNDS; round++) {
		stx_answer_t *answers;
		double start = now();
		MUST(stx_process_addrs_to_frames(process, running, COUNT, &answers));
		best_running = least(best_running, now() - start);
		size_t frames = finish(answers);
		start = now();
		MUST(stx_addrs_to_frames(object, linked, COUNT, &answers));
		best_linked = least(best_linked, now() - start);
		MUST(finish(answers) != frames);
		if (round == 0)
			report("first batch", best_running, best_linked);
	}
	report("best of the later ones", best_running, best_linked);
}
