//go:build !purego

#include "textflag.h"

// SIDES leaves the next coordinate's sixteen sides in Y2 and Y3.
#define SIDES \
	VBROADCASTSS (SI)(AX*4), Y3; \
	VSUBPS       (DX), Y3, Y2;   \
	VSUBPS       32(DX), Y3, Y3; \
	ADDQ         $64, DX;        \
	INCQ         AX

#define ROUND_UP $10

// func measureAVX2(r *Ruler, dst, point, packed []float32)
TEXT ·measureAVX2(SB), NOSPLIT, $0-80
	MOVQ         r+0(FP), R8
	MOVQ         dst_base+8(FP), DI
	MOVQ         dst_len+16(FP), CX
	MOVQ         point_base+32(FP), SI
	MOVQ         point_len+40(FP), BX
	MOVQ         packed_base+56(FP), DX
	VBROADCASTSS 8(R8), Y10
	VBROADCASTSS 12(R8), Y11
	VBROADCASTSS 16(R8), Y12
	MOVQ         (R8), R8
	VXORPS       Y13, Y13, Y13
	VPCMPEQD     Y14, Y14, Y14
	VPSRLD       $1, Y14, Y14 // all but the sign

tile:
	SUBQ   $16, CX
	JLT    done
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	CMPQ   R8, $2
	JEQ    manhattan
	JGT    chebyshev

squares:
	SIDES
	VFMADD231PS Y2, Y2, Y0
	VFMADD231PS Y3, Y3, Y1
	CMPQ        AX, BX
	JLT         squares
	VSQRTPS     Y0, Y0
	VSQRTPS     Y1, Y1

finish:
	VFMSUB213PS Y11, Y10, Y0
	VFMSUB213PS Y11, Y10, Y1
	VMAXPS      Y13, Y0, Y0
	VMAXPS      Y13, Y1, Y1
	CMPQ        R8, $1
	JNE         store
	VMULPS      Y0, Y0, Y0
	VMULPS      Y1, Y1, Y1

store:
	VROUNDPS ROUND_UP, Y0, Y0
	VROUNDPS ROUND_UP, Y1, Y1
	VMULPS   Y12, Y0, Y0
	VMULPS   Y12, Y1, Y1
	VMOVUPS  Y0, (DI)
	VMOVUPS  Y1, 32(DI)
	ADDQ     $64, DI
	JMP      tile

manhattan:
	SIDES
	VANDPS Y14, Y2, Y2
	VANDPS Y14, Y3, Y3
	VADDPS Y2, Y0, Y0
	VADDPS Y3, Y1, Y1
	CMPQ   AX, BX
	JLT    manhattan
	JMP    finish

chebyshev:
	SIDES
	VANDPS Y14, Y2, Y2
	VANDPS Y14, Y3, Y3
	VMAXPS Y2, Y0, Y0
	VMAXPS Y3, Y1, Y1
	CMPQ   AX, BX
	JLT    chebyshev
	JMP    finish

done:
	VZEROUPPER
	RET

// func lowerAVX2(l *Lowering, distances, reaches, spreads, drifts []float32, constants *[3]float32)
TEXT ·lowerAVX2(SB), NOSPLIT, $0-112
	MOVQ         l+0(FP), AX
	VBROADCASTSS (AX), Y7
	VBROADCASTSS 4(AX), Y8
	VBROADCASTSS 8(AX), Y9
	VBROADCASTSS 12(AX), Y10
	MOVQ         constants+104(FP), AX
	VBROADCASTSS (AX), Y11
	VBROADCASTSS 4(AX), Y12
	VBROADCASTSS 8(AX), Y13
	VXORPS       Y14, Y14, Y14
	MOVQ         distances_base+8(FP), DI
	MOVQ         distances_len+16(FP), CX
	MOVQ         reaches_base+32(FP), SI
	MOVQ         spreads_base+56(FP), BX
	MOVQ         drifts_base+80(FP), DX
	XORQ         AX, AX

