//! What is particular to convolution: its fast paths, semirings, borders and transforms.

use crate::view;
use triot_core::ops::{Border, ConvolveMode::*, Semiring, owned};
use triot_oracle::filters::{large_kernel, long_kernel, small_kernel};
use triot_oracle::property::{at_each_level, check};
use triot_oracle::rust_api::call;

#[test]
fn small_kernels_on_dense_rows() {
    check(250, |c| small_kernel(c).check(call));
}

#[test]
fn long_kernels() {
    check(100, |c| long_kernel(c).check(call));
}

#[test]
fn large_kernels_with_transforms_allowed() {
    check(12, |c| large_kernel(c).check(call));
}

#[test]
fn the_bits_do_not_depend_on_the_workers() {
    check(20, |c| small_kernel(c).check_reproducible(call));
    check(20, |c| long_kernel(c).check_reproducible(call));
    check(20, |c| large_kernel(c).check_reproducible(call));
}

fn line(a: &[f64], b: &[f64], semiring: Semiring, border: Border) -> Vec<f64> {
    let mode = if border == Border::None { Full } else { Same };
    let (a, b) = (view(a, &[a.len()]), view(b, &[b.len()]));
    owned::convolve_with(&a, &b, mode, semiring, border).unwrap().as_slice().to_vec()
}

#[test]
fn known_results() {
    let (a, b, none) = ([-1.0, -2.0], [-1.0, -3.0], Border::None);
    assert_eq!(line(&a, &b, Semiring::MinPlus, none), [-2.0, -4.0, -5.0]);
    assert_eq!(line(&a, &b, Semiring::MaxPlus, none), [-2.0, -3.0, -5.0]);
    assert_eq!(line(&[1.0, 2.0, 4.0], &[1.0; 3], Semiring::SumProduct, Border::Wrap), [7.0; 3]);
    let logs = line(&[1000.0; 2], &[0.0; 2], Semiring::LogSumExp, none);
    assert_eq!(logs, [1000.0, 1000.0 + 2_f64.ln(), 1000.0]);
}

#[test]
fn a_weight_that_cannot_win_leaves_its_place_out() {
    for (semiring, sign) in [(Semiring::MaxPlus, 1.0), (Semiring::MinPlus, -1.0)] {
        let never = -sign * f64::INFINITY;
        for middle in [-never, f64::NAN] {
            let got =
                line(&[1.0, 2.0, middle, 3.0, 4.0], &[0.0, never, 0.0], semiring, Border::Wrap);
            assert_eq!(got[2], if sign > 0.0 { 3.0 } else { 2.0 });
            // The longer operand is the weights here, and the rule is not for the other.
            assert_eq!(line(&[middle], &[never; 2], semiring, Border::None), [never; 2]);
            assert!(line(&[never], &[middle; 2], semiring, Border::None)[0].is_nan());
        }
    }
}

#[test]
fn a_maximum_of_zeros_is_positive_and_a_minimum_negative() {
    at_each_level(|| {
        for (len, odd_one) in [(2, 0), (2, 1), (100, 0), (100, 57), (100, 99)] {
            for (semiring, weight, winner) in [
                (Semiring::MaxProduct, 1.0, 0.0_f64),
                (Semiring::MaxPlus, -0.0, 0.0),
                (Semiring::MinPlus, -0.0, -0.0),
            ] {
                let mut zeros = vec![-winner; len];
                zeros[odd_one] = winner;
                for (i, got) in
                    line(&zeros, &[weight; 3], semiring, Border::None).iter().enumerate()
                {
                    let wanted = if (odd_one..odd_one + 3).contains(&i) { winner } else { -winner };
                    assert_eq!(got.to_bits(), wanted.to_bits(), "{semiring:?} at {i} of {len}");
                }
            }
        }
    });
}

#[cfg(feature = "fft")]
mod transforms {
    use super::*;
    use triot_core::ops::{ConvolveMode, convolve_shape};
    use triot_core::{Tensor, Workers};
    use triot_oracle::choices::noise;

    fn random(shape: &[usize]) -> Tensor<f64> {
        let mut next = noise(shape.iter().sum());
        let values = (0..shape.iter().product()).map(|_: usize| f64::from(next() % 16));
        Tensor::from_vec(values.collect(), shape).unwrap()
    }

