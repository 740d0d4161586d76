package kernel

// multiplyRowPortable sets out to a sparse row times v, eight entries at a time so that the
// sums stay in registers.
func multiplyRowPortable(columns []int32, values, v, out []float32) {
	values = values[:len(columns)]
	for d := 0; d < Length; d += 8 {
		var s0, s1, s2, s3, s4, s5, s6, s7 float32
		for t, column := range columns {
			a, x := values[t], (*[8]float32)(v[int(column)*Length+d:])
			s0, s1, s2, s3 = s0+a*x[0], s1+a*x[1], s2+a*x[2], s3+a*x[3]
			s4, s5, s6, s7 = s4+a*x[4], s5+a*x[5], s6+a*x[6], s7+a*x[7]
		}
		*(*[8]float32)(out[d:]) = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

func pushPortable(s *Sparse, v, out []float32, bases []float32, stiffness float32, forces []float32) {
	var u [Length]float32
	for i, base := range bases {
		columns, values := s.Row(i)
		multiplyRowPortable(columns, values, v, u[:])
		force := max(0, base-stiffness*dotPortable(u[:], u[:]))
		if forces[i] = force; force == 0 {
			continue
		}
		for t, column := range columns {
			row := out[int(column)*Length:][:Length]
			combinePortable(row, 1, row, -force*values[t], u[:])
		}
	}
}
