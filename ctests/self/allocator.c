/* Walks inside a malloc replacement that holds a lock, on every thread and from the first allocation
 * of the process; and walks with nothing but a small arena. */
#include <pthread.h>
#include <unistd.h>

#include "walker.h"

extern void *__libc_malloc(size_t size), *__libc_calloc(size_t count, size_t size);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static __thread volatile int inside, nested, mallocs;
static struct walker tracer;
static __thread struct walk last_walk;
static volatile int names_frames, name_status, foreign_calls, foreign_admitted;
static pthread_t main_thread;

static void trace(void)
{
	mallocs++;
	if (inside) {
		nested++;
		return;
	}
	inside = 1;
	pthread_mutex_lock(&lock);
	if (!tracer.env)
		tracer = walker_of(uwx_init());
	walk_from_here(tracer, &last_walk);
	uwx_self_init_context(tracer.env);
	/* Until main starts a thread, any other would be the library's. */
	if (main_thread && !pthread_equal(main_thread, pthread_self())) {
		foreign_calls++;
		foreign_admitted += uwx_get_sym_info(tracer.env, NULL, NULL, NULL) != UWX_ERR_BUSY;
	} else if (names_frames) {
		name_status = uwx_get_sym_info(tracer.env, NULL, NULL, NULL);
	}
	pthread_mutex_unlock(&lock);
	inside = 0;
}

void *malloc(size_t size)
{
	trace();
	return __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
	trace();
	return __libc_calloc(count, size);
}

static void note_main_thread(void) { main_thread = pthread_self(); }
static void (*const preinit)(void) __attribute__((section(".preinit_array"), used)) = note_main_thread;

static OWN_FRAME void *test_walk_in_malloc(void *unused)
{
	nested = 0;
	name_status = UWX_ERR_NOSYM;
	names_frames = 1;
	free(strdup((char *volatile){"through libc"}));
	void *volatile block = malloc(1);
	free(block);
	names_frames = 0;
	CHECK_EQ(last_walk.status, UWX_BOTTOM);
	CHECK(walk_holds(&last_walk, __builtin_return_address(0)));
	CHECK_EQ(name_status, UWX_OK);
	CHECK_EQ(nested, 0);
	return unused;
}

static void *test_on_new_thread(void *unused)
{
	main_thread = pthread_self();
	test_walk_in_malloc(unused);
	NO_TAIL_CALL();
	return unused;
}

struct arena {
	size_t used;
	_Alignas(16) char bytes[51200];
};

static void *bump(void *parm, size_t size)
{
	struct arena *arena = parm;
	size = (size + 15) / 16 * 16;
	return size > sizeof arena->bytes - arena->used ? NULL : arena->bytes + (arena->used += size) - size;
}

static OWN_FRAME void test_arena(void)
{
	struct arena arena = {0};
	struct uwx_config config = {.flags = UWX_CONFIG_ALLOC | UWX_CONFIG_ASYNC, .alloc = bump, .alloc_parm = &arena};
	int before = mallocs, failures = 0;
	struct walker walker = walker_of(uwx_init_config(&config, NULL));
	for (int round = 0; round < 200; round++) {
		int status = uwx_self_init_context(walker.env);
		for (; status == UWX_OK; status = uwx_step_inline(walker.env))
			failures += uwx_get_sym_info(walker.env, NULL, NULL, NULL) != UWX_OK;
		failures += status != UWX_BOTTOM;
	}
	CHECK_EQ(failures, 0);
	CHECK_EQ(mallocs, before);
	arena.used = sizeof arena.bytes;
	CHECK(!uwx_self_init_info(walker.env));
}

int main(void)
{
	alarm(60);
	walker_free(walker_of(uwx_init()));
	CHECK(tracer.env);
	CHECK_EQ(foreign_calls, 0);
	test_walk_in_malloc(NULL);
	test_arena();
	pthread_t thread;
	CHECK(pthread_create(&thread, NULL, test_on_new_thread, NULL) == 0 && pthread_join(thread, NULL) == 0);
	main_thread = pthread_self();
	CHECK_EQ(foreign_admitted, 0);
	return check_summary();
}
