//go:build !purego

#include "textflag.h"
#include "wide_amd64.h"

// A row of a thin matrix fills two registers.

#define ADD_TIMES(entry, low, high) \
	VBROADCASTSS entry, Z2;   \
	VFMADD231PS  Z0, Z2, low; \
	VFMADD231PS  Z1, Z2, high

#define STORE_ROW(low, high) \
	VMOVUPS low, (DI);    \
	VMOVUPS high, 64(DI); \
	LEAQ    (DI)(DX*4), DI

// func multiplyBlockWide(a []float32, rowStep, columnStep int, v, out []float32, stride int)
TEXT ·multiplyBlockWide(SB), NOSPLIT, $0-96
	MOVQ a_base+0(FP), AX
	MOVQ rowStep+24(FP), R8
	MOVQ columnStep+32(FP), R10
	MOVQ v_base+40(FP), SI
	MOVQ v_len+48(FP), CX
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
	ADDQ    $128, SI
	SUBQ    $32, CX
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

// func normaliseWide(units, x, inverses []float32)
TEXT ·normaliseWide(SB), NOSPLIT, $0-72
	MOVQ  units_base+0(FP), DI
	MOVQ  x_base+24(FP), SI
	MOVQ  inverses_base+48(FP), DX
	MOVQ  inverses_len+56(FP), CX
	MOVL  $0x3f800000, AX
	VMOVD AX, X4                   // 1
	XORQ  AX, AX
	JMP   test

row:
	VMOVUPS      (SI), Z0
	VMOVUPS      64(SI), Z1
	VMULPS       Z0, Z0, Z2
	VFMADD231PS  Z1, Z1, Z2
	ACROSS(VADDPS, Z2, Z3)
	VSQRTSS      X2, X2, X2
	VDIVSS       X2, X4, X2
	VMOVSS       X2, (DX)(AX*4)
	VBROADCASTSS X2, Z2
	VMULPS       Z2, Z0, Z0
	VMULPS       Z2, Z1, Z1
	VMOVUPS      Z0, (DI)
	VMOVUPS      Z1, 64(DI)
	ADDQ         $128, SI
	ADDQ         $128, DI
	INCQ         AX

test:
	CMPQ AX, CX
	JLT  row
	VZEROUPPER
	RET

// func projectWide(x, units []float32, factor float32, scales, along []float32)
TEXT ·projectWide(SB), NOSPLIT, $0-104
	MOVQ         x_base+0(FP), DI
	MOVQ         units_base+24(FP), SI
	VBROADCASTSS factor+48(FP), Z6
	MOVQ         scales_base+56(FP), BX
	MOVQ         along_base+80(FP), DX
	MOVQ         along_len+88(FP), CX
	XORQ         AX, AX
	JMP          test

row:
	VMOVUPS      (DI), Z0
	VMOVUPS      64(DI), Z1
	VMOVUPS      (SI), Z4
	VMOVUPS      64(SI), Z5
	VMULPS       Z0, Z4, Z2
	VFMADD231PS  Z1, Z5, Z2
	ACROSS(VADDPS, Z2, Z3)
	VMOVSS       X2, (DX)(AX*4)
	VMULPS.BCST  (BX)(AX*4), Z6, Z3
	VFNMADD231PS Z2, Z4, Z0
	VFNMADD231PS Z2, Z5, Z1
	VMULPS       Z3, Z0, Z0
	VMULPS       Z3, Z1, Z1
	VMOVUPS      Z0, (DI)
	VMOVUPS      Z1, 64(DI)
	ADDQ         $128, SI
	ADDQ         $128, DI
	INCQ         AX

test:
	CMPQ AX, CX
	JLT  row
	VZEROUPPER
	RET

// func eliminateWide(x []float32, pivotRow *[Length]float32, column int)
TEXT ·eliminateWide(SB), NOSPLIT, $0-40
	MOVQ    x_base+0(FP), DI
	MOVQ    x_len+8(FP), CX
	MOVQ    pivotRow+24(FP), SI
	MOVQ    column+32(FP), AX
	VMOVUPS (SI), Z0
	VMOVUPS 64(SI), Z1
	JMP     test

row:
	VBROADCASTSS (DI)(AX*4), Z2
	VMOVAPS      Z2, Z3
	VFNMADD213PS (DI), Z0, Z2
	VFNMADD213PS 64(DI), Z1, Z3
	VMOVUPS      Z2, (DI)
	VMOVUPS      Z3, 64(DI)
	ADDQ         $128, DI

test:
	SUBQ $32, CX
	JGE  row
	VZEROUPPER
	RET
