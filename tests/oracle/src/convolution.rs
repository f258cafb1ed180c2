//! Convolution in any semiring and with any border, straight from its definition.

#![forbid(unsafe_code)]

use crate::array::Dense;
use crate::choices::Choices;
use crate::dtype::Dtype;
use crate::layout::{count, flat, for_each_tuple};
use crate::terms::{greatest, least};
use triot_core::ops::{Border, ConvolveMode, Semiring};

pub const MODES: [ConvolveMode; 3] = [ConvolveMode::Full, ConvolveMode::Same, ConvolveMode::Valid];

const SEMIRINGS: [Semiring; 5] = {
    use Semiring::*;
    [SumProduct, MaxProduct, MaxPlus, MinPlus, LogSumExp]
};

/// In the order of their numbers in C.
pub const BORDERS: [Border; 5] =
    [Border::None, Border::Wrap, Border::Nearest, Border::Reflect, Border::Mirror];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Convolution {
    pub mode: ConvolveMode,
    pub semiring: Semiring,
    pub border: Border,
    pub allows_fft: bool,
}

/// For each axis, the first index of the full convolution that a mode keeps, and how many.
pub fn kept_by(mode: ConvolveMode, a: &[usize], b: &[usize]) -> Option<Vec<(usize, usize)>> {
    let covers = |x: &[usize], y: &[usize]| x.iter().zip(y).all(|(x, y)| x >= y);
    let nested = covers(a, b) || covers(b, a) || a.contains(&0) || b.contains(&0);
    let axis = |(&a, &b): (&usize, &usize)| match mode {
        ConvolveMode::Same => Some((b.saturating_sub(1) / 2, a)),
        _ if a == 0 || b == 0 => Some((0, 0)),
        ConvolveMode::Valid => nested.then(|| (a.min(b) - 1, a.abs_diff(b) + 1)),
        _ => Some((0, a.checked_add(b - 1)?)),
    };
    (a.len() == b.len()).then(|| a.iter().zip(b).map(axis).collect())?
}

/// The element that a border puts at position `i` of an axis.
fn continued(border: Border, mut i: isize, len: isize) -> usize {
    while !(0..len).contains(&i) {
        i = match (border, i < 0) {
            (Border::Wrap, _) => i.rem_euclid(len),
            (Border::Reflect, true) => -1 - i,
            (Border::Reflect, false) => 2 * len - 1 - i,
            (Border::Mirror, true) if len > 1 => -i,
            (Border::Mirror, false) if len > 1 => 2 * len - 2 - i,
            _ => i.clamp(0, len - 1),
        };
    }
    i as usize
}

impl Convolution {
    pub fn new(mode: ConvolveMode, semiring: Semiring) -> Self {
        Self { mode, semiring, border: Border::None, allows_fft: false }
    }

    pub fn random(c: &mut Choices, mode: ConvolveMode) -> Self {
        let semiring = if c.one_in(3) { Semiring::SumProduct } else { c.pick(&SEMIRINGS) };
        let border = if c.one_in(4) { Border::None } else { c.pick(&BORDERS) };
        Self { mode, semiring, border, allows_fft: c.one_in(2) }
    }

    /// The shape of the result, or that of `a` if there is none.
    pub fn shape(&self, a: &[usize], b: &[usize]) -> Vec<usize> {
        kept_by(self.mode, a, b).map_or(a.to_vec(), |kept| kept.iter().map(|k| k.1).collect())
    }

    /// Shrinks `b` until the oracle has about `budget` terms to take, or one for each of `a`.
    pub fn limit(&self, a: &[usize], b: &mut [usize], budget: usize) {
        let per_tap = |b: &[usize]| match self.border {
            Border::None => count(a),
            _ => count(&self.shape(a, b)),
        };
        while per_tap(b).saturating_mul(count(b)) > budget && count(b) > 1 {
            let longest = b.iter_mut().max().unwrap();
            *longest = longest.div_ceil(2);
        }
    }

