"""Every function, type and constant of the C headers, under its C name. The manual pages describe them."""
# `make interface` writes this file from include/.

import ctypes as _c

from ._library import declare as _declare

# aouthdr.h
AOUTHSZ = 80
OMAGIC = 263
NMAGIC = 264
ZMAGIC = 267


class aouthdr(_c.Structure):
    _fields_ = [
        ("magic", _c.c_ushort),
        ("vstamp", _c.c_ushort),
        ("bldrev", _c.c_ushort),
        ("padcell", _c.c_ushort),
        ("tsize", _c.c_long),
        ("dsize", _c.c_long),
        ("bsize", _c.c_long),
        ("entry", _c.c_ulong),
        ("text_start", _c.c_ulong),
        ("data_start", _c.c_ulong),
        ("bss_start", _c.c_ulong),
        ("gprmask", _c.c_uint),
        ("fprmask", _c.c_uint),
        ("gp_value", _c.c_long),
    ]


AOUTHDR = aouthdr

# cmplrs/demangle_string.h
MLD_SHOW_MANGLED_NAME = 1
MLD_SHOW_INFO = 2
MLD_NO_SPACES = 4
MLD_SHOW_DEMANGLED_NAME = 8
MLD_DUMP = 16
MLD_MEMCHECK = 32
MLD_NO_TEMPLATE_DETAILS = 64
MLD_SOMETHING_RECOGNIZED = 1
MLD_NOTHING_RECOGNIZED = 0
MLD_ERROR = -1
MLD_INADEQUATE_ARRAY_SIZE = -2
MLD_demangle_string = _declare("MLD_demangle_string", _c.c_int, _c.c_char_p, _c.c_char_p, _c.c_int, _c.c_int)

# coff_dyn.h
DT_NULL = 0
DT_NEEDED = 1
DT_PLTGOT = 3
DT_HASH = 4
DT_STRTAB = 5
DT_SYMTAB = 6
DT_STRSZ = 10
DT_SYMENT = 11
DT_INIT = 12
DT_FINI = 13
DT_SONAME = 14
DT_RPATH = 15
DT_SYMBOLIC = 16
DT_REL = 17
DT_RELSZ = 18
DT_RELENT = 19
DT_RLD_VERSION = 1879048193
DT_TIME_STAMP = 1879048194
DT_ICHECKSUM = 1879048195
DT_IVERSION = 1879048196
DT_BASE_ADDRESS = 1879048198
DT_MSYM = 1879048199
DT_CONFLICT = 1879048200
DT_LIBLIST = 1879048201
DT_LOCAL_GOTNO = 1879048202
DT_CONFLICTNO = 1879048203
DT_LIBLISTNO = 1879048208
DT_SYMTABNO = 1879048209
DT_UNREFEXTNO = 1879048210
DT_GOTSYM = 1879048211
DT_HIPAGENO = 1879048212
DT_SO_SUFFIX = 1879048215
DT_FLAGS = 1879048197
LL_EXACT_MATCH = 1
LL_IGNORE_INT_VER = 2
LL_USE_SO_SUFFIX = 4
LL_NO_LOAD = 8

# filehdr.h
FILHSZ = 24
ALPHAMAGIC = 387
ALPHAMAGICZ = 392
ALPHAUMAGIC = 399
F_RELFLG = 1
F_EXEC = 2
F_LNNO = 4
F_LSYMS = 8
F_NO_SHARED = 16
F_NO_CALL_SHARED = 32
F_LOMAP = 64
F_NO_REORG = 16384
F_NO_REMOVE = 32768
F_SHARE_MASK = 12288
F_NON_SHARED = 4096
F_SHARABLE = 8192
F_CALL_SHARED = 12288


class filehdr(_c.Structure):
    _fields_ = [
        ("f_magic", _c.c_ushort),
        ("f_nscns", _c.c_ushort),
        ("f_timdat", _c.c_int),
        ("f_symptr", _c.c_ulong),
        ("f_nsyms", _c.c_int),
        ("f_opthdr", _c.c_ushort),
        ("f_flags", _c.c_ushort),
    ]


FILHDR = filehdr

# reloc.h
RELSZ = 16


class reloc(_c.Structure):
    _fields_ = [
        ("r_vaddr", _c.c_ulong),
        ("r_symndx", _c.c_uint),
        ("r_type", _c.c_uint, 8),
        ("r_extern", _c.c_uint, 1),
        ("r_offset", _c.c_uint, 6),
        ("r_reserved", _c.c_uint, 11),
        ("r_size", _c.c_uint, 6),
    ]


RELOC = reloc

# scncomment.h
CMHDRSZ = 16
CM_VERSION = 0
CM_END = 0
CM_NULL = 0
CM_CMSTAMP = 3
CM_COMPACT_RLC = 4
CM_STRSPACE = 5
CM_TAGDESC = 6
CM_IDENT = 7
CM_TOOLVER = 8
CM_II_CHECKSUMS = 9
CM_II_ATOMARGS = 10
CM_II_TOOLARGS = 11
CM_II_ANALADDRS = 12
CM_II_OBJID = 14
CM_LINKERDEF = 15
CM_BP_ENABLED = 16
CM_BP_ANON = 17
CM_BP_SEG = 18
CM_BP_SHM = 19
CM_BP_SSM = 20
CM_BP_STACK = 21
CM_BP_FACTOR = 22
CM_L3_ANON = 23
CM_L3_SHM = 24
CM_L3_SSM = 25
CM_LOUSER = 2147483648
CM_HIUSER = 4294967295
NULL_TOOLVER = 18446744073709551615
CMFS_KEEP = 0
CMFS_STRIP = 1
CMFS_LSTRIP = 2
CMFC_APPEND = 0
CMFC_CHOOSE = 1
CMFC_DELETE = 2
CMFC_ERRMULT = 3
CMFC_ERROR = 4
CMFM_COPY = 0
CMFM_DELETE = 1
CMFM_ERROR = 2


class cmhdr(_c.Structure):
    _fields_ = [
        ("cm_tag", _c.c_uint),
        ("cm_len", _c.c_uint),
        ("cm_val", _c.c_ulong),
    ]


CMHDR = cmhdr
cmfs_t = _c.c_int
cmfc_t = _c.c_int
cmfm_t = _c.c_int


class cm_flags(_c.Structure):
    _fields_ = [
        ("cmf_strip", _c.c_uint, 3),
        ("cmf_combine", _c.c_uint, 5),
        ("cmf_modify", _c.c_uint, 4),
        ("_reserved", _c.c_uint, 20),
    ]


cm_flags_t = cm_flags


class cm_td(_c.Structure):
    _fields_ = [
        ("tag", _c.c_uint),
        ("flags", cm_flags_t),
    ]


cm_td_t = cm_td

