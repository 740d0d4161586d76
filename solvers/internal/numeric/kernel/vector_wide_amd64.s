//go:build !purego

#include "textflag.h"
#include "wide_amd64.h"

// EACH applies a step to every sixteen of CX entries, with AX as the index. Four
// steps a turn, each with its own sum, hide the time that an addition takes.
#define EACH(step) \
	XORQ AX, AX;     \
	SUBQ $64, CX;    \
	JLT  rest;       \
four:                \
	step(0, Z0);     \
	step(64, Z1);    \
	step(128, Z2);   \
	step(192, Z3);   \
	ADDQ $64, AX;    \
	CMPQ AX, CX;     \
	JLE  four;       \
rest:                \
	ADDQ $48, CX;    \
	JMP  test;       \
one:                 \
	step(0, Z0);     \
	ADDQ $16, AX;    \
test:                \
	CMPQ AX, CX;     \
	JLE  one

#define TOTAL \
	VADDPS Z1, Z0, Z0; \
	VADDPS Z3, Z2, Z2; \
	VADDPS Z2, Z0, Z0; \
	ACROSS(VADDPS, Z0, Z1)

#define DOT(offset, sum) \
	VMOVUPS     offset(SI)(AX*4), Z6; \
	VFMADD231PS offset(DI)(AX*4), Z6, sum

// func dotWide(a, b []float32) float32
TEXT ·dotWide(SB), NOSPLIT, $0-52
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	CLEAR(Z0, Z1)
	CLEAR(Z2, Z3)
	EACH(DOT)
	TOTAL
	VMOVSS X0, ret+48(FP)
	VZEROUPPER
	RET

#define ADD_THEN_DOT(offset, sum) \
	VMOVUPS     offset(DI)(AX*4), Z6;     \
	VFMADD231PS offset(SI)(AX*4), Z4, Z6; \
	VMOVUPS     Z6, offset(DI)(AX*4);     \
	VFMADD231PS offset(DX)(AX*4), Z6, sum

// func addThenDotWide(y []float32, factor float32, x, z []float32) float32
TEXT ·addThenDotWide(SB), NOSPLIT, $0-84
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	VBROADCASTSS factor+24(FP), Z4
	MOVQ         x_base+32(FP), SI
	MOVQ         z_base+56(FP), DX
	CLEAR(Z0, Z1)
	CLEAR(Z2, Z3)
	EACH(ADD_THEN_DOT)
	TOTAL
	VMOVSS       X0, ret+80(FP)
	VZEROUPPER
	RET

#define COMBINE(offset, sum) \
	VMULPS      offset(SI)(AX*4), Z4, sum; \
	VFMADD231PS offset(DX)(AX*4), Z5, sum; \
	VMOVUPS     sum, offset(DI)(AX*4)

// func combineWide(dst []float32, a float32, x []float32, b float32, y []float32)
TEXT ·combineWide(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	VBROADCASTSS a+24(FP), Z4
	MOVQ         x_base+32(FP), SI
	VBROADCASTSS b+56(FP), Z5
	MOVQ         y_base+64(FP), DX
	EACH(COMBINE)
	VZEROUPPER
	RET
