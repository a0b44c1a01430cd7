/* Ordinary things end the same way without the library, with it loaded, and after calls and a pause.
 * Each gives an errno value or the like; some succeed only for root. */
#include <fcntl.h>
#include <grp.h>
#include <linux/capability.h>
#include <pthread.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "guest_dlopen.h"

#define OVERFLOW LIBRARY_DIRECTORY "/../ctests/guest/overflow"

enum { NOBODY = 65534 };

static enum { WITHOUT, LOADED, CALLED, PRESENCES } presence;

static int error_of(long result) { return result < 0 ? errno : 0; }

static int change_user_and_group(void)
{
	return error_of(setgroups(0, NULL)) ?: error_of(setgid(NOBODY)) ?: error_of(setuid(NOBODY));
}

/* As setpriv does. glibc aborts if the last call succeeds on some threads and fails on others. */
static int keep_capabilities(void)
{
	struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
	struct __user_cap_data_struct sets[2] = {{.effective = 1 << CAP_SETGID, .permitted = 1 << CAP_SETGID}};
	return error_of(prctl(PR_SET_KEEPCAPS, 1)) ?: error_of(setresuid(NOBODY, NOBODY, NOBODY)) ?:
	       error_of(syscall(SYS_capset, &header, sets)) ?: error_of(setresgid(NOBODY, NOBODY, NOBODY));
}

static int enter_namespace(void) { return error_of(setns(open("/proc/self/ns/mnt", O_RDONLY), CLONE_NEWNS)); }
static int unshare_users(void) { return error_of(unshare(CLONE_NEWUSER)); }
static int unshare_threads(void) { return error_of(unshare(CLONE_THREAD | CLONE_VM)); }
static int end_main_thread(void) { pthread_exit(NULL); }

static void *terminate_after(void *main_thread)
{
	pthread_join(*(pthread_t *)main_thread, NULL);
	kill(getpid(), SIGTERM);
	return NULL;
}

static int terminate_without_main_thread(void)
{
	static pthread_t main_thread, other;
	main_thread = pthread_self();
	return pthread_create(&other, NULL, terminate_after, &main_thread) ?: end_main_thread();
}

/* Gives the number of reports. */
__attribute__((unused)) static int overflow_in_rust(void)
{
	char command[4096], line[256];
	snprintf(command, sizeof command, "exec env %s %s %s 2>&1",
		 presence == WITHOUT ? "" : "LD_PRELOAD=" LIBRARY_DIRECTORY "/libst.so", OVERFLOW,
		 presence == CALLED ? SUBJECT : "");
	setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
	FILE *output = popen(command, "r");
	int reports = 0;
	while (fgets(line, sizeof line, output))
		reports += strstr(line, "has overflowed its stack") != NULL;
	pclose(output);
	return reports;
}

static int (*thing)(void);

static int do_thing(void)
{
	if (presence != WITHOUT)
		use(load_libst(), presence == CALLED ? 100 : 0);
	/* The kernel lists a thread for a moment after it has been joined. */
	for (int naps = 0; presence == CALLED && count_threads() > 1 && naps < 5000; naps++)
		usleep(1000);
	return checks_failed ? 255 : thing();
}

/* Returns the outcome without the library. */
static int compare(const char *name, int (*what)(void))
{
	int outcomes[PRESENCES];
	thing = what;
	fflush(stdout);
	for (presence = WITHOUT; presence < PRESENCES; presence++) {
		outcomes[presence] = in_child(do_thing);
		if (outcomes[presence] != outcomes[WITHOUT])
			fprintf(stderr, "%s differs\n", name);
	}
	CHECK_EQ(outcomes[LOADED], outcomes[WITHOUT]);
	CHECK_EQ(outcomes[CALLED], outcomes[WITHOUT]);
	return outcomes[WITHOUT];
}

#define COMPARE(what) compare(#what, what)

int main(void)
{
	CHECK_EQ(COMPARE(count_threads), 1);
	COMPARE(count_descriptors);
	COMPARE(unshare_threads);
	if (COMPARE(change_user_and_group) | COMPARE(keep_capabilities))
		check_skip("changing the user succeeds only for root");
	if (COMPARE(enter_namespace) | COMPARE(unshare_users))
		check_skip("namespaces are not allowed here");
	CHECK_EQ(COMPARE(terminate_without_main_thread), KILLED_BY + SIGTERM);
#ifndef __SANITIZE_ADDRESS__ /* which reports leaks when the last thread ends, and must be loaded first */
	CHECK_EQ(COMPARE(end_main_thread), 0);
	if (access(OVERFLOW, X_OK) == 0)
		CHECK_EQ(COMPARE(overflow_in_rust), 1);
	else
		check_skip("rustc is not installed");
#endif
	return check_summary();
}
