/* Looks up all of its hexadecimal addresses in one call, and prints the frames of each.
 *
 *	$ cc -o stx_batch stx_batch.c $(pkg-config --cflags --libs libst)
 *	$ echo 'static int square(int x) { return x * x; }' > area.c
 *	$ echo 'int area(int side) { return square(side) + 1; }' >> area.c
 *	$ cc -O2 -g -c area.c && ./stx_batch area.o 0 0x9000
 *	0: square at .../area.c:1
 *	0: area at .../area.c:2
 *	0x9000: the address is not in the text segment
 */
#include <st_ext.h>
#include <stdio.h>
#include <stdlib.h>

static void print_status(const char *subject, st_status_t status)
{
	char message[128];
	st_strerror(status, message, sizeof message);
	printf("%s: %s\n", subject, message);
}

static void print_answer(const char *address, const stx_answer_t *answer)
{
	for (size_t i = 0; i < answer->frame_count; i++) {
		const stx_frame_t *frame = STX_AT(stx_frame_t, answer->frames, i);
		printf("%s: %s at %s:%u\n", address, frame->function ? frame->function : "??",
		       frame->file ? frame->file : "??", frame->line);
	}
	if (answer->reason != 0)
		print_status(address, answer->reason);
}

int main(int argc, char **argv)
{
	if (argc < 3) {
		fprintf(stderr, "usage: %s OBJECT ADDRESS...\n", argv[0]);
		return 2;
	}
	size_t count = argc - 2;
	st_addr_t addrs[count];
	for (size_t i = 0; i < count; i++)
		addrs[i] = strtoul(argv[i + 2], NULL, 16);

	st_obj_t *obj;
	stx_answer_t *answers;
	st_status_t status = st_obj_open(&obj, argv[1], ST_RDONLY);
	if (status == 0)
		status = stx_addrs_to_frames(obj, addrs, count, &answers);
	if (status != 0) {
		print_status(argv[1], status);
		return 1;
	}
	for (size_t i = 0; i < count; i++)
		print_answer(argv[i + 2], STX_AT(stx_answer_t, answers, i));
	stx_free(answers);
	return st_obj_close(obj) != 0;
}
