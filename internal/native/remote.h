/* What the stepper asks about a thread of another process, besides memory. remote.go answers. */
#ifndef LIBST_NATIVE_REMOTE_H
#define LIBST_NATIVE_REMOTE_H

#include "files.h"

enum remote_kind {
	REMOTE_IS_OPEN,
	REMOTE_REGISTERS,     /* gives address, the IP, and the last three members */
	REMOTE_MODULE,        /* at address: gives segment, the two flags, and header, copy and displacement */
	REMOTE_FILE_TABLE,    /* of the module at address: gives index and bias */
	REMOTE_UNWINDER_DATA, /* gives segment */
	REMOTE_COPY           /* of segment: gives copy and displacement */
};

/* header, copy and index are in this process, and last while the other is open. */
struct remote_question {
	enum remote_kind kind;
	uint64_t address;
	struct span segment;
	bool executable, is_loader;
	struct span header, copy; /* an .eh_frame_hdr, and the memory that holds it and its records */
	uint64_t displacement;    /* from copy to the original */
	struct file_index index;
	uint64_t bias;
	uint64_t registers[32], signature_mask, vector_granules;
};

/* Gives UWX_OK, UWX_ERR_LOOKUPERR if there is no such thing, or why it could not be asked. */
typedef int (*remote_ask)(intptr_t token, struct remote_question *question);

/* ask is NULL in a walk of this process. */
struct remote_thread {
	remote_ask ask;
	intptr_t token;
	uint64_t signature_mask;  /* the bits of a signed return address that are no address; 0 if as here */
	uint64_t vector_granules; /* 0 without SVE */
};

#endif
