//! Sums of powers that neither overflow nor underflow on the way to a norm.

#![forbid(unsafe_code)]

use crate::engine::slide::cascade::Monoid;
use libm::{pow, sqrt};

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// Squares summed in three ranges of magnitude, the outer two scaled towards 1 (Blue's method).
#[derive(Clone, Copy)]
pub(super) struct Squares;

impl Squares {
    const LARGE: f64 = power_of_two(400);
    const SMALL: f64 = power_of_two(-400);
    const UP: f64 = power_of_two(600);
    const DOWN: f64 = power_of_two(-600);

    #[inline(always)]
    pub fn term(x: f64) -> [f64; 3] {
        let (small, large) = (x.abs() < Self::SMALL, x.abs() > Self::LARGE);
        // NaN is neither, and stays in the middle.
        let scaled = [
            if small { x } else { 0.0 } * Self::UP,
            if small | large { 0.0 } else { x },
            if large { x } else { 0.0 } * Self::DOWN,
        ];
        [scaled[0] * scaled[0], scaled[1] * scaled[1], scaled[2] * scaled[2]]
    }

    /// Each range needs only the next below it, rescaled. Whatever underflows then is negligible.
    pub fn norm([small, middle, large]: [f64; 3]) -> f64 {
        if large > 0.0 {
            sqrt(large + middle * Self::DOWN * Self::DOWN) * Self::UP
        } else if middle == 0.0 {
            sqrt(small) * Self::DOWN
        } else {
            sqrt(middle + small * Self::DOWN * Self::DOWN)
        }
    }
}

impl Monoid for Squares {
    type Value = [f64; 3];
    const IDENTITY: [f64; 3] = [0.0; 3];

    #[inline(always)]
    fn combine(self, a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
        [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
    }
}

/// Any power, as the largest magnitude so far and the sum of the powers relative to it.
#[derive(Clone, Copy)]
pub(super) struct Powers(pub f64);

impl Powers {
    #[inline(always)]
    pub fn term(x: f64) -> [f64; 2] {
        [x.abs(), 1.0]
    }

    pub fn norm(self, [largest, sum]: [f64; 2]) -> f64 {
        largest * pow(sum, 1.0 / self.0)
    }
}

impl Monoid for Powers {
    type Value = [f64; 2];
    const IDENTITY: [f64; 2] = [0.0; 2];

    fn combine(self, a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
        let ([largest, sum], [lesser, lesser_sum]) =
            if a[0] < b[0] || b[0].is_nan() { (b, a) } else { (a, b) };
        if lesser == 0.0 || !largest.is_finite() {
            return [largest, sum];
        }
        [largest, sum + lesser_sum * pow(lesser / largest, self.0)]
    }
}
