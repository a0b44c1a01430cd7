/* The layouts of the Go types that the search reads, under the names that they have there. All lie in
 * the object's arena. Go stores what is _Atomic here after everything that it leads to. */
#ifndef LIBST_WARM_TABLES_H
#define LIBST_WARM_TABLES_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#define SLICE(Type)                      \
	struct {                         \
		const Type *items;       \
		size_t length, capacity; \
	}

/* arena.Published */
#define PUBLISHED(Type)                    \
	struct {                           \
		_Atomic uint64_t count;    \
		const Type *_Atomic items; \
	}

/* index.Table. TABLE_STRIDE entries with the highest key follow the last. */
#define TABLE(Key, Entry)                \
	{                                \
		SLICE(Entry) entries;    \
		SLICE(uint32_t) buckets; \
		Key first;               \
		uint8_t shift;           \
	}

enum { TABLE_STRIDE = 4 };

/* intern.Slot: the length of a text above its address. */
typedef _Atomic uint64_t text_slot;

enum { SLOT_ADDRESS_BITS = 48 };

/* srcfile.File, which lies just before its text. */
struct source_file {
	uint32_t id, facts;
	const char *text;
	size_t length;
};

/* index.rankBlock. A note is a procedure, the first key that it holds for, and how many more. */
struct rank_block {
	uint64_t members;
	uint32_t before;
	_Atomic uint32_t note;
};

enum { BLOCK_BITS = 6, BLOCK_KEYS = 1 << BLOCK_BITS };

/* Package unit. */

struct place {
	uint32_t line, file;
};

struct wide_row {
	struct place place;
	uint32_t column, discriminator;
};

enum { LINE_BITS = 20, PROC_BITS = 20, NO_OWNER = -1 };

#define WIDE_FLAG UINT32_C(0x80000000)
#define GAP       UINT32_MAX

struct keyed_owner {
	uint32_t key;
	int32_t owner;
};

struct scope_map TABLE(uint32_t, struct keyed_owner);

struct inlined_call {
	text_slot name;
	uint64_t ref;
	int32_t parent;
	struct place place;
	uint32_t column;
};

struct inline_table {
	struct scope_map owners;
	SLICE(struct inlined_call) calls;
};

struct procedure {
	text_slot name;
	_Atomic uint64_t inlined;
	uint8_t stretch_bits, is_plain;
	_Atomic uint32_t symbol_size;
	text_slot symbol;
	uint64_t entry;
	const struct inline_table *_Atomic inlines;
	uint64_t ref;
};

struct unit_view {
	PUBLISHED(struct rank_block) blocks;
	const uint32_t *places;
	PUBLISHED(text_slot) files;
	PUBLISHED(struct procedure) procs;
	const struct scope_map *owners;
	const struct wide_row *wide;
};

/* unitindex.piece and symtab.functionPiece, each after its key. */

struct unit_piece {
	uint64_t key, end;
	uint32_t first_key, unit;
};

struct function_piece {
	uint64_t key, end, entry;
	text_slot name;
	uint32_t alias, preferred;
};

struct unit_table TABLE(uint64_t, struct unit_piece);
struct function_table TABLE(uint64_t, struct function_piece);

typedef const struct source_file *file_pointer;

/* lookup.View */
struct warm_tables {
	const struct unit_table *_Atomic unit_pieces;
	PUBLISHED(struct unit_view) units;
	PUBLISHED(file_pointer) files;
	const struct function_table *_Atomic function_pieces;
	uint64_t instruction_mask;
};

#endif