# scnhdr.h
SCNHSZ = 64
S_NRELOC_OVFL = 536870912
STYP_TEXT = 32
STYP_DATA = 64
STYP_BSS = 128
STYP_RDATA = 256
STYP_SDATA = 512
STYP_SBSS = 1024
STYP_GOT = 4096
STYP_DYNAMIC = 8192
STYP_DYNSYM = 16384
STYP_REL_DYN = 32768
STYP_DYNSTR = 65536
STYP_HASH = 131072
STYP_LIBLIST = 262144
STYP_CONFLICT = 1048576
STYP_FINI = 16777216
STYP_COMMENT = 34603008
STYP_RCONST = 35651584
STYP_MSYM = 36700160
STYP_XDATA = 37748736
STYP_TLSDATA = 38797312
STYP_TLSBSS = 39845888
STYP_TLSINIT = 40894464
STYP_PDATA = 41943040
STYP_LITA = 67108864
STYP_LIT8 = 134217728
STYP_LIT4 = 268435456
STYP_INIT = 2147483648


class scnhdr(_c.Structure):
    _fields_ = [
        ("s_name", _c.c_char * 8),
        ("s_paddr", _c.c_ulong),
        ("s_vaddr", _c.c_ulong),
        ("s_size", _c.c_long),
        ("s_scnptr", _c.c_ulong),
        ("s_relptr", _c.c_ulong),
        ("s_lnnoptr", _c.c_ulong),
        ("s_nreloc", _c.c_ushort),
        ("s_nlnno", _c.c_ushort),
        ("s_flags", _c.c_uint),
    ]


SCNHDR = scnhdr

# stamp.h
OBJ_STAMP = 781
SYM_STAMP = 782

# symconst.h
magicSym = 6546
indexNil = 1048575
addressNil = 18446744073709551615
stNil = 0
stGlobal = 1
stStatic = 2
stParam = 3
stLocal = 4
stLabel = 5
stProc = 6
stBlock = 7
stEnd = 8
stMember = 9
stTypedef = 10
stFile = 11
stRegReloc = 12
stForward = 13
stStaticProc = 14
stConstant = 15
stStaParam = 16
stBase = 17
stVirtBase = 18
stTag = 19
stInter = 20
stSplit = 21
stNamespace = 22
stModule = 22
stUsing = 23
stModview = 23
stAlias = 24
stExternal = 30
stUseModule = 31
stRename = 32
stInterface = 33
stStr = 60
stNumber = 61
stExpr = 62
stType = 63
stMax = 64
scNil = 0
scText = 1
scData = 2
scBss = 3
scRegister = 4
scAbs = 5
scUndefined = 6
scUnallocated = 7
scCdbLocal = 7
scBits = 8
scTlsUndefined = 9
scDbx = 9
scCdbSystem = 9
scRegImage = 10
scInfo = 11
scUserStruct = 12
scSData = 13
scSBss = 14
scRData = 15
scVar = 16
scCommon = 17
scSCommon = 18
scVarRegister = 19
scVariant = 20
scFileDesc = 20
scSUndefined = 21
scInit = 22
scBasedVar = 23
scReportDesc = 23
scXData = 24
scPData = 25
scFini = 26
scRConst = 27
scSymRef = 28
scTlsCommon = 29
scTlsData = 30
scTlsBss = 31
scMax = 32
langC = 0
langPascal = 1
langFortran = 2
langAssembler = 3
langMachine = 4
langNil = 5
langAda = 6
langPl1 = 7
langCobol = 8
langStdc = 9
langMIPSCxx = 10
langDECCxx = 11
langCxx = 12
langFortran90 = 13
langBliss = 14
langMax = 32
GLEVEL_0 = 2
GLEVEL_1 = 1
GLEVEL_2 = 0
GLEVEL_3 = 3
btNil = 0
btAdr32 = 1
btChar = 2
btUChar = 3
btShort = 4
btUShort = 5
btInt = 6
btUInt = 7
btLong32 = 8
btULong32 = 9
btFloat = 10
btDouble = 11
btStruct = 12
btUnion = 13
btEnum = 14
btTypedef = 15
btRange = 16
btSet = 17
btComplex = 18
btDComplex = 19
btIndirect = 20
btFixedBin = 21
btDecimal = 22
btPicture = 25
btVoid = 26
btScaledBin = 27
btPtrMem = 27
btVptr = 28
btArrayDesc = 28
btClass = 29
btLong = 30
btULong = 31
btLongLong = 32
btULongLong = 33
btAdr = 34
btInt64 = 35
btUInt64 = 36
btLDouble = 37
btInt8 = 38
btUInt8 = 39
btRange_64 = 41
btProc = 42
btQComplex = 46
btBool = 47
btWchar_t = 48
btChecksum = 63
tqNil = 0
tqPtr = 1
tqProc = 2
tqArray = 3
tqFar = 4
tqVol = 5
tqConst = 6
tqRef = 7
tqArray_64 = 8
PPODE_STAMP = 1
PPODE_END = 2
PPODE_EXT_SRC = 3
PPODE_SEM_EVENT = 4
PPODE_SPLIT = 5
PPODE_DISCONTIG_SCOPE = 6
PPODE_INLINED_CALL = 7
PPODE_PROFILE_INFO = 8
PPODE_WHERE_INLINED = 9
PPOD_VERSION = 1

