//go:build !purego

// The inner loops of wedges.go. They gain on Go by fetching rows and tallies
// early, by copying in blocks of a fixed size, and by checking no bounds.

#include "go_asm.h"
#include "textflag.h"

// How many rows fetching runs ahead of copying.
#define AHEAD 24

// func copyRowsAVX2(ends, ids, begins, marks []uint32)
TEXT ·copyRowsAVX2(SB), NOSPLIT, $0-96
	MOVQ ends_base+0(FP), DI
	MOVQ ids_base+24(FP), SI
	MOVQ ids_len+32(FP), R10
	MOVQ begins_base+48(FP), R8
	MOVQ begins_len+56(FP), R11
	MOVQ marks_base+72(FP), R9
	SUBQ $16, R10               // the last slot at which a block can begin
	XORQ R12, R12               // the row to fetch
	MOVQ $-AHEAD, R13           // the row to copy

row:
	CMPQ       R12, R11
	JAE        copy
	MOVL       (R8)(R12*4), AX
	PREFETCHT0 (SI)(AX*4)
	PREFETCHT0 63(SI)(AX*4)
	ADDL       4(R9)(R12*4), AX
	SUBL       (R9)(R12*4), AX
	PREFETCHT0 (SI)(AX*4)
	INCQ       R12

copy:
	TESTQ R13, R13
	JS    next
	MOVL  (R8)(R13*4), AX
	MOVL  (R9)(R13*4), BX
	MOVL  4(R9)(R13*4), CX

block:
	CMPQ    AX, R10
	JG      single
	VMOVDQU (SI)(AX*4), Y0
	VMOVDQU 32(SI)(AX*4), Y1
	VMOVDQU Y0, (DI)(BX*4)
	VMOVDQU Y1, 32(DI)(BX*4)
	ADDQ    $16, AX
	ADDQ    $16, BX
	CMPQ    BX, CX
	JB      block

next:
	INCQ R13
	CMPQ R13, R11
	JL   row
	VZEROUPPER
	RET

single:
	CMPQ BX, CX
	JAE  next
	MOVL (SI)(AX*4), DX
	MOVL DX, (DI)(BX*4)
	INCQ AX
	INCQ BX
	JMP  single

// FETCH asks for the tally of the end that lies R9 places on.
#define FETCH(offset) \
	MOVL       offset(SI)(R9*4), AX; \
	PREFETCHT0 (BX)(AX*4)

// EACH_END runs step on the CX ends at SI, four at a time while it can. It looks
// ahead only if their capacity, in R10, leaves room for that.
#define EACH_END(step) \
	XORQ R9, R9;                 \
	SUBQ CX, R10;                \
	CMPQ R10, $const_lookAhead;  \
	JL   left;                   \
	MOVQ $const_lookAhead, R9;   \
	JMP  left;                   \
four:                            \
	step(0);                     \
	step(4);                     \
	step(8);                     \
	step(12);                    \
	ADDQ $16, SI;                \
left:                            \
	SUBQ $4, CX;                 \
	JGE  four;                   \
	ADDQ $4, CX;                 \
	JZ   done;                   \
single:                          \
	step(0);                     \
	ADDQ $4, SI;                 \
	DECQ CX;                     \
	JNZ  single;                 \
done:

#define TALLY(offset) \
	FETCH(offset);          \
	MOVL    offset(SI), AX; \
	MOVL    (BX)(AX*4), DX; \
	CMPL    DX, R8;         \
	CMOVLCS R8, DX;         \
	INCL    DX;             \
	MOVL    DX, (BX)(AX*4)

// func tallyAMD64(tallies, ends []uint32, floor uint32)
TEXT ·tallyAMD64(SB), NOSPLIT, $0-52
	MOVQ tallies_base+0(FP), BX
	MOVQ ends_base+24(FP), SI
	MOVQ ends_len+32(FP), CX
	MOVQ ends_cap+40(FP), R10
	MOVL floor+48(FP), R8
	EACH_END(TALLY)
	RET

#define ACCUMULATE(offset) \
	FETCH(offset);       \
	MOVL offset(SI), AX; \
	MOVL DX, offset(SI); \
	MOVL (BX)(AX*4), AX; \
	SUBL R8, AX;         \
	ADDL AX, DX

// func accumulateAMD64(tallies, ends []uint32, one uint32) uint32
TEXT ·accumulateAMD64(SB), NOSPLIT, $0-60
	MOVQ tallies_base+0(FP), BX
	MOVQ ends_base+24(FP), SI
	MOVQ ends_len+32(FP), CX
	MOVQ ends_cap+40(FP), R10
	MOVL one+48(FP), R8
	XORL DX, DX
	EACH_END(ACCUMULATE)
	MOVL DX, ret+56(FP)
	RET
