/* Runs one symbolizer.
 *
 *   driver FILE            answers the addresses on standard input, as addr2line -afi does
 *   driver FILE ADDRESSES  for each workload and number of threads on standard input, prints the warm
 *                          nanoseconds per address; 0 threads is the best of a few passes by the main one */
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "backend.h"

static uint64_t *addresses;
static size_t count;

static void read_addresses(FILE *input)
{
	char text[64];
	for (size_t room = 0; input && fgets(text, sizeof text, input);) {
		if (count == room && !(addresses = realloc(addresses, (room = 2 * room + 1024) * sizeof *addresses)))
			abort();
		addresses[count++] = strtoull(text, NULL, 16);
	}
}

static void print_text(const char *text, size_t length, char end)
{
	if (!text)
		text = "??", length = 2;
	fwrite_unlocked(text, 1, length == SIZE_MAX ? strlen(text) : length, stdout);
	putchar_unlocked(end);
}

static void print_frame(void *state, size_t index, const struct frame *frame)
{
	for (size_t *announced = state; *announced <= index; ++*announced)
		printf("0x%" PRIx64 "\n", addresses[*announced]);
	print_text(frame->function, frame->function_length, '\n');
	print_text(frame->file, frame->file_length, ':');
	printf("%u\n", frame->line);
}

static double seconds(void)
{
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void add_frame(void *state, size_t index, const struct frame *frame)
{
	*(size_t *)state += index + frame->line + (frame->function != NULL) + (frame->file != NULL);
}

static void look_up_lines(size_t first, size_t number)
{
	for (size_t i = first; i < first + number; i++)
		backend_line(addresses[i]);
}

static void look_up_chains(size_t first, size_t number)
{
	size_t sum = 0;
	backend_chains(addresses + first, number, add_frame, &sum);
}

static void look_up_places(size_t first, size_t number)
{
	size_t sum = 0;
	backend_places(addresses + first, number, add_frame, &sum);
}

static struct workload {
	const char *name;
	void (*look_up)(size_t, size_t);
	size_t warmed;
} workloads[] = {{"lines", look_up_lines, 0}, {"places", look_up_places, 0}, {"chains", look_up_chains, 0}};

enum { PASSES = 3, THREAD_PASSES = 12 };

static void *repeat(void *workload)
{
	for (int pass = 0; pass < THREAD_PASSES; pass++)
		((struct workload *)workload)->look_up(0, count);
	return NULL;
}

static double time_threads(struct workload *workload, int threads)
{
	pthread_t ids[2];
	double start = seconds();
	for (int i = 0; i < threads; i++)
		if (pthread_create(&ids[i], NULL, repeat, workload))
			abort();
	for (int i = 0; i < threads; i++)
		pthread_join(ids[i], NULL);
	return (seconds() - start) / (double)(THREAD_PASSES * count * (size_t)threads);
}

/* A symbolizer too slow to warm all the addresses is timed on fewer, which can only flatter it. */
static double time_warm(void (*look_up)(size_t, size_t), size_t *warmed)
{
	const double patience = 5;
	if (!*warmed)
		for (double start = seconds(); *warmed < count && seconds() - start < patience; *warmed += 100)
			look_up(*warmed, 100);
	double best = 0;
	for (int pass = 0; pass < PASSES && best < 1; pass++) {
		double start = seconds();
		look_up(0, *warmed);
		double took = seconds() - start;
		if (pass == 0 || took < best)
			best = took;
	}
	return best / (double)*warmed;
}

static void serve_workloads(void)
{
	count -= count % 100;
	char name[16];
	for (int threads; count && scanf("%15s %d", name, &threads) == 2 && threads <= 2; fflush(stdout))
		for (struct workload *w = workloads; w < workloads + sizeof workloads / sizeof *w; w++)
			if (strcmp(name, w->name) == 0)
				printf("%.2f\n", 1e9 * (threads ? time_threads(w, threads) : time_warm(w->look_up, &w->warmed)));
}

int main(int argc, char **argv)
{
	if (argc < 2 || !backend_open(argv[1]))
		return 1;
	read_addresses(argc > 2 ? fopen(argv[2], "r") : stdin);
	if (argc > 2) {
		serve_workloads();
		return 0;
	}
	size_t announced = 0;
	backend_chains(addresses, count, print_frame, &announced);
	return 0;
}
