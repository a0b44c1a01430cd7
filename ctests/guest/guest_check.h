/* What the tests of the library's conduct in a host process share. */
#ifndef CTESTS_GUEST_CHECK_H
#define CTESTS_GUEST_CHECK_H

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "check.h"

/* Built from testdata/st/sample.c, whose sample_entry begins on this line. */
#define SUBJECT ST_FIXTURES "/libsample.so"
enum { ENTRY_LINE = 200 };

/* The same, padded to a size at which preparing it is work for several threads. */
#define LARGE_SUBJECT ST_FIXTURES "/libsample-padded.so"

/* How a child ended: its exit status, or one of these. */
enum { RIGHT = 0, WRONG = 1, REFUSED = 2, KILLED_BY = 1000, HUNG = KILLED_BY + SIGKILL };

static inline double seconds_now(void)
{
	struct timespec time;
	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static inline int outcome_within(pid_t child, double seconds)
{
	int status;
	double deadline = seconds_now() + seconds;
	while (waitpid(child, &status, WNOHANG) == 0) {
		if (seconds_now() > deadline)
			kill(child, SIGKILL);
		usleep(200);
	}
	return WIFEXITED(status) ? WEXITSTATUS(status) : KILLED_BY + WTERMSIG(status);
}

static inline int outcome_of(pid_t child) { return child < 0 ? WRONG : outcome_within(child, 120); }

static inline int in_child(int (*work)(void))
{
	pid_t child = fork();
	if (child == 0)
		_exit(work());
	return outcome_of(child);
}

/* The outcome of a child that uses CHECK. */
static inline int checks_outcome(void) { return checks_failed ? WRONG : RIGHT; }

static inline int count_entries(const char *directory)
{
	DIR *stream = opendir(directory);
	int count = 0;
	for (struct dirent *entry; (entry = readdir(stream));)
		count += entry->d_name[0] != '.';
	closedir(stream);
	return count;
}

static inline int count_descriptors(void) { return count_entries("/proc/self/fd"); }
static inline int count_threads(void) { return count_entries("/proc/self/task"); }

/* A figure of /proc/self/status, such as "VmRSS", in KB. */
static inline long memory_figure(const char *name)
{
	FILE *stream = fopen("/proc/self/status", "r");
	long figure = -1;
	for (char line[256]; fgets(line, sizeof line, stream);)
		if (strncmp(line, name, strlen(name)) == 0)
			figure = atol(line + strlen(name) + 1);
	fclose(stream);
	return figure;
}

/* The program's first argument, which the soak target gives, or else a count for a quick run. */
static inline int repetitions(int argc, char **argv, int quick) { return argc > 1 ? atoi(argv[1]) : quick; }

#endif
