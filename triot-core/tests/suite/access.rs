//! Indexing, iterating, comparing and printing.

use crate::{counting, repeated, view, view_mut};
use triot_core::{AsView, AsViewMut, Error, Tensor, index, ops, zip};

#[test]
fn brackets_reach_the_elements() -> Result<(), Error> {
    let mut table = Tensor::from_fn(&[2, 3], |index| 10 * index[0] + index[1])?;
    table[[0, 0]] = 7;
    table.view_mut().transpose()[[2, 0]] = 8;
    assert_eq!((table.as_slice(), table.view()[[1, 2]]), (&[7, 1, 8, 10, 11, 12][..], 12));
    assert_eq!(Tensor::from_fn(&[], |index| index.len())?[[]], 0);
    assert!(Tensor::<u8>::from_fn(&[usize::MAX, 0], |_| unreachable!())?.is_empty());
    Ok(())
}

#[test]
#[should_panic = "the index [0, 3] is outside the shape [2, 3]"]
fn brackets_check_every_axis() {
    counting(&[2, 3])[[0, 3]] = 1.0;
}

#[test]
fn iterators_and_slices_are_row_major() -> Result<(), Error> {
    let table = counting(&[2, 3, 4]);
    let all = table.view();
    for (view, is_dense) in [
        (all.clone(), true),
        (all.slice(0, 1, 1, -1)?, true),
        (all.slice(1, 0, 0, 1)?, true),
        (view(&[5.0], &[]), true),
        (all.transpose(), false),
        (all.flip(2)?, false),
        (all.window(&[0, 1, 1], &[2, 2, 2])?, false),
        (repeated(&1.0, &[2, 2]), false),
    ] {
        let at = |n| view[&index::to_tuple(n, view.shape()).unwrap()[..]];
        let wanted: Vec<_> = (0..view.len()).map(at).collect();
        assert!(view.iter().eq(&wanted));
        assert_eq!(view.iter().skip(1).sum::<f64>(), wanted.iter().skip(1).sum());
        assert_eq!(view.iter().len(), wanted.len());
        assert_eq!(view.as_slice(), is_dense.then_some(&wanted[..]));
        assert_eq!(view, Tensor::from_vec(wanted, view.shape())?);
    }
    assert!(all != all.flip(0)? && all != all.reshape(&[24])?);
    let mut data = [0; 4];
    view_mut(&mut data, &[2, 2]).transpose().iter_mut().zip(1..).for_each(|(x, n)| *x = n);
    assert_eq!(data, [1, 3, 2, 4]);
    Ok(())
}

#[test]
fn text_shows_the_elements_in_their_shape() {
    struct Opaque;
    let cube = counting(&[2, 2, 1]);
    assert_eq!(format!("{cube:.1}"), "[[[0.0],\n  [1.0]],\n\n [[2.0],\n  [3.0]]]");
    assert_eq!(format!("{:?}", counting(&[2])), "[0.0, 1.0], shape=[2]");
    assert_eq!(format!("{:?}", view(&[1, 2], &[1, 2])), "[[1, 2]], shape=[1, 2], strides=[2, 1]");
    assert_eq!(format!("{:?}", view(&[Opaque], &[1])), "[..], shape=[1], strides=[1]");
    assert_eq!(format!("{} {}", counting(&[]), counting(&[3, 0])), "0 []");
    assert_eq!(counting(&[1000]).to_string(), "[0, 1, 2, ..., 997, 998, 999]");
    assert_eq!(format!("{:#}", counting(&[1000])).matches(',').count(), 999);
    assert_eq!(repeated(&7_u8, &[2; 30]).to_string().matches('7').count(), 500);
}

#[test]
fn generic_functions_take_any_array_and_pointer_sized_integers() -> Result<(), Error> {
    fn add(dst: &mut impl AsViewMut<usize>, src: &impl AsView<usize>) -> Result<(), Error> {
        zip((dst.as_view_mut(), src.as_view()))?.for_each(|(to, from)| *to += from);
        Ok(())
    }
    let (mut sizes, mut signed) = (Tensor::filled(&[2], 1)?, Tensor::<isize>::zeros(&[2])?);
    add(&mut sizes, &view(&[usize::MAX - 1, 4], &[2]))?;
    ops::convert(&mut signed, &sizes)?;
    assert_eq!(signed.as_slice(), [isize::MAX, 5]);
    assert_eq!((ops::min(&sizes)?, ops::max(&sizes)?), (5, usize::MAX));
    assert_eq!(ops::sum_as::<isize, _>(&view(&[-3_isize, 1], &[2]))?, -2);
    assert_eq!(zip((&sizes,))?.fold_ok(0_usize, |sum, (&x,)| sum.checked_add(x).ok_or(x)), Err(5));
    Ok(())
}
