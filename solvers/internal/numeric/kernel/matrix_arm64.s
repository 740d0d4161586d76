//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"

// A tile lives in V0 to V15, four registers to a row.

// ROW applies one row of a rank-one update, whose columns are in V20 to V23.
#define ROW(op, m, lane, d) op(20, m, lane, d); op(21, m, lane, d+1); op(22, m, lane, d+2); op(23, m, lane, d+3)

// UPDATE takes its rows from one lane of V16 to V19, and its columns from R5, which
// then moves on by R6.
#define UPDATE(op, lane) \
	VLD1.P (R5)(R6), RUN20; \
	ROW(op, 16, lane, 0);   \
	ROW(op, 17, lane, 4);   \
	ROW(op, 18, lane, 8);   \
	ROW(op, 19, lane, 12)

// FOUR_UPDATES reads four entries of each of four rows, which start at R4 and lie
// that many bytes apart.
#define FOUR_UPDATES(op, apart) \
	MOVD   R4, R14;                \
	VLD1.P (R14)(apart), [V16.S4]; \
	VLD1.P (R14)(apart), [V17.S4]; \
	VLD1.P (R14)(apart), [V18.S4]; \
	VLD1   (R14), [V19.S4];        \
	ADD    $16, R4;                \
	UPDATE(op, 0);                 \
	UPDATE(op, 1);                 \
	UPDATE(op, 2);                 \
	UPDATE(op, 3)

// SMOOTH turns a row of reduced weights into slopes, stores them at R4, and adds
// their value to sum. The sizes are in V20 to V23, and V24 to V27 hold 0, -1/s, 1
// and s/2.
#define SMOOTH(a, sum) \
	EACH_BY(FMUL4, a, 25, 16);  \
	EACH_BY(FMAX4, 16, 24, 16); \
	EACH_BY(FMIN4, 16, 26, 16); \
	VST1.P RUN16, (R4)(R8);     \
	EACH_BY(FMLA4, 16, 27, a);  \
	EACH(FMUL4, a, 16, a);      \
	EACH(FMUL4, a, 20, a);      \
	FOLD(FADD4, a);             \
	FADD4(a, sum, sum)

// func rowPassSIMD(p *Panel, tiles []int32, least []float32, constants *[4]float32, sums *[Rows]float32)
TEXT ·rowPassSIMD(SB), NOSPLIT, $0-72
	MOVD  p+0(FP), R0
	MOVD  tiles_base+8(FP), R1
	MOVD  tiles_len+16(FP), R2
	MOVD  least_base+32(FP), R3
	MOVD  constants+56(FP), R11
	VLD4R (R11), [V24.S4, V25.S4, V26.S4, V27.S4]
	ZERO4(24)
	ZERO16(28)
	MOVD  Panel_Stride(R0), R8
	LSL   $2, R8                                  // bytes in a matrix row
	MOVD  Panel_Rank(R0), R9
	LSL   $2, R9, R10                             // bytes in a vector
	MOVD  $64, R6

tile:
	MOVW.P 4(R1), R12
	LSL    $6, R12              // bytes before the tile in a row
	MOVD   Panel_Half(R0), R4
	ADD    R12, R4
	VLD1.P (R4)(R8), RUN0
	VLD1.P (R4)(R8), RUN4
	VLD1.P (R4)(R8), RUN8
	VLD1   (R4), RUN12
	MOVD   Panel_Packed(R0), R5
	MADD   R12, R5, R9, R5
	MOVD   Panel_Left(R0), R4
	MOVD   R9, R7

entries:
	FOUR_UPDATES(FMLS_LANE, R10)
	SUBS $4, R7
	BGT  entries

	VLD1R   (R11), [V16.S4]      // the offset
	EACH_BY(FSUB4, 0, 16, 0)
	EACH_BY(FSUB4, 4, 16, 4)
	EACH_BY(FSUB4, 8, 16, 8)
	EACH_BY(FSUB4, 12, 16, 12)
	EACH(FMIN4, 0, 4, 16)
	EACH(FMIN4, 8, 16, 16)
	EACH(FMIN4, 12, 16, 16)
	FOLD(FMIN4, 16)
	FMINV4(16, 16)
	FMOVS.P F16, 4(R3)

	MOVD Panel_Sizes(R0), R4
	ADD  R12, R4
	VLD1 (R4), RUN20
	MOVD Panel_Slopes(R0), R4
	ADD  R12, R4
	SMOOTH(0, 28)
	SMOOTH(4, 29)
	SMOOTH(8, 30)
	SMOOTH(12, 31)
	SUBS $1, R2
	BGT  tile

	FADDP4(28, 29, 28)
	FADDP4(30, 31, 30)
	FADDP4(28, 30, 28)
	MOVD sums+64(FP), R4
	VST1 [V28.S4], (R4)
	RET

// SHARE scales the row of slopes at R4; the columns' shares are in V20 to V23.
#define SHARE(share) \
	VLD1   (R4), RUN0;            \
	EACH_BY(FADD4, 20, share, 4); \
	EACH(FMUL4, 0, 4, 0);         \
	VST1.P RUN0, (R4)(R8)

// func gatherSIMD(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32)
TEXT ·gatherSIMD(SB), NOSPLIT, $0-128
	MOVD  p+0(FP), R0
	MOVD  Panel_Stride(R0), R8
	LSL   $2, R8                      // bytes in a matrix row
	MOVD  Panel_Rank(R0), R6
	LSL   $2, R6                      // bytes in a vector
	MOVD  Panel_Slopes(R0), R9
	MOVD  rowShare_base+32(FP), R4
	VLD4R (R4), RUN16
	MOVD  columnShare_base+56(FP), R3
	MOVD  tiles_base+8(FP), R1
	MOVD  tiles_len+16(FP), R2

share:
	MOVW.P 4(R1), R12
	ADD    R12<<6, R3, R4
	VLD1   (R4), RUN20
	ADD    R12<<6, R9, R4
	SHARE(16)
	SHARE(17)
	SHARE(18)
	SHARE(19)
	SUBS   $1, R2
	BGT    share

	MOVD $0, R11 // bytes of each vector that are done

chunk:
	ZERO16(0)
	ZERO16(4)
	ZERO16(8)
	ZERO16(12)
	MOVD tiles_base+8(FP), R1
	MOVD tiles_len+16(FP), R2
	MOVD right_base+80(FP), R3
	ADD  R11, R3

tile:
	MOVW.P 4(R1), R12
	LSL    $4, R12         // the tile's first column
	ADD    R12<<2, R9, R4
	MADD   R12, R3, R6, R5
	MOVD   $16, R7

columns:
	FOUR_UPDATES(FMLA_LANE, R8)
	SUBS $4, R7
	BGT  columns
	SUBS $1, R2
	BGT  tile

	MOVD   out_base+104(FP), R4
	ADD    R11, R4
	VST1.P RUN0, (R4)(R6)
	VST1.P RUN4, (R4)(R6)
	VST1.P RUN8, (R4)(R6)
	VST1   RUN12, (R4)
	ADD    $64, R11
	CMP    R6, R11
	BLT    chunk
	RET
