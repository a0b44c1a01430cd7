/* How the libst functions are defined. The C half of each refuses NULL, passes the gate, and writes
 * the failure outputs, since only C runs when the gate stays shut. The Go half writes the rest. */
#ifndef LIBST_ST_ENTRY_H
#define LIBST_ST_ENTRY_H

#include <errno.h>
#include <st.h>
#include <stdint.h>

#include "_cgo_export.h"
#include "guest/gate.h"

#define NO_HANDLE ((unsigned long)-1)
#define NO_ENTRY  ((unsigned int)-1)

/* Objects and lists are integers in disguise, which Go must not take for pointers. */
#define HANDLE(pointer) ((uintptr_t)(pointer))

/* Go stores pointers for C as integers: its write barrier would read the garbage they replace. */
#define OUT(output)                                                                             \
	_Generic((output), char **: (uintptr_t *)(output), char ***: (uintptr_t *)(output),     \
		 void **: (uintptr_t *)(output), FILHDR **: (uintptr_t *)(output),              \
		 st_obj_t **: (uintptr_t *)(output), st_objlist_t **: (uintptr_t *)(output),    \
		 default: (output))

/* The status of a call into Go, or that of the gate's refusal. */
#define GATED(call)                                       \
	({                                                \
		st_status_t gated_status;                 \
		enum gate_verdict verdict = gate_enter(); \
		if (verdict == GATE_OPEN) {               \
			gated_status = (call);            \
			gate_leave();                     \
		} else {                                  \
			gated_status = GATE_ERRNO(verdict); \
		}                                         \
		gated_status;                             \
	})

/* Defines name, which passes arguments to go_name if required holds. The rest are the assignments
 * to make after a failure. The parentheses around name hold off a macro that st.h may have for it. */
#define ENTRY(name, parameters, arguments, required, ...)         \
	st_status_t(name) parameters                              \
	{                                                         \
		if (!(required))                                  \
			return ST_E_NULL_ARGUMENT;                \
		st_status_t outcome = GATED(go_##name arguments); \
		if (outcome != 0) {                               \
			__VA_ARGS__;                              \
		}                                                 \
		return outcome;                                   \
	}

/* The commonest shapes: an object alone, with an output, and with an input and an output. */
#define OBJECT_ACTION(name) ENTRY(name, (st_obj_t *obj), (HANDLE(obj)), obj, )
#define OBJECT_QUERY(name, Output, failure) \
	ENTRY(name, (st_obj_t *obj, Output *output), (HANDLE(obj), OUT(output)), obj && output, *output = failure)
#define ITEM_QUERY(name, Input, Output, failure)                                                                  \
	ENTRY(name, (st_obj_t *obj, Input input, Output *output), (HANDLE(obj), input, OUT(output)), obj && output, \
	      *output = failure)

/* The same for a comment section, an optimization table or a part of one. */
#define TAGGED_QUERY(name, Output, failure) \
	ENTRY(name, (unsigned long tagged, Output *output), (tagged, output), output, *output = failure)
#define TAGGED_ITEM_QUERY(name, Input, Output, failure) \
	ENTRY(name, (unsigned long tagged, Input input, Output *output), (tagged, input, output), output, *output = failure)

/* The failure output of a call that copies a string. */
static inline void empty_buffer(char *buffer, int length)
{
	if (length > 0)
		buffer[0] = '\0';
}

#endif
