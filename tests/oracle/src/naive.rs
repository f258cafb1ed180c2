//! Every built-in operation, straight from its definition.

#![forbid(unsafe_code)]

use crate::array::Dense;
use crate::contraction::Contraction;
use crate::convolution::Convolution;
use crate::layout::{count, flat, for_each_tuple};
use crate::terms::{self, greatest, least};
use triot_core::ops::{ConvolveMode, Reduction, Semiring};

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    Copy,
    Fill(f64),
    Embed(Vec<usize>, f64),
    Convert,
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideOrZero,
    Scale(f64),
    Axpy(f64),
    Reduce(Reduction),
    /// With the shape of the sums.
    Normalize(Vec<usize>),
    /// The destination is the indices, or else the values. The other is a dense array.
    Locate {
        greatest: bool,
        axes: Vec<usize>,
        indices: bool,
    },
    Contract(Contraction),
    Convolve(ConvolveMode),
    Correlate(ConvolveMode),
    MaxConvolve(ConvolveMode),
    ConvolveWith(Convolution),
    // Those below return their result, and have no destination.
    Sum,
    Dot,
    ExpectedIndex,
    Min,
    Max,
    ArgMin,
    ArgMax,
    /// The result is the start and then the shape, or nothing.
    BoundingBox(f64),
}

impl Operation {
    /// That of a contraction or a convolution, or of a reduction by log-sum-exp.
    pub fn semiring(&self) -> Option<Semiring> {
        match self {
            Self::Reduce(Reduction::LogSumExp) => Some(Semiring::LogSumExp),
            Self::Contract(how) => Some(how.semiring),
            Self::ConvolveWith(how) => Some(how.semiring),
            Self::Convolve(_) | Self::Correlate(_) => Some(Semiring::SumProduct),
            Self::MaxConvolve(_) => Some(Semiring::MaxProduct),
            _ => None,
        }
    }
}

/// A power of two by which these numbers can be divided, to lie far from both ends of the range.
fn unit_of(values: &[f64]) -> f64 {
    let largest = values.iter().map(|x| x.abs()).filter(|x| x.is_finite()).fold(0.0, f64::max);
    f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}

/// The destination's new values or the returned ones, or `None` if triot must refuse.
pub fn run(operation: &Operation, dst: &Dense, sources: &[Dense]) -> Option<Vec<f64>> {
    use Operation::*;
    let (a, b) = (sources.first().unwrap_or(dst), sources.last().unwrap_or(dst));
    let positions = |shape: &[usize], value: &dyn Fn(usize) -> f64| {
        let fit = sources.iter().all(|source| source.shape == shape);
        fit.then(|| (0..count(shape)).map(value).collect::<Vec<_>>())
    };
    let each = |value: &dyn Fn(f64, f64, f64) -> f64| {
        positions(&dst.shape, &|i| value(dst.values[i], a.values[i], b.values[i]))
    };
    let products = || positions(&a.shape, &|i| sources.iter().map(|s| s.values[i]).product());
    match *operation {
        Copy | Convert => each(&|_, a, _| a),
        Fill(value) => each(&|_, _, _| value),
        Add => each(&|_, a, b| a + b),
        Subtract => each(&|_, a, b| a - b),
        Multiply => each(&|_, a, b| a * b),
        Divide => each(&|_, a, b| a / b),
        DivideOrZero => each(&|_, a, b| if a == 0.0 && b == 0.0 { 0.0 } else { a / b }),
        Scale(factor) => each(&|_, a, _| a * factor),
        Axpy(alpha) => each(&|y, x, _| y + alpha * x),
        Embed(ref start, padding) => embed(&dst.shape, a, start, padding),
        Reduce(how) => reduce(&dst.shape, a, how),
        Normalize(ref shape) => {
            let unit = unit_of(&a.values);
            let a = &Dense { values: a.values.iter().map(|x| x / unit).collect(), ..a.clone() };
            let sums = reduce(shape, a, Reduction::Sum).filter(|_| dst.shape == a.shape)?;
            let mut values = Vec::new();
            for_each_tuple(&a.shape, |tuple| {
                // A sum that cancels is the zero that 1 - 1 is.
                let zero = std::hint::black_box(1.0) - 1.0;
                let (weight, sum) = (a.at(tuple), sums[kept_place(tuple, shape)] + zero);
                values.push(if weight == 0.0 && sum == 0.0 { 0.0 } else { weight / sum });
            });
            Some(values)
        }
        Locate { greatest, ref axes, indices } => locate(&dst.shape, a, axes, greatest, indices),
        Contract(ref contraction) => contraction.run(&dst.shape, sources),
        Convolve(mode) => Convolution::new(mode, Semiring::SumProduct).run(&dst.shape, a, b),
        Correlate(mode) => {
            let reversed = Dense { values: b.values.iter().rev().copied().collect(), ..b.clone() };
            run(&Convolve(mode), dst, &[a.clone(), reversed])
        }
        MaxConvolve(mode) => Convolution::new(mode, Semiring::MaxProduct).run(&dst.shape, a, b),
        ConvolveWith(how) => how.run(&dst.shape, a, b),
        Sum | Dot => Some(vec![products()?.iter().sum()]),
        ExpectedIndex => {
            let (mut products, mut sums) = (products()?.into_iter(), vec![0.0; a.shape.len()]);
            for_each_tuple(&a.shape, |tuple| {
                let weight = products.next().unwrap();
                sums.iter_mut().zip(tuple).for_each(|(sum, &i)| *sum += i as f64 * weight);
            });
            Some(sums)
        }
        Min => Some(vec![a.values.iter().copied().reduce(least)?]),
        Max => Some(vec![a.values.iter().copied().reduce(greatest)?]),
        ArgMin => Some(first_tuple(a, run(&Min, dst, sources)?[0])),
        ArgMax => Some(first_tuple(a, run(&Max, dst, sources)?[0])),
        BoundingBox(threshold) => (!threshold.is_nan()).then(|| bounding_box(a, threshold)),
    }
}

