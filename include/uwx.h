/* Unwind Express: walks a stack and names its frames. Link with -luwx.
 *
 * A call returns a status unless it says otherwise. UWX_OK is 0, errors are negative, and after an
 * error the results hold nothing of use unless the call says what they hold.
 *
 * Every call that takes an environment returns UWX_ERR_NOENV for one that is NULL or freed. Apart
 * from those that make, set up and free an environment, a call may return UWX_ERR_BUSY in a signal
 * handler or a malloc replacement, if this library was what it interrupted, and UWX_ERR_FORKED in a
 * child process that the library did not survive. Finding names and unwinding an Itanium target give
 * UWX_ERR_NOMEM while the process has too little memory for the library to start in.
 *
 * A value marked "chosen" is this library's own. Code that uses it by name is portable to HP-UX
 * where HP has the same name; the number may differ there. */
#ifndef __UWX_INCLUDED
#define __UWX_INCLUDED

#include <inttypes.h>
#include <stdlib.h>

/* The version of the callback protocol, sent with every UWX_LKUP_LOOKUP. */
#define UWX_VERSION 3

/* Statuses. Errors are negative. */
#define UWX_OK 0
#define UWX_BOTTOM 1               /* the current frame is the outermost */
#define UWX_ABI_FRAME 2            /* the current frame is a signal frame or the like */
#define UWX_ERR_NOENV (-1)         /* the environment is NULL, freed or not an environment */
#define UWX_ERR_IPNOTFOUND (-2)    /* the lookup callback knows nothing of the IP */
#define UWX_ERR_LOOKUPERR (-3)     /* the lookup callback failed */
#define UWX_ERR_BADKEY (-4)        /* a result vector has a wrong key or lacks a required one */
#define UWX_ERR_COPYIN_UTBL (-5)   /* cannot read the unwind table */
#define UWX_ERR_COPYIN_UINFO (-6)  /* cannot read the info block */
#define UWX_ERR_COPYIN_MSTK (-7)   /* cannot read the memory stack */
#define UWX_ERR_COPYIN_RSTK (-8)   /* cannot read the backing store */
#define UWX_ERR_COPYIN_REG (-9)    /* cannot read a register of the starting context */
#define UWX_ERR_NOUENTRY (-10)     /* no unwind data covers a frame that cannot be a leaf */
#define UWX_ERR_NOUDESC (-11)      /* never returned: UWX_ERR_NOUENTRY takes its place */
#define UWX_ERR_BADUDESC (-12)     /* a descriptor is invalid or cut short */
#define UWX_ERR_NOMEM (-13)        /* an allocation failed */
#define UWX_ERR_PROLOG_UF (-14)    /* an epilogue closes more prologues than are open */
#define UWX_ERR_UNDEFLABEL (-15)   /* a state is copied from a label that was never set */
#define UWX_ERR_BADREGID (-16)     /* the call does not take this register */
#define UWX_ERR_CANTUNWIND (-17)   /* the frame cannot be unwound, or the stack loops */
#define UWX_ERR_NOCALLBACKS (-18)  /* a callback that is needed is not registered */
#define UWX_ERR_NOCONTEXT (-19)    /* there is no current frame */
#define UWX_ERR_UCACCESS (-20)     /* cannot read a signal context */
#define UWX_ERR_NOSYM (-21)        /* there is no symbolic information */
#define UWX_ERR_BUSY (-64)         /* chosen: a signal or malloc hook interrupted this library */
#define UWX_ERR_FORKED (-65)       /* chosen: the library did not survive a fork */

/* Flags of struct uwx_config. */
#define UWX_CONFIG_ALLOC 1 /* chosen: take memory from the alloc and free members */
#define UWX_CONFIG_ASYNC 2 /* chosen: with no allocator given, use mmap in place of malloc */

/* Requests to the copy-in callback. */
#define UWX_COPYIN_UINFO 1  /* 4 or 8 bytes of a table or info block, in the target's byte order */
#define UWX_COPYIN_MSTACK 2 /* a value on the memory stack, in the host's byte order */
#define UWX_COPYIN_RSTACK 3 /* a value in the backing store, likewise */
#define UWX_COPYIN_REG 4    /* a register of the starting context, likewise */

