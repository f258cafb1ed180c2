package triot_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"triot"
)

func TestViewOperations(t *testing.T) {
	v := counting(2, 3)
	prints(t, []any{v.Rank(), v.Len(), v.Strides()}, "[2 6 [3 1]]")
	prints(t, v, "triot.View[float64]{shape: [2 3], strides: [3 1]}")
	holds(t, must(v.Window([]int{1, 1}, []int{1, 2})), "[1 2] [4 5]")
	holds(t, must(v.Window([]int{2, 3}, []int{0, 0})), "[0 0] []")
	holds(t, must(v.Slice(1, 2, 2, -2)), "[2 2] [2 0 5 3]")
	holds(t, must(v.Select(1, 2)), "[2] [2 5]")
	holds(t, must(counting(2, 1, 3).Permute(2, 0, 1)), "[3 2 1] [0 3 1 4 2 5]")
	holds(t, v.Transpose(), "[3 2] [0 3 1 4 2 5]")
	holds(t, must(v.Flip(0)), "[2 3] [3 4 5 0 1 2]")
	holds(t, must(counting(2, 1).Broadcast(1, 2, 2)), "[1 2 2] [0 0 1 1]")
	holds(t, must(v.InsertAxis(1)), "[2 1 3] [0 1 2 3 4 5]")
	holds(t, must(counting(1, 2, 1).RemoveAxis(2)), "[1 2] [0 1]")
	holds(t, counting(1, 2, 1).Squeeze(), "[2] [0 1]")
	holds(t, must(v.Reshape(3, 2)), "[3 2] [0 1 2 3 4 5]")
	holds(t, counting(), "[] [0]")
	before, onwards, err := v.SplitAt(1, 1)
	check(err)
	holds(t, before, "[2 1] [0 3]")
	holds(t, onwards, "[2 2] [1 2 4 5]")
	check(onwards.Set(9, 1, 0))
	holds(t, v, "[2 3] [0 1 2 3 9 5]")
	prints(t, must(triot.CommonShape(v, must(triot.NewView(make([]int8, 8), 4, 2)))), "[2 2]")
}

func TestBadViewOperations(t *testing.T) {
	v := counting(2, 3)
	fails(t, errorOf(v.Window([]int{0}, []int{1, 1})), triot.ErrRankMismatch)
	fails(t, errorOf(v.Window([]int{0, 0}, nil)), triot.ErrRankMismatch)
	fails(t, errorOf(v.Window([]int{0, 0}, []int{0, -1})), triot.ErrOutOfBounds)
	fails(t, errorOf(v.Slice(1, 0, 3, 2)), triot.ErrOutOfBounds)
	fails(t, errorOf(v.Slice(1, 0, -1, 1)), triot.ErrInvalidArgument)
	fails(t, errorOf(v.Select(0, -1)), triot.ErrOutOfBounds)
	fails(t, errorOf(v.Permute(0)), triot.ErrRankMismatch)
	fails(t, errorOf(v.Permute(0, 0)), triot.ErrInvalidAxis)
	fails(t, errorOf(v.Flip(-1)), triot.ErrInvalidAxis)
	fails(t, errorOf(v.Broadcast(2, 4)), triot.ErrShapeMismatch)
	fails(t, errorOf(v.Broadcast(0, -1, 2, 3)), triot.ErrInvalidArgument)
	fails(t, errorOf(v.InsertAxis(3)), triot.ErrInvalidAxis)
	fails(t, errorOf(v.Transpose().Reshape(6)), triot.ErrNeedsCopy)
	fails(t, errorOf(v.Get(1)), triot.ErrRankMismatch)
	fails(t, errorOf(v.Get(1, 3)), triot.ErrOutOfBounds)
	fails(t, v.Set(0, -1, 0), triot.ErrOutOfBounds)
	_, _, err := v.SplitAt(0, 3)
	fails(t, err, triot.ErrOutOfBounds)
	fails(t, errorOf(triot.CommonShape()), triot.ErrInvalidArgument)
	fails(t, errorOf(triot.CommonShape(v, counting(2))), triot.ErrRankMismatch)
}

