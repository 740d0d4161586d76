package kernel

// The forms in use. They are replaced at start-up where the processor allows.
var (
	rowPass     = rowPassPortable
	gather      = gatherPortable
	dot         = dotPortable
	addThenDot  = addThenDotPortable
	combine     = combinePortable
	zeroBlocked = zeroBlockedPortable
	exactDot    = exactDotPortable
	maxSum      = maxSumPortable
	multiplyRow = multiplyRowPortable
	push        = pushPortable
	addThenPeak = addThenPeakPortable

	multiplyDense = multiplyDenseByRows
	normalise     = normaliseByRows
	project       = projectByRows
	eliminate     = eliminateByRows
	pushRoughly   = pushExactly
	scan          = scanByRows
)
