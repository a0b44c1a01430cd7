/* Assertions for the C tests. A failed check is reported and the test goes on; main ends with
 * `return check_summary();`. Tests run from the root of the source tree. */
#ifndef CTESTS_CHECK_H
#define CTESTS_CHECK_H

#include <stdio.h>
#include <string.h>

static int checks_passed, checks_failed, checks_skipped;

static inline int check_record(int holds, const char *file, int line, const char *what)
{
	if (holds) {
		checks_passed++;
	} else {
		checks_failed++;
		fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
	}
	return holds;
}

static inline int check_equal(long long got, long long want, const char *file, int line, const char *what)
{
	if (check_record(got == want, file, line, what))
		return 1;
	fprintf(stderr, "\tgot %lld (%#llx), want %lld (%#llx)\n", got, (unsigned long long)got, want,
		(unsigned long long)want);
	return 0;
}

static inline int check_string(const char *got, const char *want, int suffix_only, const char *file, int line,
			       const char *what)
{
	const char *compared = got;
	if (suffix_only && got && want && strlen(got) > strlen(want))
		compared += strlen(got) - strlen(want);
	if (check_record(compared && want ? strcmp(compared, want) == 0 : compared == want, file, line, what))
		return 1;
	fprintf(stderr, "\tgot \"%s\", want \"%s\"\n", got ? got : "(null)", want ? want : "(null)");
	return 0;
}

static inline void check_skip(const char *why)
{
	checks_skipped++;
	printf("skipped: %s\n", why);
}

static inline int check_summary(void)
{
	printf("%d passed, %d failed, %d skipped\n", checks_passed, checks_failed, checks_skipped);
	return checks_failed != 0 || checks_passed + checks_skipped == 0;
}

#define CHECK(condition) check_record(!!(condition), __FILE__, __LINE__, #condition)
#define CHECK_EQ(got, want) check_equal((long long)(got), (long long)(want), __FILE__, __LINE__, #got " == " #want)
#define CHECK_STR(got, want) check_string(got, want, 0, __FILE__, __LINE__, #got)
#define CHECK_SUFFIX(got, want) check_string(got, want, 1, __FILE__, __LINE__, #got)

#endif
