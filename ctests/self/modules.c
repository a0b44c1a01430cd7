/* Libraries that come and go after the first walk, and every place that unwind tables can be in. */
#include <glob.h>
#include <st_ext.h>
#include <unistd.h>

#include "plugins.h"

static struct walker walker;
static const char *program;
static struct walk walk;
static int plugin_line;
static void *outer_caller;

/* The second trace runs through remembered rows, and the first through any that the last library left. */
static OWN_FRAME void trace_twice(void)
{
	for (int round = 0; round < 2; round++) {
		void *ips[MAX_FRAMES];
		int count = stx_backtrace(ips, MAX_FRAMES);
		walk_from_here(walker, &walk);
		CHECK(count == walk.count && !memcmp(ips + 1, walk.ips + 1, (count - 1) * sizeof *ips));
	}
}

static void on_signal(int signal)
{
	(void)signal;
	walk_from_here(walker, &walk);
}

static void walk_in_handler(void) { raise(SIGUSR1); }

static OWN_FRAME void walk_and_name(void)
{
	walk_from_here(walker, &walk);
	uwx_self_init_context(walker.env);
	uwx_step(walker.env);
	plugin_line = -1;
	uwx_get_source_info(walker.env, NULL, NULL, &plugin_line, NULL);
}

static OWN_FRAME void call_through(struct plugin plugin, void (*callback)(void))
{
	outer_caller = __builtin_return_address(0);
	walk.status = UWX_OK;
	plugin.call(callback);
	NO_TAIL_CALL();
}

static int reached_bottom(void) { return walk.status == UWX_BOTTOM && walk_holds(&walk, outer_caller); }

static void put_at(const char *path, const char *name)
{
	unlink(path);
	CHECK_EQ(link(beside(program, name), path), 0);
}

/* Two builds take turns at one path, and so at one address. */
static void test_replacement(const char *small, const char *large, void (*first_walk)(void))
{
	char path[PATH_MAX];
	strcpy(path, beside(program, "replaced.so"));
	void *previous = NULL;
	int same_address = 0;
	for (int round = 0; round < 6; round++) {
		put_at(path, round % 2 ? large : small);
		struct plugin plugin = plugin_open(path);
		same_address += (void *)plugin.call == previous;
		previous = (void *)plugin.call;
		if (round >= 2)
			call_through(plugin, trace_twice);
		call_through(plugin, first_walk);
		CHECK(reached_bottom());
		call_through(plugin, walk_and_name);
		CHECK(reached_bottom());
		CHECK_EQ(plugin_line, round % 2 ? 203 : 103);
		dlclose(plugin.handle);
	}
	if (!same_address)
		check_skip("no library was loaded at the address of the one before");
	unlink(path);
}

/* Only the privileged can reach a file that has lost its name. */
static int may_open_mapped_files(void)
{
	glob_t mapped;
	int may = glob("/proc/self/map_files/*", 0, NULL, &mapped) == 0 && access(mapped.gl_pathv[0], R_OK) == 0;
	globfree(&mapped);
	return may;
}

static void test_file_rebuilt_while_loaded(void)
{
	char path[PATH_MAX];
	strcpy(path, beside(program, "rebuilt.so"));
	put_at(path, "small.so");
	struct plugin plugin = plugin_open(path);
	put_at(path, "large.so");
	call_through(plugin, walk_and_name);
	CHECK(reached_bottom());
	CHECK_EQ(plugin_line, may_open_mapped_files() ? 103 : 0);
	dlclose(plugin.handle);
	unlink(path);
}

static void test_relative_path_after_chdir(void)
{
	char home[PATH_MAX];
	CHECK(getcwd(home, sizeof home) && chdir(beside(program, "")) == 0);
	struct plugin plugin = plugin_open("./large.so");
	CHECK_EQ(chdir(home), 0);
	call_through(plugin, walk_and_name);
	CHECK_EQ(plugin_line, 203);
	dlclose(plugin.handle);
}

/* A handler cannot read files, so it needs a set-up after the library was loaded. */
static void test_tables_in_file(const char *name)
{
	struct plugin plugin = plugin_open(beside(program, name));
	call_through(plugin, walk_in_handler);
	CHECK_EQ(walk.status, UWX_ERR_NOUENTRY);
	walker_free(walker_of(uwx_init()));
	call_through(plugin, walk_in_handler);
	CHECK(reached_bottom());
	dlclose(plugin.handle);
}

static void test_walk_through(const char *name, int status)
{
	struct plugin plugin = plugin_open(beside(program, name));
	call_through(plugin, walk_and_name);
	CHECK_EQ(walk.status, status);
	CHECK_EQ(reached_bottom(), status == UWX_BOTTOM);
	dlclose(plugin.handle);
}

static OWN_FRAME void test_walk_during_unload(void)
{
	struct plugin plugin = plugin_open(beside(program, "small.so"));
	((void (*)(void (*)(void)))dlsym(plugin.handle, "plugin_at_unload"))(walk_in_handler);
	outer_caller = __builtin_return_address(0);
	walk.status = UWX_OK;
	dlclose(plugin.handle);
	CHECK(reached_bottom());
}

int main(int argc, char **argv)
{
	(void)argc;
	program = argv[0];
	signal(SIGUSR1, on_signal);
	walker = walker_of(uwx_init());
	walk_in_handler();

	test_replacement("small.so", "large.so", walk_in_handler);
	test_replacement("small-no-id.so", "large-no-id.so", walk_in_handler);
	test_replacement("small-debug-frame.so", "large-debug-frame.so", walk_and_name);
	test_file_rebuilt_while_loaded();
	test_relative_path_after_chdir();
	test_tables_in_file("small-debug-frame.so");
	test_tables_in_file("small-compressed.so");
	test_tables_in_file("small-separate.so");
	test_tables_in_file("small-no-header.so");
	test_walk_during_unload();
	test_walk_through("expressions.so", UWX_BOTTOM);
	test_walk_through("rare-rules.so", UWX_BOTTOM);
	test_walk_through("small-no-tables.so", UWX_ERR_NOUENTRY);
	walker_free(walker);
	return check_summary();
}
