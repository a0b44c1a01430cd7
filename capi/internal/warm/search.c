#include "tables.h"
#include "warm.h"

#define LOAD(word) atomic_load_explicit(&(word), memory_order_acquire)

/* Defines index.Table.Find: the last entry whose key is at or below a given one, or NULL. */
#define DEFINE_FIND(name, Table, Entry)                                                                    \
	static inline const Entry *name(const Table *table, uint64_t key)                                  \
	{                                                                                                  \
		const Entry *entries = table->entries.items;                                               \
		size_t low = 0, high = table->entries.length;                                              \
		if (!high || key < entries[0].key)                                                         \
			return NULL;                                                                       \
		if (table->buckets.length) {                                                               \
			uint64_t bucket = (key - table->first) >> table->shift;                            \
			if (bucket >= table->buckets.length - 1)                                           \
				return &entries[high - 1];                                                 \
			low = table->buckets.items[bucket], high = table->buckets.items[bucket + 1];       \
		}                                                                                          \
		while (high - low >= TABLE_STRIDE) {                                                       \
			size_t middle = (low + high) / 2;                                                  \
			if (entries[middle].key <= key)                                                    \
				low = middle + 1;                                                          \
			else                                                                               \
				high = middle;                                                             \
		}                                                                                          \
		low += (entries[low].key <= key) + (entries[low + 1].key <= key) + (entries[low + 2].key <= key); \
		return &entries[(low < high ? low : high) - 1];                                            \
	}

DEFINE_FIND(find_unit, struct unit_table, struct unit_piece)
DEFINE_FIND(find_function, struct function_table, struct function_piece)
DEFINE_FIND(find_owner, struct scope_map, struct keyed_owner)

static inline int32_t owner_at(const struct scope_map *map, uint32_t key)
{
	const struct keyed_owner *found = find_owner(map, key);
	return found ? found->owner : NO_OWNER;
}

/* Gives NULL for an empty slot or an empty text, and does not read the text. */
static inline const char *text_in(uint64_t word)
{
	return word >> SLOT_ADDRESS_BITS ? (const char *)(uintptr_t)(word % (UINT64_C(1) << SLOT_ADDRESS_BITS)) : NULL;
}

static inline const char *path_in(const struct unit_view *unit, uint32_t index)
{
	return index < LOAD(unit->files.count) ? text_in(LOAD(LOAD(unit->files.items)[index])) : NULL;
}

