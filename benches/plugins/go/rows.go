package main

// The work on one row, which the loops and the kernels share. Slicing to one length takes the
// bounds checks out of the loop. Each is small enough to be inlined, except dotRow.

func updateRow(x, y, z []float64) {
	y, z = y[:len(x)], z[:len(x)]
	for i, v := range x {
		x[i] = v + (y[i]*v - z[i])
	}
}

func axpyRow(y []float64, alpha float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += alpha * v
	}
}

// dotRow keeps four sums, as Go does not reorder additions.
func dotRow(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	y = y[:len(x)]
	i := 0
	for ; i < len(x)-3; i += 4 {
		s0 += x[i] * y[i]
		s1 += x[i+1] * y[i+1]
		s2 += x[i+2] * y[i+2]
		s3 += x[i+3] * y[i+3]
	}
	for ; i < len(x); i++ {
		s0 += x[i] * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}
