//go:build !purego

#include "textflag.h"
#include "wide_amd64.h"

// A block of 16-bit entries fills one register.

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
	VMOVDQU64 Z0, (DI)(AX*2)
	VMOVDQU64 Z5, (DX)(AX*2)
	ADDQ      $32, AX

test:
	CMPQ AX, CX
	JLT  row
	VZEROUPPER
	RET

// SUBTRACT works in the high halves of 32 bits, so that the difference wraps as the sums did.
#define SUBTRACT(unpack, offset) \
	unpack    Z0, Z6, Z1;               \
	VMULPS    offset(DI)(AX*4), Z4, Z2; \
	VCVTPS2DQ Z2, Z2;                   \
	VPSLLD    $16, Z2, Z2;              \
	VPSUBD    Z1, Z2, Z2;               \
	VCVTDQ2PS Z2, Z2;                   \
	VMULPS    Z5, Z2, Z2;               \
	VMOVUPS   Z2, offset(DI)(AX*4)

// func lengthenWide(out []float32, sums []int16, scale, back float32)
TEXT ·lengthenWide(SB), NOSPLIT, $0-56
	MOVQ         out_base+0(FP), DI
	MOVQ         out_len+8(FP), CX
	MOVQ         sums_base+24(FP), SI
	VBROADCASTSS scale+48(FP), Z4
	VBROADCASTSS back+52(FP), Z5
	VPXORD       Z6, Z6, Z6
	XORQ         AX, AX
	JMP          test

row:
	VMOVDQU64 (SI)(AX*2), Z0
	SUBTRACT(VPUNPCKLWD, 0)
	SUBTRACT(VPUNPCKHWD, 64)
	ADDQ      $32, AX

test:
	CMPQ AX, CX
	JLT  row
	VZEROUPPER
	RET

// Each step below has a form for one block, whose sum is in Z0, and a form for two, with
// the second's in Z1. R13 points at the row, SI at the units and DI at the sums.

#define FIRST_1 \
	MOVWLZX   (R13), AX; \
	VMOVDQU64 (SI)(AX*8), Z0

#define FIRST_2 \
	FIRST_1; \
	VMOVDQU64 64(SI)(AX*8), Z1

#define ADD_1(term, at) \
	MOVWLZX (2*term)(R13), at; \
	VPADDW  (SI)(at*8), Z0, Z0

#define ADD_2(term, at) \
	ADD_1(term, at); \
	VPADDW 64(SI)(at*8), Z1, Z1

#define ADD_SIGNED_1(term, at, itsSign, sign) \
	MOVWLZX      (2*term)(R13), at;      \
	VPBROADCASTW (2*itsSign)(R13), sign; \
	VPMULLW      (SI)(at*8), sign, Z2;   \
	VPADDW       Z2, Z0, Z0

#define ADD_SIGNED_2(term, at, itsSign, sign) \
	ADD_SIGNED_1(term, at, itsSign, sign); \
	VPMULLW 64(SI)(at*8), sign, Z2;        \
	VPADDW  Z2, Z1, Z1

// FORCE turns the squares in Z2 into the row's force, stores it, and scales Z0 by four times it.
#define FORCE \
	ACROSS(VPADDD, Z2, Z3);             \
	VCVTDQ2PS         Z2, Z2;           \
	VFNMADD213PS.BCST (R12), Z10, Z2;   \
	VMAXPS            Z11, Z2, Z2;      \
	VMOVSS            X2, (R12)(R15*1); \
	VMULPS            Z12, Z2, Z2;      \
	VCVTPS2DQ         Z2, Z2;           \
	VPACKSSDW         Z2, Z2, Z2;       \
	VPSLLW            $2, Z0, Z0;       \
	VPMULHRSW         Z2, Z0, Z0

#define FORCE_1 \
	VPMADDWD Z0, Z0, Z2; \
	FORCE

#define FORCE_2 \
	VPMADDWD  Z0, Z0, Z2; \
	VPMADDWD  Z1, Z1, Z3; \
	VPADDD    Z3, Z2, Z2; \
	FORCE;                \
	VPSLLW    $2, Z1, Z1; \
	VPMULHRSW Z2, Z1, Z1

