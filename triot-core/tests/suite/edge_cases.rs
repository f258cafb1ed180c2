//! Valid inputs of the kinds that array libraries get wrong.

use crate::{counting, view, view_mut};
use triot_core::ops::{self, ConvolveMode, Reduction, owned};
use triot_core::{ErrorKind, View, over};
use triot_oracle::property::at_each_level;

#[test]
fn rank_zero_is_one_visit_with_an_empty_tuple() {
    let mut visits = Vec::new();
    over(&[], ()).unwrap().enumerate(|index, ()| visits.push(index.to_vec()));
    assert_eq!(visits, [[]]);
}

#[test]
fn an_empty_axis_means_no_visits_whatever_else() {
    // SAFETY: the view has no elements.
    let nothing = unsafe {
        View::<f64>::from_raw_parts(std::ptr::null(), &[0, 3], &[isize::MIN, isize::MAX])
    };
    let nothing = &nothing.unwrap();
    assert_eq!(over(&[0, usize::MAX], (nothing,)).unwrap().fold(0, |visits, _| visits + 1), 0);
    assert_eq!(owned::reduce(nothing, &[0], Reduction::Sum).unwrap().as_slice(), [0.0; 3]);
    for how in [Reduction::Min, Reduction::Max] {
        assert_eq!(owned::reduce(nothing, &[0], how).unwrap_err().kind(), ErrorKind::Empty);
        assert_eq!(owned::reduce(nothing, &[1], how).unwrap().shape(), [0]);
    }
    assert!(view::<f64>(&[], &[usize::MAX, usize::MAX, 0]).is_empty());
}

#[test]
fn empty_arrays_with_vast_axes_pass_through_every_operation() {
    let shape = [usize::MAX, 0, usize::MAX];
    let (dst, src) = (&mut view_mut::<f64>(&mut [], &shape), &view::<f64>(&[], &shape));
    ops::copy(dst, src).unwrap();
    ops::fill(dst, 1.0);
    ops::add(dst, src, src).unwrap();
    ops::convert(dst, src).unwrap();
    ops::embed(dst, src, &[0; 3], 1.0).unwrap();
    ops::embed(dst, &view(&[], &[1, 0, 1]), &[7, 0, 7], 1.0).unwrap();
    ops::reduce(dst, src, Reduction::Max).unwrap();
    ops::convolve(dst, src, src, ConvolveMode::Same).unwrap();
    let mut mean = [1.0; 3];
    ops::expected_index(&mut mean, &[src]).unwrap();
    assert_eq!(
        (mean, ops::dot(src, src), ops::bounding_box(src, 0.0)),
        ([0.0; 3], Ok(0.0), Ok(None))
    );
}

#[test]
fn interleaved_parts_of_one_array() {
    let mut matrix = counting(&[3, 4]);
    let (mut left, right) = matrix.view_mut().split_at(1, 2).unwrap();
    ops::copy(&mut left, &right).unwrap();
    assert_eq!(matrix.as_slice(), [2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11].map(f64::from));

    let mut line = counting(&[6]);
    let (mut even, odd) = line.view_mut().reshape(&[3, 2]).unwrap().split_at(1, 1).unwrap();
    ops::add_assign(&mut even, &odd).unwrap();
    assert_eq!(line.as_slice(), [1.0, 1.0, 5.0, 3.0, 9.0, 5.0]);
}

#[test]
fn operations_in_place() {
    let (mut x, y) = (counting(&[37]), counting(&[37]));
    ops::add_assign(&mut x, &y).unwrap();
    ops::multiply_assign(&mut x, &y).unwrap();
    ops::subtract_assign(&mut x, &y).unwrap();
    ops::scale_assign(&mut x, 3.0);
    ops::divide_assign(&mut x, &y).unwrap();
    assert!(x.as_slice()[0].is_nan());
    assert!((1..37).all(|i| x.as_slice()[i] == 3.0 * (2.0 * i as f64 - 1.0)));
}

#[test]
fn only_zero_over_zero_is_zero() {
    at_each_level(|| {
        let (joint, marginal) = (view(&[0.2, 0.6, 0.0, 0.0], &[2, 2]), view(&[0.8, 0.0], &[2, 1]));
        let given = owned::divide_or_zero(&joint, &marginal.broadcast(&[2, 2]).unwrap()).unwrap();
        assert_eq!(given.as_slice(), [0.25, 0.6 / 0.8, 0.0, 0.0]);

        let (nan, inf) = (f32::NAN, f32::INFINITY);
        let over = [0.0, -0.0, 0.0, -1.0, nan, 0.0, inf].repeat(9);
        let under = [0.0, 0.0, -2.0, 0.0, 0.0, nan, inf].repeat(9);
        let mut x = owned::copy(&view(&over, &[63])).unwrap();
        ops::divide_or_zero_assign(&mut x, &view(&under, &[63])).unwrap();
        let wanted = [0.0, 0.0, -0.0, -inf, nan, nan, nan].repeat(9);
        assert_eq!(format!("{:?}", x.as_slice()), format!("{wanted:?}"));
    });
}

#[test]
fn nan_wins_and_infinity_makes_none() {
    at_each_level(|| {
        assert!(ops::max(&view(&[1.0, f64::NAN, 2.0], &[3])).unwrap().is_nan());
        assert!(ops::max(&view(&[f32::NAN; 40], &[40])).unwrap().is_nan());
        let (a, b) = (view(&[1.0, f64::INFINITY], &[2]), view(&[1.0, 2.0, 3.0], &[3]));
        for full in [
            owned::convolve(&a, &b, ConvolveMode::Full),
            owned::convolve(&b, &a, ConvolveMode::Full),
        ] {
            assert_eq!(
                full.unwrap().as_slice(),
                [1.0, f64::INFINITY, f64::INFINITY, f64::INFINITY]
            );
        }
    });
}

#[test]
fn the_box_of_zeros_is_nothing() {
    assert_eq!(ops::bounding_box(&view(&[0.0, -0.0], &[2]), 0.0), Ok(None));
}

#[test]
fn integers_too_large_for_a_double_stay_exact() {
    let large = view(&[i64::MAX - 1, i64::MAX, i64::MIN, -1], &[4]);
    assert_eq!(ops::argmax(&large).unwrap(), [1]);
    assert_eq!(
        owned::convert::<u64, _>(&large).unwrap().as_slice(),
        [(1 << 63) - 2, (1 << 63) - 1, 0, 0]
    );
    let found = ops::bounding_box(&view(&[1 << 53, (1 << 53) + 1_u64], &[2]), 2_f64.powi(53));
    assert_eq!(found.unwrap().unwrap().start, [1]);
}
