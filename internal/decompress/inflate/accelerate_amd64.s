#include "go_asm.h"
#include "textflag.h"

#define DECODER DI
#define IN SI
#define IN_LIMIT R8
#define OUT R9
#define OUT_LIMIT R10
#define BITS R11
#define COUNT R12 // only its low six bits mean anything, so a whole entry can be subtracted
#define BEFORE R13 // BITS before the last entry was consumed
#define ENTRY AX
#define LENGTH BX
#define DISTANCE DX
#define FROM R14
#define TO R15

// A round refills at most twice, and each time reads 8 bytes and passes at most 7.
#define INPUT_MARGIN 16

// Afterwards at least 56 bits are counted, and all 64 are right.
#define REFILL \
	SHLXQ COUNT, (IN), CX \
	ORQ CX, BITS \
	MOVL COUNT, CX \
	NOTL CX \
	ANDL $56, CX \
	SHRL $3, CX \
	ADDQ CX, IN \
	ORL $56, COUNT

#define LOOK_UP(table, width) \
	MOVL BITS, ENTRY \
	ANDL $((1<<width)-1), ENTRY \
	MOVL table(DECODER)(ENTRY*4), ENTRY

#define LOOK_UP_SUBTABLE(table, width) \
	SHRQ $width, BITS \
	SUBL $width, COUNT \
	MOVBLZX AH, CX \
	ANDL $63, CX \
	BZHIL CX, BITS, CX \
	SHRL $16, ENTRY \
	ADDL CX, ENTRY \
	MOVL table(DECODER)(ENTRY*4), ENTRY

#define CONSUME \
	MOVQ BITS, BEFORE \
	SHRXQ ENTRY, BITS, BITS \
	SUBL ENTRY, COUNT

#define VALUE(result) \
	BZHIL ENTRY, BEFORE, BEFORE \
	MOVBLZX AH, CX \
	SHRXL CX, BEFORE, result \
	SHRL $16, ENTRY \
	ADDL ENTRY, result

#define PUT_LITERAL \
	SHRL $16, ENTRY \
	MOVB AL, (OUT) \
	INCQ OUT \
	LOOK_UP(Decoder_literals, const_literalBits)

// func decodeAwayFromEnds(d *Decoder) outcome
//
// The next entry is looked up before the refill and the copy, so that its load overlaps them.
TEXT ·decodeAwayFromEnds(SB), NOSPLIT, $0-16
	MOVQ d+0(FP), DECODER
	MOVQ Decoder_in(DECODER), IN
	MOVQ Decoder_in+8(DECODER), IN_LIMIT
	LEAQ -INPUT_MARGIN(IN)(IN_LIMIT*1), IN_LIMIT
	ADDQ Decoder_read(DECODER), IN
	MOVQ Decoder_out(DECODER), OUT
	MOVQ Decoder_size(DECODER), OUT_LIMIT
	ADDQ OUT, OUT_LIMIT
	ADDQ Decoder_wrote(DECODER), OUT
	MOVQ Decoder_bits(DECODER), BITS
	MOVQ Decoder_bitCount(DECODER), COUNT
	MOVQ $const_nearEnd, ret+8(FP)
	CMPQ IN, IN_LIMIT
	JGT done
	REFILL
	LOOK_UP(Decoder_literals, const_literalBits)

	PCALIGN $64
round:
	CMPQ IN, IN_LIMIT
	JGT done
	CMPQ OUT, OUT_LIMIT
	JGT done
	TESTB $const_isLiteral, AL
	JZ notLiteral
	CONSUME
	PUT_LITERAL
	TESTB $const_isLiteral, AL
	JZ afterLiterals
	CONSUME
	PUT_LITERAL
	TESTB $const_isLiteral, AL
	JZ afterLiterals
lastLiteral:
	CONSUME
	PUT_LITERAL
	REFILL
	JMP round

afterLiterals:
	REFILL
notLiteral:
	TESTB $const_isSpecial, AL
	JNZ specialLength
length:
	CONSUME
	VALUE(LENGTH)
	LOOK_UP(Decoder_distances, const_distanceBits)
	TESTB $const_isSpecial, AL
	JNZ specialDistance
