//go:build amd64 || arm64

/* The rules of generated code, which its maker has given to libgcc with __register_frame and its kin.
 *
 * libgcc's own search takes a lock and calls malloc, and cannot be run in another process. So this
 * reads its records instead. Their roots have no exported names, but libgcc has little data: each
 * word of it is tried, as a list (up to GCC 12) and as a B-tree (from GCC 13). Nothing is believed
 * but an FDE that covers the address. */
#include "frame.h"

/* libgcc's struct object, whose size is fixed by the start-up files that allocate it. */
struct object {
	uint64_t lowest_ip; /* all ones until libgcc has looked */
	uint64_t text_base, data_base;
	uint64_t records; /* if sorted, the address of the word that has them */
	uint64_t flags;
	uint64_t next;
};

enum { IS_SORTED = 1, IS_ARRAY = 2 }; /* an array is of sections, and ends with 0 */

/* A node of the B-tree has this head, and then pairs (limit, node) or triples (start, size, object). */
struct node {
	uint64_t lock;
	uint32_t count, type;
};

enum { INNER_NODE, LEAF_NODE, INNER_SLOTS = 15, LEAF_SLOTS = 10, MAX_TREE_DEPTH = 16 };

/* These end a search of damaged records. */
enum { MAX_READS = 1 << 20, MAX_DATA_SIZE = 64 << 10, MAX_SECTION_SIZE = 1 << 28 };

struct search {
	struct native_context *context;
	uint64_t address;
	int reads_left;
	int status; /* UWX_ERR_NOUENTRY until the FDE is found */
};

static bool fetch(struct search *search, uint64_t address, void *into, uint64_t size)
{
	return search->status == UWX_ERR_NOUENTRY && address && address % sizeof(uint32_t) == 0 && search->reads_left-- > 0 &&
	       target_read(search->context, address, into, size);
}

struct record_head {
	uint32_t length, cie_distance;
};

/* Returns the memory of the records from start to the closing zero, and of their CIEs. */
static struct span measure_section(struct search *search, uint64_t start)
{
	struct span section = {start, start};
	struct record_head head;
	while (fetch(search, section.end, &head.length, sizeof head.length) && head.length >= sizeof head.cie_distance &&
	       fetch(search, section.end + sizeof head.length, &head.cie_distance, sizeof head.cie_distance)) {
		uint64_t cie = section.end + sizeof head.length - head.cie_distance;
		struct span grown = {cie < section.start ? cie : section.start, section.end + sizeof head.length + head.length};
		if (grown.end - grown.start > MAX_SECTION_SIZE)
			break;
		section = grown;
	}
	return section;
}

static void search_section(struct search *search, uint64_t start)
{
	struct span section = measure_section(search, start);
	struct cfi_table table;
	if (section.end == start || !target_view(search->context, section, &table))
		return;
	struct record_head head;
	for (uint64_t at = start - table.displacement; span_holds(table.bounds, at, sizeof head); at += sizeof head.length + head.length) {
		__builtin_memcpy(&head, (const void *)at, sizeof head);
		if (head.cie_distance && cfi_row_of_fde(&table, at, search->address, &search->context->row) == UWX_OK) {
			search->status = UWX_OK;
			return;
		}
	}
}

/* Returns the next object of the list, or 0. */
static uint64_t search_object(struct search *search, uint64_t address)
{
	struct object object;
	if (!fetch(search, address, &object, sizeof object) || object.flags > UINT32_MAX || object.flags <= IS_ARRAY)
		return 0;
	uint64_t records = object.records, section;
	if (object.lowest_ip != UINT64_MAX && object.lowest_ip > search->address)
		return object.next;
	if ((object.flags & IS_SORTED) && !fetch(search, object.records, &records, sizeof records))
		return 0;
	if (!(object.flags & IS_ARRAY))
		search_section(search, records);
	else
		for (; fetch(search, records, &section, sizeof section) && section; records += sizeof section)
			search_section(search, section);
	return object.next;
}

/* Searches a leaf and returns 0, or returns the node below. */
static uint64_t search_node(struct search *search, uint64_t address)
{
	struct node node;
	if (!fetch(search, address, &node, sizeof node) || node.type > LEAF_NODE ||
	    node.count > (node.type == LEAF_NODE ? LEAF_SLOTS : INNER_SLOTS))
		return 0;
	uint64_t slot[3], size = (node.type == LEAF_NODE ? 3 : 2) * sizeof *slot;
	for (uint32_t i = 0; i < node.count && fetch(search, address + sizeof node + i * size, slot, size); i++) {
		if (node.type == INNER_NODE && search->address <= slot[0])
			return slot[1];
		if (node.type == LEAF_NODE && search->address - slot[0] < slot[1])
			search_object(search, slot[2]);
	}
	return 0;
}

static void search_from(struct search *search, uint64_t root)
{
	for (uint64_t object = root; object;)
		object = search_object(search, object);
	for (int depth = 0; root && depth < MAX_TREE_DEPTH; depth++)
		root = search_node(search, root);
}

int registered_row(struct native_context *context, uint64_t address)
{
	struct search search = {context, address, MAX_READS, UWX_ERR_NOUENTRY};
	struct span data = target_unwinder_data(context), stack = context->readable;
	uint64_t root;
	if (data.end - data.start <= MAX_DATA_SIZE)
		for (uint64_t at = data.start & -sizeof root; at + sizeof root <= data.end && fetch(&search, at, &root, sizeof root); at += sizeof root)
			search_from(&search, root);
	context->readable = stack;
	return search.status;
}