    fn take(&self, sum: f64, a: f64, b: f64) -> f64 {
        match self.semiring {
            Semiring::SumProduct => sum + a * b,
            Semiring::MaxProduct => greatest(sum, a * b),
            Semiring::MaxPlus if b == f64::NEG_INFINITY => sum,
            Semiring::MinPlus if b == f64::INFINITY => sum,
            Semiring::MaxPlus => greatest(sum, a + b),
            Semiring::MinPlus => least(sum, a + b),
            _ => match greatest(sum, a + b) {
                high if high.is_finite() => high + (sum.min(a + b) - high).exp().ln_1p(),
                high => high,
            },
        }
    }

    /// The results, or `None` if triot must refuse.
    pub fn run(&self, shape: &[usize], a: &Dense, b: &Dense) -> Option<Vec<f64>> {
        let kept = kept_by(self.mode, &a.shape, &b.shape)?;
        let (nothing, needs_terms) = match self.semiring {
            Semiring::SumProduct => (0.0, false),
            Semiring::LogSumExp => (f64::NEG_INFINITY, false),
            Semiring::MinPlus => (f64::INFINITY, true),
            _ => (f64::NEG_INFINITY, true),
        };
        let lacks_terms = needs_terms && b.values.is_empty() && count(shape) > 0;
        if lacks_terms || !kept.iter().map(|axis| &axis.1).eq(shape) {
            return None;
        }
        let mut values = vec![nothing; count(shape)];
        for_each_tuple(&b.shape, |j| {
            let weight = b.at(j);
            let mut take =
                |place: usize, x: f64| values[place] = self.take(values[place], x, weight);
            if self.border == Border::None {
                return for_each_tuple(&a.shape, |i| {
                    let place = kept.iter().enumerate().try_fold(0, |flat, (k, &(first, len))| {
                        let at = (i[k] + j[k]).checked_sub(first).filter(|&at| at < len)?;
                        Some(flat * len + at)
                    });
                    place.into_iter().for_each(|place| take(place, a.at(i)));
                });
            }
            for_each_tuple(shape, |t| {
                let source = a.shape.iter().enumerate().fold(0, |flat, (k, &len)| {
                    let i = (kept[k].0 + t[k]) as isize - j[k] as isize;
                    flat * len + continued(self.border, i, len as isize)
                });
                take(flat(t, shape), a.values[source]);
            });
        });
        Some(values)
    }

    /// Checks results from small whole numbers. Only a transform or a logarithm may round them.
    pub fn compare(
        &self,
        got: &[f64],
        wanted: &[f64],
        dtype: Dtype,
        sources: &[Dense],
        roundings: f64,
    ) -> Option<String> {
        let epsilon =
            roundings * if dtype == Dtype::F32 { f32::EPSILON.into() } else { f64::EPSILON };
        let largest = |source: &Dense| {
            source.values.iter().filter(|x| x.is_finite()).fold(0.0, |most, x| x.abs().max(most))
        };
        let terms = sources[1].values.len() as f64;
        let (slack, signed) = match self.semiring {
            Semiring::SumProduct if self.allows_fft => {
                (8.0 * terms * sources.iter().map(largest).product::<f64>(), false)
            }
            Semiring::SumProduct => (0.0, false),
            Semiring::LogSumExp => {
                (200.0 + if dtype == Dtype::F32 { 0.0 } else { 16.0 * terms }, false)
            }
            _ => (0.0, true),
        };
        let agree = |a: f64, b: f64| match (a.is_nan(), signed) {
            (true, _) => b.is_nan(),
            (_, true) => a.to_bits() == b.to_bits(),
            _ => a == b || (a - b).abs() <= slack * epsilon,
        };
        let wrong = got.iter().zip(wanted).position(|(&a, &b)| !agree(a, b))?;
        Some(format!("{:?}, not {:?}, at {wrong}", got[wrong], wanted[wrong]))
    }
}
