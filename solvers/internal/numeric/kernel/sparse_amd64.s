//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A vector lives in Y0 to Y3. R9 and R10 hold the columns and the values.

#define ZERO(a, b, c, d) \
	VXORPS a, a, a; \
	VXORPS b, b, b; \
	VXORPS c, c, c; \
	VXORPS d, d, d

// ADD_ENTRY adds the entry at AX times its vector, from the matrix at SI.
#define ADD_ENTRY(offset, a, b, c, d) \
	MOVL         offset(R9)(AX*4), BX;  \
	SHLQ         $7, BX;                \
	VBROADCASTSS offset(R10)(AX*4), Y8; \
	VFMADD231PS  (SI)(BX*1), Y8, a;     \
	VFMADD231PS  32(SI)(BX*1), Y8, b;   \
	VFMADD231PS  64(SI)(BX*1), Y8, c;   \
	VFMADD231PS  96(SI)(BX*1), Y8, d

#define TAKE(offset, u) \
	VMOVUPS      offset(BX), Y9; \
	VFNMADD231PS u, Y8, Y9;      \
	VMOVUPS      Y9, offset(BX)

// func multiplyRowSIMD(columns []int32, values, v, out []float32)
TEXT ·multiplyRowSIMD(SB), NOSPLIT, $0-96
	MOVQ columns_base+0(FP), R9
	MOVQ columns_len+8(FP), CX
	MOVQ values_base+24(FP), R10
	MOVQ v_base+48(FP), SI
	MOVQ out_base+72(FP), DI
	XORQ AX, AX
	LEAQ -1(CX), DX
	ZERO(Y0, Y1, Y2, Y3)
	ZERO(Y4, Y5, Y6, Y7)
	CMPQ AX, DX
	JGE  last

two:
	ADD_ENTRY(0, Y0, Y1, Y2, Y3)
	ADD_ENTRY(4, Y4, Y5, Y6, Y7)
	ADDQ $2, AX
	CMPQ AX, DX
	JLT  two

last:
	CMPQ AX, CX
	JGE  store
	ADD_ENTRY(0, Y0, Y1, Y2, Y3)

store:
	VADDPS  Y4, Y0, Y0
	VADDPS  Y5, Y1, Y1
	VADDPS  Y6, Y2, Y2
	VADDPS  Y7, Y3, Y3
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	VZEROUPPER
	RET

// func pushSIMD(s *Sparse, v, out []float32, bases []float32, stiffness float32, forces []float32)
TEXT ·pushSIMD(SB), NOSPLIT, $0-112
	MOVQ   s+0(FP), AX
	MOVQ   Sparse_ends(AX), R8
	MOVQ   Sparse_columns(AX), R9
	MOVQ   Sparse_values(AX), R10
	MOVQ   bases_len+64(FP), R11
	XORQ   R12, R12                // the row
	MOVQ   v_base+8(FP), SI
	MOVQ   out_base+32(FP), DI
	MOVQ   bases_base+56(FP), R13
	VMOVSS stiffness+80(FP), X10
	MOVQ   forces_base+88(FP), R15
	VXORPS X11, X11, X11
	XORQ   CX, CX

row:
	CMPQ R12, R11
	JGE  done
	MOVQ CX, DX          // the row's first entry
	MOVQ CX, AX
	MOVL (R8)(R12*4), CX
	ZERO(Y0, Y1, Y2, Y3)
	CMPQ AX, CX
	JGE  force

sum:
	ADD_ENTRY(0, Y0, Y1, Y2, Y3)
	INCQ AX
	CMPQ AX, CX
	JLT  sum

force:
	VMULPS       Y0, Y0, Y4
	VMULPS       Y1, Y1, Y5
	VFMADD231PS  Y2, Y2, Y4
	VFMADD231PS  Y3, Y3, Y5
	VADDPS       Y4, Y5, Y4
	VEXTRACTF128 $1, Y4, X5
	VADDPS       X4, X5, X4
	VMOVHLPS     X4, X4, X5
	VADDPS       X4, X5, X4
	VMOVSHDUP    X4, X5
	VADDSS       X4, X5, X4
	VFNMADD213SS (R13)(R12*4), X10, X4
	VMAXSS       X11, X4, X4
	VMOVSS       X4, (R15)(R12*4)
	INCQ         R12
	VUCOMISS     X11, X4
	JEQ          row
	VBROADCASTSS X4, Y4
	CMPQ         DX, CX
	JGE          row

spread:
	MOVL         (R9)(DX*4), BX
	SHLQ         $7, BX
	ADDQ         DI, BX
	VBROADCASTSS (R10)(DX*4), Y8
	VMULPS       Y4, Y8, Y8
	TAKE(0, Y0)
	TAKE(32, Y1)
	TAKE(64, Y2)
	TAKE(96, Y3)
	INCQ         DX
	CMPQ         DX, CX
	JLT          spread
	JMP          row

done:
	VZEROUPPER
	RET

DATA lanes<>+0(SB)/8, $0x0706050403020100
DATA lanes<>+8(SB)/4, $8
GLOBL lanes<>(SB), RODATA|NOPTR, $12

// func addThenPeakSIMD(y []float32, factor float32, x []float32, masks []int32) int32
TEXT ·addThenPeakSIMD(SB), NOSPLIT, $0-84
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	VBROADCASTSS factor+24(FP), Y4
	MOVQ         x_base+32(FP), SI
	MOVQ         masks_base+56(FP), DX
	VPMOVZXBD    lanes<>+0(SB), Y5
	VPBROADCASTD lanes<>+8(SB), Y6
	VPXOR        Y0, Y0, Y0
	ANDQ         $-8, CX
	XORQ         AX, AX

loop:
	CMPQ        AX, CX
	JGE         done
	VMOVUPS     (DI)(AX*4), Y1
	VFMADD231PS (SI)(AX*4), Y4, Y1
	VMOVUPS     Y1, (DI)(AX*4)
	VPAND       (DX)(AX*4), Y1, Y1
	VPOR        Y5, Y1, Y1
	VPMAXSD     Y1, Y0, Y0
	VPADDD      Y6, Y5, Y5
	ADDQ        $8, AX
	JMP         loop

done:
	VEXTRACTI128 $1, Y0, X1
	VPMAXSD      X0, X1, X0
	VPSHUFD      $0x4e, X0, X1
	VPMAXSD      X0, X1, X0
	VPSHUFD      $0xb1, X0, X1
	VPMAXSD      X0, X1, X0
	VMOVD        X0, AX
	MOVL         AX, ret+80(FP)
	VZEROUPPER
	RET
