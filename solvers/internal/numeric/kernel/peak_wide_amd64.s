//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "wide_amd64.h"

DATA lanes<>+0(SB)/8, $0x0706050403020100
DATA lanes<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA lanes<>+16(SB)/4, $16
GLOBL lanes<>(SB), RODATA|NOPTR, $20

#define PLACE(offset, row, factor) \
	MOVL         (Exchange_Starts+offset)(R15), row; \
	LEAQ         (AX)(row*4), row;                   \
	VBROADCASTSS (Exchange_Factors+offset)(R15), factor

// PEAK masks the entries by Z9, numbers them by Z10, and keeps the largest.
#define PEAK(entries, peak) \
	VPTERNLOGD $0xea, Z10, Z9, entries; \
	VPMAXSD    entries, peak, peak

#define WITHOUT(part, peak) \
	VSUBPS part, Z7, part; \
	PEAK(part, peak)

// FOLD halves the lanes of a and of b, and leaves what remains of both in a.
#define FOLD(low, high, a, b) \
	low     b, a, Z0; \
	high    b, a, a;  \
	VPMAXSD Z0, a, a

// func scanWide(e *Exchange, matrix, sum []float32, masks []int32)
TEXT ·scanWide(SB), NOSPLIT, $0-80
	MOVQ         e+0(FP), R15
	MOVQ         matrix_base+8(FP), AX
	MOVQ         sum_base+32(FP), DI
	MOVQ         sum_len+40(FP), CX
	MOVQ         masks_base+56(FP), SI
	PLACE(0, BX, Z16)
	PLACE(4, DX, Z17)
	PLACE(8, R8, Z18)
	PLACE(12, R9, Z19)
	PLACE(16, R10, Z20)
	PLACE(20, R11, Z21)
	PLACE(24, R12, Z22)
	CLEAR(Z24, Z25)
	CLEAR(Z26, Z27)
	CLEAR(Z28, Z29)
	CLEAR(Z30, Z31)
	VPMOVZXBD    lanes<>+0(SB), Z10
	VPBROADCASTD lanes<>+16(SB), Z11
	ANDQ         $-16, CX
	XORQ         AX, AX
	JMP          test

tile:
	VMULPS    (BX)(AX*4), Z16, Z0
	VMULPS    (DX)(AX*4), Z17, Z1
	VMULPS    (R8)(AX*4), Z18, Z2
	VMULPS    (R9)(AX*4), Z19, Z3
	VMULPS    (R10)(AX*4), Z20, Z4
	VMULPS    (R11)(AX*4), Z21, Z5
	VMULPS    (R12)(AX*4), Z22, Z6
	VADDPS    Z0, Z1, Z7
	VADDPS    Z2, Z3, Z8
	VADDPS    Z4, Z5, Z9
	VADDPS    Z6, Z7, Z7
	VADDPS    Z8, Z9, Z8
	VADDPS    Z8, Z7, Z7
	VMOVUPS   Z7, (DI)(AX*4)
	VMOVDQU32 (SI)(AX*4), Z9
	WITHOUT(Z0, Z24)
	WITHOUT(Z1, Z25)
	WITHOUT(Z2, Z26)
	WITHOUT(Z3, Z27)
	WITHOUT(Z4, Z28)
	WITHOUT(Z5, Z29)
	WITHOUT(Z6, Z30)
	PEAK(Z7, Z31)
	VPADDD    Z11, Z10, Z10
	ADDQ      $16, AX

test:
	CMPQ AX, CX
	JLT  tile

	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Z24, Z25)
	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Z26, Z27)
	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Z28, Z29)
	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Z30, Z31)
	FOLD(VPUNPCKLQDQ, VPUNPCKHQDQ, Z24, Z26)
	FOLD(VPUNPCKLQDQ, VPUNPCKHQDQ, Z28, Z30)

	// Each quarter of Z24 now has four peaks, and each of Z28 the other four.
	VSHUFI64X2 $0x44, Z28, Z24, Z0
	VSHUFI64X2 $0xee, Z28, Z24, Z1
	VPMAXSD    Z1, Z0, Z0
	VSHUFI64X2 $0x08, Z0, Z0, Z1
	VSHUFI64X2 $0x0d, Z0, Z0, Z0
	VPMAXSD    Y1, Y0, Y0
	VMOVDQU    Y0, Exchange_Peaks(R15)
	VZEROUPPER
	RET