func TestViewsAreCheckedAgainstTheirSlice(t *testing.T) {
	data := []int16{0, 1, 2, 3, 4, 5, 6}[:6]
	strided := func(offset, length, stride int) (triot.View[int16], error) {
		return triot.NewStridedView(data, offset, []int{length}, []int{stride})
	}
	holds(t, must(triot.NewView(data, 2, 2)), "[2 2] [0 1 2 3]")
	holds(t, must(triot.NewStridedView(data, 2, []int{2, 2}, []int{-2, 3})), "[2 2] [2 5 0 3]")
	holds(t, must(triot.NewStridedView(data, 4, nil, nil)), "[] [4]")
	holds(t, must(strided(5, 2, 0)), "[2] [5 5]")
	holds(t, must(strided(-9, 0, math.MaxInt)), "[0] []")
	fails(t, errorOf(triot.NewView(data, 7)), triot.ErrBufferTooSmall)
	fails(t, errorOf(triot.NewView([]int16(nil))), triot.ErrBufferTooSmall)
	fails(t, errorOf(triot.NewView(data, 0, -1)), triot.ErrInvalidArgument)
	fails(t, errorOf(triot.NewStridedView(data, 0, []int{1}, nil)), triot.ErrRankMismatch)
	for _, bad := range [][3]int{{-1, 1, 1}, {6, 1, 1}, {0, 3, 3}, {1, 2, -2}, {0, 2, -1 << 20}} {
		fails(t, errorOf(strided(bad[0], bad[1], bad[2])), triot.ErrBufferTooSmall)
	}
	for _, stride := range []int{math.MinInt, math.MaxInt, math.MaxInt / 2} {
		fails(t, errorOf(strided(0, 3, stride)), triot.ErrSizeOverflow)
	}
}

func TestElementTypes(t *testing.T) {
	type kelvin float32
	type pixel struct{ r, g, b uint8 }
	prints(t, must(triot.Sum(list[kelvin](1, 2))), "3")
	prints(t, must(triot.Min(list(3, -4))), "-4")
	prints(t, must(triot.Max(list[uint](3, math.MaxUint))) == math.MaxUint, "true")

	pixels, flipped := list(pixel{1, 2, 3}, pixel{4, 5, 6}), list(pixel{}, pixel{})
	check(triot.Copy(flipped, must(pixels.Flip(0))))
	holds(t, flipped, "[2] [{4 5 6} {1 2 3}]")
	check(triot.Apply2([]int{2}, pixels, must(pixels.Window([]int{0}, []int{2})),
		func(a, b []pixel) error { a[len(a)-1].r = b[0].b; return nil }))
	check(triot.ForEach1([]int{2}, must(flipped.Flip(0)), func(row []pixel) error {
		prints(t, row, "[{1 2 3} {4 5 6}]")
		return nil
	}))
	waves := list(0i, 0i)
	check(triot.Fill(waves, 1+2i))
	holds(t, waves, "[2] [(1+2i) (1+2i)]")

	fails(t, errorOf(triot.NewView([]string{""})), triot.ErrUnsupportedDtype)
	fails(t, errorOf(triot.NewView([]any{1.0})), triot.ErrUnsupportedDtype)
	fails(t, errorOf(triot.NewView([]struct{ p [2]*int }{{}})), triot.ErrUnsupportedDtype)
	fails(t, errorOf(triot.NewView([]struct{}{{}})), triot.ErrUnsupportedDtype)
}

func TestReadOnly(t *testing.T) {
	writable := counting(2, 2)
	v := writable.ReadOnly().Transpose()
	prints(t, []bool{writable.IsReadOnly(), v.IsReadOnly()}, "[false true]")
	fails(t, v.Set(1, 0, 0), triot.ErrReadOnly)
	fails(t, triot.Fill(v, 1), triot.ErrReadOnly)
	fails(t, triot.Apply2(v.Shape(), v, zeros(2, 2), addRow), triot.ErrReadOnly)
	fails(t, triot.Modify2(v.Shape(), zeros(2, 2), v, addRow), triot.ErrReadOnly)
	prints(t, must(triot.Sum(v)), "6")
}

func TestZeroView(t *testing.T) {
	var v view
	prints(t, []any{v.Rank(), v.Len(), v.Shape(), v.Strides(), v.IsReadOnly()}, "[0 0 [] [] false]")
	for _, err := range []error{
		errorOf(v.Get()), v.Set(1), errorOf(v.Flip(0)), errorOf(v.OverlapsItself()),
		errorOf(triot.Sum(v.Transpose().Squeeze().ReadOnly())), errorOf(triot.CommonShape(v)),
		errorOf(counting(1).Overlap(nil)), triot.Embed(v, v, nil, 0),
		triot.Apply2(nil, counting(), v, addRow),
		errorOf(triot.NewCursor(triot.VerbApply, nil, []triot.Operand{nil})),
	} {
		fails(t, err, triot.ErrUninitialized)
	}
}

