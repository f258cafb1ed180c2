//! The built-in operations, called through their exports.

use super::{options, view};
use crate::array::Array;
use crate::case::Case;
use crate::choices::Choices;
use crate::convolution::BORDERS;
use crate::dtype::Dtype;
use crate::naive::Operation::*;
use crate::naive::located_shapes;
use std::ffi::CString;
use std::ptr::{from_ref, null};
use triot_capi_rlib::*;
use triot_core::ops::{ConvolveMode, Reduction, Semiring};

fn code(mode: ConvolveMode) -> triot_convolve_mode {
    match mode {
        ConvolveMode::Same => TRIOT_SAME,
        ConvolveMode::Valid => TRIOT_VALID,
        _ => TRIOT_FULL,
    }
}

fn semiring_code(semiring: Semiring) -> triot_semiring {
    match semiring {
        Semiring::MaxProduct => TRIOT_MAX_PRODUCT,
        Semiring::MaxPlus => TRIOT_MAX_PLUS,
        Semiring::MinPlus => TRIOT_MIN_PLUS,
        Semiring::LogSumExp => TRIOT_LOG_SUM_EXP,
        _ => TRIOT_SUM_PRODUCT,
    }
}

/// An array for a second result.
fn spare(dtype: Dtype, shape: &[usize]) -> Array {
    Array::random(&mut Choices::new(&[]), dtype, shape, false)
}

/// The C interface.
pub fn call(case: &mut Case) -> Option<Vec<f64>> {
    let (dst, sources) =
        (case.dst.as_ref().map(view), Vec::from_iter(case.sources.iter().map(view)));
    let (dst, a) = (dst.as_ref().map_or(null(), from_ref), sources.as_ptr());
    let (b, o) = (sources.last().map_or(null(), from_ref), &options(case.crew));
    let first = case.sources.first().or(case.dst.as_ref()).unwrap();
    let (dtype, rank) = (first.dtype, first.layout.shape.len());

    let mut element = vec![0; dtype.size()];
    if let Fill(value) | Embed(_, value) = case.operation {
        dtype.write(&mut element, value);
    }
    let (mut total, mut mean, mut found) = (0.0, vec![0.0; rank], false);
    let (mut start, mut shape) = (vec![0; rank], vec![0; rank]);
    // SAFETY: the views lie inside their buffers, and each output has the size that its call needs.
    let status = unsafe {
        match case.operation {
            Copy => triot_copy(dst, a, o),
            Fill(_) => triot_fill(dst, element.as_ptr().cast(), o),
            Embed(ref at, _) => triot_embed(dst, a, at.as_ptr(), element.as_ptr().cast(), o),
            Convert => triot_convert(dst, a, o),
            Add => triot_add(dst, a, b, o),
            Subtract => triot_subtract(dst, a, b, o),
            Multiply => triot_multiply(dst, a, b, o),
            Divide => triot_divide(dst, a, b, o),
            DivideOrZero => triot_divide_or_zero(dst, a, b, o),
            Scale(factor) => triot_scale(dst, a, factor, o),
            Axpy(alpha) => triot_axpy(dst, alpha, a, o),
            Reduce(Reduction::Norm(p)) => triot_reduce_norm(dst, a, p, o),
            Reduce(Reduction::Min) => triot_reduce(dst, a, TRIOT_MIN, o),
            Reduce(Reduction::Max) => triot_reduce(dst, a, TRIOT_MAX, o),
            Reduce(Reduction::LogSumExp) => triot_reduce(dst, a, TRIOT_LOG_SUM_EXP, o),
            Normalize(ref shape) => triot_normalize(dst, &view(&spare(dtype, shape)), a, o),
            Locate { greatest, ref axes, indices } => {
                let [tuples, values] = located_shapes(&case.sources[0].layout.shape, axes);
                let other =
                    if indices { spare(dtype, &values) } else { spare(Dtype::I32, &tuples) };
                let other = &view(&other);
                let (tuples, values) =
                    if indices { (dst, from_ref(other)) } else { (from_ref(other), dst) };
                let values = if indices && axes.len() % 2 == 1 { null() } else { values };
                let find = if greatest { triot_reduce_argmax } else { triot_reduce_argmin };
                find(tuples, values, a, axes.len(), axes.as_ptr(), o)
            }
            Contract(ref how) => {
                let labels = Vec::from_iter(
                    how.labels.concat().into_iter().map(|label| 100 - i32::from(label)),
                );
                let (others, semiring) =
                    (labels[how.labels[0].len()..].as_ptr(), semiring_code(how.semiring));
                match how.text.clone().map(|text| CString::new(text).unwrap()) {
                    Some(text) => triot_einsum(dst, text.as_ptr(), sources.len(), a, semiring, o),
                    None => {
                        triot_contract(dst, labels.as_ptr(), sources.len(), a, others, semiring, o)
                    }
                }
            }
            Reduce(_) => triot_reduce(dst, a, TRIOT_SUM, o),
            Convolve(mode) => triot_convolve(dst, a, b, code(mode), o),
            Correlate(mode) => triot_correlate(dst, a, b, code(mode), o),
            MaxConvolve(mode) => triot_max_convolve(dst, a, b, code(mode), o),
            ConvolveWith(how) => {
                let semiring = semiring_code(how.semiring);
                let border = BORDERS.iter().position(|&b| b == how.border).unwrap() as i32;
                let o = &triot_options {
                    flags: if how.allows_fft { TRIOT_ALLOW_FFT } else { 0 },
                    ..*o
                };
                triot_convolve_with(dst, a, b, code(how.mode), semiring, border, o)
            }
            Sum => triot_sum(&mut total, a, o),
            Dot => triot_dot(&mut total, a, b, o),
            ExpectedIndex => triot_expected_index(mean.as_mut_ptr(), sources.len(), a, o),
            Min => triot_min(element.as_mut_ptr().cast(), a, o),
            Max => triot_max(element.as_mut_ptr().cast(), a, o),
            ArgMin => triot_argmin(start.as_mut_ptr(), a, o),
            ArgMax => triot_argmax(start.as_mut_ptr(), a, o),
            BoundingBox(threshold) => triot_bounding_box(
                &mut found,
                start.as_mut_ptr(),
                shape.as_mut_ptr(),
                a,
                threshold,
                o,
            ),
        }
    };
    let numbers = |entries: &[usize]| entries.iter().map(|&entry| entry as f64).collect();
    (status == TRIOT_OK).then(|| match case.operation {
        Sum | Dot => vec![total],
        ExpectedIndex => mean,
        Min | Max => vec![dtype.read(&element)],
        ArgMin | ArgMax => numbers(&start),
        BoundingBox(_) if found => numbers(&[start, shape, vec![1]].concat()),
        _ => Vec::new(),
    })
}
