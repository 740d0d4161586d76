//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "wide_amd64.h"

// A block of a thin matrix's row fills two registers.

#define ADD_TIMES(entry, low, high) \
	VBROADCASTSS entry, Z2;   \
	VFMADD231PS  Z0, Z2, low; \
	VFMADD231PS  Z1, Z2, high

#define STORE_ROW(low, high) \
	VMOVUPS low, (DI);    \
	VMOVUPS high, 64(DI); \
	LEAQ    (DI)(DX*4), DI

// func multiplyBlockWide(a *Dense, values, v []float32, length int, out []float32, stride int)
TEXT ·multiplyBlockWide(SB), NOSPLIT, $0-96
	MOVQ a+0(FP), AX
	MOVQ Dense_RowStep(AX), R8
	MOVQ Dense_ColumnStep(AX), R10
	MOVQ Dense_Columns(AX), CX
	MOVQ values_base+8(FP), AX
	MOVQ v_base+32(FP), SI
	MOVQ length+56(FP), R11
	MOVQ out_base+64(FP), DI
	MOVQ stride+88(FP), DX
	SHLQ $2, R8
	SHLQ $2, R10
	LEAQ (R8)(R8*2), R9
	LEAQ (AX)(R8*4), BX         // the fifth row
	CLEAR(Z16, Z17)
	CLEAR(Z18, Z19)
	CLEAR(Z20, Z21)
	CLEAR(Z22, Z23)
	CLEAR(Z24, Z25)
	CLEAR(Z26, Z27)
	CLEAR(Z28, Z29)
	CLEAR(Z30, Z31)

column:
	VMOVUPS (SI), Z0
	VMOVUPS 64(SI), Z1
	ADD_TIMES((AX), Z16, Z17)
	ADD_TIMES((AX)(R8*1), Z18, Z19)
	ADD_TIMES((AX)(R8*2), Z20, Z21)
	ADD_TIMES((AX)(R9*1), Z22, Z23)
	ADD_TIMES((BX), Z24, Z25)
	ADD_TIMES((BX)(R8*1), Z26, Z27)
	ADD_TIMES((BX)(R8*2), Z28, Z29)
	ADD_TIMES((BX)(R9*1), Z30, Z31)
	ADDQ    R10, AX
	ADDQ    R10, BX
	LEAQ    (SI)(R11*4), SI
	DECQ    CX
	JGT     column

	STORE_ROW(Z16, Z17)
	STORE_ROW(Z18, Z19)
	STORE_ROW(Z20, Z21)
	STORE_ROW(Z22, Z23)
	STORE_ROW(Z24, Z25)
	STORE_ROW(Z26, Z27)
	STORE_ROW(Z28, Z29)
	STORE_ROW(Z30, Z31)
	VZEROUPPER
	RET

// BLOCKS applies a step to each block of a row of R8 entries, with R9 as the index.
#define BLOCKS(loop, step) \
	XORQ R9, R9;  \
loop:             \
	step;         \
	ADDQ $32, R9; \
	CMPQ R9, R8;  \
	JLT  loop

#define ADD_PRODUCT(a, b) \
	VMOVUPS     (a)(R9*4), Z0;     \
	VMOVUPS     64(a)(R9*4), Z1;   \
	VFMADD231PS (b)(R9*4), Z0, Z2; \
	VFMADD231PS 64(b)(R9*4), Z1, Z2

#define STORE_BLOCK \
	VMOVUPS Z0, (DI)(R9*4); \
	VMOVUPS Z1, 64(DI)(R9*4)

#define SQUARE ADD_PRODUCT(SI, SI)

#define SCALE \
	VMULPS (SI)(R9*4), Z2, Z0;   \
	VMULPS 64(SI)(R9*4), Z2, Z1; \
	STORE_BLOCK

// func normaliseWide(units, x []float32, length int, inverses []float32)
TEXT ·normaliseWide(SB), NOSPLIT, $0-80
	MOVQ  units_base+0(FP), DI
	MOVQ  x_base+24(FP), SI
	MOVQ  length+48(FP), R8
	MOVQ  inverses_base+56(FP), DX
	MOVQ  inverses_len+64(FP), CX
	MOVL  $0x3f800000, AX
	VMOVD AX, X4                   // 1

row:
	VPXORD       Z2, Z2, Z2
	BLOCKS(square, SQUARE)
	ACROSS(VADDPS, Z2, Z3)
	VSQRTSS      X2, X2, X2
	VDIVSS       X2, X4, X2
	VMOVSS       X2, (DX)
	VBROADCASTSS X2, Z2
	BLOCKS(scale, SCALE)
	LEAQ         (SI)(R8*4), SI
	LEAQ         (DI)(R8*4), DI
	ADDQ         $4, DX
	DECQ         CX
	JGT          row
	VZEROUPPER
	RET

#define ALONG ADD_PRODUCT(SI, DI)

// LESS loads a block of the row at DI, less Z2 times that of the row at SI.
#define LESS \
	VMOVUPS      (DI)(R9*4), Z0;     \
	VMOVUPS      64(DI)(R9*4), Z1;   \
	VFNMADD231PS (SI)(R9*4), Z2, Z0; \
	VFNMADD231PS 64(SI)(R9*4), Z2, Z1

#define PROJECT \
	LESS;              \
	VMULPS Z3, Z0, Z0; \
	VMULPS Z3, Z1, Z1; \
	STORE_BLOCK

// func projectWide(x, units []float32, length int, factor float32, scales, along []float32)
TEXT ·projectWide(SB), NOSPLIT, $0-112
	MOVQ         x_base+0(FP), DI
	MOVQ         units_base+24(FP), SI
	MOVQ         length+48(FP), R8
	VBROADCASTSS factor+56(FP), Z6
	MOVQ         scales_base+64(FP), BX
	MOVQ         along_base+88(FP), DX
	MOVQ         along_len+96(FP), CX
	XORQ         AX, AX

row:
	VPXORD      Z2, Z2, Z2
	BLOCKS(measure, ALONG)
	ACROSS(VADDPS, Z2, Z3)
	VMOVSS      X2, (DX)(AX*4)
	VMULPS.BCST (BX)(AX*4), Z6, Z3
	BLOCKS(project, PROJECT)
	LEAQ        (SI)(R8*4), SI
	LEAQ        (DI)(R8*4), DI
	INCQ        AX
	CMPQ        AX, CX
	JLT         row
	VZEROUPPER
	RET

#define ELIMINATE LESS; STORE_BLOCK

// func eliminateWide(x, pivotRow []float32, column int)
TEXT ·eliminateWide(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	MOVQ pivotRow_base+24(FP), SI
	MOVQ pivotRow_len+32(FP), R8
	MOVQ column+48(FP), AX
	JMP  test

row:
	VBROADCASTSS (DI)(AX*4), Z2
	BLOCKS(eliminate, ELIMINATE)
	LEAQ         (DI)(R8*4), DI

test:
	SUBQ R8, CX
	JGE  row
	VZEROUPPER
	RET