loop:
	SUBQ        $8, CX
	JLT         done
	VMOVUPS     (DI)(AX*4), Y0
	VSUBPS      Y11, Y0, Y0
	VMAXPS      Y14, Y0, Y0        // D
	VSUBPS      Y7, Y0, Y1
	VSUBPS      (SI)(AX*4), Y1, Y1
	VMAXPS      Y14, Y1, Y1
	VMINPS      Y13, Y1, Y1        // L
	VADDPS      (BX)(AX*4), Y8, Y2
	VMULPS      Y12, Y2, Y3
	VFMADD231PS Y1, Y1, Y2
	VSQRTPS     Y2, Y2
	VADDPS      Y1, Y2, Y2
	VMAXPS      Y11, Y2, Y2
	VDIVPS      Y2, Y3, Y3
	VROUNDPS    ROUND_UP, Y3, Y3   // c
	VSUBPS      Y9, Y0, Y0
	VSUBPS      (DX)(AX*4), Y0, Y0
	VSUBPS      Y3, Y0, Y0
	VMULPS      Y10, Y0, Y0
	VMAXPS      Y14, Y0, Y0
	VMOVUPS     Y0, (DI)(AX*4)
	ADDQ        $8, AX
	JMP         loop

done:
	VZEROUPPER
	RET

// func belowAVX2(values []float32, limit float32) (count, total float32)
TEXT ·belowAVX2(SB), NOSPLIT, $0-40
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSS limit+24(FP), Y6
	VXORPS       Y0, Y0, Y0
	VXORPS       Y1, Y1, Y1
	VXORPS       Y2, Y2, Y2
	VXORPS       Y7, Y7, Y7

loop:
	SUBQ     $16, CX
	JLT      done
	VSUBPS   (SI), Y6, Y3
	VSUBPS   32(SI), Y6, Y4
	VMAXPS   Y7, Y3, Y3
	VMAXPS   Y7, Y4, Y4
	VADDPS   Y3, Y0, Y0
	VADDPS   Y4, Y1, Y1
	VPCMPGTD Y7, Y3, Y3
	VPCMPGTD Y7, Y4, Y4
	VPADDD   Y3, Y4, Y4
	VPSUBD   Y4, Y2, Y2
	ADDQ     $64, SI
	JMP      loop

done:
	VADDPS       Y0, Y1, Y0
	VCVTDQ2PS    Y2, Y2
	VHADDPS      Y0, Y2, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X0, X1, X0
	VHADDPS      X0, X0, X0
	VMOVSS       X0, count+32(FP)
	VMOVSHDUP    X0, X0
	VMOVSS       X0, total+36(FP)
	VZEROUPPER
	RET

// func sumRootsAVX2(point, packed []float64) float64
TEXT ·sumRootsAVX2(SB), NOSPLIT, $0-56
	MOVQ   point_base+0(FP), SI
	MOVQ   point_len+8(FP), BX
	MOVQ   packed_base+24(FP), DX
	MOVQ   packed_len+32(FP), CX
	LEAQ   (DX)(CX*8), CX
	VXORPD Y4, Y4, Y4

group:
	CMPQ   DX, CX
	JCC    done
	XORQ   AX, AX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

squares:
	VBROADCASTSD (SI)(AX*8), Y3
	VSUBPD       (DX), Y3, Y2
	VSUBPD       32(DX), Y3, Y3
	VFMADD231PD  Y2, Y2, Y0
	VFMADD231PD  Y3, Y3, Y1
	ADDQ         $64, DX
	INCQ         AX
	CMPQ         AX, BX
	JLT          squares
	VSQRTPD      Y0, Y0
	VSQRTPD      Y1, Y1
	VROUNDPD     ROUND_UP, Y0, Y0
	VROUNDPD     ROUND_UP, Y1, Y1
	VADDPD       Y0, Y1, Y0
	VADDPD       Y0, Y4, Y4
	JMP          group

done:
	VEXTRACTF128 $1, Y4, X0
	VADDPD       X0, X4, X0
	VHADDPD      X0, X0, X0
	VMOVSD       X0, ret+48(FP)
	VZEROUPPER
	RET