distance:
	CONSUME
	VALUE(DISTANCE)
	LOOK_UP(Decoder_literals, const_literalBits)
	REFILL
	MOVQ OUT, FROM
	SUBQ DISTANCE, FROM
	CMPQ FROM, Decoder_out(DECODER)
	JLT corrupt
	MOVQ OUT, TO
	ADDQ LENGTH, OUT
	CMPL DISTANCE, $16
	JLT overlapping
copy:
	MOVOU (FROM), X0
	MOVOU X0, (TO)
	MOVOU 16(FROM), X0
	MOVOU X0, 16(TO)
	ADDQ $32, TO
	CMPQ TO, OUT
	JGE round
	ADDQ $32, FROM
	JMP copy

	// As in lz.Repeat, each copy doubles the distance.
overlapping:
	MOVOU (FROM), X0
	MOVOU X0, (TO)
	ADDQ DISTANCE, TO
	CMPQ TO, OUT
	JGE round
	ADDL DISTANCE, DISTANCE
	CMPL DISTANCE, $16
	JLT overlapping
	JMP copy

specialLength:
	TESTL $const_isSubtable, ENTRY
	JZ endOrInvalid
	LOOK_UP_SUBTABLE(Decoder_literals, const_literalBits)
	TESTB $const_isLiteral, AL
	JNZ lastLiteral
	TESTB $const_isSpecial, AL
	JZ length
endOrInvalid:
	TESTL $const_isEnd, ENTRY
	JZ corrupt
	CONSUME
	MOVQ $const_blockEnded, ret+8(FP)
	JMP done

specialDistance:
	TESTL $const_isSubtable, ENTRY
	JZ corrupt
	LOOK_UP_SUBTABLE(Decoder_distances, const_distanceBits)
	TESTB $const_isSpecial, AL
	JZ distance
corrupt:
	MOVQ $const_invalid, ret+8(FP)
done:
	SUBQ Decoder_in(DECODER), IN
	MOVQ IN, Decoder_read(DECODER)
	SUBQ Decoder_out(DECODER), OUT
	MOVQ OUT, Decoder_wrote(DECODER)
	MOVQ BITS, Decoder_bits(DECODER)
	ANDL $63, COUNT
	MOVQ COUNT, Decoder_bitCount(DECODER)
	RET

// Each byte's distance from the end of its vector.
DATA weights<>+0(SB)/8, $0x191a1b1c1d1e1f20
DATA weights<>+8(SB)/8, $0x1112131415161718
DATA weights<>+16(SB)/8, $0x090a0b0c0d0e0f10
DATA weights<>+24(SB)/8, $0x0102030405060708
GLOBL weights<>(SB), RODATA|NOPTR, $32

#define ADD_LANES(y, x) \
	VEXTRACTI128 $1, y, X0 \
	VPADDD X0, x, x \
	VPHADDD x, x, x \
	VPHADDD x, x, x \
	VMOVD x, AX

// func sumVectors(data []byte) (plain, weighted uint32)
TEXT ·sumVectors(SB), NOSPLIT, $0-32
	MOVQ data_base+0(FP), SI
	MOVQ data_len+8(FP), DX
	VMOVDQU weights<>(SB), Y4
	VPCMPEQW Y5, Y5, Y5
	VPSRLW $15, Y5, Y5 // ones
	VPXOR Y6, Y6, Y6 // zeros
	VPXOR Y1, Y1, Y1 // the plain sum
	VPXOR Y2, Y2, Y2 // the sum weighted within each vector
	VPXOR Y3, Y3, Y3 // the sum of the plain sums before each vector
vector:
	VMOVDQU (SI), Y0
	VPADDD Y1, Y3, Y3
	VPSADBW Y6, Y0, Y7
	VPADDD Y7, Y1, Y1
	VPMADDUBSW Y4, Y0, Y0
	VPMADDWD Y5, Y0, Y0
	VPADDD Y0, Y2, Y2
	ADDQ $const_vectorBytes, SI
	SUBQ $const_vectorBytes, DX
	JNZ vector
	VPSLLD $5, Y3, Y3
	VPADDD Y3, Y2, Y2
	ADD_LANES(Y1, X1)
	MOVL AX, plain+24(FP)
	ADD_LANES(Y2, X2)
	MOVL AX, weighted+28(FP)
	VZEROUPPER
	RET