#define ADD_TO(address, part) \
	VPADDW    address, part, Z2; \
	VMOVDQU64 Z2, address

#define SPREAD_1(at) ADD_TO((DI)(at*8), Z0)

#define SPREAD_2(at) \
	SPREAD_1(at); \
	ADD_TO(64(DI)(at*8), Z1)

#define SPREAD_SIGNED_1(at, sign) \
	VPMULLW sign, Z0, Z3; \
	ADD_TO((DI)(at*8), Z3)

#define SPREAD_SIGNED_2(at, sign) \
	SPREAD_SIGNED_1(at, sign); \
	VPMULLW sign, Z1, Z3;      \
	ADD_TO(64(DI)(at*8), Z3)

#define NEXT(bytes, loop) \
	ADDQ $bytes, R13; \
	ADDQ $4, R12;     \
	DECQ CX;          \
	JGT  loop;        \
	VZEROUPPER;       \
	RET

#define PUSH_RUN(first, add, addSigned, force, spread, spreadSigned) \
	SUBQ   R12, R15;          \
	VPXORD Z11, Z11, Z11;     \
	CMPQ   AX, $5;            \
	JEQ    five;              \
	JGT    seven;             \
three:                        \
	first;                    \
	add(1, BX);               \
	addSigned(2, R9, 3, Z4);  \
	force;                    \
	spread(AX);               \
	spread(BX);               \
	spreadSigned(R9, Z4);     \
	NEXT(8, three);           \
five:                         \
	first;                    \
	add(1, BX);               \
	add(2, DX);               \
	addSigned(3, R9, 5, Z4);  \
	addSigned(4, R10, 6, Z5); \
	force;                    \
	spread(AX);               \
	spread(BX);               \
	spread(DX);               \
	spreadSigned(R9, Z4);     \
	spreadSigned(R10, Z5);    \
	NEXT(14, five);           \
seven:                        \
	first;                    \
	add(1, BX);               \
	add(2, DX);               \
	add(3, R8);               \
	addSigned(4, R9, 7, Z4);  \
	addSigned(5, R10, 8, Z5); \
	addSigned(6, R11, 9, Z6); \
	force;                    \
	spread(AX);               \
	spread(BX);               \
	spread(DX);               \
	spread(R8);               \
	spreadSigned(R9, Z4);     \
	spreadSigned(R10, Z5);    \
	spreadSigned(R11, Z6);    \
	NEXT(20, seven)

// func pushOneBlockWide(terms []uint16, size int, units, sums []int16, bases, forces []float32, stiffness, gain float32)
TEXT ·pushOneBlockWide(SB), NOSPLIT, $0-136
	MOVQ         terms_base+0(FP), R13
	MOVQ         size+24(FP), AX
	MOVQ         units_base+32(FP), SI
	MOVQ         sums_base+56(FP), DI
	MOVQ         bases_base+80(FP), R12
	MOVQ         bases_len+88(FP), CX
	MOVQ         forces_base+104(FP), R15
	VBROADCASTSS stiffness+128(FP), Z10
	VBROADCASTSS gain+132(FP), Z12
	PUSH_RUN(FIRST_1, ADD_1, ADD_SIGNED_1, FORCE_1, SPREAD_1, SPREAD_SIGNED_1)

// func pushTwoBlocksWide(terms []uint16, size int, units, sums []int16, bases, forces []float32, stiffness, gain float32)
TEXT ·pushTwoBlocksWide(SB), NOSPLIT, $0-136
	MOVQ         terms_base+0(FP), R13
	MOVQ         size+24(FP), AX
	MOVQ         units_base+32(FP), SI
	MOVQ         sums_base+56(FP), DI
	MOVQ         bases_base+80(FP), R12
	MOVQ         bases_len+88(FP), CX
	MOVQ         forces_base+104(FP), R15
	VBROADCASTSS stiffness+128(FP), Z10
	VBROADCASTSS gain+132(FP), Z12
	PUSH_RUN(FIRST_2, ADD_2, ADD_SIGNED_2, FORCE_2, SPREAD_2, SPREAD_SIGNED_2)
