/* Lists the members of an archive, with the size of each one's segments and its number of symbols.
 *
 *	$ cc -o st_list_archive st_list_archive.c $(pkg-config --cflags --libs libst)
 *	$ echo 'int table[100] = {1};' > table.c
 *	$ cc -c table.c && ar rc libtable.a table.o && ./st_list_archive libtable.a
 *	table.o: text ..., data 400, bss 0, ... symbols
 */
#include <st.h>
#include <stdio.h>

static int complain(const char *path, st_status_t status)
{
	char message[128];
	st_strerror(status, message, sizeof message);
	fprintf(stderr, "%s: %s\n", path, message);
	return 1;
}

static void print_member(st_obj_t *member)
{
	char *name;
	unsigned long text, data, bss;
	unsigned int symbols;
	st_obj_name(member, &name);
	st_obj_text_size(member, &text);
	st_obj_data_size(member, &data);
	st_obj_bss_size(member, &bss);
	st_obj_sym_count(member, &symbols); /* a stripped member fails, which leaves 0 */
	printf("%s: text %lu, data %lu, bss %lu, %u symbols\n", name, text, data, bss, symbols);
}

int main(int argc, char **argv)
{
	st_obj_t *archive;
	st_status_t status;
	int failed = 0;
	if (argc != 2) {
		fprintf(stderr, "usage: %s ARCHIVE\n", argv[0]);
		return 2;
	}
	if ((status = st_obj_open(&archive, argv[1], ST_RDONLY)) != 0)
		return complain(argv[1], status);

	while ((status = st_ar_member_next(archive)) != ST_E_ARCHIVE_END && status != ST_E_ARCHIVE_EMPTY) {
		if (status == 0)
			print_member(archive);
		else if (status == ST_E_FILE)
			puts("(not an object)");
		else
			failed = complain(argv[1], status);
		if (status == ST_E_NOT_ARCHIVE)
			break;
	}
	st_obj_close(archive);
	return failed;
}