/* Requests to the lookup callback. */
#define UWX_LKUP_LOOKUP 1  /* unwind data for an IP */
#define UWX_LKUP_FREE 2    /* the library is done with a result vector */
#define UWX_LKUP_SYMBOLS 3 /* names for an IP; with UWX_KEY_INLINE, its source position too */
#define UWX_LKUP_MODULE 4  /* the module that holds an IP */

/* Answers of the lookup callback. */
#define UWX_LKUP_NOTFOUND 0 /* nothing is known of the IP */
#define UWX_LKUP_ERR 1      /* the lookup failed */
#define UWX_LKUP_UTABLE 2   /* the vector locates an unwind table */
#define UWX_LKUP_FDESC 3    /* the vector describes the frame */
#define UWX_LKUP_SYMINFO 4  /* the vector holds names */
#define UWX_LKUP_REMAP 5    /* the vector holds another IP to look up */
#define UWX_LKUP_UINFO 6    /* the vector locates one info block */

/* A vector is an array of key, value pairs that ends with this key. */
#define UWX_KEY_END 0

/* Keys of a UWX_LKUP_LOOKUP request. */
#define UWX_KEY_PREDS 1   /* the frame's predicates, if known */
#define UWX_KEY_VERSION 2 /* UWX_VERSION */

/* Keys of the answers to it. */
#define UWX_KEY_TBASE 1   /* UTABLE, SYMINFO: the start of the text segment */
#define UWX_KEY_UFLAGS 2  /* UTABLE, UINFO: bit 63 selects the 32-bit form */
#define UWX_KEY_USTART 3  /* UTABLE: the address of the first entry */
#define UWX_KEY_UEND 4    /* UTABLE: the address after the last entry */
#define UWX_KEY_NEWIP 5   /* REMAP: the IP to look up instead */
#define UWX_KEY_UINFO 6   /* UINFO: the address of the info block */
#define UWX_KEY_GP 7      /* UTABLE, UINFO, FDESC: the module's global pointer */
#define UWX_KEY_FSIZE 1   /* FDESC: the size of the memory frame in bytes */
#define UWX_KEY_CONTEXT 3 /* FDESC: the code of an ABI frame */
#define UWX_KEY_SPILL(regid) (2 | ((regid) << 4)) /* FDESC: a disposition of the caller's value */

/* Keys for names. A string's value is its address in the host. */
#define UWX_KEY_MODULE 17    /* the module's path */
#define UWX_KEY_FUNC 18      /* the function's name */
#define UWX_KEY_FUNCSTART 19 /* the function's first address; in a request, a hint */

/* Keys for source positions. A UWX_LKUP_SYMBOLS request that holds UWX_KEY_INLINE asks for the
 * position of exactly its IP at that inline level, 0 being the innermost. */
#define UWX_KEY_SRCFILE 20 /* chosen, name too: the source file's path */
#define UWX_KEY_LINENUM 21 /* chosen: the line */
#define UWX_KEY_IFUNC 22   /* chosen, name too: the inlined function's name */
#define UWX_KEY_INLINE 23  /* chosen: in an answer, the next level outwards, or 0 if there is none */

/* Registers. */
#define UWX_REG_IP 0      /* the low four bits are the slot number */
#define UWX_REG_SP 1
#define UWX_REG_BSP 2     /* the backing store address of the frame's r32 */
#define UWX_REG_CFM 3     /* with ar.ec, laid out as ar.pfs */
#define UWX_REG_RP 4      /* the caller's IP */
#define UWX_REG_PSP 5     /* the caller's SP */
#define UWX_REG_PFS 6     /* the caller's CFM */
#define UWX_REG_PREDS 7
#define UWX_REG_PRIUNAT 8 /* the NaT bits of r4 to r7, in bits 0 to 3 */
#define UWX_REG_AR_BSPSTORE 9
#define UWX_REG_AR_RNAT 10
#define UWX_REG_AR_UNAT 11
#define UWX_REG_AR_FPSR 12
#define UWX_REG_AR_LC 13
#define UWX_REG_AR_PFS 14
#define UWX_REG_GP 15
#define UWX_REG_GR(n) (0x100 | (n))
#define UWX_REG_FR(n) (0x200 | (n))
#define UWX_REG_BR(n) (0x300 | (n))