# st.h
ST_RDONLY = 1
ST_MANGLE_NAMES = 16
ST_FORCE = 128
ST_E_NULL_ARGUMENT = -1
ST_E_FILE = -2
ST_E_SYMBOL_TABLE = -3
ST_E_DECOMPRESS = -4
ST_E_ALIGNMENT = -5
ST_E_SYM_MAGIC = -6
ST_E_DYN_INFO = -7
ST_E_LIB_NAMES = -8
ST_E_NONSHARED = -9
ST_E_OBJECT_TYPE = -10
ST_E_NULL_PTR = -11
ST_E_OBJ_NAME = -12
ST_E_FILE_STRIPPED = -13
ST_E_NO_STRINGS = -14
ST_E_SYM_FILE_INDEX = -15
ST_E_SYM_FILE = -16
ST_E_FILE_RANGE = -17
ST_E_PROC_RANGE = -18
ST_E_SYM_RANGE = -19
ST_E_TYPE_RANGE = -20
ST_E_SECTION_RANGE = -21
ST_E_NO_PROCS = -22
ST_E_NO_PROC_SYM = -23
ST_E_NO_FILE_PROCS = -24
ST_E_NO_COMMENT_SECTION = -25
ST_E_COMMENT_SECTION = -26
ST_E_SYM_VALUE = -27
ST_E_SYM_NAME = -28
ST_E_INVALID_SYM = -29
ST_E_SYM_OUTER = -30
ST_E_SYM_ISYM = -31
ST_E_SYM_TYPE = -32
ST_E_NO_END_SYM = -33
ST_E_TYPE_SYM = -34
ST_E_FILE_SYM = -35
ST_E_NAME_SYM = -36
ST_E_ADDR_SECTION = -37
ST_E_SECTION_TYPE = -38
ST_E_SECTION_SIZE = -39
ST_E_NO_RELOCS = -40
ST_E_ADDR_OBJ = -41
ST_E_OBJLIST_EMPTY = -42
ST_E_NO_OBJLIST_OBJ = -43
ST_E_ADDR_PROC = -44
ST_E_SECTIONS_DIFFER = -45
ST_E_TYPE_FILE = -46
ST_E_PROC_FILE = -47
ST_E_CMRLC_SIZE = -48
ST_E_CMRLC_VERSION = -49
ST_E_SECTION_NAME = -50
ST_E_LINE_PROC = -51
ST_E_NO_LINES = -52
ST_E_ADDR_LINE = -53
ST_E_LINE_ADDR = -54
ST_E_PROC_ILINE = -55
ST_E_ORDER = -56
ST_E_PROC_PLINE = -57
ST_E_ALTERNATE = -58
ST_E_PROC_SORTED = -59
ST_E_INVALID_ADDR = -60
ST_E_FILE_OBJ = -61
ST_E_PROC_OBJ = -62
ST_E_SYM_OBJ = -63
ST_E_SECTION_OBJ = -64
ST_E_FRAME_OFFSET = -65
ST_E_FRAME_OFFSET_RANGE = -66
ST_E_INVALID_FRAME_OFFSET = -67
ST_E_DATA_ADDR = -68
ST_E_DATA_INDEX_RANGE = -69
ST_E_RFD_RANGE = -70
ST_E_OBJ_LSTRIPPED = -71
ST_E_ARCHIVE_NAME = -72
ST_E_ARCHIVE_EMPTY = -73
ST_E_OBJECT_INVALID = -74
ST_E_NOT_ARCHIVE = -75
ST_E_FILE_ACCESS = -76
ST_E_FILE_NAME_LENGTH = -77
ST_E_ARCHIVE_OP = -78
ST_E_INVALID_WRITE = -79
ST_E_INVALID_OBJ = -80
ST_E_INVALID_REP = -81
ST_E_CHUNK_TYPE = -82
ST_E_CHUNK_OFFSET = -83
ST_E_INVALID_TAG = -84
ST_E_CM_RANGE = -85
ST_E_CM_OPERATION = -86
ST_E_PPODE_OPERATION = -86
ST_E_CM_FLAGS = -87
ST_E_DATA_EXISTS = -88
ST_E_INVALID_DELETE = -89
ST_E_INVALID_ADD = -90
ST_E_CHUNK_UNSORTED = -91
ST_E_CHUNK_OVERLAP = -92
ST_E_INVALID_CHUNK = -93
ST_E_CHUNK_INTERNAL = -94
ST_E_INVALID_OBJLIST_APPEND = -95
ST_E_OBJ_IN_USE = -96
ST_E_COMPRESSED_OP = -97
ST_E_MAJ_OBJ_VER = -98
ST_E_MIN_OBJ_VER = -99
ST_E_MAJ_SYM_VER = -100
ST_E_MIN_SYM_VER = -101
ST_E_CM_VER = -102
ST_E_CM_DATA = -103
ST_E_PPODE_DATA = -104
ST_E_PPODE_RANGE = -105
ST_E_MODIFY = -106
ST_E_INVALID_DYN = -107
ST_E_DYN_RANGE = -108
ST_E_DYN_NOT_ADDRESS = -109
ST_E_TEXT_ADDR = -110
ST_E_ARCHIVE_END = -995
ST_PROC_END = -996
ST_OBJ_END = -997
ST_SECTION_END = -998
ST_FOREACH_CONTINUE = -999
ST_OTYPE_UNKNOWN = 0
ST_ARCHIVE = 1
ST_OMAGIC = 2
ST_NMAGIC = 3
ST_ZMAGIC = 4
st_status_t = _c.c_int
st_addr_t = _c.c_ulong
st_any_t = _c.c_ulong
st_file_t = _c.c_ulong
st_proc_t = _c.c_ulong
st_sym_t = _c.c_ulong
st_line_t = _c.c_int
st_char_t = _c.c_char
st_dynscn_t = _c.c_ulong
st_cmscn_t = _c.c_ulong
st_cm_sscn_t = _c.c_uint
st_pt_t = _c.c_ulong
st_pp_t = _c.c_ulong
st_ppod_t = _c.c_uint
st_bool_t = _c.c_int
st_object_type_t = _c.c_int
st_obj_open = _declare("st_obj_open", st_status_t, _c.POINTER(_c.c_void_p), _c.c_char_p, _c.c_uint)
st_obj_close = _declare("st_obj_close", st_status_t, _c.c_void_p)
st_object_type = _declare("st_object_type", st_status_t, _c.c_char_p, _c.POINTER(st_object_type_t))
st_file_is_archive = _declare("st_file_is_archive", st_status_t, _c.c_char_p, _c.POINTER(st_bool_t))
st_is_obj_archive = _declare("st_is_obj_archive", st_status_t, _c.c_void_p, _c.POINTER(st_bool_t))
st_ar_member_next = _declare("st_ar_member_next", st_status_t, _c.c_void_p)
st_is_obj_shared = _declare("st_is_obj_shared", st_status_t, _c.c_void_p, _c.POINTER(st_bool_t))
st_is_obj_call_shared = _declare("st_is_obj_call_shared", st_status_t, _c.c_void_p, _c.POINTER(st_bool_t))
st_is_obj_stripped = _declare("st_is_obj_stripped", st_status_t, _c.c_void_p, _c.POINTER(st_bool_t))
st_obj_name = _declare("st_obj_name", st_status_t, _c.c_void_p, _c.POINTER(_c.c_char_p))
st_obj_path = _declare("st_obj_path", st_status_t, _c.c_void_p, _c.POINTER(_c.c_char_p))
st_obj_soname = _declare("st_obj_soname", st_status_t, _c.c_void_p, _c.POINTER(_c.c_char_p))
st_obj_rpath = _declare("st_obj_rpath", st_status_t, _c.c_void_p, _c.POINTER(_c.c_char_p))
st_obj_libnames = _declare(
    "st_obj_libnames", st_status_t, _c.c_void_p, _c.POINTER(_c.POINTER(_c.c_char_p)), _c.POINTER(_c.c_int))
