/* A process that is busy with signals and short-lived threads until its input ends. Then it prints how
 * many signals it sent and how many it got, which must be the same: real-time signals are queued. */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { WORKERS = 4, BURST = 64, PAUSE_US = 200 };

static atomic_long sent, received, threads_ended;
static atomic_bool is_ending;
static pthread_t workers[WORKERS];

static void on_signal(int signal) { received++; }

static void *work(void *unused)
{
	for (;;)
		pause();
	return NULL;
}

static void *send_signals(void *unused)
{
	while (!is_ending) {
		for (int i = 0; i < BURST && sent - received < 4 * BURST; i++)
			sent += (i % 2 ? sigqueue(getpid(), SIGRTMIN, (union sigval){0}) : pthread_kill(workers[i / 2 % WORKERS], SIGRTMIN)) == 0;
		usleep(PAUSE_US);
	}
	return NULL;
}

static void *live_briefly(void *unused)
{
	sent += raise(SIGRTMIN) == 0;
	return NULL;
}

static void *make_threads(void *unused)
{
	for (pthread_t brief[WORKERS]; !is_ending; usleep(PAUSE_US)) {
		for (int i = 0; i < WORKERS; i++)
			pthread_create(&brief[i], NULL, live_briefly, NULL);
		for (int i = 0; i < WORKERS; i++)
			threads_ended += pthread_join(brief[i], NULL) == 0;
	}
	return NULL;
}

int main(void)
{
	pthread_t sender, maker;
	prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
	sigaction(SIGRTMIN, &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, NULL);
	for (int i = 0; i < WORKERS; i++)
		pthread_create(&workers[i], NULL, work, NULL);
	puts("ready");
	fflush(stdout);
	pthread_create(&sender, NULL, send_signals, NULL);
	pthread_create(&maker, NULL, make_threads, NULL);
	getchar();
	is_ending = true;
	pthread_join(sender, NULL);
	pthread_join(maker, NULL);
	for (int wait = 0; wait < 10000 && received != sent; wait++)
		usleep(1000);
	printf("%ld %ld %ld\n", sent, received, threads_ended);
}
