// ACROSS combines all lanes of a by the operation, and leaves the result in each. It spoils b.
#define ACROSS(op, a, b) \
	VSHUFF64X2 $0x4e, a, a, b; \
	op         b, a, a;        \
	VSHUFF64X2 $0xb1, a, a, b; \
	op         b, a, a;        \
	VPERMILPS  $0x4e, a, b;    \
	op         b, a, a;        \
	VPERMILPS  $0xb1, a, b;    \
	op         b, a, a

#define CLEAR(a, b) \
	VPXORD a, a, a; \
	VPXORD b, b, b