st_obj_text_start = _declare("st_obj_text_start", st_status_t, _c.c_void_p, _c.POINTER(st_addr_t))
st_obj_text_size = _declare("st_obj_text_size", st_status_t, _c.c_void_p, _c.POINTER(_c.c_ulong))
st_obj_data_start = _declare("st_obj_data_start", st_status_t, _c.c_void_p, _c.POINTER(st_addr_t))
st_obj_data_size = _declare("st_obj_data_size", st_status_t, _c.c_void_p, _c.POINTER(_c.c_ulong))
st_obj_bss_start = _declare("st_obj_bss_start", st_status_t, _c.c_void_p, _c.POINTER(st_addr_t))
st_obj_bss_size = _declare("st_obj_bss_size", st_status_t, _c.c_void_p, _c.POINTER(_c.c_ulong))
st_obj_mem_addr = _declare("st_obj_mem_addr", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(st_addr_t))
st_obj_filehdr = _declare("st_obj_filehdr", st_status_t, _c.c_void_p, _c.POINTER(_c.POINTER(FILHDR)))
st_obj_file_start = _declare("st_obj_file_start", st_status_t, _c.c_void_p, _c.POINTER(st_file_t))
st_obj_file_count = _declare("st_obj_file_count", st_status_t, _c.c_void_p, _c.POINTER(_c.c_uint))
st_obj_file_next = _declare("st_obj_file_next", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(st_file_t))
st_obj_proc_start = _declare("st_obj_proc_start", st_status_t, _c.c_void_p, _c.POINTER(st_proc_t))
st_obj_proc_count = _declare("st_obj_proc_count", st_status_t, _c.c_void_p, _c.POINTER(_c.c_uint))
st_obj_proc_next = _declare("st_obj_proc_next", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_proc_t))
st_obj_sym_start = _declare("st_obj_sym_start", st_status_t, _c.c_void_p, _c.POINTER(st_sym_t))
st_obj_sym_count = _declare("st_obj_sym_count", st_status_t, _c.c_void_p, _c.POINTER(_c.c_uint))
st_obj_sym_next = _declare("st_obj_sym_next", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_sym_t))
st_obj_lsym_start = _declare("st_obj_lsym_start", st_status_t, _c.c_void_p, _c.POINTER(st_sym_t))
st_obj_lsym_count = _declare("st_obj_lsym_count", st_status_t, _c.c_void_p, _c.POINTER(_c.c_uint))
st_obj_lsym_next = _declare("st_obj_lsym_next", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_sym_t))
st_obj_esym_start = _declare("st_obj_esym_start", st_status_t, _c.c_void_p, _c.POINTER(st_sym_t))
st_obj_esym_count = _declare("st_obj_esym_count", st_status_t, _c.c_void_p, _c.POINTER(_c.c_uint))
st_obj_esym_next = _declare("st_obj_esym_next", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_sym_t))
st_file_lang = _declare("st_file_lang", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(_c.c_uint))
st_file_name = _declare("st_file_name", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(_c.c_char_p))
st_is_file_locally_stripped = _declare(
    "st_is_file_locally_stripped", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(st_bool_t))
st_file_proc_start = _declare("st_file_proc_start", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(st_proc_t))
st_file_proc_count = _declare("st_file_proc_count", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(_c.c_uint))
st_file_proc_next = _declare("st_file_proc_next", st_status_t, _c.c_void_p, st_file_t, st_proc_t, _c.POINTER(st_proc_t))
st_file_sym_start = _declare("st_file_sym_start", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(st_sym_t))
st_proc_addr = _declare("st_proc_addr", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_addr_t))
st_proc_sym = _declare("st_proc_sym", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_sym_t))
st_proc_name = _declare("st_proc_name", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(_c.c_char_p))
st_proc_to_file = _declare("st_proc_to_file", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_file_t))
st_is_alternate_entry = _declare("st_is_alternate_entry", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_bool_t))
st_proc_start_line = _declare("st_proc_start_line", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_line_t))
st_proc_end_line = _declare("st_proc_end_line", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_line_t))
st_outer_proc_end_line = _declare("st_outer_proc_end_line", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_line_t))
st_check_proc_line_range = _declare(
    "st_check_proc_line_range", st_status_t, _c.c_void_p, st_proc_t, _c.c_ulong, _c.POINTER(st_proc_t))
st_proc_sort = _declare("st_proc_sort", st_status_t, _c.c_void_p)
st_proc_sorted_start = _declare("st_proc_sorted_start", st_status_t, _c.c_void_p, _c.POINTER(st_proc_t))
st_proc_sorted_next = _declare("st_proc_sorted_next", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_proc_t))
st_foreach_proc = _declare(
    "st_foreach_proc", st_status_t, _c.c_void_p, st_file_t,
    _c.CFUNCTYPE(st_status_t, _c.c_void_p, st_proc_t, st_any_t, _c.POINTER(st_any_t)), st_any_t, _c.POINTER(st_any_t))
st_foreach_obj_proc = _declare(
    "st_foreach_obj_proc", st_status_t, _c.c_void_p,
    _c.CFUNCTYPE(st_status_t, _c.c_void_p, st_proc_t, st_any_t, _c.POINTER(st_any_t)), st_any_t, _c.POINTER(st_any_t))
st_foreach_obj_proc_sorted = _declare(
    "st_foreach_obj_proc_sorted", st_status_t, _c.c_void_p,
    _c.CFUNCTYPE(st_status_t, _c.c_void_p, st_proc_t, st_any_t, _c.POINTER(st_any_t)), st_any_t, _c.POINTER(st_any_t))
st_sym_value = _declare("st_sym_value", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(_c.c_ulong))
st_sym_type = _declare("st_sym_type", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(_c.c_uint))
st_sym_class = _declare("st_sym_class", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(_c.c_uint))
st_sym_size = _declare("st_sym_size", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(_c.c_ulong))
st_is_sym_local = _declare("st_is_sym_local", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_bool_t))
st_is_sym_global = _declare("st_is_sym_global", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_bool_t))
st_is_sym_weak = _declare("st_is_sym_weak", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_bool_t))
st_sym_to_file = _declare("st_sym_to_file", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_file_t))
st_sym_name = _declare("st_sym_name", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(_c.c_char_p))
st_sym_name_copy = _declare(
    "st_sym_name_copy", st_status_t, _c.c_void_p, st_sym_t, _c.c_char_p, _c.c_int, _c.POINTER(_c.c_int))
st_free_name = _declare("st_free_name", None, _c.c_void_p, _c.c_char_p)
st_set_mangled_name_flag = _declare("st_set_mangled_name_flag", st_status_t, _c.c_void_p, _c.c_uint)
st_get_mangled_name_flag = _declare("st_get_mangled_name_flag", st_status_t, _c.c_void_p, _c.POINTER(_c.c_uint))
st_external_name_sym = _declare("st_external_name_sym", st_status_t, _c.c_void_p, _c.c_char_p, _c.POINTER(st_sym_t))
st_sym_to_outer_scope_sym = _declare(
    "st_sym_to_outer_scope_sym", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_sym_t))
st_end_sym = _declare("st_end_sym", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_sym_t))
st_proc_end_sym = _declare("st_proc_end_sym", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(st_sym_t))
st_frame_offset_to_sym = _declare(
    "st_frame_offset_to_sym", st_status_t, _c.c_void_p, st_proc_t, _c.c_int, _c.POINTER(st_sym_t), _c.POINTER(_c.c_int))
st_addr_to_proc = _declare("st_addr_to_proc", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(st_proc_t))
st_addr_to_file = _declare("st_addr_to_file", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(st_file_t))
st_addr_to_line = _declare("st_addr_to_line", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(st_line_t))
st_data_addr_to_sym = _declare(
    "st_data_addr_to_sym", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(st_sym_t), _c.POINTER(_c.c_int))
st_text_addr_to_sym = _declare(
    "st_text_addr_to_sym", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(_c.c_int), _c.POINTER(st_sym_t))
st_addr_to_sym = _declare(
    "st_addr_to_sym", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(st_sym_t), _c.POINTER(_c.c_int))
st_objlist_append = _declare("st_objlist_append", st_status_t, _c.POINTER(_c.c_void_p), _c.c_void_p)
st_objlist_delete = _declare("st_objlist_delete", st_status_t, _c.POINTER(_c.c_void_p), _c.c_void_p)
st_objlist_first = _declare("st_objlist_first", st_status_t, _c.c_void_p, _c.POINTER(_c.c_void_p))
st_objlist_last = _declare("st_objlist_last", st_status_t, _c.c_void_p, _c.POINTER(_c.c_void_p))
st_objlist_close = _declare("st_objlist_close", st_status_t, _c.c_void_p)
st_foreach_obj = _declare(
    "st_foreach_obj", st_status_t, _c.c_void_p, _c.CFUNCTYPE(st_status_t, _c.c_void_p, st_any_t, _c.POINTER(st_any_t)),
    st_any_t, _c.POINTER(st_any_t))
