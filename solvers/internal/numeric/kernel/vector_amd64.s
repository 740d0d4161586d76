//go:build !purego

#include "textflag.h"

// Each loop takes sixteen entries a turn, with AX as its index and CX as the
// length. A shorter tail is left alone.

#define NEXT(loop) \
	ADDQ $16, AX; \
	JMP  loop

#define UNLESS_ROOM(done) \
	LEAQ 16(AX), BX; \
	CMPQ BX, CX;     \
	JGT  done

// TOTAL leaves the sum of all lanes of Y0 and Y1 in X0.
#define TOTAL \
	VADDPS       Y0, Y1, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPS       X0, X1, X0; \
	VHADDPS      X0, X0, X0; \
	VHADDPS      X0, X0, X0

// VPMULDQ takes only the even entries, so the odd ones are copied onto them.
#define ADD_PRODUCTS(offset) \
	VMOVDQU   offset(SI)(AX*4), Y2     \
	VPMULDQ   offset(DI)(AX*4), Y2, Y2 \
	VMOVSHDUP offset(SI)(AX*4), Y3     \
	VMOVSHDUP offset(DI)(AX*4), Y4     \
	VPMULDQ   Y3, Y4, Y3               \
	VPADDQ    Y2, Y0, Y0               \
	VPADDQ    Y3, Y1, Y1

// func dotSIMD(a, b []float32) float32
TEXT ·dotSIMD(SB), NOSPLIT, $0-52
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1

loop:
	UNLESS_ROOM(done)
	VMOVUPS     (SI)(AX*4), Y2
	VMOVUPS     32(SI)(AX*4), Y3
	VMULPS      (DI)(AX*4), Y2, Y2
	VMULPS      32(DI)(AX*4), Y3, Y3
	VADDPS      Y2, Y0, Y0
	VADDPS      Y3, Y1, Y1
	NEXT(loop)

done:
	TOTAL
	VMOVSS X0, ret+48(FP)
	VZEROUPPER
	RET

// func addThenDotSIMD(y []float32, factor float32, x, z []float32) float32
TEXT ·addThenDotSIMD(SB), NOSPLIT, $0-84
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	VBROADCASTSS factor+24(FP), Y4
	MOVQ         x_base+32(FP), SI
	MOVQ         z_base+56(FP), DX
	XORQ         AX, AX
	VXORPS       Y0, Y0, Y0
	VXORPS       Y1, Y1, Y1

loop:
	UNLESS_ROOM(done)
	VMOVUPS     (DI)(AX*4), Y2
	VMOVUPS     32(DI)(AX*4), Y3
	VFMADD231PS (SI)(AX*4), Y4, Y2
	VFMADD231PS 32(SI)(AX*4), Y4, Y3
	VMOVUPS     Y2, (DI)(AX*4)
	VMOVUPS     Y3, 32(DI)(AX*4)
	VMULPS      (DX)(AX*4), Y2, Y2
	VMULPS      32(DX)(AX*4), Y3, Y3
	VADDPS      Y2, Y0, Y0
	VADDPS      Y3, Y1, Y1
	NEXT(loop)

done:
	TOTAL
	VMOVSS X0, ret+80(FP)
	VZEROUPPER
	RET

// func combineSIMD(dst []float32, a float32, x []float32, b float32, y []float32)
TEXT ·combineSIMD(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	VBROADCASTSS a+24(FP), Y4
	MOVQ         x_base+32(FP), SI
	VBROADCASTSS b+56(FP), Y5
	MOVQ         y_base+64(FP), DX
	XORQ         AX, AX

loop:
	UNLESS_ROOM(done)
	VMULPS      (SI)(AX*4), Y4, Y0
	VMULPS      32(SI)(AX*4), Y4, Y1
	VFMADD231PS (DX)(AX*4), Y5, Y0
	VFMADD231PS 32(DX)(AX*4), Y5, Y1
	VMOVUPS     Y0, (DI)(AX*4)
	VMOVUPS     Y1, 32(DI)(AX*4)
	NEXT(loop)

done:
	VZEROUPPER
	RET

#define KEEP_FREE(offset) \
	VMOVUPS offset(SI)(AX*4), Y0;     \
	VMAXPS  offset(DX)(AX*4), Y0, Y0; \
	VCMPPS  $14, Y4, Y0, Y0;          \
	VANDPS  offset(DI)(AX*4), Y0, Y0; \
	VMOVUPS Y0, offset(DI)(AX*4)

// func zeroBlockedSIMD(dst, x, gradient []float32)
TEXT ·zeroBlockedSIMD(SB), NOSPLIT, $0-72
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   x_base+24(FP), SI
	MOVQ   gradient_base+48(FP), DX
	XORQ   AX, AX
	VXORPS Y4, Y4, Y4

loop:
	UNLESS_ROOM(done)
	KEEP_FREE(0)
	KEEP_FREE(32)
	NEXT(loop)

done:
	VZEROUPPER
	RET

// func maxSumSIMD(a, b []int32) int32
TEXT ·maxSumSIMD(SB), NOSPLIT, $0-52
	MOVQ     a_base+0(FP), SI
	MOVQ     a_len+8(FP), CX
	MOVQ     b_base+24(FP), DI
	XORQ     AX, AX
	VPCMPEQD Y0, Y0, Y0
	VPSLLD   $31, Y0, Y0
	VMOVDQU  Y0, Y1

loop:
	UNLESS_ROOM(done)
	VMOVDQU (SI)(AX*4), Y2
	VMOVDQU 32(SI)(AX*4), Y3
	VPADDD  (DI)(AX*4), Y2, Y2
	VPADDD  32(DI)(AX*4), Y3, Y3
	VPMAXSD Y2, Y0, Y0
	VPMAXSD Y3, Y1, Y1
	NEXT(loop)

done:
	VPMAXSD      Y0, Y1, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMAXSD      X0, X1, X0
	VPSHUFD      $0x4e, X0, X1
	VPMAXSD      X0, X1, X0
	VPSHUFD      $0xb1, X0, X1
	VPMAXSD      X0, X1, X0
	VMOVD        X0, AX
	MOVL         AX, ret+48(FP)
	VZEROUPPER
	RET

// func exactDotSIMD(a, b []int32) int64
TEXT ·exactDotSIMD(SB), NOSPLIT, $0-56
	MOVQ  a_base+0(FP), SI
	MOVQ  a_len+8(FP), CX
	MOVQ  b_base+24(FP), DI
	XORQ  AX, AX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1

loop:
	UNLESS_ROOM(done)
	ADD_PRODUCTS(0)
	ADD_PRODUCTS(32)
	NEXT(loop)

done:
	VPADDQ       Y0, Y1, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X0, X1, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDQ       X0, X1, X0
	VMOVQ        X0, AX
	MOVQ         AX, ret+48(FP)
	VZEROUPPER
	RET
