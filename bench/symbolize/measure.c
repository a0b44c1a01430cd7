/* measure SECONDS INPUT OUTPUT COMMAND...: prints a command's wall seconds and peak resident kilobytes.
 * A child's peak counts its parent's memory at the fork, so the parent has to be this small.
 * Exits with 2 if the command was stopped after SECONDS, and 1 if it failed. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static pid_t child;

static void stop_child(int signal_number) { (void)signal_number, kill(child, SIGKILL); }

int main(int argc, char **argv)
{
	if (argc < 5)
		return 1;
	int input = open(argv[2], O_RDONLY), output = open(argv[3], O_WRONLY | O_CREAT | O_TRUNC, 0666), status;
	struct timespec start, end;
	struct rusage usage;
	clock_gettime(CLOCK_MONOTONIC, &start);
	if ((child = fork()) == 0) {
		if (dup2(input, 0) == 0 && dup2(output, 1) == 1)
			execvp(argv[4], argv + 4);
		_exit(127);
	}
	sigaction(SIGALRM, &(struct sigaction){.sa_handler = stop_child, .sa_flags = SA_RESTART}, NULL);
	alarm((unsigned)atoi(argv[1]));
	if (child < 0 || wait4(child, &status, 0, &usage) != child)
		return 1;
	clock_gettime(CLOCK_MONOTONIC, &end);
	printf("%.6f %ld\n", (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) / 1e9, usage.ru_maxrss);
	return WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL ? 2 : status != 0;
}