st_addr_to_obj = _declare("st_addr_to_obj", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(_c.c_void_p))
st_file_to_obj = _declare("st_file_to_obj", st_status_t, _c.c_void_p, st_file_t, _c.POINTER(_c.c_void_p))
st_proc_to_obj = _declare("st_proc_to_obj", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(_c.c_void_p))
st_sym_to_obj = _declare("st_sym_to_obj", st_status_t, _c.c_void_p, st_sym_t, _c.POINTER(_c.c_void_p))
st_objlist_external_name_sym = _declare(
    "st_objlist_external_name_sym", st_status_t, _c.c_void_p, _c.c_char_p, _c.POINTER(st_sym_t))
st_lang_str = _declare("st_lang_str", st_status_t, _c.c_void_p, st_file_t, _c.c_char_p, _c.c_int)
st_type_str = _declare("st_type_str", st_status_t, _c.c_void_p, _c.c_uint, _c.c_char_p, _c.c_int)
st_class_str = _declare("st_class_str", st_status_t, _c.c_void_p, _c.c_uint, _c.c_char_p, _c.c_int)
st_strerror = _declare("st_strerror", st_status_t, st_status_t, _c.c_char_p, _c.c_int)
st_strerror_path = _declare("st_strerror_path", st_status_t, _c.c_char_p)
st_get_known_versions = _declare("st_get_known_versions", st_status_t, _c.POINTER(_c.c_ushort), _c.POINTER(_c.c_ushort))
st_get_format_versions = _declare(
    "st_get_format_versions", st_status_t, _c.c_char_p, _c.POINTER(_c.c_ushort), _c.POINTER(_c.c_ushort))
st_mem_get_format_versions = _declare(
    "st_mem_get_format_versions", st_status_t, _c.c_void_p, _c.POINTER(_c.c_ushort), _c.POINTER(_c.c_ushort))
st_get_version_byname = _declare(
    "st_get_version_byname", st_status_t, _c.c_char_p, _c.c_char_p, _c.POINTER(_c.c_ulong), _c.POINTER(_c.c_char_p))
st_mem_get_version_byname = _declare(
    "st_mem_get_version_byname", st_status_t, _c.c_void_p, _c.c_ulong, _c.c_char_p, _c.POINTER(_c.c_ulong),
    _c.POINTER(_c.c_char_p))
st_fd_get_version_byname = _declare(
    "st_fd_get_version_byname", st_status_t, _c.c_int, _c.c_long, _c.c_char_p, _c.POINTER(_c.c_ulong),
    _c.POINTER(_c.c_char_p))
st_dyn_start = _declare("st_dyn_start", st_status_t, _c.c_void_p, _c.POINTER(st_dynscn_t))
st_dyn_count = _declare("st_dyn_count", st_status_t, _c.c_void_p, _c.POINTER(_c.c_uint))
st_dyn_next = _declare("st_dyn_next", st_status_t, _c.c_void_p, st_dynscn_t, _c.POINTER(st_dynscn_t))
st_dyn_find_tag = _declare("st_dyn_find_tag", st_status_t, _c.c_void_p, _c.c_uint, _c.POINTER(st_dynscn_t))
st_dyn_tag = _declare("st_dyn_tag", st_status_t, _c.c_void_p, st_dynscn_t, _c.POINTER(_c.c_uint))
st_dyn_value = _declare("st_dyn_value", st_status_t, _c.c_void_p, st_dynscn_t, _c.POINTER(_c.c_ulong))
st_dyn_addr = _declare("st_dyn_addr", st_status_t, _c.c_void_p, st_dynscn_t, _c.POINTER(st_addr_t))
st_obj_cm_setup = _declare("st_obj_cm_setup", st_status_t, _c.c_void_p, _c.POINTER(st_cmscn_t))
st_cm_setup = _declare("st_cm_setup", st_status_t, _c.c_void_p, _c.c_uint, _c.POINTER(st_cmscn_t))
st_cm_cleanup = _declare("st_cm_cleanup", st_status_t, st_cmscn_t)
st_cm_start = _declare("st_cm_start", st_status_t, st_cmscn_t, _c.POINTER(st_cm_sscn_t))
st_cm_next = _declare("st_cm_next", st_status_t, st_cmscn_t, st_cm_sscn_t, _c.POINTER(st_cm_sscn_t))
st_cm_find_sscn = _declare("st_cm_find_sscn", st_status_t, st_cmscn_t, _c.c_uint, _c.POINTER(st_cm_sscn_t))
st_cm_tag = _declare("st_cm_tag", st_status_t, st_cmscn_t, st_cm_sscn_t, _c.POINTER(_c.c_uint))
st_cm_data = _declare(
    "st_cm_data", st_status_t, st_cmscn_t, st_cm_sscn_t, _c.POINTER(_c.c_uint), _c.POINTER(_c.c_void_p))
st_cm_flags = _declare("st_cm_flags", st_status_t, st_cmscn_t, st_cm_sscn_t, _c.POINTER(cm_flags_t))
st_cm_get_flags = _declare(
    "st_cm_get_flags", st_status_t, st_cmscn_t, _c.c_uint, _c.POINTER(cm_flags_t), _c.POINTER(st_bool_t))
st_cm_set_flags = _declare("st_cm_set_flags", st_status_t, st_cmscn_t, _c.c_uint, cm_flags_t)
st_cm_add = _declare("st_cm_add", st_status_t, st_cmscn_t, _c.c_uint, _c.c_uint, _c.c_void_p)
st_cm_append = _declare("st_cm_append", st_status_t, st_cmscn_t, st_cm_sscn_t, _c.c_uint, _c.c_void_p)
st_cm_delete = _declare("st_cm_delete", st_status_t, st_cmscn_t, st_cm_sscn_t)
st_cm_del_entry = _declare("st_cm_del_entry", st_status_t, st_cmscn_t, st_cm_sscn_t, _c.c_void_p)
st_cm_print = _declare("st_cm_print", st_status_t, st_cmscn_t, st_bool_t)
st_cm_print_one = _declare("st_cm_print_one", st_status_t, st_cmscn_t, _c.c_uint, st_bool_t)
st_cm_layout = _declare("st_cm_layout", st_status_t, st_cmscn_t, _c.POINTER(_c.c_void_p), _c.POINTER(_c.c_long))
st_obj_pt_setup = _declare("st_obj_pt_setup", st_status_t, _c.c_void_p, _c.POINTER(st_pt_t))
st_pt_setup = _declare(
    "st_pt_setup", st_status_t, _c.c_void_p, _c.c_uint, _c.c_void_p, _c.c_uint, _c.c_void_p, _c.c_uint,
    _c.POINTER(st_pt_t))
