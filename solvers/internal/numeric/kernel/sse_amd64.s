//go:build !purego

#include "textflag.h"

// Every x86-64 processor has SSE, so this needs no test. Two rows of the tile live
// in X0 to X7.

#define QUARTER(offset, upper, lower) \
	MOVUPS offset(BX), X10; \
	MOVAPS X10, X11;        \
	MULPS  X8, X10;         \
	MULPS  X9, X11;         \
	ADDPS  X10, upper;      \
	ADDPS  X11, lower

// func addProductSSE(t, left *tile, right []float32, stride int)
TEXT ·addProductSSE(SB), NOSPLIT, $0-48
	MOVQ t+0(FP), DI
	MOVQ left+8(FP), SI
	MOVQ stride+40(FP), R8
	MOVQ $2, DX

rows:
	MOVUPS 0(DI), X0
	MOVUPS 16(DI), X1
	MOVUPS 32(DI), X2
	MOVUPS 48(DI), X3
	MOVUPS 64(DI), X4
	MOVUPS 80(DI), X5
	MOVUPS 96(DI), X6
	MOVUPS 112(DI), X7
	MOVQ   right_base+16(FP), BX
	XORQ   AX, AX

entry:
	MOVSS  (SI)(AX*4), X8
	MOVSS  64(SI)(AX*4), X9
	SHUFPS $0, X8, X8
	SHUFPS $0, X9, X9
	QUARTER(0, X0, X4)
	QUARTER(16, X1, X5)
	QUARTER(32, X2, X6)
	QUARTER(48, X3, X7)
	LEAQ   (BX)(R8*4), BX
	INCQ   AX
	CMPQ   AX, $16
	JLT    entry

	MOVUPS X0, 0(DI)
	MOVUPS X1, 16(DI)
	MOVUPS X2, 32(DI)
	MOVUPS X3, 48(DI)
	MOVUPS X4, 64(DI)
	MOVUPS X5, 80(DI)
	MOVUPS X6, 96(DI)
	MOVUPS X7, 112(DI)
	ADDQ   $128, DI
	ADDQ   $128, SI
	DECQ   DX
	JNZ    rows
	RET
