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

// func bendAVX2(s *Sphere, chords []float32, constants *[7]float32)
TEXT ·bendAVX2(SB), NOSPLIT, $0-40
	MOVQ         s+0(FP), R8
	MOVQ         chords_base+8(FP), DI
	MOVQ         chords_len+16(FP), CX
	MOVQ         constants+32(FP), SI
	VBROADCASTSS (R8), Y5
	VBROADCASTSS 4(R8), Y6
	VBROADCASTSS 8(R8), Y7
	VMULPS       Y5, Y7, Y7
	VBROADCASTSS 12(R8), Y8
	VBROADCASTSS 16(R8), Y9
	VBROADCASTSS 20(SI), Y10
	VDIVPS       Y5, Y10, Y5
	VBROADCASTSS 24(SI), Y11
	VBROADCASTSS 16(SI), Y12
	VBROADCASTSS 12(SI), Y13
	VXORPS       Y14, Y14, Y14

loop:
	SUBQ         $8, CX
	JLT          done
	VMULPS       (DI), Y5, Y0
	VMULPS       Y0, Y0, Y0
	VSUBPS       Y0, Y6, Y1
	VMAXPS       Y14, Y1, Y1
	VCMPPS       $1, Y0, Y1, Y2  // the opposite point is nearer
	VMINPS       Y0, Y1, Y0
	VBROADCASTSS (SI), Y1
	VBROADCASTSS 4(SI), Y3
	VFMADD213PS  Y3, Y0, Y1
	VBROADCASTSS 8(SI), Y3
	VFMADD213PS  Y3, Y0, Y1
	VFMADD213PS  Y13, Y0, Y1
	VFMADD213PS  Y12, Y0, Y1
	VFMADD213PS  Y10, Y0, Y1
	VSQRTPS      Y0, Y0
	VMULPS       Y0, Y1, Y1
	VSUBPS       Y1, Y11, Y3
	VBLENDVPS    Y2, Y3, Y1, Y1
	VFMSUB213PS  Y8, Y7, Y1
	VMAXPS       (DI), Y1, Y1
	VMULPS       Y9, Y1, Y1
	VMOVUPS      Y1, (DI)
	ADDQ         $32, DI
	JMP          loop

done:
	VZEROUPPER
	RET

// SHARED adds the sides to the sums and counts them, but for those that are NaN.
#define SHARED(sides, sums, counts) \
	VANDPS Y14, sides, sides;    \
	VCMPPS $7, sides, sides, Y6; \
	VMINPS Y8, sides, sides;     \
	VANDPS Y6, sides, sides;     \
	VADDPS sides, sums, sums;    \
	VPSUBD Y6, counts, counts

// AVERAGE leaves the distances in sums.
#define AVERAGE(sums, counts) \
	VPCMPEQD    Y13, counts, Y6;     \
	VCVTDQ2PS   counts, counts;      \
	VDIVPS      counts, sums, sums;  \
	VFMSUB213PS Y10, Y9, sums;       \
	VMAXPS      Y13, sums, sums;     \
	VBLENDVPS   Y6, Y11, sums, sums; \
	VMULPS      Y12, sums, sums

// func meanAVX2(m *Mean, dst, point, packed []float32)
TEXT ·meanAVX2(SB), NOSPLIT, $0-80
	MOVQ         m+0(FP), R8
	MOVQ         dst_base+8(FP), DI
	MOVQ         dst_len+16(FP), CX
	MOVQ         point_base+32(FP), SI
	MOVQ         point_len+40(FP), BX
	MOVQ         packed_base+56(FP), DX
	VBROADCASTSS (R8), Y9
	VBROADCASTSS 4(R8), Y10
	VBROADCASTSS 8(R8), Y11
	VBROADCASTSS 12(R8), Y12
	VXORPS       Y13, Y13, Y13
	VPCMPEQD     Y14, Y14, Y14
	VPSRLD       $31, Y14, Y8
	VCVTDQ2PS    Y8, Y8        // 1
	VPSRLD       $1, Y14, Y14  // all but the sign

tile:
	SUBQ   $16, CX
	JLT    done
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5

sides:
	SIDES
	SHARED(Y2, Y0, Y4)
	SHARED(Y3, Y1, Y5)
	CMPQ    AX, BX
	JLT     sides
	AVERAGE(Y0, Y4)
	AVERAGE(Y1, Y5)
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	ADDQ    $64, DI
	JMP     tile

done:
	VZEROUPPER
	RET