st_obj_pt = _declare("st_obj_pt", st_status_t, _c.c_void_p, _c.POINTER(st_pt_t))
st_pt_cleanup = _declare("st_pt_cleanup", st_status_t, st_pt_t)
st_pt_start = _declare("st_pt_start", st_status_t, st_pt_t, _c.POINTER(st_pp_t))
st_pt_next = _declare("st_pt_next", st_status_t, st_pt_t, st_pp_t, _c.POINTER(st_pp_t))
st_obj_proc_has_ppod = _declare("st_obj_proc_has_ppod", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_bool_t))
st_proc_has_ppod = _declare("st_proc_has_ppod", st_status_t, st_pt_t, _c.c_int, _c.POINTER(st_bool_t))
st_obj_proc_pp = _declare("st_obj_proc_pp", st_status_t, _c.c_void_p, st_proc_t, _c.POINTER(st_pp_t))
st_proc_pp = _declare("st_proc_pp", st_status_t, st_pt_t, _c.c_int, _c.POINTER(st_pp_t))
st_pp_start = _declare("st_pp_start", st_status_t, st_pp_t, _c.POINTER(st_ppod_t))
st_pp_next = _declare("st_pp_next", st_status_t, st_pp_t, st_ppod_t, _c.POINTER(st_ppod_t))
st_pp_find_tag = _declare("st_pp_find_tag", st_status_t, st_pp_t, _c.c_uint, _c.POINTER(st_ppod_t))
st_ppod_tag = _declare("st_ppod_tag", st_status_t, st_pp_t, st_ppod_t, _c.POINTER(_c.c_uint))
st_ppod_data = _declare("st_ppod_data", st_status_t, st_pp_t, st_ppod_t, _c.POINTER(_c.c_uint), _c.POINTER(_c.c_void_p))
st_pp_add = _declare("st_pp_add", st_status_t, st_pp_t, _c.c_uint, _c.c_uint, _c.c_void_p)
st_pp_append = _declare("st_pp_append", st_status_t, st_pp_t, st_ppod_t, _c.c_uint, _c.c_void_p)
st_pp_delete = _declare("st_pp_delete", st_status_t, st_pp_t, st_ppod_t)
st_pp_print = _declare("st_pp_print", st_status_t, st_pp_t)
st_ppod_print = _declare("st_ppod_print", st_status_t, st_pp_t, st_ppod_t)
st_pt_layout = _declare(
    "st_pt_layout", st_status_t, st_pt_t, _c.POINTER(_c.c_void_p), _c.POINTER(_c.c_ulong), _c.POINTER(_c.c_void_p),
    _c.POINTER(_c.c_ulong), _c.POINTER(_c.c_void_p), _c.POINTER(_c.c_ulong))

# st_compat.h
stx_unwind_trace_t = _c.CFUNCTYPE(_c.c_int, _c.c_void_p, _c.c_void_p)
stx_unwind_walk_t = _c.CFUNCTYPE(_c.c_int, stx_unwind_trace_t, _c.c_void_p)
stx_unwind_ip_t = _c.CFUNCTYPE(_c.c_ulong, _c.c_void_p)
stx_context_capture = _declare("stx_context_capture", _c.c_ulong, _c.c_void_p)
stx_context_step = _declare("stx_context_step", _c.c_int, _c.c_void_p)
stx_module_at = _declare("stx_module_at", _c.c_void_p, _c.c_ulong, _c.c_void_p, _c.c_size_t)
stx_module_numbered = _declare("stx_module_numbered", _c.c_void_p, _c.c_int, _c.c_void_p, _c.c_size_t)
stx_module_path = _declare("stx_module_path", _c.c_char_p, _c.c_void_p, _c.c_size_t)
stx_unwind_backtrace = _declare(
    "stx_unwind_backtrace", _c.c_int, stx_unwind_trace_t, _c.c_void_p, stx_unwind_walk_t, stx_unwind_ip_t)

# st_ext.h
STX_ROLE_DEBUG = 0
STX_ROLE_ALTERNATE = 1
STX_ROLE_SPLIT = 2
STX_ROLE_EMBEDDED = 3
STX_FILE_USED = 0
STX_FILE_MISSING = 1
STX_FILE_MISMATCHED = 2
STX_FILE_UNREADABLE = 3


class stx_frame(_c.Structure):
    _fields_ = [
        ("size", _c.c_uint),
        ("line", _c.c_uint),
        ("column", _c.c_uint),
        ("discriminator", _c.c_uint),
        ("function", _c.c_char_p),
        ("raw_name", _c.c_char_p),
        ("file", _c.c_char_p),
    ]


stx_frame_t = stx_frame


class stx_answer(_c.Structure):
    _fields_ = [
        ("size", _c.c_uint),
        ("reason", st_status_t),
        ("frame_count", _c.c_size_t),
        ("frames", _c.POINTER(stx_frame_t)),
    ]


stx_answer_t = stx_answer


class stx_debug_file(_c.Structure):
    _fields_ = [
        ("size", _c.c_uint),
        ("role", _c.c_int),
        ("outcome", _c.c_int),
        ("path", _c.c_char_p),
    ]


stx_debug_file_t = stx_debug_file


class stx_module(_c.Structure):
    _fields_ = [
        ("size", _c.c_uint),
        ("status", st_status_t),
        ("start", st_addr_t),
        ("end", st_addr_t),
        ("bias", st_addr_t),
        ("name", _c.c_char_p),
        ("path", _c.c_char_p),
        ("message", _c.c_char_p),
        ("build_id", _c.POINTER(_c.c_ubyte)),
        ("build_id_length", _c.c_size_t),
    ]


stx_module_t = stx_module


class stx_thread(_c.Structure):
    _fields_ = [
        ("size", _c.c_uint),
        ("status", st_status_t),
        ("id", _c.c_int),
        ("signal", _c.c_int),
        ("token", _c.c_ssize_t),
        ("stopped_ns", _c.c_ulong),
        ("name", _c.c_char_p),
        ("message", _c.c_char_p),
    ]


stx_thread_t = stx_thread
stx_addr_to_frames = _declare(
    "stx_addr_to_frames", st_status_t, _c.c_void_p, st_addr_t, _c.POINTER(_c.POINTER(stx_answer_t)))
stx_addrs_to_frames = _declare(
    "stx_addrs_to_frames", st_status_t, _c.c_void_p, _c.POINTER(st_addr_t), _c.c_size_t,
    _c.POINTER(_c.POINTER(stx_answer_t)))
stx_obj_prepare = _declare("stx_obj_prepare", st_status_t, _c.c_void_p)
stx_free = _declare("stx_free", st_status_t, _c.c_void_p)
stx_line_to_addrs = _declare(
    "stx_line_to_addrs", st_status_t, _c.c_void_p, _c.c_char_p, st_line_t, _c.POINTER(_c.POINTER(st_addr_t)),
    _c.POINTER(_c.c_size_t))
stx_offset_to_addr = _declare("stx_offset_to_addr", st_status_t, _c.c_void_p, _c.c_ulong, _c.POINTER(st_addr_t))
stx_section_range = _declare(
    "stx_section_range", st_status_t, _c.c_void_p, _c.c_char_p, _c.POINTER(st_addr_t), _c.POINTER(_c.c_ulong))
