//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"

// A vector lives in V0 to V7.

// ENTRY reads the next column at R0 and value at R1. It loads that row of the
// matrix into V8 to V15 and the value into V16, and leaves the row's address in R5.
#define ENTRY(matrix) \
	MOVWU.P 4(R0), R5;         \
	VLD1R.P 4(R1), [V16.S4];   \
	ADD     R5<<7, matrix, R5; \
	ADD     $64, R5, R6;       \
	VLD1    (R5), RUN8;        \
	VLD1    (R6), RUN12

// ROW_TIMES multiplies the next R3 entries by the matrix at R2.
#define ROW_TIMES(loop, done) \
	ZERO16(0);                 \
	ZERO16(4);                 \
	CBZ R3, done;              \
loop:                          \
	ENTRY(R2);                 \
	EACH_BY(FMLA4, 8, 16, 0);  \
	EACH_BY(FMLA4, 12, 16, 4); \
	SUBS $1, R3;               \
	BGT  loop;                 \
done:

// func multiplyRowSIMD(columns []int32, values, v, out []float32)
TEXT ·multiplyRowSIMD(SB), NOSPLIT, $0-96
	MOVD   columns_base+0(FP), R0
	MOVD   columns_len+8(FP), R3
	MOVD   values_base+24(FP), R1
	MOVD   v_base+48(FP), R2
	ROW_TIMES(sum, summed)
	MOVD   out_base+72(FP), R4
	VST1.P RUN0, 64(R4)
	VST1   RUN4, (R4)
	RET

// func pushSIMD(s *Sparse, v, out []float32, bases []float32, stiffness float32, forces []float32)
TEXT ·pushSIMD(SB), NOSPLIT, $0-112
	MOVD  s+0(FP), R4
	MOVD  Sparse_ends(R4), R8
	MOVD  Sparse_columns(R4), R0
	MOVD  Sparse_values(R4), R1
	MOVD  v_base+8(FP), R2
	MOVD  out_base+32(FP), R4
	MOVD  bases_base+56(FP), R9
	MOVD  bases_len+64(FP), R10
	FMOVS stiffness+80(FP), F24
	MOVD  forces_base+88(FP), R11
	MOVD  $0, R12                 // where the last row ended
	ZERO4(25)

row:
	SUBS    $1, R10
	BLT     done
	MOVWU.P 4(R8), R13
	SUB     R12, R13, R7     // the row's entries
	MOVD    R13, R12
	MOVD    R7, R3
	ROW_TIMES(sum, summed)
	EACH(FMUL4, 0, 0, 20)
	EACH(FMLA4, 4, 4, 20)
	TOTAL(20)
	FMOVS.P 4(R9), F17
	FMLS4(20, 24, 17)
	FMAX4(17, 25, 17)
	FMOVS.P F17, 4(R11)
	FCMPS   $(0.0), F17
	BEQ     row
	CBZ     R7, row
	VDUP    V17.S[0], V17.S4
	SUB     R7<<2, R0
	SUB     R7<<2, R1

spread:
	ENTRY(R4)
	FMUL4(16, 17, 16)
	EACH_BY(FMLS4, 0, 16, 8)
	EACH_BY(FMLS4, 4, 16, 12)
	VST1 RUN8, (R5)
	VST1 RUN12, (R6)
	SUBS $1, R7
	BGT  spread
	B    row

done:
	RET
