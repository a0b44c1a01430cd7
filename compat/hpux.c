/* HP-UX's names, linked into the programs that ask for them. They are weak, and so yield to a
 * program's own. */
#include <dlfcn.h>
#include <st_compat.h>
#include <unwind.h>

typedef void *reader_function(void *buffer, uint64_t address, size_t length, int ident);

__attribute__((weak)) uint64_t dlmodinfo(uint64_t ip, struct load_module_desc *desc, size_t size, reader_function *reader,
					 int ident, uint64_t load_map)
{
	return reader ? 0 : (uintptr_t)stx_module_at(ip, desc, size);
}

__attribute__((weak)) uint64_t dlgetmodinfo(int index, struct load_module_desc *desc, size_t size, reader_function *reader,
					    int ident, uint64_t load_map)
{
	return reader ? 0 : (uintptr_t)stx_module_numbered(index, desc, size);
}

__attribute__((weak)) void *dlget(int index, struct load_module_desc *desc, size_t size)
{
	return stx_module_numbered(index, desc, size);
}

__attribute__((weak)) char *dlgetname(struct load_module_desc *desc, size_t size, reader_function *reader, int ident,
				      uint64_t load_map)
{
	return reader ? NULL : (char *)stx_module_path(desc, size);
}

/* The program supplies the compiler's run-time, so that the library depends on none. A tail call,
 * so that it is no frame. */
#undef _Unwind_Backtrace
__attribute__((weak)) _Unwind_Reason_Code _UNW_Backtrace(_Unwind_Trace_Fn trace, void *argument)
{
	typedef void any_function(void);
	return stx_unwind_backtrace((stx_unwind_trace_t)(any_function *)trace, argument,
				    (stx_unwind_walk_t)(any_function *)_Unwind_Backtrace, (stx_unwind_ip_t)(any_function *)_Unwind_GetIP);
}

/* For C++ that declares U_STACK_TRACE without extern "C". It too is a tail call. */
__attribute__((weak)) void _Z13U_STACK_TRACEv(void) { U_STACK_TRACE(); }
