/* A cursor over unwind data. It keeps its first failure, so a decoder reads on and checks once. */
#ifndef LIBST_NATIVE_BYTES_H
#define LIBST_NATIVE_BYTES_H

#include "own_memory.h"

struct bytes {
	uint64_t at, end;
	bool failed;
};

static inline bool bytes_left(const struct bytes *bytes) { return bytes->at < bytes->end; }

static inline uint64_t bytes_fail(struct bytes *bytes)
{
	bytes->at = bytes->end;
	bytes->failed = true;
	return 0;
}

/* Splits off the next size bytes. */
static inline struct bytes bytes_take(struct bytes *bytes, uint64_t size)
{
	if (size > bytes->end - bytes->at)
		size = bytes_fail(bytes);
	bytes->at += size;
	return (struct bytes){bytes->at - size, bytes->at, bytes->failed};
}

/* Both machines are little-endian. */
static inline uint64_t bytes_unsigned(struct bytes *bytes, unsigned size)
{
	struct bytes field = bytes_take(bytes, size);
	uint64_t value = 0;
	while (field.end > field.at)
		value = value << 8 | *(const uint8_t *)--field.end;
	return value;
}

static inline int64_t sign_extend(uint64_t value, unsigned bits)
{
	return bits >= 64 ? (int64_t)value : (int64_t)(value << (64 - bits)) >> (64 - bits);
}

static inline int64_t bytes_signed(struct bytes *bytes, unsigned size)
{
	return sign_extend(bytes_unsigned(bytes, size), 8 * size);
}

static inline uint64_t bytes_leb128(struct bytes *bytes, bool is_signed)
{
	uint64_t value = 0;
	for (unsigned shift = 0; shift < 64; shift += 7) {
		uint64_t byte = bytes_unsigned(bytes, 1);
		value |= (byte & 0x7f) << shift;
		if (byte < 0x80)
			return is_signed ? (uint64_t)sign_extend(value, shift + 7) : value;
	}
	return bytes_fail(bytes);
}

static inline uint64_t bytes_uleb(struct bytes *bytes) { return bytes_leb128(bytes, false); }
static inline int64_t bytes_sleb(struct bytes *bytes) { return (int64_t)bytes_leb128(bytes, true); }

/* Folds readable memory into a hash, which tells changed bytes from unchanged ones. */
static inline uint64_t hash_span(uint64_t hash, struct span span)
{
	while (span.start < span.end) {
		uint64_t word = 0;
		if (span.end - span.start >= sizeof word) {
			__builtin_memcpy(&word, (const void *)span.start, sizeof word);
			span.start += sizeof word;
		} else {
			while (span.start < span.end)
				word = word << 8 | *(const uint8_t *)span.start++;
		}
		hash = (hash ^ word) * 0x9e3779b97f4a7c15;
		hash ^= hash >> 32;
	}
	return hash;
}

#endif
