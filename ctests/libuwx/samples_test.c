/* A step from every function of real Itanium files, served as the cross-unwinding example serves them. */
#include "../../examples/ia64_image.h"
#include "check.h"

static struct image image;

static int copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	(void)tok;
	if (request == UWX_COPYIN_UINFO)
		return image_copyin(&image, loc, rem, len);
	memset(loc, 0x10, len);
	return len;
}

static int lookup(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	(void)tok;
	return request == UWX_LKUP_LOOKUP ? image_lookup(&image, ip, *vecp) : UWX_LKUP_NOTFOUND;
}

/* The numbers of entries are those that readelf -u gives. */
static void check_sample(const char *path, int entries, int outermost)
{
	if (access(path, F_OK) != 0) {
		check_skip("an Itanium sample is absent");
		return;
	}
	if (!CHECK_STR(image_open(&image, path), NULL))
		return;
	struct uwx_env *env = uwx_init();
	uwx_set_remote(env, image.big_endian);
	uwx_register_callbacks(env, 0, copyin, lookup);
	int word = image.is_32_bit ? 4 : 8, placed = 0, stepped = 0, bottoms = 0;
	for (uint64_t at = image.table_start; at < image.table_end; at += 3 * word) {
		uint64_t entry = image.text - image.file + image_offset(&image, at), found = 0;
		uint64_t start = image.text_base + image_number(&image, entry, word);
		uint64_t end = image.text_base + image_number(&image, entry + word, word);
		uwx_init_context(env, (start + (end - start) / 2) & ~UINT64_C(15), 0x10000, 0x20000, 96 << 7 | 96);
		placed += uwx_get_funcstart(env, &found) == UWX_OK && found == start;
		int status = uwx_step(env);
		stepped += status == UWX_OK;
		bottoms += status == UWX_BOTTOM;
	}
	CHECK_EQ(placed, entries);
	CHECK_EQ(stepped, entries - outermost);
	CHECK_EQ(bottoms, outermost);
	uwx_free(env);
}

int main(void)
{
	check_sample("../shared/samples/hpux-ia64/PNG.so", 614, 0);
	check_sample("../shared/samples/hpux-ia64/gzip", 190, 0);
	check_sample("../shared/samples/hpux-ia64/hello", 1, 0);
	check_sample("../shared/samples/hpux-ia64/liblzma-5.0.5.so", 308, 0);
	check_sample("../shared/samples/linux-ia64/bash", 1264, 1);
	check_sample("../shared/samples/linux-ia64/testfile32", 13, 1);
	return check_summary();
}
