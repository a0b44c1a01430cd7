/* The constants of the Tru64 symbol table. libst reports ELF symbols with them too. */
#ifndef LIBST_SYMCONST_H
#define LIBST_SYMCONST_H

#define magicSym   0x1992  /* first field of the symbolic header */
#define indexNil   0xFFFFF /* a symbol's index field when it points nowhere */
#define addressNil ((unsigned long)-1)

/* Symbol types, as st_sym_type gives them */
#define stNil        0
#define stGlobal     1
#define stStatic     2
#define stParam      3
#define stLocal      4
#define stLabel      5
#define stProc       6
#define stBlock      7
#define stEnd        8
#define stMember     9
#define stTypedef    10
#define stFile       11
#define stRegReloc   12
#define stForward    13
#define stStaticProc 14
#define stConstant   15
#define stStaParam   16
#define stBase       17
#define stVirtBase   18
#define stTag        19
#define stInter      20
#define stSplit      21
#define stNamespace  22
#define stModule     22
#define stUsing      23
#define stModview    23
#define stAlias      24
#define stExternal   30
#define stUseModule  31
#define stRename     32
#define stInterface  33
#define stStr        60
#define stNumber     61
#define stExpr       62
#define stType       63
#define stMax        64

/* Storage classes, as st_sym_class gives them */
#define scNil          0
#define scText         1
#define scData         2
#define scBss          3
#define scRegister     4
#define scAbs          5
#define scUndefined    6
#define scUnallocated  7
#define scCdbLocal     7
#define scBits         8
#define scTlsUndefined 9
#define scDbx          9
#define scCdbSystem    9
#define scRegImage     10
#define scInfo         11
#define scUserStruct   12
#define scSData        13
#define scSBss         14
#define scRData        15
#define scVar          16
#define scCommon       17
#define scSCommon      18
#define scVarRegister  19
#define scVariant      20
#define scFileDesc     20
#define scSUndefined   21
#define scInit         22
#define scBasedVar     23
#define scReportDesc   23
#define scXData        24
#define scPData        25
#define scFini         26
#define scRConst       27
#define scSymRef       28
#define scTlsCommon    29
#define scTlsData      30
#define scTlsBss       31
#define scMax          32

/* Languages, as st_file_lang gives them */
#define langC         0
#define langPascal    1
#define langFortran   2
#define langAssembler 3
#define langMachine   4
#define langNil       5
#define langAda       6
#define langPl1       7
#define langCobol     8
#define langStdc      9
#define langMIPSCxx   10
#define langDECCxx    11
#define langCxx       12
#define langFortran90 13
#define langBliss     14
#define langMax       32

/* How a file descriptor records -g0 to -g3 */
#define GLEVEL_0 2
#define GLEVEL_1 1
#define GLEVEL_2 0
#define GLEVEL_3 3

/* Basic types */
#define btNil       0
#define btAdr32     1
#define btChar      2
#define btUChar     3
#define btShort     4
#define btUShort    5
#define btInt       6
#define btUInt      7
#define btLong32    8
#define btULong32   9
#define btFloat     10
#define btDouble    11
#define btStruct    12
#define btUnion     13
#define btEnum      14
#define btTypedef   15
#define btRange     16
#define btSet       17
#define btComplex   18
#define btDComplex  19
#define btIndirect  20
#define btFixedBin  21
#define btDecimal   22
#define btPicture   25
#define btVoid      26
#define btScaledBin 27
#define btPtrMem    27
#define btVptr      28
#define btArrayDesc 28
#define btClass     29
#define btLong      30
#define btULong     31
#define btLongLong  32
#define btULongLong 33
#define btAdr       34
#define btInt64     35
#define btUInt64    36
#define btLDouble   37
#define btInt8      38
#define btUInt8     39
#define btRange_64  41
#define btProc      42
#define btQComplex  46
#define btBool      47
#define btWchar_t   48
#define btChecksum  63

/* Type qualifiers */
#define tqNil      0
#define tqPtr      1
#define tqProc     2
#define tqArray    3
#define tqFar      4
#define tqVol      5
#define tqConst    6
#define tqRef      7
#define tqArray_64 8

/* Tags of optimization entries; 64 to 127 are annotations */
#define PPODE_STAMP           1
#define PPODE_END             2
#define PPODE_EXT_SRC         3
#define PPODE_SEM_EVENT       4
#define PPODE_SPLIT           5
#define PPODE_DISCONTIG_SCOPE 6
#define PPODE_INLINED_CALL    7
#define PPODE_PROFILE_INFO    8
#define PPODE_WHERE_INLINED   9

/* The value of a PPODE_STAMP entry */
#define PPOD_VERSION 1

#endif
