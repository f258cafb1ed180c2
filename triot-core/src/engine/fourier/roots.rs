//! The powers of a root of unity, each as the product of two that are listed.

#![forbid(unsafe_code)]

use crate::element::Float;
use alloc::vec::Vec;
use rustfft::num_complex::Complex;

pub(super) struct Roots {
    order: usize,
    low_bits: u32,
    /// The lowest powers, and then every so many.
    listed: Vec<Complex<f64>>,
}

impl Roots {
    pub fn new(order: usize) -> Option<Self> {
        let low_bits = order.ilog2().div_ceil(2);
        let powers = (0..1 << low_bits).chain((0..order).step_by(1 << low_bits));
        let mut listed = Vec::new();
        listed.try_reserve_exact(powers.size_hint().0).ok()?;
        let angle = core::f64::consts::TAU / order as f64;
        listed.extend(powers.map(|power| {
            // Small angles are rounded least.
            let nearest =
                if power > order / 2 { power as f64 - order as f64 } else { power as f64 };
            let (im, re) = libm::sincos(angle * nearest);
            Complex { re, im }
        }));
        Some(Self { order, low_bits, listed })
    }

    /// `power` is less than the order from 0.
    #[inline]
    pub fn get<T: Float>(&self, power: isize) -> [T; 2] {
        let (steps, low) = (power.unsigned_abs(), 1 << self.low_bits);
        debug_assert!(steps < self.order);
        let root = self.listed[steps % low] * self.listed[low + (steps >> self.low_bits)];
        [root.re, if power < 0 { -root.im } else { root.im }].map(T::from_double)
    }
}
