//go:build !purego

// The inner loops of hubs.go. A row of the table is four registers of 32 lanes.

#include "textflag.h"

// A mask is broadcast to both halves of a register. ANDing it with one bit in
// the low half and the next bit in the high half picks 32 consecutive lanes.
DATA firstBits<>+0(SB)/8, $0x0101010101010101
DATA firstBits<>+8(SB)/8, $0x0101010101010101
DATA firstBits<>+16(SB)/8, $0x0202020202020202
DATA firstBits<>+24(SB)/8, $0x0202020202020202
GLOBL firstBits<>(SB), RODATA|NOPTR, $32

// LANE_BITS loads the bits that pick each quarter of the lanes.
#define LANE_BITS(a, b, c, d) \
	VMOVDQU firstBits<>(SB), a; \
	VPSLLW  $2, a, b;           \
	VPSLLW  $4, a, c;           \
	VPSLLW  $6, a, d

// EXPAND sets each byte of out to -1 if the mask has its lane, else to 0.
#define EXPAND(mask, bits, out) \
	VPAND    mask, bits, out; \
	VPCMPEQB out, bits, out

// LOOK_AHEAD sets ahead to the address of the id 16 places on from ids, in a
// slice with so much spare capacity. Rows lie one after another, so past the end
// of one are the ids that the next call will want.
#define LOOK_AHEAD(ids, spare, ahead) \
	LEAQ    64(ids), ahead; \
	CMPQ    spare, $16;     \
	CMOVQLT ids, ahead

// func addMasksAVX2(sums *laneBytes, masks []mask, mids []uint32, less byte)
TEXT ·addMasksAVX2(SB), NOSPLIT, $0-57
	MOVQ sums+0(FP), DI
	MOVQ masks_base+8(FP), BX
	MOVQ mids_base+32(FP), SI
	MOVQ mids_len+40(FP), CX
	MOVQ mids_cap+48(FP), AX
	SUBQ CX, AX
	LOOK_AHEAD(SI, AX, R10)
	LANE_BITS(Y4, Y5, Y6, Y7)
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	TESTQ CX, CX
	JZ    done

mid:
	MOVL           (R10), AX
	SHLQ           $4, AX
	PREFETCHT0     (BX)(AX*1)
	ADDQ           $4, R10
	MOVL           (SI), AX
	SHLQ           $4, AX
	VBROADCASTI128 (BX)(AX*1), Y8
	EXPAND(Y8, Y4, Y9)
	EXPAND(Y8, Y5, Y10)
	EXPAND(Y8, Y6, Y11)
	EXPAND(Y8, Y7, Y12)
	VPSUBB         Y9, Y0, Y0
	VPSUBB         Y10, Y1, Y1
	VPSUBB         Y11, Y2, Y2
	VPSUBB         Y12, Y3, Y3
	ADDQ           $4, SI
	DECQ           CX
	JNZ            mid

done:
	MOVBLZX      less+56(FP), AX
	VMOVD        AX, X8
	VPBROADCASTB X8, Y8
	VPSUBUSB     Y8, Y0, Y0
	VPSUBUSB     Y8, Y1, Y1
	VPSUBUSB     Y8, Y2, Y2
	VPSUBUSB     Y8, Y3, Y3
	VMOVDQU      Y0, (DI)
	VMOVDQU      Y1, 32(DI)
	VMOVDQU      Y2, 64(DI)
	VMOVDQU      Y3, 96(DI)
	VZEROUPPER
	RET

// QUARTER reads 32 lanes of the row at AX. It adds them as 16-bit pairs to
// pairs, adds the odd ones alone to odds, and leaves in out four sums of the
// masked ones. Y15 is zero.
#define QUARTER(offset, mask, pairs, odds, out) \
	VPAND   offset(AX), mask, out; \
	VPADDW  out, pairs, pairs;     \
	VPSRLW  $8, out, Y14;          \
	VPADDW  Y14, odds, odds;       \
	VPSADBW Y15, out, out

// STORE takes the odd lanes out of the pairs, which leaves the even lanes.
#define STORE(offset, pairs, odds) \
	VPSLLW  $8, odds, Y14;     \
	VPSUBW  Y14, pairs, pairs; \
	VMOVDQU pairs, offset(DI); \
	VMOVDQU odds, (128+offset)(DI)

// func sumRowsAVX2(sums *[2][lanes / 2]uint16, plane []laneBytes, m *mask, ends, counts []uint32, shift uint)
TEXT ·sumRowsAVX2(SB), NOSPLIT, $0-96
	MOVQ           sums+0(FP), DI
	MOVQ           plane_base+8(FP), BX
	MOVQ           m+32(FP), AX
	MOVQ           ends_base+40(FP), SI
	MOVQ           ends_len+48(FP), R8
	MOVQ           ends_cap+56(FP), R9
	SUBQ           R8, R9
	LOOK_AHEAD(SI, R9, R10)
	MOVQ           counts_base+64(FP), DX
	MOVQ           shift+88(FP), CX
	VBROADCASTI128 (AX), Y12
	LANE_BITS(Y0, Y1, Y2, Y3)
	EXPAND(Y12, Y0, Y8)
	EXPAND(Y12, Y1, Y9)
	EXPAND(Y12, Y2, Y10)
	EXPAND(Y12, Y3, Y11)
	VPXOR          Y0, Y0, Y0
	VPXOR          Y1, Y1, Y1
	VPXOR          Y2, Y2, Y2
	VPXOR          Y3, Y3, Y3
	VPXOR          Y4, Y4, Y4
	VPXOR          Y5, Y5, Y5
	VPXOR          Y6, Y6, Y6
	VPXOR          Y7, Y7, Y7
	VPXOR          Y15, Y15, Y15
	XORQ           R9, R9
	JMP            test

end:
	MOVL         (R10)(R9*4), AX
	SHLQ         $7, AX
	PREFETCHT0   (BX)(AX*1)
	PREFETCHT0   64(BX)(AX*1)
	MOVL         (SI)(R9*4), AX
	SHLQ         $7, AX
	ADDQ         BX, AX
	QUARTER(0, Y8, Y0, Y4, Y12)
	QUARTER(32, Y9, Y1, Y5, Y13)
	VPADDD       Y13, Y12, Y12
	QUARTER(64, Y10, Y2, Y6, Y13)
	VPADDD       Y13, Y12, Y12
	QUARTER(96, Y11, Y3, Y7, Y13)
	VPADDD       Y13, Y12, Y12
	VEXTRACTI128 $1, Y12, X13
	VPADDD       X13, X12, X12
	VPSHUFD      $2, X12, X13
	VPADDD       X13, X12, X12
	VMOVD        X12, AX
	SHLL         CX, AX
	ADDL         AX, (DX)(R9*4)
	INCQ         R9

test:
	CMPQ R9, R8
	JB   end
	STORE(0, Y0, Y4)
	STORE(32, Y1, Y5)
	STORE(64, Y2, Y6)
	STORE(96, Y3, Y7)
	VZEROUPPER
	RET

// func prefetch(a, b *uint32)
TEXT ·prefetch(SB), NOSPLIT, $0-16
	MOVQ       a+0(FP), AX
	MOVQ       b+8(FP), BX
	PREFETCHT0 (AX)
	PREFETCHT0 64(AX)
	PREFETCHT0 128(AX)
	PREFETCHT0 (BX)
	PREFETCHT0 64(BX)
	PREFETCHT0 128(BX)
	RET
