// The NEON instructions that Go's assembler lacks, on four 32-bit lanes. They take
// the numbers of vector registers, with the destination last.

#define THREE(code, n, m, d) WORD $(code | (m)<<16 | (n)<<5 | (d))

#define FADD4(n, m, d) THREE(0x4E20D400, n, m, d)
#define FSUB4(n, m, d) THREE(0x4EA0D400, n, m, d)
#define FMUL4(n, m, d) THREE(0x6E20DC00, n, m, d)
#define FMLA4(n, m, d) THREE(0x4E20CC00, n, m, d)
#define FMLS4(n, m, d) THREE(0x4EA0CC00, n, m, d)
#define FMAX4(n, m, d) THREE(0x4E20C400, n, m, d)
#define FMIN4(n, m, d) THREE(0x4EA0C400, n, m, d)
#define SMAX4(n, m, d) THREE(0x4EA06400, n, m, d)
#define AND4(n, m, d) THREE(0x4E201C00, n, m, d)
#define OR4(n, m, d) THREE(0x4EA01C00, n, m, d)
#define ADD4(n, m, d) THREE(0x4EA08400, n, m, d)

// ADD2 is on two 64-bit lanes.
#define ADD2(n, m, d) THREE(0x4EE08400, n, m, d)

// FADDP4 adds neighbouring lanes: first those of n, then those of m.
#define FADDP4(n, m, d) THREE(0x6E20D400, n, m, d)

// These add the 64-bit products of the low lanes, or of the high ones.
#define SMLAL_LOW(n, m, d) THREE(0x0EA08000, n, m, d)
#define SMLAL_HIGH(n, m, d) THREE(0x4EA08000, n, m, d)

// These add or subtract n times one lane of m.
#define FMLA_LANE(n, m, lane, d) THREE(0x4F801000 | ((lane)&1)<<21 | ((lane)>>1)<<11, n, m, d)
#define FMLS_LANE(n, m, lane, d) THREE(0x4F805000 | ((lane)&1)<<21 | ((lane)>>1)<<11, n, m, d)

// These leave the least or the largest lane of n in the first lane of d.
#define FMINV4(n, d) THREE(0x6EB0F800, n, 0, d)
#define SMAXV4(n, d) THREE(0x4EB0A800, n, 0, d)

// FPOSITIVE4 sets each lane to all ones if n's is above 0, and otherwise to 0.
#define FPOSITIVE4(n, d) THREE(0x4EA0C800, n, 0, d)

#define ZERO4(d) THREE(0x6E201C00, d, d, d)

// Sixteen floats are four registers in a row. EACH applies an instruction to three
// such runs, and EACH_BY to two runs and the one register m.
#define EACH(op, n, m, d) op(n, m, d); op(n+1, m+1, d+1); op(n+2, m+2, d+2); op(n+3, m+3, d+3)
#define EACH_BY(op, n, m, d) op(n, m, d); op(n+1, m, d+1); op(n+2, m, d+2); op(n+3, m, d+3)
#define ZERO16(d) ZERO4(d); ZERO4(d+1); ZERO4(d+2); ZERO4(d+3)

// FOLD combines the run that starts at d into d.
#define FOLD(op, d) op(d, d+1, d); op(d+2, d+3, d+2); op(d, d+2, d)

// TOTAL leaves the sum of the run that starts at d in every lane of d.
#define TOTAL(d) FOLD(FADD4, d); FADDP4(d, d, d); FADDP4(d, d, d)

#define RUN0 [V0.S4, V1.S4, V2.S4, V3.S4]
#define RUN4 [V4.S4, V5.S4, V6.S4, V7.S4]
#define RUN8 [V8.S4, V9.S4, V10.S4, V11.S4]
#define RUN12 [V12.S4, V13.S4, V14.S4, V15.S4]
#define RUN16 [V16.S4, V17.S4, V18.S4, V19.S4]
#define RUN20 [V20.S4, V21.S4, V22.S4, V23.S4]
