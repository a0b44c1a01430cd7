#include "go_asm.h"
#include "textflag.h"

#define DECODER DI
#define IN SI // where WORD_OF_BITS was loaded from
#define UNREAD R8 // how many of its low bits are left
#define WORD_OF_BITS R9
#define LITERALS_STATE R10
#define OFFSET_STATE R11
#define LENGTH_STATE R12
#define OUT R13
#define LITERAL R14
#define OFFSET AX
#define LENGTH BX
#define LITERALS DX

#define RECENT(n) (Decoder_recent+4*n)(DECODER)

// The most that the three states take together.
#define STATE_BITS 26

// Afterwards at least 56 bits are unread.
#define RELOAD \
	MOVL UNREAD, R15 \
	XORL $63, R15 \
	SHRL $3, R15 \
	SUBQ R15, IN \
	ORL $56, UNREAD \
	CMPQ IN, lowest-8(SP) \
	JLT corrupt \
	MOVQ (IN), WORD_OF_BITS

// Takes CX bits.
#define TAKE(result) \
	SUBL CX, UNREAD \
	SHRXQ UNREAD, WORD_OF_BITS, result \
	BZHIQ CX, result, result

#define NEXT_STATE(current, table) \
	MOVBLZX state_nextBits(current), CX \
	TAKE(R15) \
	MOVWLZX state_next(current), CX \
	ADDL CX, R15 \
	LEAQ table(DECODER)(R15*8), current

// func runAllSequences(d *Decoder, r *sequenceReader, count int, literals []byte) (used, failure int)
TEXT ·runAllSequences(SB), NOSPLIT, $40-64
	MOVQ d+0(FP), DECODER
	MOVQ r+8(FP), BX
	MOVQ sequenceReader_literals(BX), LITERALS_STATE
	MOVQ sequenceReader_offset(BX), OFFSET_STATE
	MOVQ sequenceReader_length(BX), LENGTH_STATE
	MOVQ backwardBits_in(BX), CX
	MOVQ backwardBits_start(BX), AX
	SHRQ $3, AX
	LEAQ -7(CX)(AX*1), AX
	MOVQ AX, lowest-8(SP)
	MOVQ backwardBits_position(BX), UNREAD
	MOVQ UNREAD, AX
	SARQ $3, AX
	LEAQ -7(CX)(AX*1), IN
	ANDL $7, UNREAD
	ORL $56, UNREAD
	MOVQ literals_base+24(FP), LITERAL
	MOVQ literals_len+32(FP), AX
	ADDQ LITERAL, AX
	MOVQ AX, literalsEnd-16(SP)
	MOVQ Decoder_out(DECODER), OUT
	MOVQ Decoder_room(DECODER), AX
	ADDQ OUT, AX
	MOVQ AX, outEnd-24(SP)
	MOVQ Decoder_frameStart(DECODER), AX
	ADDQ OUT, AX
	MOVQ AX, frame-32(SP)
	ADDQ Decoder_wrote(DECODER), OUT
	MOVQ count+16(FP), AX
	MOVQ AX, left-40(SP)

	PCALIGN $64
sequence:
	RELOAD
	MOVBLZX state_extraBits(OFFSET_STATE), CX
	TAKE(OFFSET)
	ADDL state_base(OFFSET_STATE), OFFSET
	MOVBLZX state_extraBits(LENGTH_STATE), CX
	TAKE(LENGTH)
	ADDL state_base(LENGTH_STATE), LENGTH
	MOVBLZX state_extraBits(LITERALS_STATE), CX
	LEAL STATE_BITS(CX), R15
	CMPL UNREAD, R15
	JLT reload
reloaded:
	TAKE(LITERALS)
	ADDL state_base(LITERALS_STATE), LITERALS
	DECQ left-40(SP)
	JZ resolve
	NEXT_STATE(LITERALS_STATE, Decoder_literalLengths)
	NEXT_STATE(LENGTH_STATE, Decoder_matchLengths)
	NEXT_STATE(OFFSET_STATE, Decoder_offsets)

	// As Decoder.resolve, without branches. CX is the code, plus one if there are no literals.
resolve:
	MOVL OFFSET, CX
	CMPL LITERALS, $1
	ADCQ $0, CX
	MOVL RECENT(0), R15
	DECL R15
	SUBL $3, OFFSET
	CMOVLEQ R15, OFFSET
	MOVL RECENT(1), R15
	CMPQ CX, $3
	CMOVLEQ RECENT(2), OFFSET
	CMOVLLT RECENT(2), R15
	MOVL R15, RECENT(2)
	MOVL RECENT(0), R15
	CMPQ CX, $2
	CMOVLEQ RECENT(1), OFFSET
	CMOVLLT R15, OFFSET
	CMOVLLT RECENT(1), R15
	MOVL R15, RECENT(1)
	MOVL OFFSET, RECENT(0)

	LEAQ (LITERAL)(LITERALS*1), CX
	CMPQ CX, literalsEnd-16(SP)
	JGT corrupt
	ADDQ LITERALS, LENGTH
	ADDQ OUT, LENGTH // the end of the match
	CMPQ LENGTH, outEnd-24(SP)
	JGT full
	XORL R15, R15
copyLiterals:
	MOVOU (LITERAL)(R15*1), X0
	MOVOU X0, (OUT)(R15*1)
	ADDL $16, R15
	CMPL R15, LITERALS
	JLT copyLiterals
	MOVQ CX, LITERAL
	ADDQ LITERALS, OUT

	MOVQ OUT, CX
	SUBQ OFFSET, CX
	CMPQ CX, frame-32(SP)
	JLT corrupt
	CMPQ OFFSET, $16
	JLT overlapping
copyMatch:
	MOVOU (CX), X0
	MOVOU X0, (OUT)
	MOVOU 16(CX), X0
	MOVOU X0, 16(OUT)
	ADDQ $32, CX
	ADDQ $32, OUT
	CMPQ OUT, LENGTH
	JLT copyMatch
copied:
	MOVQ LENGTH, OUT
	CMPQ left-40(SP), $0
	JNE sequence

	SUBQ Decoder_out(DECODER), OUT
	MOVQ OUT, Decoder_wrote(DECODER)
	MOVQ r+8(FP), BX
	SUBQ backwardBits_in(BX), IN
	LEAQ (UNREAD)(IN*8), AX
	MOVQ AX, backwardBits_position(BX)
	SUBQ literals_base+24(FP), LITERAL
	MOVQ LITERAL, used+48(FP)
	MOVQ $0, failure+56(FP)
	RET

reload:
	RELOAD
	JMP reloaded

	// As in lz.Repeat, each copy doubles the distance.
overlapping:
	TESTL OFFSET, OFFSET
	JZ corrupt
	MOVOU (CX), X0
	MOVOU X0, (OUT)
	ADDQ OFFSET, OUT
	CMPQ OUT, LENGTH
	JGE copied
	ADDL OFFSET, OFFSET
	CMPL OFFSET, $16
	JLT overlapping
	JMP copyMatch

corrupt:
	MOVQ $const_invalid, failure+56(FP)
	RET
full:
	MOVQ $const_outOfRoom, failure+56(FP)
	RET