/* Older names. */
#define UWX_REG_BSPSTORE UWX_REG_AR_BSPSTORE
#define UWX_REG_RNAT UWX_REG_AR_RNAT
#define UWX_REG_UNAT UWX_REG_AR_UNAT
#define UWX_REG_FPSR UWX_REG_AR_FPSR
#define UWX_REG_LC UWX_REG_AR_LC

/* Dispositions say where a value is. Offsets and addresses are multiples of 8. */
#define UWX_DISP_NONE 0                          /* stored nowhere */
#define UWX_DISP_SPPLUS(k) (1 | (k))             /* equal to SP + k; for PSP only */
#define UWX_DISP_SPREL(d) (2 | (d))              /* stored at SP + d */
#define UWX_DISP_PSPREL(d) (3 | (d))             /* stored at PSP + 16 - d */
#define UWX_DISP_REG(regid) (4 | ((regid) << 4)) /* held in a register */
#define UWX_DISP_MSTK(addr) (5 | (addr))         /* stored on the memory stack */
#define UWX_DISP_RSTK(addr) (6 | (addr))         /* stored in the backing store */

#define UWX_GET_DISP_CODE(disp) ((int)((disp) & 7))
#define UWX_GET_DISP_OFFSET(disp) ((disp) & ~(uint64_t)7)
#define UWX_GET_DISP_ADDR(disp) ((disp) & ~(uint64_t)7)
#define UWX_GET_DISP_REGID(disp) ((int)(disp) >> 4)