fn first_tuple(array: &Dense, value: f64) -> Vec<f64> {
    let mut found = None;
    for_each_tuple(&array.shape, |tuple| {
        if found.is_none()
            && (array.at(tuple).to_bits() == value.to_bits() || array.at(tuple).is_nan())
        {
            found = Some(tuple.iter().map(|&i| i as f64).collect());
        }
    });
    found.unwrap()
}

fn bounding_box(array: &Dense, threshold: f64) -> Vec<f64> {
    let mut corners = None;
    for_each_tuple(&array.shape, |tuple| {
        if array.at(tuple).is_nan() || array.at(tuple).abs() > threshold {
            let (low, high) = corners.get_or_insert_with(|| (tuple.to_vec(), tuple.to_vec()));
            for (k, &i) in tuple.iter().enumerate() {
                (low[k], high[k]) = (low[k].min(i), high[k].max(i));
            }
        }
    });
    let Some((low, high)) = corners else { return Vec::new() };
    let shape = low.iter().zip(&high).map(|(low, high)| high - low + 1);
    // The last entry tells a box of rank 0 from none.
    low.iter().copied().chain(shape).chain([1]).map(|n| n as f64).collect()
}

fn embed(shape: &[usize], src: &Dense, start: &[usize], padding: f64) -> Option<Vec<f64>> {
    let inside = |k: usize| start[k] as u128 + src.shape[k] as u128 <= shape[k] as u128;
    if src.shape.len() != shape.len() || !(0..shape.len()).all(inside) {
        return None;
    }
    let mut values = vec![padding; count(shape)];
    for_each_tuple(&src.shape, |tuple| {
        let moved: Vec<_> = tuple.iter().zip(start).map(|(i, start)| i + start).collect();
        values[flat(&moved, shape)] = src.at(tuple);
    });
    Some(values)
}

fn reduce(shape: &[usize], src: &Dense, how: Reduction) -> Option<Vec<f64>> {
    let fits = |(&to, &from): (&usize, &usize)| to == from || to == 1;
    if shape.len() != src.shape.len() || !shape.iter().zip(&src.shape).all(fits) {
        return None;
    }
    let mut terms = vec![Vec::new(); count(shape)];
    for_each_tuple(&src.shape, |tuple| {
        terms[kept_place(tuple, shape)].push(src.at(tuple));
    });
    let combine = |terms: Vec<f64>| match how {
        Reduction::Min => terms.into_iter().reduce(least),
        Reduction::Max => terms.into_iter().reduce(greatest),
        Reduction::Norm(f64::INFINITY) => Some(terms.iter().map(|x| x.abs()).fold(0.0, greatest)),
        Reduction::Norm(p) => {
            let unit = unit_of(&terms);
            Some(unit * terms.iter().map(|x| (x / unit).abs().powf(p)).sum::<f64>().powf(1.0 / p))
        }
        Reduction::LogSumExp => terms::sum(Semiring::LogSumExp, &terms),
        _ => Some(terms.iter().sum()),
    };
    terms.into_iter().map(combine).collect()
}

/// The number of a tuple's result, where `shape` has length 1 on the reduced axes.
fn kept_place(tuple: &[usize], shape: &[usize]) -> usize {
    tuple.iter().zip(shape).fold(0, |flat, (i, len)| flat * len + i % len)
}

/// The shapes of the indices and of the values of extremes over `axes`.
pub fn located_shapes(shape: &[usize], axes: &[usize]) -> [Vec<usize>; 2] {
    let kept: Vec<_> = (0..shape.len()).filter(|k| !axes.contains(k)).map(|k| shape[k]).collect();
    [[&kept[..], &[axes.len()]].concat(), kept]
}

fn locate(
    shape: &[usize],
    src: &Dense,
    axes: &[usize],
    greatest: bool,
    indices: bool,
) -> Option<Vec<f64>> {
    let kept: Vec<_> =
        (0..src.shape.len()).map(|k| if axes.contains(&k) { 1 } else { src.shape[k] }).collect();
    let values = reduce(&kept, src, if greatest { Reduction::Max } else { Reduction::Min })?;
    if shape != located_shapes(&src.shape, axes)[usize::from(!indices)] {
        return None;
    }
    let mut tuples = vec![None; values.len()];
    for_each_tuple(&src.shape, |tuple| {
        let (place, value) = (kept_place(tuple, &kept), src.at(tuple));
        if value.to_bits() == values[place].to_bits() || value.is_nan() {
            tuples[place]
                .get_or_insert_with(|| Vec::from_iter(axes.iter().map(|&k| tuple[k] as f64)));
        }
    });
    Some(if indices { tuples.into_iter().flat_map(Option::unwrap).collect() } else { values })
}