func TestOverlapQueries(t *testing.T) {
	data := make([]float64, 6)
	first, again, shifted := list(data[:3]...), list(data[:3]...), list(data[1:4]...)
	prints(t, must(first.Overlap(again)) == triot.Identical, "true")
	prints(t, must(first.Overlap(shifted)) == triot.Overlapping, "true")
	prints(t, must(first.Overlap(list(data[3:]...))) == triot.Disjoint, "true")
	prints(t, must(first.OverlapsItself()), "false")
	prints(t, must(must(first.Broadcast(2, 3)).OverlapsItself()), "true")
}

func TestIntersect(t *testing.T) {
	views := []view{counting(4), counting(5)}
	cropped := must(triot.Intersect(views, [][]int{{-1}, {1}}))
	holds(t, cropped[0], "[2] [2 3]")
	holds(t, cropped[1], "[2] [0 1]")
	holds(t, must(triot.Intersect(views, [][]int{{0}, {9}}))[0], "[0] []")
	fails(t, errorOf(triot.Intersect(views, [][]int{{0}})), triot.ErrInvalidArgument)
	fails(t, errorOf(triot.Intersect(views, [][]int{{0}, {}})), triot.ErrRankMismatch)
}

func TestErrorDetails(t *testing.T) {
	err := triot.Apply2([]int{2, 3}, zeros(2, 3), zeros(2, 2), addRow)
	var details *triot.Error
	if !errors.As(err, &details) || errors.Is(err, triot.ErrOverlap) {
		t.Fatal(err)
	}
	want := triot.Error{Status: triot.ErrOperandTooSmall, Operand: 1, Axis: 1}
	prints(t, *details == want, "true")
	prints(t, err,
		triot.ErrOperandTooSmall.Error()+" (operand 1, axis 1): [2 3] and [2 2] over [2 3]")
	prints(t, errorOf(triot.Dot(zeros(2, 3), zeros(2, 4))),
		triot.ErrShapeMismatch.Error()+" (operand 1, axis 1): [2 3] and [2 4]")
}

func TestErrorsSuggestABroadcastThatWouldHelp(t *testing.T) {
	const hint = "; to repeat an array, broadcast it"
	x, y := zeros(2, 3), zeros(2, 3)
	for ending, err := range map[string]error{
		"[2 3] and [2 3] and [3]" + hint:    triot.Add(x, y, zeros(3)),
		"[2 3] and [2 3] and [2]":           triot.Add(x, y, zeros(2)),
		"[2 3] and [2 1]" + hint:            triot.Copy(x, zeros(2, 1)),
		"[2 3] and []" + hint:               triot.Copy(x, zeros()),
		"[2 3] and [4 1]":                   triot.Copy(x, zeros(4, 1)),
		"[2 1] and [2 3]":                   triot.Copy(zeros(2, 1), y),
		"[1 3] and [1 3] over [2 3]" + hint: triot.Apply2([]int{2, 3}, zeros(1, 3), zeros(1, 3), addRow),
	} {
		if err == nil || !strings.HasSuffix(err.Error(), ": "+ending) {
			t.Errorf("got %v, want it to end in %s", err, ending)
		}
	}
}

func TestErrorsGiveSizesAndLabels(t *testing.T) {
	five, out, pair := make([]float64, 5), zeros(2, 2), []view{zeros(2, 3), zeros(3, 2)}
	wide := zeros(make([]int, 32)...)
	for words, err := range map[string]error{
		"[2 3] needs 6 elements":     errorOf(triot.NewView(five, 2, 3)),
		"holds 5":                    errorOf(triot.NewStridedView(five, 1, []int{3}, []int{2})),
		"before the start":           errorOf(triot.NewStridedView(five, 1, []int{3}, []int{-999})),
		"the offset is 7":            errorOf(triot.NewStridedView(five, 7, []int{1}, []int{1})),
		"[5] over [2 3]":             errorOf(zeros(5).Reshape(2, 3)),
		"[5] over []":                errorOf(zeros(5).Broadcast()),
		"2 terms for 1 source":       triot.Einsum(out, "ab,bc->ac", pair[:1], 0),
		"the label `z`":              triot.Einsum(out, "ab,bc->az", pair, 0),
		"no source has the label -4": triot.Contract(out, []int{0, -4}, pair, [][]int{{0, 1}, {1, 2}}, 0),
		"not 1 for 2":                triot.Contract(out, []int{0, 2}, pair, [][]int{{0, 1}}, 0),
		// Longer than the room that a message has at first.
		"0 0] and [2 2]": errorOf(triot.ExpectedIndex([]view{wide, wide, wide, wide, wide, out})),
	} {
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %s in it", err, words)
		}
	}
}