stx_runtime_to_addr = _declare(
    "stx_runtime_to_addr", st_status_t, _c.c_int, st_addr_t, _c.POINTER(st_addr_t), _c.c_char_p, _c.c_int)
stx_backtrace = _declare("stx_backtrace", _c.c_int, _c.POINTER(_c.c_void_p), _c.c_int)
stx_set_debug_path = _declare("stx_set_debug_path", st_status_t, _c.c_char_p)
stx_obj_open_debuginfod = _declare(
    "stx_obj_open_debuginfod", st_status_t, _c.POINTER(_c.c_void_p), _c.c_char_p, _c.c_uint)
stx_obj_debug_files = _declare(
    "stx_obj_debug_files", st_status_t, _c.c_void_p, _c.POINTER(_c.POINTER(stx_debug_file_t)), _c.POINTER(_c.c_size_t))
stx_obj_build_id = _declare(
    "stx_obj_build_id", st_status_t, _c.c_void_p, _c.POINTER(_c.POINTER(_c.c_ubyte)), _c.POINTER(_c.c_size_t))
stx_process_open = _declare("stx_process_open", st_status_t, _c.c_int, _c.POINTER(_c.c_void_p))
stx_process_open_core = _declare(
    "stx_process_open_core", st_status_t, _c.c_char_p, _c.c_char_p, _c.c_char_p, _c.POINTER(_c.c_void_p))
stx_process_refresh = _declare("stx_process_refresh", st_status_t, _c.c_void_p)
stx_process_close = _declare("stx_process_close", st_status_t, _c.c_void_p)
stx_process_modules = _declare(
    "stx_process_modules", st_status_t, _c.c_void_p, _c.POINTER(_c.POINTER(stx_module_t)), _c.POINTER(_c.c_size_t))
stx_process_addrs_to_frames = _declare(
    "stx_process_addrs_to_frames", st_status_t, _c.c_void_p, _c.POINTER(st_addr_t), _c.c_size_t,
    _c.POINTER(_c.POINTER(stx_answer_t)))
stx_process_threads = _declare(
    "stx_process_threads", st_status_t, _c.c_void_p, _c.POINTER(_c.POINTER(stx_thread_t)), _c.POINTER(_c.c_size_t))
stx_thread_init_context = _declare("stx_thread_init_context", _c.c_int, _c.c_void_p, _c.c_ssize_t)
stx_thread_copyin = _declare("stx_thread_copyin", _c.c_int, _c.c_int, _c.c_char_p, _c.c_uint64, _c.c_int, _c.c_ssize_t)
stx_thread_lookupip = _declare(
    "stx_thread_lookupip", _c.c_int, _c.c_int, _c.c_uint64, _c.c_ssize_t, _c.POINTER(_c.POINTER(_c.c_uint64)))
stx_version = _declare("stx_version", _c.c_char_p)

# unwind.h
_UNW_OK = 0
_UNW_STEP_ERROR = -1
_UNW_INITIALIZATION_FAILED = -2
_UNW_MEMORY_ALLOCATION_ERROR = -3
_UNW_INTERNAL_ERROR = -4
_UNW_ReturnCode = _c.c_int
U_STACK_TRACE = _declare("U_STACK_TRACE", None)
_UNW_STACK_TRACE = _declare("_UNW_STACK_TRACE", _UNW_ReturnCode, _c.c_void_p)

# uwx.h
UWX_VERSION = 3
UWX_OK = 0
UWX_BOTTOM = 1
UWX_ABI_FRAME = 2
UWX_ERR_NOENV = -1
UWX_ERR_IPNOTFOUND = -2
UWX_ERR_LOOKUPERR = -3
UWX_ERR_BADKEY = -4
UWX_ERR_COPYIN_UTBL = -5
UWX_ERR_COPYIN_UINFO = -6
UWX_ERR_COPYIN_MSTK = -7
UWX_ERR_COPYIN_RSTK = -8
UWX_ERR_COPYIN_REG = -9
UWX_ERR_NOUENTRY = -10
UWX_ERR_NOUDESC = -11
UWX_ERR_BADUDESC = -12
UWX_ERR_NOMEM = -13
UWX_ERR_PROLOG_UF = -14
UWX_ERR_UNDEFLABEL = -15
UWX_ERR_BADREGID = -16
UWX_ERR_CANTUNWIND = -17
UWX_ERR_NOCALLBACKS = -18
UWX_ERR_NOCONTEXT = -19
UWX_ERR_UCACCESS = -20
UWX_ERR_NOSYM = -21
UWX_ERR_BUSY = -64
UWX_ERR_FORKED = -65
UWX_CONFIG_ALLOC = 1
UWX_CONFIG_ASYNC = 2
UWX_COPYIN_UINFO = 1
UWX_COPYIN_MSTACK = 2
UWX_COPYIN_RSTACK = 3
UWX_COPYIN_REG = 4
UWX_LKUP_LOOKUP = 1
UWX_LKUP_FREE = 2
UWX_LKUP_SYMBOLS = 3
UWX_LKUP_MODULE = 4
UWX_LKUP_NOTFOUND = 0
UWX_LKUP_ERR = 1
UWX_LKUP_UTABLE = 2
UWX_LKUP_FDESC = 3
UWX_LKUP_SYMINFO = 4
UWX_LKUP_REMAP = 5
UWX_LKUP_UINFO = 6
UWX_KEY_END = 0
UWX_KEY_PREDS = 1
UWX_KEY_VERSION = 2
UWX_KEY_TBASE = 1
UWX_KEY_UFLAGS = 2
UWX_KEY_USTART = 3
UWX_KEY_UEND = 4
UWX_KEY_NEWIP = 5
UWX_KEY_UINFO = 6
UWX_KEY_GP = 7
UWX_KEY_FSIZE = 1
UWX_KEY_CONTEXT = 3
UWX_KEY_MODULE = 17
UWX_KEY_FUNC = 18
UWX_KEY_FUNCSTART = 19
UWX_KEY_SRCFILE = 20
UWX_KEY_LINENUM = 21
UWX_KEY_IFUNC = 22
UWX_KEY_INLINE = 23
UWX_REG_IP = 0
UWX_REG_SP = 1
UWX_REG_BSP = 2
UWX_REG_CFM = 3
UWX_REG_RP = 4
UWX_REG_PSP = 5
UWX_REG_PFS = 6
UWX_REG_PREDS = 7
UWX_REG_PRIUNAT = 8
UWX_REG_AR_BSPSTORE = 9
UWX_REG_AR_RNAT = 10
UWX_REG_AR_UNAT = 11
UWX_REG_AR_FPSR = 12
UWX_REG_AR_LC = 13
UWX_REG_AR_PFS = 14
UWX_REG_GP = 15
UWX_REG_BSPSTORE = 9
UWX_REG_RNAT = 10
UWX_REG_UNAT = 11
UWX_REG_FPSR = 12
UWX_REG_LC = 13
UWX_DISP_NONE = 0


def UWX_KEY_SPILL(regid: int) -> int:
    return 2 | (regid << 4)


def UWX_REG_GR(n: int) -> int:
    return 0x100 | n


def UWX_REG_FR(n: int) -> int:
    return 0x200 | n


