/* An Itanium ELF file, of either class and byte order, as the callbacks of a cross-unwinder see it. */
#ifndef IA64_IMAGE_H
#define IA64_IMAGE_H

#include <elf.h>
#include <fcntl.h>
#include <stddef.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <uwx.h>

struct image {
	const unsigned char *file;
	uint64_t file_size;
	int big_endian, is_32_bit;
	/* The segment that holds the unwind table. */
	const unsigned char *text;
	uint64_t text_base, text_size;
	uint64_t table_flags, table_start, table_end;
};

/* Reads an integer of the file; 0 if it lies outside. */
static inline uint64_t image_number(const struct image *image, uint64_t offset, size_t size)
{
	uint64_t value = 0;
	if (offset > image->file_size || size > image->file_size - offset)
		return 0;
	for (size_t i = 0; i < size; i++)
		value = value << 8 | image->file[offset + (image->big_endian ? i : size - 1 - i)];
	return value;
}

#define IMAGE_MEMBER(image, at, type, member) \
	image_number(image, (at) + offsetof(type, member), sizeof(((type *)0)->member))
#define IMAGE_FIELD(image, at, type, member)                                 \
	((image)->is_32_bit ? IMAGE_MEMBER(image, at, Elf32_##type, member) \
			    : IMAGE_MEMBER(image, at, Elf64_##type, member))

/* Returns the offset of the last program header of a type that starts at or below an address, or 0. */
static inline uint64_t image_segment(const struct image *image, uint64_t type, uint64_t address)
{
	uint64_t found = 0, at = IMAGE_FIELD(image, 0, Ehdr, e_phoff);
	for (uint64_t left = IMAGE_FIELD(image, 0, Ehdr, e_phnum); left > 0; left--) {
		if (IMAGE_FIELD(image, at, Phdr, p_type) == type && IMAGE_FIELD(image, at, Phdr, p_vaddr) <= address)
			found = at;
		at += IMAGE_FIELD(image, 0, Ehdr, e_phentsize);
	}
	return found;
}

static inline const char *image_find_table(struct image *image)
{
	uint64_t unwind = image_segment(image, PT_IA_64_UNWIND, UINT64_MAX);
	image->table_start = IMAGE_FIELD(image, unwind, Phdr, p_vaddr);
	image->table_end = image->table_start + IMAGE_FIELD(image, unwind, Phdr, p_memsz);
	uint64_t text = image_segment(image, PT_LOAD, image->table_start);
	if (!unwind || !text)
		return "has no unwind table";

	uint64_t offset = IMAGE_FIELD(image, text, Phdr, p_offset);
	image->text_base = IMAGE_FIELD(image, text, Phdr, p_vaddr);
	image->text_size = IMAGE_FIELD(image, text, Phdr, p_filesz);
	if (offset > image->file_size || image->text_size > image->file_size - offset)
		return "is cut short";
	image->text = image->file + offset;

	/* On HP-UX the segment begins with a header that says where the table is. */
	if (image->file[EI_OSABI] == ELFOSABI_HPUX) {
		uint64_t header = IMAGE_FIELD(image, unwind, Phdr, p_offset);
		image->table_flags = image_number(image, header, 8);
		image->table_start = image->text_base + image_number(image, header + 8, 8);
		image->table_end = image->text_base + image_number(image, header + 16, 8);
	}
	return NULL;
}

/* Maps a file for the life of the process. Returns NULL, or what is wrong with the file. */
static inline const char *image_open(struct image *image, const char *path)
{
	struct stat status;
	int descriptor = open(path, O_RDONLY);
	void *file = MAP_FAILED;
	memset(image, 0, sizeof *image);
	if (descriptor >= 0 && fstat(descriptor, &status) == 0)
		file = mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
	if (descriptor >= 0)
		close(descriptor);
	if (file == MAP_FAILED)
		return "cannot be read";
	image->file = file;
	image->file_size = status.st_size;
	if (image->file_size < sizeof(Elf64_Ehdr) || memcmp(file, ELFMAG, SELFMAG) != 0)
		return "is not an ELF file";
	image->big_endian = image->file[EI_DATA] == ELFDATA2MSB;
	image->is_32_bit = image->file[EI_CLASS] == ELFCLASS32;
	if (IMAGE_FIELD(image, 0, Ehdr, e_machine) != EM_IA_64)
		return "is not for Itanium";
	return image_find_table(image);
}

/* The offset of an address in the text. A 32-bit process uses the high bits for the region. */
static inline uint64_t image_offset(const struct image *image, uint64_t address)
{
	return (address - image->text_base) & (image->is_32_bit ? UINT32_MAX : UINT64_MAX);
}

/* Serves UWX_COPYIN_UINFO, whose bytes stay in the target's order. */
static inline int image_copyin(const struct image *image, char *loc, uint64_t address, int len)
{
	uint64_t offset = image_offset(image, address);
	if (offset > image->text_size || (uint64_t)len > image->text_size - offset)
		return 0;
	memcpy(loc, image->text + offset, len);
	return len;
}

/* Serves UWX_LKUP_LOOKUP, writing the answer over the request. */
static inline int image_lookup(const struct image *image, uint64_t ip, uint64_t *vector)
{
	const uint64_t answer[] = {UWX_KEY_TBASE,  image->text_base,   UWX_KEY_UFLAGS, image->table_flags,
				   UWX_KEY_USTART, image->table_start, UWX_KEY_UEND,   image->table_end,
				   UWX_KEY_END,    0};
	if (image_offset(image, ip) >= image->text_size)
		return UWX_LKUP_NOTFOUND;
	memcpy(vector, answer, sizeof answer);
	return UWX_LKUP_UTABLE;
}

#endif
