//! Scenarios for the C interface, on buffers that are exactly as large as their arrays.

mod operations;
mod overlap;
mod sweep;
mod traversal;
mod views;

pub use operations::call;
pub use overlap::shared_buffer;
pub use sweep::sweep;
pub use traversal::traversal;
pub use views::{view_chain, wild_view};

use crate::array::Array;
use crate::case::{Case, Crew, Family};
use crate::choices::Choices;
use crate::dtype::Dtype;
use crate::layout::Layout;
use std::ffi::c_void;
use triot_capi_rlib::*;

fn code(dtype: Dtype) -> triot_dtype {
    match dtype {
        Dtype::Opaque(size) => TRIOT_OPAQUE_BASE + size as triot_dtype,
        real => TRIOT_F32 + Dtype::REALS.iter().position(|&other| other == real).unwrap() as i32,
    }
}

/// A value of a C struct, all zeros.
fn blank<T>() -> T {
    // SAFETY: this is used for structs of numbers and pointers alone.
    unsafe { std::mem::zeroed() }
}

/// The view of `layout` in the array's buffer, if triot finds that it lies inside.
fn checked_view(array: &Array, layout: &Layout) -> Option<triot_view> {
    let (size, buffer, mut view) = (array.dtype.size(), array.buffer.start(), blank());
    let strides: Vec<_> = layout.strides.iter().map(|s| s.saturating_mul(size as isize)).collect();
    let data = buffer.wrapping_add(layout.offset.saturating_mul(size).min(isize::MAX as usize));
    let (dtype, rank, shape) = (code(array.dtype), layout.shape.len(), layout.shape.as_ptr());
    // SAFETY: the lists have `rank` entries, and neither call reads an element.
    let accepted = unsafe {
        triot_view_init_strided(&mut view, data.cast(), dtype, rank, shape, strides.as_ptr()) == 0
            && triot_view_check_bounds(&view, buffer.cast(), array.buffer.bytes().len()) == 0
    };
    accepted.then_some(view)
}

fn view(array: &Array) -> triot_view {
    checked_view(array, &array.layout).unwrap_or_else(|| panic!("{array:?} was refused"))
}

fn options(crew: Crew) -> triot_options {
    unsafe extern "C" fn backwards(
        task: triot_task,
        job: *mut c_void,
        parts: usize,
        _: *mut c_void,
    ) {
        // SAFETY: each part runs once.
        (0..parts).rev().for_each(|part| unsafe { task.unwrap()(job, part) });
    }
    let (threads, executor): (usize, triot_executor) = match crew {
        Crew::Alone => (1, None),
        Crew::Threads(threads) => (threads, None),
        Crew::Backwards(parts) => (parts, Some(backwards)),
    };
    triot_options { threads: threads as u32, executor, grain: 1, ..triot_options::INIT }
}

/// Any of the scenarios.
pub fn anything(c: &mut Choices) {
    let family = c.pick(Family::ALL);
    let dtype = c.pick(family.dtypes());
    let array = match c.below(6) {
        0 => return shared_buffer(c),
        1 => {
            let shape = c.shape();
            Some(Array::random(c, dtype, &shape, true))
        }
        5 => return sweep(c),
        2 => wild_view(c, dtype),
        _ => Some(view_chain(c, dtype)),
    };
    match array.filter(|array| array.is_small(c)) {
        Some(array) if c.one_in(3) => traversal(c, array),
        Some(array) => Case::around(c, family, array).check(call),
        None => {}
    }
}