def UWX_REG_BR(n: int) -> int:
    return 0x300 | n


def UWX_DISP_SPPLUS(k: int) -> int:
    return 1 | k


def UWX_DISP_SPREL(d: int) -> int:
    return 2 | d


def UWX_DISP_PSPREL(d: int) -> int:
    return 3 | d


def UWX_DISP_REG(regid: int) -> int:
    return 4 | (regid << 4)


def UWX_DISP_MSTK(addr: int) -> int:
    return 5 | addr


def UWX_DISP_RSTK(addr: int) -> int:
    return 6 | addr


def UWX_GET_DISP_CODE(disp: int) -> int:
    return (disp & 7)


def UWX_GET_DISP_OFFSET(disp: int) -> int:
    return disp & ~7


def UWX_GET_DISP_ADDR(disp: int) -> int:
    return disp & ~7


def UWX_GET_DISP_REGID(disp: int) -> int:
    return disp >> 4


alloc_cb = _c.CFUNCTYPE(_c.c_void_p, _c.c_size_t)
free_cb = _c.CFUNCTYPE(None, _c.c_void_p)
alloc2_cb = _c.CFUNCTYPE(_c.c_void_p, _c.c_void_p, _c.c_size_t)
free2_cb = _c.CFUNCTYPE(None, _c.c_void_p, _c.c_void_p)
copyin_cb = _c.CFUNCTYPE(_c.c_int, _c.c_int, _c.POINTER(_c.c_char), _c.c_uint64, _c.c_int, _c.c_ssize_t)
lookupip_cb = _c.CFUNCTYPE(_c.c_int, _c.c_int, _c.c_uint64, _c.c_ssize_t, _c.POINTER(_c.POINTER(_c.c_uint64)))


class uwx_config(_c.Structure):
    _fields_ = [
        ("flags", _c.c_int),
        ("alloc", alloc2_cb),
        ("free", free2_cb),
        ("alloc_parm", _c.c_void_p),
    ]


uwx_register_alloc_cb = _declare("uwx_register_alloc_cb", _c.c_int, alloc_cb, free_cb)
uwx_init = _declare("uwx_init", _c.c_void_p)
uwx_init_config = _declare("uwx_init_config", _c.c_void_p, _c.POINTER(uwx_config), _c.POINTER(_c.c_int))
uwx_free = _declare("uwx_free", _c.c_int, _c.c_void_p)
uwx_register_callbacks = _declare("uwx_register_callbacks", _c.c_int, _c.c_void_p, _c.c_ssize_t, copyin_cb, lookupip_cb)
uwx_set_remote = _declare("uwx_set_remote", _c.c_int, _c.c_void_p, _c.c_int)
uwx_set_nofr = _declare("uwx_set_nofr", _c.c_int, _c.c_void_p)
uwx_init_context = _declare(
    "uwx_init_context", _c.c_int, _c.c_void_p, _c.c_uint64, _c.c_uint64, _c.c_uint64, _c.c_uint64)
uwx_init_history = _declare("uwx_init_history", _c.c_int, _c.c_void_p)
uwx_step = _declare("uwx_step", _c.c_int, _c.c_void_p)
uwx_step_inline = _declare("uwx_step_inline", _c.c_int, _c.c_void_p)
uwx_get_abi_context_code = _declare("uwx_get_abi_context_code", _c.c_int, _c.c_void_p)
uwx_get_reg = _declare("uwx_get_reg", _c.c_int, _c.c_void_p, _c.c_int, _c.POINTER(_c.c_uint64))
uwx_set_reg = _declare("uwx_set_reg", _c.c_int, _c.c_void_p, _c.c_int, _c.c_uint64)
uwx_set_fr = _declare("uwx_set_fr", _c.c_int, _c.c_void_p, _c.c_int, _c.POINTER(_c.c_uint64))
uwx_get_nat = _declare("uwx_get_nat", _c.c_int, _c.c_void_p, _c.c_int, _c.POINTER(_c.c_int))
uwx_get_spill_loc = _declare("uwx_get_spill_loc", _c.c_int, _c.c_void_p, _c.c_int, _c.POINTER(_c.c_uint64))
uwx_add_to_bsp = _declare("uwx_add_to_bsp", _c.c_uint64, _c.c_uint64, _c.c_int)
uwx_get_funcstart = _declare("uwx_get_funcstart", _c.c_int, _c.c_void_p, _c.POINTER(_c.c_uint64))
uwx_get_module_info = _declare(
    "uwx_get_module_info", _c.c_int, _c.c_void_p, _c.POINTER(_c.c_char_p), _c.POINTER(_c.c_uint64))
uwx_get_sym_info = _declare(
    "uwx_get_sym_info", _c.c_int, _c.c_void_p, _c.POINTER(_c.c_char_p), _c.POINTER(_c.c_char_p),
    _c.POINTER(_c.c_uint64))
uwx_get_source_info = _declare(
    "uwx_get_source_info", _c.c_int, _c.c_void_p, _c.POINTER(_c.c_char_p), _c.POINTER(_c.c_char_p),
    _c.POINTER(_c.c_int), _c.POINTER(_c.c_int))
uwx_find_symbol = _declare(
    "uwx_find_symbol", _c.c_int, _c.c_void_p, _c.POINTER(_c.c_void_p), _c.c_char_p, _c.c_uint64,
    _c.POINTER(_c.c_char_p), _c.POINTER(_c.c_uint64))
uwx_find_source_info = _declare(
    "uwx_find_source_info", _c.c_int, _c.c_void_p, _c.POINTER(_c.c_void_p), _c.c_char_p, _c.c_uint64, _c.c_uint64,
    _c.c_int, _c.POINTER(_c.c_char_p), _c.POINTER(_c.c_char_p), _c.POINTER(_c.c_uint64), _c.POINTER(_c.c_char_p),
    _c.POINTER(_c.c_int), _c.POINTER(_c.c_int))
uwx_release_symbol_cache = _declare("uwx_release_symbol_cache", None, _c.c_void_p, _c.c_void_p)

# uwx_self.h
UWX_SELF_ERR_BADABICONTEXT = -101
uwx_self_init_info = _declare("uwx_self_init_info", _c.c_void_p, _c.c_void_p)
uwx_self_free_info = _declare("uwx_self_free_info", _c.c_int, _c.c_void_p)
uwx_self_init_context = _declare("uwx_self_init_context", _c.c_int, _c.c_void_p)
uwx_self_init_from_sigcontext = _declare(
    "uwx_self_init_from_sigcontext", _c.c_int, _c.c_void_p, _c.c_void_p, _c.c_void_p)
uwx_self_do_context_frame = _declare("uwx_self_do_context_frame", _c.c_int, _c.c_void_p, _c.c_void_p)
uwx_self_copyin = _declare("uwx_self_copyin", _c.c_int, _c.c_int, _c.c_char_p, _c.c_uint64, _c.c_int, _c.c_ssize_t)
uwx_self_lookupip = _declare(
    "uwx_self_lookupip", _c.c_int, _c.c_int, _c.c_uint64, _c.c_ssize_t, _c.POINTER(_c.POINTER(_c.c_uint64)))
