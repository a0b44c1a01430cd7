/* Printed traces, and <unwind.h> serving both them and the compiler's interface. */
#include <errno.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>
#include <unwind.h>

#include "walker.h"

static char text[1 << 20];
static int inner_line, outer_line;

static char *read_back(FILE *file)
{
	rewind(file);
	text[fread(text, 1, sizeof text - 1, file)] = '\0';
	fclose(file);
	return text;
}

INLINED void inner(void)
{
	inner_line = __LINE__, U_STACK_TRACE();
}

static OWN_FRAME void outer(void)
{
	outer_line = __LINE__, inner();
	NO_TAIL_CALL();
}

static void test_form(void)
{
	FILE *file = tmpfile();
	int saved = dup(STDERR_FILENO);
	dup2(fileno(file), STDERR_FILENO);
	errno = EXDEV;
	outer();
	int errno_after = errno;
	dup2(saved, STDERR_FILENO);
	CHECK_EQ(errno_after, EXDEV);

	uint64_t ip = 0;
	char module[1024] = "", source[1024] = "", expected[4096];
	sscanf(read_back(file), "(0) %" SCNx64 " outer + %*x [%1023[^]]] at %1023[^:]", &ip, module, source);
	CHECK_SUFFIX(module, "/trace");
	CHECK_SUFFIX(source, "ctests/self/trace.c");
	int length = snprintf(expected, sizeof expected,
			      "(0) 0x%016" PRIx64 " outer + 0x%" PRIx64 " [%s] at %s:%d\n    in inner, inlined at %s:%d\n(1) 0x", ip,
			      ip - (uint64_t)outer, module, source, inner_line, source, outer_line);
	CHECK(strstr(text, " main + 0x"));
	CHECK(strstr(text, "/libc.so.6]"));
	text[length] = '\0';
	CHECK_STR(text, expected);
}

static void test_failures(void)
{
	CHECK_EQ(_UNW_STACK_TRACE(NULL), _UNW_INITIALIZATION_FAILED);
	FILE *read_only = fopen("/dev/null", "r");
	CHECK_EQ(_UNW_STACK_TRACE(read_only), _UNW_INTERNAL_ERROR);
	fclose(read_only);
}

enum { THREADS = 4, TRACES = 50 };

static void *print_traces(void *stream)
{
	for (int i = 0; i < TRACES; i++)
		if (_UNW_STACK_TRACE(stream) != _UNW_OK)
			break;
	return NULL;
}

static void test_threads_do_not_mix(void)
{
	FILE *file = tmpfile();
	pthread_t threads[THREADS];
	for (int i = 0; i < THREADS; i++)
		pthread_create(&threads[i], NULL, print_traces, file);
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	size_t total = strlen(read_back(file)), each = total / (THREADS * TRACES);
	CHECK(strstr(text, "\n(0) ") == text + each - 1);
	CHECK_EQ(memcmp(text, text + each, total - each), 0);
}

static long peak_kilobytes(void)
{
	struct rusage usage;
	getrusage(RUSAGE_SELF, &usage);
	return usage.ru_maxrss;
}

static void test_repetition_takes_no_memory(void)
{
	const char *emulator = getenv("EMULATOR");
	if (emulator && *emulator) {
		check_skip("an emulator's own memory grows with each mapping");
		return;
	}
	FILE *sink = fopen("/dev/null", "w");
	print_traces(sink);
	long before = peak_kilobytes();
	for (int i = 0; i < 40; i++)
		print_traces(sink);
	CHECK(peak_kilobytes() - before < 2000); /* a kilobyte a trace */
	fclose(sink);
}

static _Unwind_Reason_Code count_frame(struct _Unwind_Context *context, void *count)
{
	*(int *)count += _Unwind_GetIP(context) != 0;
	return _URC_NO_REASON;
}

int main(void)
{
	int frames = 0;
	_Unwind_Backtrace(count_frame, &frames);
	CHECK(frames >= 2);
	test_form();
	test_failures();
	test_threads_do_not_mix();
	test_repetition_takes_no_memory();
	return check_summary();
}
