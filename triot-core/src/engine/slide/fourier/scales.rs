//! Powers of two that bring both operands near 1, so that no transform underflows or overflows.

#![forbid(unsafe_code)]

use crate::element::Float;

/// All are 1 at ordinary scales.
#[derive(Clone, Copy)]
pub(super) struct Scales<T> {
    pub signal: T,
    pub kernel: T,
    /// For the results, in two steps, as one factor may not fit a float.
    pub back: [T; 2],
}

impl<T: Float> Scales<T> {
    /// Takes the largest magnitudes of the signal and of the kernel. Gives `None` unless a sum of
    /// so many products is surely finite.
    pub fn new(largest: [T; 2], terms: usize) -> Option<Self> {
        if !largest.iter().all(|&largest| largest < T::GREATEST) {
            return None;
        }
        let bias: i32 = T::EXPONENT_BIAS.saturate();
        let exponents = largest.map(|largest| libm::frexp(largest.into()).1);
        if exponents[0] + exponents[1] + terms.ilog2() as i32 >= bias {
            return None;
        }
        let [signal, kernel] = exponents.map(|exponent| match exponent.abs() {
            ordinary if ordinary <= bias / 5 => 0,
            _ => exponent.clamp(1 - bias, bias - 1),
        });
        let (power, both) = (|n| T::from_double(libm::ldexp(1.0, n)), signal + kernel);
        Some(Self {
            signal: power(-signal),
            kernel: power(-kernel),
            back: [both / 2, both - both / 2].map(power),
        })
    }
}
