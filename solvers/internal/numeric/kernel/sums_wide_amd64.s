//go:build !purego

#include "textflag.h"
#include "wide_amd64.h"

// A vector of 16-bit entries fills one register.

// func shortenWide(units, sums []int16, v []float32, scale float32)
//
// It also clears the sums.
TEXT ·shortenWide(SB), NOSPLIT, $0-76
	MOVQ         units_base+0(FP), DI
	MOVQ         sums_base+24(FP), DX
	MOVQ         v_base+48(FP), SI
	MOVQ         v_len+56(FP), CX
	VBROADCASTSS scale+72(FP), Z4
	VPXORD       Z5, Z5, Z5
	XORQ         AX, AX
	JMP          test

row:
	VMULPS    (SI)(AX*4), Z4, Z0
	VMULPS    64(SI)(AX*4), Z4, Z1
	VCVTPS2DQ Z0, Z0
	VCVTPS2DQ Z1, Z1
	VPACKSSDW Z1, Z0, Z0           // which interleaves them, as lengthenWide expects
	VPSUBW    Z0, Z5, Z1
	VMOVDQU64 Z0, (DI)(AX*4)
	VMOVDQU64 Z1, 64(DI)(AX*4)
	VMOVDQU64 Z5, (DX)(AX*4)
	VMOVDQU64 Z5, 64(DX)(AX*4)
	ADDQ      $32, AX

test:
	CMPQ AX, CX
	JLT  row
	VZEROUPPER
	RET

#define SUBTRACT(unpack, offset) \
	unpack       Z0, Z0, Z1;               \
	VPSRAD       $16, Z1, Z1;              \
	VCVTDQ2PS    Z1, Z1;                   \
	VFNMADD213PS offset(DI)(AX*4), Z4, Z1; \
	VMOVUPS      Z1, offset(DI)(AX*4)

// func lengthenWide(out []float32, sums []int16, scale float32)
TEXT ·lengthenWide(SB), NOSPLIT, $0-52
	MOVQ         out_base+0(FP), DI
	MOVQ         out_len+8(FP), CX
	MOVQ         sums_base+24(FP), SI
	VBROADCASTSS scale+48(FP), Z4
	XORQ         AX, AX
	JMP          test

row:
	VMOVDQU64 (SI)(AX*4), Z0
	VPSUBW    64(SI)(AX*4), Z0, Z0
	SUBTRACT(VPUNPCKLWD, 0)
	SUBTRACT(VPUNPCKHWD, 64)
	ADDQ      $32, AX

test:
	CMPQ AX, CX
	JLT  row
	VZEROUPPER
	RET

#define TWO_TERMS(offset, a, b) \
	MOVWLZX offset(R13), a;     \
	MOVWLZX (offset+2)(R13), b; \
	VPADDW  (SI)(a*8), Z0, Z0;  \
	VPADDW  (SI)(b*8), Z0, Z0

#define THREE_TERMS \
	MOVWLZX   (R13), AX;      \
	VMOVDQU64 (SI)(AX*8), Z0; \
	TWO_TERMS(2, BX, DX)

// FORCE stores the force of the row whose sum is in Z0, and scales that sum by it.
#define FORCE \
	VPMADDWD          Z0, Z0, Z2;       \
	ACROSS(VPADDD, Z2, Z3);             \
	VCVTDQ2PS         Z2, Z2;           \
	VFNMADD213PS.BCST (R12), Z10, Z2;   \
	VMAXPS            Z11, Z2, Z2;      \
	VMOVSS            X2, (R12)(R15*1); \
	VMULPS            Z12, Z2, Z2;      \
	VCVTPS2DQ         Z2, Z2;           \
	VPACKSSDW         Z2, Z2, Z2;       \
	VPMULHRSW         Z2, Z0, Z0

#define SPREAD(at) \
	VPADDW    (DI)(at*8), Z0, Z1; \
	VMOVDQU64 Z1, (DI)(at*8)

#define NEXT(bytes, loop) \
	SPREAD(AX);       \
	SPREAD(BX);       \
	SPREAD(DX);       \
	ADDQ $bytes, R13; \
	ADDQ $4, R12;     \
	DECQ CX;          \
	JGT  loop;        \
	VZEROUPPER;       \
	RET

// func pushShortWide(terms []uint16, size int, units, sums []int16, bases, forces []float32, constants *[2]float32)
TEXT ·pushShortWide(SB), NOSPLIT, $0-136
	MOVQ         terms_base+0(FP), R13
	MOVQ         units_base+32(FP), SI
	MOVQ         sums_base+56(FP), DI
	MOVQ         bases_base+80(FP), R12
	MOVQ         bases_len+88(FP), CX
	MOVQ         forces_base+104(FP), R15
	SUBQ         R12, R15
	MOVQ         constants+128(FP), AX
	VBROADCASTSS (AX), Z10
	VBROADCASTSS 4(AX), Z12
	VPXORD       Z11, Z11, Z11
	CMPQ         size+24(FP), $5
	JEQ          five
	JGT          seven

three:
	THREE_TERMS
	FORCE
	NEXT(6, three)

five:
	THREE_TERMS
	TWO_TERMS(6, R8, R9)
	FORCE
	SPREAD(R8)
	SPREAD(R9)
	NEXT(10, five)

seven:
	THREE_TERMS
	TWO_TERMS(6, R8, R9)
	TWO_TERMS(10, R10, R11)
	FORCE
	SPREAD(R8)
	SPREAD(R9)
	SPREAD(R10)
	SPREAD(R11)
	NEXT(14, seven)
