//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A tile lives in Y0 to Y7, two registers to a row.

// ROW applies one row of a rank-one update, whose columns are in Y8 and Y9.
#define ROW(op, entry, left, right) \
	VBROADCASTSS entry, Y10;     \
	op           Y8, Y10, left;  \
	op           Y9, Y10, right

// SMOOTH turns eight reduced weights into slopes, and adds their value to sum.
// The stack holds the offset, -1/s, 1 and s/2, eight times each. Y11 is zero.
#define SMOOTH(a, slopes, sizes, sum) \
	VSUBPS      0(SP), a, a;   \
	VMULPS      32(SP), a, Y8; \
	VMAXPS      Y11, Y8, Y8;   \
	VMINPS      64(SP), Y8, Y8; \
	VMOVUPS     Y8, slopes;    \
	VFMADD231PS 96(SP), Y8, a; \
	VMULPS      Y8, a, a;      \
	VFMADD231PS sizes, a, sum

#define SPREAD(from, to) \
	VBROADCASTSS from, Y8; \
	VMOVUPS      Y8, to

// SHARE scales one row of a tile of slopes; the columns' shares are in Y8, Y9.
#define SHARE(share, left, right) \
	VADDPS  share, Y8, Y10;  \
	VADDPS  share, Y9, Y11;  \
	VMULPS  left, Y10, Y10;  \
	VMULPS  right, Y11, Y11; \
	VMOVUPS Y10, left;       \
	VMOVUPS Y11, right

// func rowPassSIMD(p *Panel, tiles []int32, least []float32, constants *[4]float32, sums *[Rows]float32)
TEXT ·rowPassSIMD(SB), NOSPLIT, $128-72
	MOVQ constants+56(FP), AX
	SPREAD(0(AX), 0(SP))
	SPREAD(4(AX), 32(SP))
	SPREAD(8(AX), 64(SP))
	SPREAD(12(AX), 96(SP))
	MOVQ   p+0(FP), DI
	MOVQ   Panel_Stride(DI), R8
	SHLQ   $2, R8               // bytes in a matrix row
	LEAQ   (R8)(R8*2), R9
	MOVQ   Panel_Rank(DI), R10
	SHLQ   $2, R10              // bytes in a vector
	LEAQ   (R10)(R10*2), R11
	XORQ   R12, R12             // index into tiles
	VXORPS Y11, Y11, Y11
	VXORPS Y12, Y12, Y12
	VXORPS Y13, Y13, Y13
	VXORPS Y14, Y14, Y14
	VXORPS Y15, Y15, Y15

tile:
	MOVQ    tiles_base+8(FP), AX
	MOVLQSX (AX)(R12*4), DX
	SHLQ    $6, DX                // bytes before the tile in a row
	MOVQ    Panel_Half(DI), AX
	ADDQ    DX, AX
	VMOVUPS (AX), Y0
	VMOVUPS 32(AX), Y1
	VMOVUPS (AX)(R8*1), Y2
	VMOVUPS 32(AX)(R8*1), Y3
	VMOVUPS (AX)(R8*2), Y4
	VMOVUPS 32(AX)(R8*2), Y5
	VMOVUPS (AX)(R9*1), Y6
	VMOVUPS 32(AX)(R9*1), Y7
	MOVQ    Panel_Rank(DI), CX
	MOVQ    DX, BX
	IMULQ   CX, BX
	ADDQ    Panel_Packed(DI), BX
	MOVQ    Panel_Left(DI), AX