#ifdef __cplusplus
extern "C" {
#endif

struct uwx_env;
struct uwx_symbol_cache;

typedef void *(*alloc_cb)(size_t size);
typedef void (*free_cb)(void *block);
typedef void *(*alloc2_cb)(void *parm, size_t size);
typedef void (*free2_cb)(void *parm, void *block);

/* Fills loc with the len bytes at address rem, or of register rem, and returns len. */
typedef int (*copyin_cb)(int request, char *loc, uint64_t rem, int len, intptr_t tok);

/* Reads the request's vector at *vecp, stores the address of its result there, and returns an
 * answer. It may write a result of up to 20 words over the request's vector. */
typedef int (*lookupip_cb)(int request, uint64_t ip, intptr_t tok, uint64_t **vecp);

struct uwx_config {
	int flags; /* UWX_CONFIG_ bits; the width is chosen */
	alloc2_cb alloc;
	free2_cb free;
	void *alloc_parm;
};

/* == Make, set up and free an environment for unwinding stacks ==
 * An environment holds all the state of a walk, and serves any number of walks in turn. Threads
 * may use different environments at once, but not the same one. These calls are as safe in a
 * signal handler or a malloc replacement as the allocator is. */

/* Sets the allocator of the environments made from now on; each keeps its allocator for life.
 * NULL selects malloc or free. Blocks must be aligned to 8 bytes. Returns UWX_OK. */
int uwx_register_alloc_cb(alloc_cb alloc, free_cb release);

/* Makes an environment, with one allocation. It is in local mode, tracks floating-point
 * registers, and has no callbacks and no context. It lives until uwx_free. Returns NULL if there
 * is no memory. */
struct uwx_env *uwx_init(void);

/* Makes an environment as uwx_init does, with the settings in config, which may be NULL and is
 * not kept. With UWX_CONFIG_ALLOC its memory comes from config->alloc and goes back to
 * config->free, unless that is NULL; both get config->alloc_parm first. Stores UWX_OK or
 * UWX_ERR_NOMEM in *statusp, unless statusp is NULL, and returns NULL on failure. */
struct uwx_env *uwx_init_config(struct uwx_config *config, int *statusp);

/* Frees an environment and the strings it handed out. Release its symbol caches and its
 * uwx_self_info first. Returns UWX_OK, also for NULL. */
int uwx_free(struct uwx_env *env);

/* Sets the callbacks through which the target is read, and a token that they are given. It also
 * drops the unwind rules that the environment remembers. Returns UWX_OK; a NULL callback gives
 * UWX_ERR_NOCALLBACKS when it is needed. */
int uwx_register_callbacks(struct uwx_env *env, intptr_t tok, copyin_cb copyin, lookupip_cb lookupip);

/* Leaves local mode for good, and states the target's byte order: 0 for little-endian, anything
 * else for big-endian. In local mode unwind data and the memory stack are read from this process;
 * afterwards they are asked of the copy-in callback. Returns UWX_OK. */
int uwx_set_remote(struct uwx_env *env, int is_big_endian_target);

/* Stops steps from restoring the preserved floating-point registers, until the next successful
 * uwx_set_fr. Returns UWX_OK. */
int uwx_set_nofr(struct uwx_env *env);

/* == Start a stack walk, and step from a frame to its caller ==
 * The context is the register state of the current frame. A walk sets it once and then steps to
 * each caller in turn. A call that needs the frame's unwind rules resolves the frame, once, by
 * sending UWX_LKUP_LOOKUP.
 *
 * Resolving can give UWX_ABI_FRAME, UWX_ERR_NOCONTEXT,
 * UWX_ERR_NOCALLBACKS, UWX_ERR_IPNOTFOUND, UWX_ERR_LOOKUPERR, UWX_ERR_BADKEY, UWX_ERR_COPYIN_UTBL,
 * UWX_ERR_COPYIN_UINFO, UWX_ERR_BADUDESC, UWX_ERR_PROLOG_UF, UWX_ERR_UNDEFLABEL,
 * UWX_ERR_CANTUNWIND or UWX_ERR_NOMEM.
 *
 * Example: uwx_step_frames.c */

/* Makes an Itanium frame current. The low four bits of ip are its slot, bsp is the backing store
 * address of its r32, and cfm carries ar.ec in bits 52 to 57. All other registers are forgotten,
 * to be asked of the copy-in callback when needed, and the history is reset. Returns UWX_OK. */
int uwx_init_context(struct uwx_env *env, uint64_t ip, uint64_t sp, uint64_t bsp, uint64_t cfm);

/* Makes uwx_get_spill_loc report each register as held in itself. Returns UWX_OK. */
int uwx_init_history(struct uwx_env *env);

/* Makes the caller's frame current. Returns UWX_OK; any other status leaves the context as it
 * was: UWX_BOTTOM in the outermost frame; a status of resolving the frame; UWX_ERR_COPYIN_MSTK,
 * UWX_ERR_COPYIN_RSTK or UWX_ERR_COPYIN_REG if a saved value cannot be read; UWX_ERR_NOUENTRY if a
 * frame reached by a step has no unwind data; UWX_ERR_CANTUNWIND if the stack loops. */
int uwx_step(struct uwx_env *env);

/* Moves uwx_get_source_info one inlined call outwards, changing no register. Where no inlined call
 * is left, it is uwx_step. Returns UWX_OK, or what uwx_step does. */
int uwx_step_inline(struct uwx_env *env);

/* Tells the kind of frame after UWX_ABI_FRAME. A cross-unwinder then reads the saved state and
 * calls uwx_init_context. Returns abi * 256 + context: 257 for an HP-UX or a native signal frame,
 * 883 for one of Linux on Itanium, and 0 once an ordinary frame has been resolved. */
int uwx_get_abi_context_code(struct uwx_env *env);

/* == Read and set the registers of a stack frame ==
 * The context tracks the registers with ids 0 to 15, r4 to r7, b1 to b5, f2 to f5 and f16 to
 * f31; r12 is UWX_REG_SP. Stacked registers are read from the backing store. Any other register
 * has, in every frame, the value that the copy-in callback gives for the starting context. A
 * NULL result pointer skips that result.
 *
 * A call returns UWX_ERR_BADREGID for a register that it does not take. */

/* Stores a register of the current frame in *valp; a floating-point register fills two words, in
 * spill format. UWX_REG_RP, UWX_REG_PSP, UWX_REG_PFS and UWX_REG_GP resolve the frame. Returns
 * UWX_OK, UWX_ERR_BADREGID, a status of resolving the frame, or that of a failed copy-in. */
int uwx_get_reg(struct uwx_env *env, int regid, uint64_t *valp);

/* Sets a tracked register, other than a floating-point one, in the context. The target is not
 * written. Setting IP, SP, BSP and CFM makes a context. Returns UWX_OK or UWX_ERR_BADREGID. */
int uwx_set_reg(struct uwx_env *env, int regid, uint64_t val);

/* Sets one of f2 to f5 and f16 to f31 from the two words at val, in spill format, and undoes
 * uwx_set_nofr. Returns UWX_OK, or UWX_ERR_BADREGID, also if val is NULL. */
int uwx_set_fr(struct uwx_env *env, int regid, uint64_t *val);

/* Stores the NaT bit, 0 or 1, of r0, of a stacked register, or of one of r4 to r7 that has been
 * set or restored. Returns UWX_OK, UWX_ERR_BADREGID, or the status of a failed copy-in. */
int uwx_get_nat(struct uwx_env *env, int regid, int *natp);

/* Stores where the current frame's value of a register is kept: UWX_DISP_NONE, UWX_DISP_REG (of
 * the starting context), UWX_DISP_MSTK or UWX_DISP_RSTK. Returns as uwx_get_reg does; the
 * constants r0, f0 and f1 give UWX_ERR_BADREGID. */
int uwx_get_spill_loc(struct uwx_env *env, int regid, uint64_t *dispp);

/* Computes the backing store address nslots registers above bsp, or below it if nslots is
 * negative, passing over NaT collection words. Returns the address; the call cannot fail. */
uint64_t uwx_add_to_bsp(uint64_t bsp, int nslots);

/* == Get the function, module and source line of a stack frame ==
 * These calls resolve the frame, and ask the lookup callback for what they still lack. Their strings
 * belong to the environment and last until the next step, the next context or uwx_free. Names are
 * not demangled. A NULL result pointer skips that result.
 *
 * They return any status of resolving the frame other than UWX_OK, as uwx_step does.
 * UWX_ERR_NOMEM means that there was no room for a string.
 *
 * Example: crash_reporter.c */

/* Stores the first address of the current function. Returns UWX_OK, or UWX_ERR_NOSYM if neither
 * the unwind data nor the lookup callback gives it. */
int uwx_get_funcstart(struct uwx_env *env, uint64_t *funcstart);

/* Stores the path of the current module, or NULL, and the start of its text segment, which is the
 * latest UWX_KEY_TBASE that the lookup callback gave. Returns UWX_OK, whether or not they are known. */
int uwx_get_module_info(struct uwx_env *env, char **modp, uint64_t *text_base);

/* Stores the names of the current module and function, each NULL if unknown, and the IP's offset
 * in the function, all ones if unknown. Returns UWX_OK, whether or not they are known. */
int uwx_get_sym_info(struct uwx_env *env, char **modp, char **symp, uint64_t *offsetp);

/* Stores the current frame's source file and line; in a frame reached by a step, those of the
 * call. In inlined code it also stores the inlined function's name and a non-zero inline context,
 * and uwx_step_inline leads to the place where that function was called. What is unknown or does
 * not apply is NULL or 0. If the lookup callback names a module but no position, the position is
 * read from the module's file. Returns UWX_OK, whether or not a position is known. */
int uwx_get_source_info(struct uwx_env *env, char **ifuncp, char **srcfilep, int *linenump, int *inline_contextp);

/* == Find the function, source line and inline chain of an address in a module ==
 * These calls read the file at the path mod and need the environment only for its allocator.
 * relip is an offset from the start of the file's text segment: in a running process, the address
 * less the dli_fbase that dladdr gives. *cachep starts as NULL and receives a cache, which serves
 * both calls and any number of modules; cachep itself may be NULL. Strings belong to the
 * environment and last until uwx_free, even if the cache is released first. A NULL result pointer
 * skips that result.
 *
 * Example: uwx_inline_chain.c */

/* Stores the name of the function that holds relip, and the offset of relip in it. Returns UWX_OK,
 * UWX_ERR_NOMEM, or UWX_ERR_NOSYM, with the results untouched, if the file cannot be read or has
 * no such symbol. */
int uwx_find_symbol(struct uwx_env *env, struct uwx_symbol_cache **cachep, char *mod, uint64_t relip, char **funcp,
		    uint64_t *offsetp);

/* Stores the function, offset, source file and line of relip. relfuncstart is the function's own
 * offset, as a hint, or relip if that is unknown. Begin with inline_context 0. If *inline_contextp
 * comes back non-zero, the position is in the inlined function *ifuncp; pass that value to get the
 * place where it was called, and so on until 0 comes back. *funcp is always the physical function.
 * What is unknown is NULL or 0. Returns UWX_OK if there is a symbol or a line, UWX_ERR_NOSYM if
 * there is neither, or UWX_ERR_NOMEM. */
int uwx_find_source_info(struct uwx_env *env, struct uwx_symbol_cache **cachep, char *mod, uint64_t relip,
			 uint64_t relfuncstart, int inline_context, char **ifuncp, char **funcp, uint64_t *offsetp,
			 char **srcfilep, int *linenump, int *inline_contextp);

/* Frees a cache; NULL is ignored. The caller clears its own pointer before using
 * that again. */
void uwx_release_symbol_cache(struct uwx_env *env, struct uwx_symbol_cache *cache);

#ifdef __cplusplus
}

