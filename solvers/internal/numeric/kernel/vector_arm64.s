//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// Each loop takes sixteen entries a turn, with R3 as the number left. A shorter
// tail is left alone.

#define UNLESS_ROOM(done) SUBS $16, R3; BLT done

// func dotSIMD(a, b []float32) float32
TEXT ·dotSIMD(SB), NOSPLIT, $0-52
	MOVD a_base+0(FP), R0
	MOVD a_len+8(FP), R3
	MOVD b_base+24(FP), R1
	ZERO16(0)

loop:
	UNLESS_ROOM(done)
	VLD1.P 64(R0), RUN4
	VLD1.P 64(R1), RUN8
	EACH(FMLA4, 4, 8, 0)
	B      loop

done:
	TOTAL(0)
	FMOVS F0, ret+48(FP)
	RET

// func addThenDotSIMD(y []float32, factor float32, x, z []float32) float32
TEXT ·addThenDotSIMD(SB), NOSPLIT, $0-84
	MOVD  y_base+0(FP), R0
	MOVD  y_len+8(FP), R3
	FMOVS factor+24(FP), F16
	VDUP  V16.S[0], V16.S4
	MOVD  x_base+32(FP), R1
	MOVD  z_base+56(FP), R2
	ZERO16(0)

loop:
	UNLESS_ROOM(done)
	VLD1   (R0), RUN4
	VLD1.P 64(R1), RUN8
	EACH_BY(FMLA4, 8, 16, 4)
	VST1.P RUN4, 64(R0)
	VLD1.P 64(R2), RUN12
	EACH(FMLA4, 4, 12, 0)
	B      loop

done:
	TOTAL(0)
	FMOVS F0, ret+80(FP)
	RET

// func combineSIMD(dst []float32, a float32, x []float32, b float32, y []float32)
TEXT ·combineSIMD(SB), NOSPLIT, $0-88
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R3
	FMOVS a+24(FP), F16
	VDUP  V16.S[0], V16.S4
	MOVD  x_base+32(FP), R1
	FMOVS b+56(FP), F17
	VDUP  V17.S[0], V17.S4
	MOVD  y_base+64(FP), R2

loop:
	UNLESS_ROOM(done)
	VLD1.P 64(R1), RUN0
	VLD1.P 64(R2), RUN4
	EACH_BY(FMUL4, 0, 16, 0)
	EACH_BY(FMLA4, 4, 17, 0)
	VST1.P RUN0, 64(R0)
	B      loop

done:
	RET

#define KEEP_FREE(x, gradient, d) FMAX4(x, gradient, x); FPOSITIVE4(x, x); AND4(x, d, d)

// func zeroBlockedSIMD(dst, x, gradient []float32)
TEXT ·zeroBlockedSIMD(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD gradient_base+48(FP), R2

loop:
	UNLESS_ROOM(done)
	VLD1   (R0), RUN0
	VLD1.P 64(R1), RUN4
	VLD1.P 64(R2), RUN8
	EACH(KEEP_FREE, 4, 8, 0)
	VST1.P RUN0, 64(R0)
	B      loop

done:
	RET

// func maxSumSIMD(a, b []int32) int32
TEXT ·maxSumSIMD(SB), NOSPLIT, $0-52
	MOVD a_base+0(FP), R0
	MOVD a_len+8(FP), R3
	MOVD b_base+24(FP), R1
	MOVW $-0x80000000, R2
	VDUP R2, V0.S4

loop:
	UNLESS_ROOM(done)
	VLD1.P 64(R0), RUN4
	VLD1.P 64(R1), RUN8
	EACH(ADD4, 4, 8, 4)
	FOLD(SMAX4, 4)
	SMAX4(0, 4, 0)
	B      loop

done:
	SMAXV4(0, 0)
	VMOV V0.S[0], R0
	MOVW R0, ret+48(FP)
	RET

// func exactDotSIMD(a, b []int32) int64
TEXT ·exactDotSIMD(SB), NOSPLIT, $0-56
	MOVD a_base+0(FP), R0
	MOVD a_len+8(FP), R3
	MOVD b_base+24(FP), R1
	ZERO16(0)

loop:
	UNLESS_ROOM(done)
	VLD1.P 64(R0), RUN4
	VLD1.P 64(R1), RUN8
	EACH(SMLAL_LOW, 4, 8, 0)
	EACH(SMLAL_HIGH, 4, 8, 0)
	B      loop

done:
	FOLD(ADD2, 0)
	VMOV V0.D[0], R0
	VMOV V0.D[1], R1
	ADD  R1, R0
	MOVD R0, ret+48(FP)
	RET

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
GLOBL lanes<>(SB), RODATA|NOPTR, $16

// func addThenPeakSIMD(y []float32, factor float32, x []float32, masks []int32) int32
TEXT ·addThenPeakSIMD(SB), NOSPLIT, $0-84
	MOVD  y_base+0(FP), R0
	MOVD  y_len+8(FP), R3
	FMOVS factor+24(FP), F1
	VDUP  V1.S[0], V1.S4
	MOVD  x_base+32(FP), R1
	MOVD  masks_base+56(FP), R2
	MOVD  $lanes<>(SB), R4
	VLD1  (R4), [V16.S4]        // V16 to V19 number the entries
	MOVD  $4, R4
	VDUP  R4, V2.S4
	ADD4(16, 2, 17)
	ADD4(17, 2, 18)
	ADD4(18, 2, 19)
	VSHL  $2, V2.S4, V2.S4
	ZERO4(0)

loop:
	UNLESS_ROOM(done)
	VLD1   (R0), RUN4
	VLD1.P 64(R1), RUN8
	VLD1.P 64(R2), RUN12
	EACH_BY(FMLA4, 8, 1, 4)
	VST1.P RUN4, 64(R0)
	EACH(AND4, 4, 12, 4)
	EACH(OR4, 4, 16, 4)
	EACH_BY(ADD4, 16, 2, 16)
	FOLD(SMAX4, 4)
	SMAX4(0, 4, 0)
	B      loop

done:
	SMAXV4(0, 0)
	VMOV V0.S[0], R0
	MOVW R0, ret+80(FP)
	RET
