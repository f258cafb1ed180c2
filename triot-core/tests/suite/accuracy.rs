//! Long sums keep their accuracy along every axis, and norms their range.

use crate::{repeated, view, view_mut};
use triot_core::Tensor;
use triot_core::ops::{self, Border, ConvolveMode, Reduction, Semiring, owned};
use triot_oracle::array::assert_same;
use triot_oracle::property::at_each_level;

#[test]
fn single_precision_counts_beyond_its_mantissa() {
    let ones = Tensor::filled(&[1 << 25, 2], 1.0_f32).unwrap();
    at_each_level(|| {
        assert_eq!(owned::reduce(&ones, &[0], Reduction::Sum).unwrap().as_slice(), [33554432.0; 2]);
    });
}

/// Added one after another, a million tenths are off by 1%, which is 80000 roundings.
#[test]
fn error_grows_with_the_logarithm_of_the_length() {
    const TERMS: usize = 1 << 20;
    let tenths = vec![0.1_f32; 3 * TERMS];
    #[track_caller]
    fn check(sums: &[f32]) {
        let error = |&sum: &f32| (f64::from(sum) / (f64::from(0.1_f32) * TERMS as f64) - 1.0).abs();
        let worst = sums.iter().map(error).fold(0.0, f64::max);
        assert!(worst <= f64::from(f32::EPSILON) * f64::from(TERMS.ilog2()), "{worst}");
    }
    at_each_level(|| {
        let layouts: [(&[usize], &[usize]); 4] = [
            (&[3, TERMS], &[1]),
            (&[TERMS, 3], &[0]),
            (&[1024, 3, 1024], &[0, 2]),
            (&[TERMS / 2, 3, 2], &[0, 2]),
        ];
        for (shape, axes) in layouts {
            check(owned::reduce(&view(&tenths, shape), axes, Reduction::Sum).unwrap().as_slice());
        }
        let column = view(&tenths, &[TERMS, 3]).select(1, 1).unwrap();
        for line in [view(&tenths, &[TERMS]), column.flip(0).unwrap(), repeated(&0.1, &[TERMS])] {
            let ones = repeated(&1.0, &[TERMS]);
            check(&[ops::sum(&line), ops::dot(&line, &ones).unwrap()]);
            check(owned::convolve(&line, &ones, ConvolveMode::Valid).unwrap().as_slice());
        }
    });
}

#[test]
fn norms_neither_overflow_nor_underflow() {
    for p in [1.0, 2.0, 3.0, 100.5] {
        let exact = (3_f64.powf(p) + 4_f64.powf(p)).powf(1.0 / p);
        for scale in
            [1e-308, 1e-200, 2_f64.powi(-402) * 1.2, 1.0, 2_f64.powi(398) * 1.2, 1e200, 1e307]
        {
            let norm =
                owned::reduce(&view(&[3.0 * scale, -4.0 * scale], &[2]), &[0], Reduction::Norm(p));
            assert!(
                (norm.unwrap().as_slice()[0] / scale / exact - 1.0).abs() < 1e-14,
                "{p} {scale}"
            );
        }
        for scale in [1e-37_f32, 1e37] {
            let norm =
                owned::reduce(&view(&[3.0 * scale, -4.0 * scale], &[2]), &[0], Reduction::Norm(p));
            assert!((f64::from(norm.unwrap().as_slice()[0] / scale) / exact - 1.0).abs() < 1e-6);
        }
    }
}

/// Low whole powers are first tried without scaling, whose range has two ends to get right.
#[test]
fn norms_are_accurate_at_every_magnitude() {
    fn check<T: ops::Float + Into<f64>>(x: T, p: f64, epsilon: f64) {
        let norm = owned::reduce(&view(&[x, T::default()], &[2]), &[0], Reduction::Norm(p));
        let error = norm.unwrap().as_slice()[0].into() / x.into() - 1.0;
        assert!(error.abs() <= 3.0 * epsilon, "{} at p = {p}: {error}", x.into());
    }
    for p in [2.0, 3.0, 5.0, 8.0, 16.0] {
        for step in -126 * 32..127 * 32 {
            check((step as f32 / 32.0).exp2(), p, f32::EPSILON.into());
        }
        for step in -1022 * 32..1023 * 32 {
            check((f64::from(step) / 32.0).exp2(), p, f64::EPSILON);
        }
    }
}

#[test]
fn a_float_takes_any_sum_of_integers_that_it_holds() {
    let halves = [1_u64 << 63, 1 << 63, 1];
    assert_eq!(ops::sum_as(&view(&halves[..2], &[2])), Ok(2_f32.powi(64)));
    assert_eq!(
        ops::dot_as(&view(&[-3_i64 << 60], &[1]), &view(&[1 << 60], &[1])),
        Ok(-3.0 * 2_f64.powi(120))
    );
    assert!(ops::sum_as::<f64, _>(&view(&halves, &[3])).is_err());
}

#[test]
fn a_log_sum_exp_keeps_terms_that_are_too_small_to_change_one() {
    fn check<T: ops::Float + Into<f64>>(terms: &[T], wanted: f64, epsilon: f64) {
        let terms = view(terms, &[terms.len()]);
        let reduced = owned::reduce(&terms, &[0], Reduction::LogSumExp).unwrap();
        let contracted = owned::einsum("a->", &[terms.clone()], Semiring::LogSumExp).unwrap();
        let zeros = Tensor::filled(terms.shape(), T::default()).unwrap();
        let convolved = owned::convolve_with(
            &terms,
            &zeros,
            ConvolveMode::Valid,
            Semiring::LogSumExp,
            Border::None,
        );
        for got in [reduced, contracted, convolved.unwrap()] {
            let got: f64 = got.as_slice()[0].into();
            assert!((got / wanted - 1.0).abs() < 64.0 * epsilon, "{got}, not {wanted}");
        }
    }
    at_each_level(|| {
        for small in [1, 40, 1000] {
            let terms = |low: f64| (0..=small).map(move |i| if i == small / 2 { 0.0 } else { low });
            check(&Vec::from_iter(terms(-45.0)), f64::from(small) * (-45_f64).exp(), f64::EPSILON);
            let singles = Vec::from_iter(terms(-20.0).map(|x| x as f32));
            check(&singles, (f64::from(small) * (-20_f64).exp()).ln_1p(), f32::EPSILON.into());
        }
    });
}

#[test]
fn weights_are_normalised_even_if_their_sum_overflows() {
    let tiny = f32::from_bits(1);
    let mut weights = [1e38, 3e38, 0.0, tiny, 3.0 * tiny, 0.0, 3e38, 3e38, -3e38, 0.0, 0.0, 0.0];
    let wanted = [0.25, 0.75, 0.0, 0.25, 0.75, 0.0, 1.0, 1.0, -1.0, 0.0, 0.0, 0.0];
    let (shares, sums) = owned::normalize(&view(&weights, &[4, 3]), &[1]).unwrap();
    assert_same(
        &shares.as_slice().iter().map(|&x| x.into()).collect::<Vec<_>>(),
        &wanted,
        1e-7,
        &"shares",
    );
    assert_eq!(sums.as_slice(), [f32::INFINITY, 4.0 * tiny, 3e38, 0.0]);
    let mut sums = Tensor::zeros(&[4, 1]).unwrap();
    ops::normalize_assign(&mut view_mut(&mut weights, &[4, 3]), &mut sums).unwrap();
    assert_eq!(weights, shares.as_slice());
}
