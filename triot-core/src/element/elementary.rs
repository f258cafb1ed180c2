//! Powers in vectors, and the exponential and the logarithm, to about two roundings by their series.

use super::number::Float;
use crate::cpu::simd::{FloatVector, Vector, Width};

#[inline(always)]
fn polynomial<T: Float, W: Width>(w: W, coefficients: &[T], x: T::Floats<W>) -> T::Floats<W> {
    let mut sum = Vector::splat(w, coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = FloatVector::mul_add(sum, x, Vector::splat(w, coefficient));
    }
    sum
}

/// `e^x`, which must not overflow. It is 0 from a little above the least normal number down.
#[inline(always)]
pub fn exp<T: Float, W: Width>(w: W, x: T::Floats<W>) -> T::Floats<W> {
    let negligible =
        x.less(Vector::splat(w, (T::UNITY + T::UNITY - T::EXPONENT_BIAS) * T::LOG_OF_TWO[0]));
    let zero = Vector::splat(w, T::ZERO);
    let x: T::Floats<W> = Vector::select(negligible, zero, x);
    // The sum has eight bits of fraction. Cutting those off gives the nearest n in any rounding mode,
    // and the bits before them are the exponent of 2^n.
    let offset = T::LEAST_WITHOUT_FRACTION / T::from_signed(256) + T::EXPONENT_BIAS;
    let half_more = Vector::splat(w, offset + T::from_single(0.5));
    let sum = x.mul_add(Vector::splat(w, T::INVERSE_LOG_OF_TWO), half_more);
    let biased = sum.and(Vector::splat(w, T::ALL_BUT_LOW_BYTE));
    let minus_n = T::Floats::<W>::splat(w, offset) - biased;
    let rest = minus_n.mul_add(Vector::splat(w, T::LOG_OF_TWO[0]), x);
    let rest = minus_n.mul_add(Vector::splat(w, T::LOG_OF_TWO[1]), rest);
    let result = polynomial(w, T::EXP_SERIES, rest) * biased.shift_up(T::FRACTION_BITS - 8);
    Vector::select(negligible, zero, result)
}

/// The logarithm of a finite number that is not negative, or NaN of NaN. Anything below the normal
/// numbers, and so 0, counts as about the least of them.
#[inline(always)]
pub fn ln<T: Float, W: Width>(w: W, x: T::Floats<W>) -> T::Floats<W> {
    let whole = Vector::splat(w, T::LEAST_WITHOUT_FRACTION);
    // x is 2^n times a number from the root of 1/2 to that of 2.
    let scaled = x * Vector::splat(w, T::ROOT_OF_TWO);
    let n = scaled.shift_down(T::FRACTION_BITS).or(whole)
        - (whole + Vector::splat(w, T::EXPONENT_BIAS));
    let power = scaled.and(Vector::splat(w, T::GREATEST));
    let power: T::Floats<W> = power.larger(Vector::splat(w, T::LEAST_NORMAL));
    let x: T::Floats<W> = Vector::select(x.less(Vector::splat(w, T::LEAST_NORMAL)), power, x);
    // ln(a / b) is twice the inverse hyperbolic tangent of this.
    let z: T::Floats<W> = (x - power) / (x + power);
    let rest = z * polynomial(w, T::LN_SERIES, z * z);
    let rest = n.mul_add(Vector::splat(w, T::LOG_OF_TWO[1]), rest);
    n.mul_add(Vector::splat(w, T::LOG_OF_TWO[0]), rest)
}

/// `ln(1 + x)`, also where `x` is far too small to change 1. It is finite and not negative, or NaN.
#[inline(always)]
pub fn ln_1p<T: Float, W: Width>(w: W, x: T::Floats<W>) -> T::Floats<W> {
    let one = T::Floats::<W>::splat(w, T::UNITY);
    // Rounding upward would make much of a tiny `x`.
    let is_tiny = x.less(Vector::splat(w, T::UNITY / T::LEAST_WITHOUT_FRACTION));
    let sum: T::Floats<W> = Vector::select(is_tiny, one, one + x);
    let lost = x - (sum - one);
    ln::<T, W>(w, sum) + lost / sum
}

/// `x` to a power of at least 1, by squaring.
#[inline(always)]
pub fn power<V: Copy + core::ops::Mul<Output = V>>(x: V, exponent: u32) -> V {
    let (mut power, mut bit) = (x, 1 << (exponent | 1).ilog2());
    while bit > 1 {
        (power, bit) = (power * power, bit / 2);
        if exponent & bit != 0 {
            power = power * x;
        }
    }
    power
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cpu::simd::Scalar;

    #[test]
    fn both_are_within_a_few_roundings() {
        for i in 0..20_000 {
            let x = f64::from(i) * 0.0371 - 700.0;
            let y = libm::exp(x);
            assert!((exp::<f64, _>(Scalar, x) / y - 1.0).abs() < 2.0 * f64::EPSILON, "{x}");
            assert!(
                (ln::<f64, _>(Scalar, y) / libm::log(y) - 1.0).abs() < 3.0 * f64::EPSILON,
                "{y}"
            );
            let x = x as f32 / 8.5;
            let y = libm::expf(x);
            assert!((exp::<f32, _>(Scalar, x) / y - 1.0).abs() < 2.0 * f32::EPSILON, "{x}");
            assert!(
                (ln::<f32, _>(Scalar, y) / libm::logf(y) - 1.0).abs() < 3.0 * f32::EPSILON,
                "{y}"
            );
        }
    }

    #[test]
    fn special_values() {
        let (exp, ln) = (|x| exp::<f64, _>(Scalar, x), |x| ln::<f64, _>(Scalar, x));
        assert_eq!([exp(0.0), exp(-1e300), exp(f64::NEG_INFINITY), ln(1.0)], [1.0, 0.0, 0.0, 0.0]);
        assert!(exp(f64::NAN).is_nan() && ln(f64::NAN).is_nan());
        assert_eq!(exp(ln(0.0)), 0.0);
    }
}
