//! Every built-in operation, straight from its definition.

#![forbid(unsafe_code)]

use crate::array::Dense;
use crate::layout::{count, flat, for_each_tuple};
use triot_core::ops::{ConvolveMode, Reduction};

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
    Convolve(ConvolveMode),
    Correlate(ConvolveMode),
    MaxConvolve(ConvolveMode),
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
        Convolve(mode) | Correlate(mode) | MaxConvolve(mode) => {
            convolve(&dst.shape, a, b, mode, operation)
        }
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

fn greatest(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { a.max(b) }
}

fn least(a: f64, b: f64) -> f64 {
    -greatest(-a, -b)
}

fn first_tuple(array: &Dense, value: f64) -> Vec<f64> {
    let mut found = None;
    for_each_tuple(&array.shape, |tuple| {
        if found.is_none() && (array.at(tuple) == value || array.at(tuple).is_nan()) {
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
        let kept = tuple.iter().zip(shape).fold(0, |flat, (i, len)| flat * len + i % len);
        terms[kept].push(src.at(tuple));
    });
    let combine = |terms: Vec<f64>| match how {
        Reduction::Min => terms.into_iter().reduce(least),
        Reduction::Max => terms.into_iter().reduce(greatest),
        Reduction::Norm(f64::INFINITY) => Some(terms.iter().map(|x| x.abs()).fold(0.0, greatest)),
        Reduction::Norm(p) => {
            Some(terms.iter().map(|x| x.abs().powf(p)).sum::<f64>().powf(1.0 / p))
        }
        _ => Some(terms.iter().sum()),
    };
    terms.into_iter().map(combine).collect()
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

fn convolve(
    shape: &[usize],
    a: &Dense,
    b: &Dense,
    mode: ConvolveMode,
    how: &Operation,
) -> Option<Vec<f64>> {
    let kept = kept_by(mode, &a.shape, &b.shape)?;
    let (reversed, max) =
        (*how == Operation::Correlate(mode), *how == Operation::MaxConvolve(mode));
    if !kept.iter().map(|axis| &axis.1).eq(shape) || max && b.values.is_empty() && count(shape) > 0
    {
        return None;
    }
    let mut values = vec![if max { f64::NEG_INFINITY } else { 0.0 }; count(shape)];
    for_each_tuple(&b.shape, |j| {
        for_each_tuple(&a.shape, |i| {
            let place = kept.iter().enumerate().try_fold(0, |flat, (k, &(first, len))| {
                let full = i[k] + if reversed { b.shape[k] - 1 - j[k] } else { j[k] };
                full.checked_sub(first).filter(|&at| at < len).map(|at| flat * len + at)
            });
            if let Some(value) = place.map(|place| &mut values[place]) {
                let product = a.at(i) * b.at(j);
                *value = if max { greatest(*value, product) } else { *value + product };
            }
        });
    });
    Some(values)
}
