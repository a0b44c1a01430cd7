/* Fork without exec. The argument is how many times to fork in each of the long tests. */
#include <link.h>
#include <sys/syscall.h>
#include <uwx_self.h>

#include "guest_lookup.h"
#include "uwx_mock.h"

static st_obj_t *inherited;
static int forks;

static int use_new_object(void) { return outcome_for(open_look_up_close()); }
static int use_old_object(void) { return outcome_for(look_up(inherited)); }
static int use_both(void) { return use_old_object() ?: use_new_object(); }

static void test_single_threaded_parent(void)
{
	int failures = 0;
	for (int i = 0; i < forks; i++) {
		/* Meet the runtime just after work, after a collection, at rest, and after another fork. */
		if (i % 4 != 3)
			SUCCEEDS(i % 50 == 0 ? make_garbage() : open_look_up_close());
		if (i % 4 == 2)
			usleep(i % 25 * 1000);
		failures += in_child(use_both) != RIGHT;
	}
	CHECK_EQ(failures, 0);
}

static void test_busy_parent(const char *name, int (*work)(void))
{
	struct crew crew = {.work = work, .size = 1};
	start_crew(&crew);
	int right = 0, refused = 0;
	for (int i = 0; i < forks; i++) {
		int outcome = in_child(use_both);
		right += outcome == RIGHT;
		refused += outcome == REFUSED;
	}
	CHECK_EQ(stop_crew(&crew), 0);
	CHECK_EQ(right + refused, forks);
	printf("%d of %d children refused beside %s, ", refused, forks, name);
}

static int fork_and_use(void)
{
	int outcome = use_both() ?: in_child(use_both);
	return outcome == REFUSED ? RIGHT : outcome;
}

static void test_forks_from_several_threads(void)
{
	for (int i = 0; i < forks / 10; i++)
		CHECK_EQ(on_threads(3, fork_and_use), 0);
}

static int collect_garbage(void) { return outcome_for(make_garbage()); }

static int use_on_many_threads(void) { return on_threads(16, use_both) ? WRONG : use_both(); }

static int fork_again_unused(void) { return in_child(use_both); }

static int fork_for_generations(void)
{
	static int generation;
	return use_both() ?: ++generation < 5 ? in_child(fork_for_generations) ?: use_both() : collect_garbage();
}

static int stay_single_threaded(void) { return count_threads() == 1 ? RIGHT : WRONG; }

static int close_all_descriptors_first(void)
{
	for (int descriptor = 0; descriptor < 1024; descriptor++)
		close(descriptor);
	return use_both() ?: collect_garbage();
}

/* setgid signals every thread and waits for each. */
static int change_group(void) { return setgid(getgid()) ? WRONG : use_both() ?: setgid(getgid()) ? WRONG : RIGHT; }

static int fork_and_end_thread(void)
{
	int outcome = use_old_object();
	pid_t child = fork();
	if (child == 0)
		pthread_exit(NULL);
	return outcome ?: outcome_of(child);
}

static void test_kinds_of_child(void)
{
	CHECK_EQ(in_child(collect_garbage), RIGHT);
	CHECK_EQ(in_child(use_on_many_threads), RIGHT);
	CHECK_EQ(in_child(fork_again_unused), RIGHT);
	CHECK_EQ(in_child(fork_for_generations), RIGHT);
	CHECK_EQ(in_child(stay_single_threaded), RIGHT);
	CHECK_EQ(in_child(close_all_descriptors_first), RIGHT);
	CHECK_EQ(in_child(change_group), RIGHT);
	CHECK_EQ(change_group(), RIGHT);
	CHECK_EQ(on_threads(1, fork_and_end_thread), 0);
}

static int set_up_unwinder(void)
{
	struct uwx_env *env = uwx_init();
	return uwx_self_free_info(uwx_self_init_info(env)) ?: uwx_free(env);
}

static int stop_at_first(struct dl_phdr_info *module, size_t size, void *data) { return module || size || data; }

static int take_loaders_lock(void) { return dl_iterate_phdr(stop_at_first, NULL) ? RIGHT : WRONG; }

static void test_loaders_lock(void)
{
	SUCCEEDS(set_up_unwinder());
	struct crew crew = {.work = set_up_unwinder, .size = 2};
	start_crew(&crew);
	int outcome = RIGHT;
	for (int i = 0; i < forks && outcome == RIGHT; i++)
		outcome = in_child(take_loaders_lock);
	CHECK_EQ(outcome, RIGHT);
	CHECK_EQ(stop_crew(&crew), 0);
}

static void test_fork_that_runs_no_handlers(void)
{
	SUCCEEDS(look_up(inherited));
	pid_t child = syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
	if (child == 0)
		_exit(use_old_object());
	CHECK_EQ(outcome_of(child), REFUSED);
}

/* An Itanium step calls its callbacks from inside Go. */
static int step_with_callback(void (*action)(void))
{
	struct uwx_env *env = mock_begin(0, 0);
	mock_function(BYTES(LINKS, BODY));
	mock_return_to(CODE(0) + 0x40);
	mock_start(CODE(0) + 0x20);
	mock.during_lookup = action;
	return uwx_step(env) == UWX_OK && reg_of(UWX_REG_IP) == CODE(0) + 0x40 ? RIGHT : WRONG;
}

static pid_t callbacks_child = -1;

static void fork_now(void) { callbacks_child = fork(); }

static void test_fork_from_callback(void)
{
	int outcome = step_with_callback(fork_now) ?: collect_garbage();
	if (callbacks_child == 0)
		_exit(outcome);
	CHECK_EQ(outcome, RIGHT);
	CHECK_EQ(outcome_of(callbacks_child), RIGHT);
}

static int be_refused(void)
{
	struct uwx_env *env = uwx_init();
	bool is_refused = uwx_line(env, NULL, SUBJECT, 0) == UWX_ERR_FORKED && use_new_object() == REFUSED &&
			  in_child(use_old_object) == REFUSED;
	return is_refused ? RIGHT : WRONG;
}

static int fork_refused_child(void) { return in_child(be_refused); }

static void fork_on_another_thread(void) { CHECK_EQ(on_threads(1, fork_refused_child), 0); }

int main(int argc, char **argv)
{
	CHECK_EQ(in_child(use_new_object), RIGHT);
	forks = repetitions(argc, argv, 40);
	inherited = open_object(SUBJECT);
	test_single_threaded_parent();
	test_kinds_of_child();
	test_fork_that_runs_no_handlers();
	test_fork_from_callback();
	CHECK_EQ(step_with_callback(fork_on_another_thread), RIGHT);
	test_busy_parent("lookups", use_old_object);
	test_busy_parent("opens", use_new_object);
	test_forks_from_several_threads();
	test_loaders_lock();
	SUCCEEDS(st_obj_close(inherited));
	return check_summary();
}
