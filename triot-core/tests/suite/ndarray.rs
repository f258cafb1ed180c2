//! Conversions to and from `ndarray`.

use ndarray::{Array, Array2, ArrayD, ArrayView2, ArrayViewD, ArrayViewMut2, ArrayViewMutD, s};
use triot_core::{ErrorKind, Tensor, View, ViewMut, ops};
use triot_oracle::choices::Choices;
use triot_oracle::layout::{Layout, for_each_tuple};
use triot_oracle::seeded::check;

fn described(c: &mut Choices, may_repeat: bool) -> (Vec<usize>, Layout) {
    let rank = c.below(7);
    let shape = c.shape_of_rank(rank, 200);
    let layout = Layout::random(c, &shape, may_repeat);
    ((0..=layout.offsets().into_iter().max().unwrap_or(0)).collect(), layout)
}

#[test]
fn any_view_goes_there_and_back() {
    check(200, |c| {
        let (data, layout) = described(c, true);
        let view = View::strided(&data, layout.offset, &layout.shape, &layout.strides).unwrap();
        let array = ArrayViewD::try_from(view.clone()).unwrap();
        assert_eq!(
            (array.shape(), Vec::from_iter(array.iter().copied())),
            (view.shape(), layout.offsets())
        );
        let back = View::try_from(array).unwrap();
        for_each_tuple(view.shape(), |t| {
            assert!(std::ptr::eq(back.get(t).unwrap(), view.get(t).unwrap()))
        });

        let (mut data, layout) = described(c, false);
        let view =
            ViewMut::strided(&mut data, layout.offset, &layout.shape, &layout.strides).unwrap();
        let back = ViewMut::try_from(ArrayViewMutD::try_from(view).unwrap()).unwrap();
        assert_eq!(ops::owned::copy(&back).unwrap().into_vec(), layout.offsets());
    });
}

#[test]
fn fixed_ranks_are_checked() {
    let mut array = Array2::<i32>::zeros((2, 4));
    ops::fill(&mut ViewMut::try_from(array.slice_mut(s![.., ..;-2])).unwrap(), 1);
    assert_eq!(array, ndarray::array![[0, 1, 0, 1], [0, 1, 0, 1]]);
    let line = View::new(&[1, 2], &[2]).unwrap();
    assert_eq!(ArrayView2::try_from(line).unwrap_err().kind(), ErrorKind::RankMismatch);
    let tall = ArrayD::<u8>::zeros(&[1; 33][..]);
    assert_eq!(View::try_from(tall.view()).unwrap_err().kind(), ErrorKind::RankLimit);
    let mut data = [0; 8];
    let interleaved = ViewMut::strided(&mut data, 0, &[3, 2], &[2, 3]).unwrap();
    assert_eq!(ArrayViewMut2::try_from(interleaved).unwrap_err().kind(), ErrorKind::NeedsCopy);
}

#[test]
fn owned_arrays_move() {
    let array = Array::from_iter(0..12).into_shape_with_order((4, 3)).unwrap();
    for array in [array.clone(), array.clone().reversed_axes(), array.slice_move(s![1..3, ..])] {
        let tensor = Tensor::try_from(array.clone()).unwrap();
        assert!(tensor.as_slice().iter().eq(&array));
        assert_eq!(Array2::try_from(tensor).unwrap(), array);
    }
}
