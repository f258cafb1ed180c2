package triot_test

import (
	"errors"
	"fmt"
	"log"

	"triot"
)

// A kernel over three arrays of different shapes.
func Example() {
	xs := []float64{1, 2, 3, 4}
	x, _ := triot.NewView(xs, 2, 2)
	y, _ := triot.NewView([]float64{1, 2, 3, 4, 5, 6}, 2, 3)
	z, _ := triot.NewView([]float64{1, 1, 1, 1, 1, 1}, 3, 2)

	err := triot.Apply3(x.Shape(), x, y, z, func(x, y, z []float64) error {
		for i := range x {
			x[i] += y[i]*x[i] - z[i]
		}
		return nil
	})
	fmt.Println(xs, err)
	// Output: [1 5 14 23] <nil>
}

func ExampleView_Window() {
	pixels := make([]uint8, 12)
	image, _ := triot.NewView(pixels, 3, 4)
	patch, err := image.Window([]int{1, 1}, []int{2, 2})
	if err != nil {
		log.Fatal(err)
	}
	err = triot.Fill(patch, 9)
	fmt.Println(pixels, err)
	// Output: [0 0 0 0 0 9 9 0 0 9 9 0] <nil>
}

func ExampleEnumerateApply1() {
	table := make([]int, 6)
	v, _ := triot.NewView(table, 2, 3)
	err := triot.EnumerateApply1(v.Shape(), v, func(index []int, row []int) error {
		for i := range row {
			row[i] = 10*index[0] + index[1] + i
		}
		return nil
	})
	fmt.Println(table, err)
	// Output: [0 1 2 10 11 12] <nil>
}

// The number of operands need not be known until run time.
func ExampleApply() {
	totals := make([]int, 2)
	total, _ := triot.NewView(totals, 2)
	operands, terms := []triot.Operand{total}, []triot.View[int]{}
	for _, data := range [][]int{{1, 2}, {10, 20}, {100, 200}} {
		term, _ := triot.NewView(data, 2)
		operands, terms = append(operands, term), append(terms, term)
	}
	err := triot.Apply(total.Shape(), operands, func(row *triot.Row) error {
		sums := total.In(row)
		for _, term := range terms {
			for i, element := range term.In(row) {
				sums[i] += element
			}
		}
		return nil
	})
	fmt.Println(totals, err)
	// Output: [111 222] <nil>
}

func ExampleFold1() {
	v, _ := triot.NewView([]int8{3, -1, 4, -1, -5, 9}, 2, 3)
	negatives, err := triot.Fold1(v.Shape(), v,
		func() int { return 0 },
		func(count int, row []int8) (int, error) {
			for _, element := range row {
				if element < 0 {
					count++
				}
			}
			return count, nil
		},
		func(earlier, later int) int { return earlier + later },
		triot.Threads(triot.AllCores))
	fmt.Println(negatives, err)
	// Output: 3 <nil>
}

func ExampleCursor() {
	v, _ := triot.NewView([]int{1, 2, 3, 4, 5, 6}, 2, 3)
	v = v.Transpose()
	cursor, err := triot.NewCursor(triot.VerbEnumerateForEach, v.Shape(), []triot.Operand{v})
	if err != nil {
		log.Fatal(err)
	}
	for cursor.Next() {
		row := cursor.Row()
		fmt.Println(row.Index(), v.In(row))
	}
	// Output:
	// [0 0] [1 4]
	// [1 0] [2 5]
	// [2 0] [3 6]
}

func ExampleReduce() {
	joint, _ := triot.NewView([]float64{0.125, 0.25, 0.125, 0.5}, 2, 2)
	sums := make([]float64, 2)
	marginal, _ := triot.NewView(sums, 1, 2)
	err := triot.Reduce(marginal, joint, triot.ReduceSum)
	fmt.Println(sums, err)
	// Output: [0.25 0.75] <nil>
}

func ExampleConvolve() {
	coin, _ := triot.NewView([]float64{0.5, 0.5}, 2)
	heads := make([]float64, 3)
	twoCoins, _ := triot.NewView(heads, 3)
	err := triot.Convolve(twoCoins, coin, coin, triot.Full)
	fmt.Println(heads, err)
	// Output: [0.25 0.5 0.25] <nil>
}

func ExampleError() {
	a, _ := triot.NewView([]float64{1, 2, 3, 4}, 2, 2)
	err := triot.Add(a, a, a.Transpose())
	var details *triot.Error
	if errors.As(err, &details) {
		fmt.Println(errors.Is(err, triot.ErrOverlap), details.Operand)
	}
	// Output: true 2
}
