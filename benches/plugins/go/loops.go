package main

// Nested loops of fixed rank, with run-time extents.

func loopsCopy(x, y array) {
	n0, n1, n := x.shape[0], x.shape[1], x.shape[2]
	y1, y2 := y.shape[1], y.shape[2]
	for i, to := 0, 0; i < n0; i++ {
		for j, from := 0, i*y1*y2; j < n1; j, to, from = j+1, to+n, from+y2 {
			copy(x.data[to:to+n], y.data[from:from+n])
		}
	}
}

func loopsDot(x, y array) (sum float64) {
	n0, n1, n := x.shape[0], x.shape[1], x.shape[2]
	y1, y2 := y.shape[1], y.shape[2]
	for i, xAt := 0, 0; i < n0; i++ {
		for j, yAt := 0, i*y1*y2; j < n1; j, xAt, yAt = j+1, xAt+n, yAt+y2 {
			sum += dotRow(x.data[xAt:xAt+n], y.data[yAt:yAt+n])
		}
	}
	return sum
}

func loopsUpdate(x, y, z array) {
	n0, n1, n2, n := x.shape[0], x.shape[1], x.shape[2], x.shape[3]
	y1, y2, y3 := y.shape[1], y.shape[2], y.shape[3]
	z1, z2, z3 := z.shape[1], z.shape[2], z.shape[3]
	for i, xAt := 0, 0; i < n0; i++ {
		for j := 0; j < n1; j++ {
			yAt, zAt := (i*y1+j)*y2*y3, (i*z1+j)*z2*z3
			for k := 0; k < n2; k, xAt, yAt, zAt = k+1, xAt+n, yAt+y3, zAt+z3 {
				updateRow(x.data[xAt:xAt+n], y.data[yAt:yAt+n], z.data[zAt:zAt+n])
			}
		}
	}
}

func loopsConvolve(out, a, b array) {
	for i := range out.data {
		out.data[i] = 0
	}
	a0, a1, b0, b1, width := a.shape[0], a.shape[1], b.shape[0], b.shape[1], out.shape[1]
	for i := 0; i < a0; i++ {
		for j, weight := range a.data[i*a1 : (i+1)*a1] {
			for k, to, from := 0, i*width+j, 0; k < b0; k, to, from = k+1, to+width, from+b1 {
				axpyRow(out.data[to:to+b1], weight, b.data[from:from+b1])
			}
		}
	}
}
