//! The sums and products of the semirings.

#![forbid(unsafe_code)]

use triot_core::ops::Semiring;

/// NaN wins, and -0 is less than +0.
pub fn greatest(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { std::cmp::max_by(a, b, f64::total_cmp) }
}

pub fn least(a: f64, b: f64) -> f64 {
    -greatest(-a, -b)
}

/// Of at least one factor.
pub fn product(semiring: Semiring, factors: impl Iterator<Item = f64>) -> f64 {
    let multiplies = matches!(semiring, Semiring::SumProduct | Semiring::MaxProduct);
    factors.reduce(|a, b| if multiplies { a * b } else { a + b }).unwrap()
}

/// `None` for an extreme of no terms.
pub fn sum(semiring: Semiring, terms: &[f64]) -> Option<f64> {
    let terms = terms.iter().copied();
    match semiring {
        Semiring::SumProduct => Some(terms.sum()),
        Semiring::MinPlus => terms.reduce(least),
        Semiring::LogSumExp => {
            let top = terms.clone().fold(f64::NEG_INFINITY, greatest);
            let (equal, less): (Vec<_>, Vec<_>) = terms.partition(|&term| term == top);
            let less = less.iter().map(|term| (term - top).exp()).sum::<f64>();
            let rest = (less + (equal.len() as f64 - 1.0)).ln_1p();
            Some(if top.is_finite() { top + rest } else { top })
        }
        _ => terms.reduce(greatest),
    }
}