    fn allowing(
        workers: Workers,
        a: &Tensor<f64>,
        b: &Tensor<f64>,
        mode: ConvolveMode,
    ) -> Vec<f64> {
        let shape = convolve_shape(a.view().shape(), b.view().shape(), mode).unwrap();
        let mut dst = Tensor::filled(&shape, f64::NAN).unwrap();
        workers.allow_fft().convolve(&mut dst, a, b, mode).unwrap();
        dst.as_slice().to_vec()
    }

    /// The direct method, which the oracle vouches for, is exact on these numbers.
    #[test]
    fn one_block_many_blocks_and_many_pieces_round_a_little() {
        let jobs: [(&[usize], &[usize], _); 4] = [
            (&[5000], &[4000], Full),
            (&[40_000], &[700], Same),
            (&[150, 200], &[30, 31], Same),
            (&[71_500], &[70_000], Valid),
        ];
        for (a, b, mode) in jobs {
            let (a, b) = (random(a), random(b));
            let exact = owned::convolve(&a, &b, mode).unwrap();
            let largest = exact.as_slice().iter().copied().fold(0.0, f64::max);
            at_each_level(|| {
                let got = allowing(Workers::SERIAL, &a, &b, mode);
                let errors = got.iter().zip(exact.as_slice()).map(|(x, y)| (x - y).abs() / largest);
                let worst = errors.max_by(f64::total_cmp).unwrap();
                assert!(
                    worst > 0.0 && worst < 20.0 * f64::EPSILON,
                    "{worst} in {:?}",
                    a.view().shape()
                );
                #[cfg(feature = "rayon")]
                assert!(got == allowing(Workers::threads(3).grain(1), &a, &b, mode));
            });
        }
    }

    /// The results are far smaller than their terms, so only the manual's bound holds.
    #[test]
    fn the_error_is_relative_to_the_norms_of_the_inputs() {
        let bell = |i: usize, len: usize| (-(12.0 * (i as f64 / len as f64 - 0.5)).powi(2)).exp();
        let tone =
            Tensor::from_fn(&[20_000], |i| bell(i[0], 20_000) * (2.0 * i[0] as f64).sin()).unwrap();
        let filter = Tensor::from_fn(&[1001], |i| bell(i[0], 1000)).unwrap();
        let norm = |x: &Tensor<f64>| x.as_slice().iter().map(|x| x * x).sum::<f64>().sqrt();
        let (direct, bound) = (
            owned::convolve(&tone, &filter, Full).unwrap(),
            norm(&tone) * norm(&filter) * f64::EPSILON,
        );
        at_each_level(|| {
            let got = allowing(Workers::SERIAL, &tone, &filter, Full);
            assert!(got != direct.as_slice());
            assert!(got.iter().zip(direct.as_slice()).all(|(x, y)| (x - y).abs() <= bound));
        });
    }

    #[test]
    fn transforms_are_as_accurate_at_any_scale() {
        let (a, b) = (random(&[5000]), random(&[4000]));
        let scaled = |x: &Tensor<f64>, power: i32| {
            let half = owned::scale(x, 2_f64.powi(power / 2)).unwrap();
            owned::scale(&half, 2_f64.powi(power - power / 2)).unwrap()
        };
        let check = |(first, second): (i32, i32)| {
            let ordinary = allowing(Workers::SERIAL, &a, &b, Full);
            let got = allowing(Workers::SERIAL, &scaled(&a, first), &scaled(&b, second), Full);
            let unit = 2_f64.powi(first + second);
            assert!(got.iter().zip(&ordinary).all(|(x, y)| x / unit == *y), "{first}, {second}");
        };
        at_each_level(|| {
            [(-1070, 500), (1015, -1000), (-450, -450), (480, 480)].into_iter().for_each(check)
        });
    }

    #[test]
    fn what_a_transform_would_spoil_is_done_directly() {
        for (place, value) in [(1, f64::INFINITY), (29_999, f64::NAN), (7, f64::MAX / 100.0)] {
            let mut values = vec![0.0; 30_000];
            (values[0], values[place]) = (1.0, value);
            let a = Tensor::from_vec(values, &[30_000]).unwrap();
            let b = Tensor::filled(&[900], 0.5).unwrap();
            let direct = owned::convolve(&a, &b, Full).unwrap();
            let got = allowing(Workers::SERIAL, &a, &b, Full);
            assert!(
                got.iter().zip(direct.as_slice()).all(|(x, y)| x.total_cmp(y).is_eq()),
                "{value}"
            );
            assert_eq!(got[2000], 0.0);
        }
    }
}