/* Without the instruction the builtin is a call, and reads a table. */
static inline uint32_t count_bits(uint64_t bits)
{
	bits -= bits >> 1 & 0x5555555555555555;
	bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
	return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

struct site {
	const struct unit_view *unit;
	const struct rank_block *block;
	uint32_t unit_number, key;
	struct place place;
};

/* Finds an address for which the tightest unit has a row. */
static inline __attribute__((always_inline)) bool locate(const struct warm_tables *tables, uint64_t address, struct site *site)
{
	const struct unit_table *pieces = LOAD(tables->unit_pieces);
	const struct unit_piece *piece = pieces ? find_unit(pieces, address) : NULL;
	if (!piece || address >= piece->end)
		return false;
	const struct unit_view *unit = &LOAD(tables->units.items)[piece->unit];
	uint32_t key = piece->first_key + (uint32_t)(address - piece->key);
	if (key / BLOCK_KEYS >= LOAD(unit->blocks.count))
		return false;
	const struct rank_block *block = &LOAD(unit->blocks.items)[key / BLOCK_KEYS];
	uint32_t row = block->before + count_bits(block->members << (~key % BLOCK_KEYS)), packed = unit->places[row];
	if (row == 0 || packed == GAP)
		return false;
	struct place narrow = {packed % (1 << LINE_BITS), packed >> LINE_BITS};
	*site = (struct site){unit, block, piece->unit, key, packed < WIDE_FLAG ? narrow : unit->wide[packed - WIDE_FLAG].place};
	return true;
}

static inline int32_t procedure_at(const struct site *site)
{
	if (!LOAD(site->unit->procs.count))
		return NO_OWNER;
	uint32_t note = LOAD(site->block->note), first = note >> BLOCK_BITS & (BLOCK_KEYS - 1), more = note % BLOCK_KEYS;
	if (note && site->key % BLOCK_KEYS - first <= more)
		return (int32_t)(note >> 2 * BLOCK_BITS);
	return owner_at(site->unit->owners, site->key);
}

bool warm_line(const struct warm_tables *tables, uint64_t address, uint64_t *line)
{
	struct site site;
	return locate(tables, address, &site) && (*line = site.place.line) != 0;
}

bool warm_file(const struct warm_tables *tables, uint64_t address, uint64_t *file)
{
	struct site site;
	const char *path = locate(tables, address, &site) ? path_in(site.unit, site.place.file) : NULL;
	if (path)
		*file = ((const struct source_file *)path)[-1].id;
	return path;
}

bool warm_proc(const struct warm_tables *tables, uint64_t address, uint64_t *proc)
{
	struct site site;
	int32_t number = locate(tables, address, &site) ? procedure_at(&site) : NO_OWNER;
	if (number != NO_OWNER)
		*proc = (uint64_t)site.unit_number << PROC_BITS | (uint32_t)number;
	return number != NO_OWNER;
}

const char *warm_file_name(const struct warm_tables *tables, uint64_t file)
{
	const struct source_file *entry = file < LOAD(tables->files.count) ? LOAD(tables->files.items)[file] : NULL;
	return entry && entry->length ? entry->text : NULL;
}

const char *warm_proc_name(const struct warm_tables *tables, uint64_t proc, bool only_plain)
{
	if (proc >> PROC_BITS >= LOAD(tables->units.count))
		return NULL;
	const struct unit_view *unit = &LOAD(tables->units.items)[proc >> PROC_BITS];
	if (proc % (1 << PROC_BITS) >= LOAD(unit->procs.count))
		return NULL;
	const struct procedure *procedure = &LOAD(unit->procs.items)[proc % (1 << PROC_BITS)];
	const char *name = text_in(LOAD(procedure->name));
	return !only_plain || procedure->is_plain ? name : NULL;
}

struct warm_function warm_function(const struct warm_tables *tables, uint64_t address)
{
	const struct function_table *pieces = LOAD(tables->function_pieces);
	const struct function_piece *piece = pieces ? find_function(pieces, address) : NULL;
	uint64_t instruction = address & tables->instruction_mask;
	if (!piece || address >= piece->end || instruction < piece->entry)
		return (struct warm_function){0};
	return (struct warm_function){text_in(LOAD(piece->name)), instruction - piece->entry};
}

int warm_frames(const struct warm_tables *tables, uint64_t address, struct warm_frame *frames, int room,
		struct warm_function *function)
{
	struct site site;
	int32_t number = locate(tables, address, &site) ? procedure_at(&site) : NO_OWNER, call = NO_OWNER;
	if (number == NO_OWNER)
		return 0;
	const struct procedure *procedure = &LOAD(site.unit->procs.items)[number];
	const struct inline_table *inlines = NULL;
	if (LOAD(procedure->inlined) >> (site.key >> procedure->stretch_bits % 32) % 64 & 1) {
		if (!(inlines = LOAD(procedure->inlines)))
			return 0;
		call = owner_at(&inlines->owners, site.key);
	}
	if (function && address - procedure->entry < LOAD(procedure->symbol_size))
		*function = (struct warm_function){text_in(LOAD(procedure->symbol)), (address & tables->instruction_mask) - procedure->entry};
	else if (function)
		*function = warm_function(tables, address);
	for (int count = 0; count < room; count++) {
		struct warm_frame *frame = &frames[count];
		*frame = (struct warm_frame){NULL, path_in(site.unit, site.place.file), site.place.line};
		if (!frame->file || !frame->line)
			return count;
		if (call == NO_OWNER)
			return count + 1;
		const struct inlined_call *inlined = &inlines->calls.items[call];
		if (!(frame->inlined = text_in(LOAD(inlined->name))))
			return count;
		site.place = inlined->place, call = inlined->parent;
	}
	return room;
}
