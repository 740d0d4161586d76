//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "wide_amd64.h"

// R9 and R10 point at the next column and value, and SI at the thin matrix.

// ADD_ENTRY adds an entry times its vector to a sum. It leaves the vector's offset in at.
#define ADD_ENTRY(offset, at, value, low, high) \
	MOVL         offset(R9), at;         \
	SHLQ         $7, at;                 \
	VBROADCASTSS offset(R10), value;     \
	VFMADD231PS  (SI)(at*1), value, low; \
	VFMADD231PS  64(SI)(at*1), value, high

#define ADVANCE(bytes) \
	ADDQ $bytes, R9; \
	ADDQ $bytes, R10

// func multiplyRowWide(columns []int32, values, v, out []float32)
TEXT ·multiplyRowWide(SB), NOSPLIT, $0-96
	MOVQ columns_base+0(FP), R9
	MOVQ columns_len+8(FP), CX
	MOVQ values_base+24(FP), R10
	MOVQ v_base+48(FP), SI
	MOVQ out_base+72(FP), DI
	CLEAR(Z0, Z1)
	CLEAR(Z2, Z3)
	CLEAR(Z4, Z5)
	SUBQ $3, CX
	JLT  rest

three:
	ADD_ENTRY(0, BX, Z8, Z0, Z1)
	ADD_ENTRY(4, BX, Z8, Z2, Z3)
	ADD_ENTRY(8, BX, Z8, Z4, Z5)
	ADVANCE(12)
	SUBQ $3, CX
	JGE  three

rest:
	ADDQ $2, CX
	JLT  store
	ADD_ENTRY(0, BX, Z8, Z0, Z1)
	DECQ CX
	JLT  store
	ADD_ENTRY(4, BX, Z8, Z2, Z3)

store:
	VADDPS  Z2, Z0, Z0
	VADDPS  Z3, Z1, Z1
	VADDPS  Z4, Z0, Z0
	VADDPS  Z5, Z1, Z1
	VMOVUPS Z0, (DI)
	VMOVUPS Z1, 64(DI)
	VZEROUPPER
	RET

// FORCE stores the force of the row whose sum is in Z0 and Z1, and scales that sum by it.
// A force of 0 is spread like any other, as a branch on it would often be mispredicted.
#define FORCE \
	VMULPS            Z0, Z0, Z2;       \
	VFMADD231PS       Z1, Z1, Z2;       \
	ACROSS(VADDPS, Z2, Z3);             \
	VFNMADD213PS.BCST (R13), Z10, Z2;   \
	VMAXPS            Z11, Z2, Z2;      \
	VMOVSS            X2, (R13)(R15*1); \
	VMULPS            Z2, Z0, Z0;       \
	VMULPS            Z2, Z1, Z1

// TAKE subtracts a multiple of Z0 and Z1 from a row of the matrix at DI.
#define TAKE(at, value) \
	VMOVUPS      (DI)(at*1), Z2;   \
	VMOVUPS      64(DI)(at*1), Z3; \
	VFNMADD231PS Z0, value, Z2;    \
	VFNMADD231PS Z1, value, Z3;    \
	VMOVUPS      Z2, (DI)(at*1);   \
	VMOVUPS      Z3, 64(DI)(at*1)

// func pushWide(s *Sparse, v, out []float32, bases []float32, stiffness float32, forces []float32)
TEXT ·pushWide(SB), NOSPLIT, $0-112
	MOVQ         s+0(FP), AX
	MOVQ         Sparse_ends(AX), R8
	MOVQ         Sparse_columns(AX), R9
	MOVQ         Sparse_values(AX), R10
	MOVQ         v_base+8(FP), SI
	MOVQ         out_base+32(FP), DI
	MOVQ         bases_base+56(FP), R13
	MOVQ         bases_len+64(FP), R11
	VBROADCASTSS stiffness+80(FP), Z10
	MOVQ         forces_base+88(FP), R15
	SUBQ         R13, R15
	VPXORD       Z11, Z11, Z11
	XORQ         R12, R12                // where the last row ended
	JMP          test

row:
	CLEAR(Z0, Z1)
	MOVL (R8), CX
	SUBQ R12, CX  // the row's entries
	JEQ  force
	ADDQ CX, R12
	MOVQ CX, DX

sum:
	ADD_ENTRY(0, BX, Z8, Z0, Z1)
	ADVANCE(4)
	DECQ DX
	JNE  sum

force:
	FORCE
	NEGQ CX
	JEQ  next

spread:
	MOVL         (R9)(CX*4), BX
	SHLQ         $7, BX
	VBROADCASTSS (R10)(CX*4), Z8
	TAKE(BX, Z8)
	INCQ         CX
	JNE          spread

next:
	ADDQ $4, R8
	ADDQ $4, R13

test:
	DECQ R11
	JGE  row
	VZEROUPPER
	RET