entry:
	VMOVUPS (BX), Y8
	VMOVUPS 32(BX), Y9
	ROW(VFNMADD231PS, (AX), Y0, Y1)
	ROW(VFNMADD231PS, (AX)(R10*1), Y2, Y3)
	ROW(VFNMADD231PS, (AX)(R10*2), Y4, Y5)
	ROW(VFNMADD231PS, (AX)(R11*1), Y6, Y7)
	ADDQ    $4, AX
	ADDQ    $64, BX
	DECQ    CX
	JNZ     entry

	MOVQ Panel_Slopes(DI), AX
	ADDQ DX, AX
	ADDQ Panel_Sizes(DI), DX

	VMINPS       Y0, Y1, Y8
	VMINPS       Y2, Y3, Y9
	VMINPS       Y4, Y5, Y10
	VMINPS       Y8, Y9, Y9
	VMINPS       Y6, Y7, Y8
	VMINPS       Y8, Y10, Y10
	VMINPS       Y9, Y10, Y9
	VEXTRACTF128 $1, Y9, X10
	VMINPS       X9, X10, X9
	VMOVHLPS     X9, X9, X10
	VMINPS       X9, X10, X9
	VMOVSHDUP    X9, X10
	VMINSS       X9, X10, X9
	VSUBSS       0(SP), X9, X9
	MOVQ         least_base+32(FP), BX
	VMOVSS       X9, (BX)(R12*4)

	SMOOTH(Y0, (AX), (DX), Y12)
	SMOOTH(Y1, 32(AX), 32(DX), Y12)
	SMOOTH(Y2, (AX)(R8*1), (DX), Y13)
	SMOOTH(Y3, 32(AX)(R8*1), 32(DX), Y13)
	SMOOTH(Y4, (AX)(R8*2), (DX), Y14)
	SMOOTH(Y5, 32(AX)(R8*2), 32(DX), Y14)
	SMOOTH(Y6, (AX)(R9*1), (DX), Y15)
	SMOOTH(Y7, 32(AX)(R9*1), 32(DX), Y15)
	INCQ R12
	CMPQ R12, tiles_len+16(FP)
	JLT  tile

	VHADDPS      Y13, Y12, Y12
	VHADDPS      Y15, Y14, Y14
	VHADDPS      Y14, Y12, Y12
	VEXTRACTF128 $1, Y12, X13
	VADDPS       X12, X13, X12
	MOVQ         sums+64(FP), AX
	VMOVUPS      X12, (AX)
	VZEROUPPER
	RET

// func gatherSIMD(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32)
TEXT ·gatherSIMD(SB), NOSPLIT, $0-128
	MOVQ         p+0(FP), DI
	MOVQ         Panel_Stride(DI), R8
	SHLQ         $2, R8                  // bytes in a matrix row
	LEAQ         (R8)(R8*2), R9
	MOVQ         Panel_Rank(DI), R10
	SHLQ         $2, R10                 // bytes in a vector
	MOVQ         tiles_base+8(FP), SI
	MOVQ         rowShare_base+32(FP), AX
	VBROADCASTSS 0(AX), Y0
	VBROADCASTSS 4(AX), Y1
	VBROADCASTSS 8(AX), Y2
	VBROADCASTSS 12(AX), Y3
	MOVQ         columnShare_base+56(FP), BX
	XORQ         R12, R12                // index into tiles

share:
	MOVLQSX (SI)(R12*4), AX
	SHLQ    $6, AX
	VMOVUPS (BX)(AX*1), Y8
	VMOVUPS 32(BX)(AX*1), Y9
	ADDQ    Panel_Slopes(DI), AX
	SHARE(Y0, (AX), 32(AX))
	SHARE(Y1, (AX)(R8*1), 32(AX)(R8*1))
	SHARE(Y2, (AX)(R8*2), 32(AX)(R8*2))
	SHARE(Y3, (AX)(R9*1), 32(AX)(R9*1))
	INCQ    R12
	CMPQ    R12, tiles_len+16(FP)
	JLT     share

	XORQ R11, R11 // bytes of each vector that are done

chunk:
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5
	VXORPS Y6, Y6, Y6
	VXORPS Y7, Y7, Y7
	XORQ   R12, R12

tile:
	MOVLQSX (SI)(R12*4), AX
	SHLQ    $4, AX                  // the tile's first column
	MOVQ    AX, BX
	IMULQ   R10, BX
	ADDQ    right_base+80(FP), BX
	ADDQ    R11, BX
	SHLQ    $2, AX
	ADDQ    Panel_Slopes(DI), AX
	MOVQ    $16, CX

column:
	VMOVUPS (BX), Y8
	VMOVUPS 32(BX), Y9
	ROW(VFMADD231PS, (AX), Y0, Y1)
	ROW(VFMADD231PS, (AX)(R8*1), Y2, Y3)
	ROW(VFMADD231PS, (AX)(R8*2), Y4, Y5)
	ROW(VFMADD231PS, (AX)(R9*1), Y6, Y7)
	ADDQ    $4, AX
	ADDQ    R10, BX
	DECQ    CX
	JNZ     column
	INCQ    R12
	CMPQ    R12, tiles_len+16(FP)
	JLT     tile

	MOVQ    out_base+104(FP), AX
	ADDQ    R11, AX
	VMOVUPS Y0, (AX)
	VMOVUPS Y1, 32(AX)
	VMOVUPS Y2, (AX)(R10*1)
	VMOVUPS Y3, 32(AX)(R10*1)
	LEAQ    (AX)(R10*2), AX
	VMOVUPS Y4, (AX)
	VMOVUPS Y5, 32(AX)
	VMOVUPS Y6, (AX)(R10*1)
	VMOVUPS Y7, 32(AX)(R10*1)
	ADDQ    $64, R11
	CMPQ    R11, R10
	JLT     chunk
	VZEROUPPER
	RET
