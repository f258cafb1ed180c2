//! Contraction of labelled tables.

use super::operate_on_list;
use crate::dtype::with_type;
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::triot_options;
use crate::pointer::{list, string};
use crate::semiring::{core_semiring, triot_semiring};
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_char;
use triot_core::__internal::ops::{contract_raw, einsum_raw};
use triot_core::__internal::{broken, known};

/// Multiplies 1 to 8 `sources`, of `float` or `double`, and sums over each label that `dst` lacks.
/// Their joint table is never stored. `dst` is disjoint from them.
///
/// Each axis has a label, which is any number. `source_labels` holds those of all sources, one source
/// after another. Axes with one label have one length and run together, also within a source, where
/// they are a diagonal. Each label of `dst` appears once in it, and in some source. There are at most
/// `triot_max_rank()` different labels.
///
/// Over an empty axis a sum is 0 and a log-sum-exp is minus infinity, while a maximum or a minimum is
/// `TRIOT_ERROR_EMPTY`. Errors count `dst` as operand 0, and the sources from 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_contract(
    dst: *const triot_view,
    dst_labels: *const i32,
    count: usize,
    sources: *const triot_view,
    source_labels: *const i32,
    semiring: triot_semiring,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, each list has a label per axis, and the views are checked.
    unsafe {
        operate_on_list([dst], count, sources, options, &|views, dtype, workers| {
            // Where each source's labels start. A table of slices would crowd a small stack.
            let mut starts = [0_u16; 2 + TRIOT_MAX_OPERANDS];
            for (operand, view) in views.iter().enumerate().take(1 + TRIOT_MAX_OPERANDS) {
                let (labels, rank) =
                    (if operand == 0 { dst_labels } else { source_labels }, view.shape().len());
                list(labels, rank).map_err(|failure| failure.in_operand(operand))?;
                starts[operand + 1] = if operand == 0 { 0 } else { starts[operand] + rank as u16 };
            }
            let ([dst, sources @ ..], semiring) = (views, core_semiring(semiring)?) else {
                broken()
            };
            let labels = |operand: usize| match (operand, starts.get(operand..)) {
                (1.., Some(&[start, end, ..])) => {
                    known(list(source_labels.wrapping_add(start.into()), (end - start).into()).ok())
                }
                _ => known(list(dst_labels, dst.shape().len()).ok()),
            };
            with_type!(floats, dtype, 0, |T| Ok(contract_raw::<T, i32>(
                dst, sources, labels, semiring, workers
            )?))
        })
    }
}

/// As `triot_contract`, with letters as labels, written as in NumPy: `"ab,bc->ac"`.
///
/// Without the arrow, the result has the letters that appear once, in the order of ASCII. `...` stands
/// for the axes that have no letter, matched from the last. Spaces count for nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_einsum(
    dst: *const triot_view,
    labels: *const c_char,
    count: usize,
    sources: *const triot_view,
    semiring: triot_semiring,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, the string ends in a zero, and the views are checked.
    unsafe {
        operate_on_list([dst], count, sources, options, &|views, dtype, workers| {
            let text = string(labels)?;
            let ([dst, sources @ ..], semiring) = (views, core_semiring(semiring)?) else {
                broken()
            };
            with_type!(floats, dtype, 0, |T| Ok(einsum_raw::<T>(
                dst, sources, text, semiring, workers
            )?))
        })
    }
}