/* Owns an environment. Each method is the uwx_ call of the same name. */
class UnwindExpress {
public:
	UnwindExpress() : env(uwx_init()) {}
	~UnwindExpress() { uwx_free(env); }

	struct uwx_env *get_env() { return env; }

	int init_context(uint64_t ip, uint64_t sp, uint64_t bsp, uint64_t cfm)
	{
		return uwx_init_context(env, ip, sp, bsp, cfm);
	}
	int init_history() { return uwx_init_history(env); }
	int step() { return uwx_step(env); }
	int step_inline() { return uwx_step_inline(env); }
	int get_abi_context_code() { return uwx_get_abi_context_code(env); }

	int get_reg(int regid, uint64_t *valp) { return uwx_get_reg(env, regid, valp); }
	int set_reg(int regid, uint64_t val) { return uwx_set_reg(env, regid, val); }
	int set_fr(int regid, uint64_t *val) { return uwx_set_fr(env, regid, val); }
	int get_nat(int regid, int *natp) { return uwx_get_nat(env, regid, natp); }
	int get_spill_loc(int regid, uint64_t *dispp) { return uwx_get_spill_loc(env, regid, dispp); }

	int get_funcstart(uint64_t *funcstart) { return uwx_get_funcstart(env, funcstart); }
	int get_module_info(char **modp, uint64_t *text_base) { return uwx_get_module_info(env, modp, text_base); }
	int get_sym_info(char **modp, char **symp, uint64_t *offsetp)
	{
		return uwx_get_sym_info(env, modp, symp, offsetp);
	}
	int get_source_info(char **ifuncp, char **srcfilep, int *linenump, int *inline_contextp)
	{
		return uwx_get_source_info(env, ifuncp, srcfilep, linenump, inline_contextp);
	}

	int find_symbol(struct uwx_symbol_cache **cachep, char *mod, uint64_t relip, char **funcp, uint64_t *offsetp)
	{
		return uwx_find_symbol(env, cachep, mod, relip, funcp, offsetp);
	}
	int find_source_info(struct uwx_symbol_cache **cachep, char *mod, uint64_t relip, uint64_t relfuncstart,
			     int inline_context, char **ifuncp, char **funcp, uint64_t *offsetp, char **srcfilep,
			     int *linenump, int *inline_contextp)
	{
		return uwx_find_source_info(env, cachep, mod, relip, relfuncstart, inline_context, ifuncp, funcp,
					    offsetp, srcfilep, linenump, inline_contextp);
	}
	void release_symbol_cache(struct uwx_symbol_cache *cache) { uwx_release_symbol_cache(env, cache); }

protected:
	struct uwx_env *env;
};
#endif

#endif
