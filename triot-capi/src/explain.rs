//! Error messages that give the shapes which disagree.

use crate::pointer::{list, per_axis};
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_char;
use triot_core::MAX_OPERANDS;

/// As `triot_error_message`, and where ranks or lengths disagree, it adds the shapes.
///
/// Pass the `count` views of the call that failed, in the order of its arguments. For a verb or a
/// plan, also pass its `rank` and `shape`; otherwise 0 and NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_error_explain(
    out: *mut c_char,
    size: usize,
    error: *const triot_error,
    count: usize,
    views: *const triot_view,
    rank: usize,
    shape: *const usize,
) -> usize {
    // SAFETY: the pointers are valid or NULL. A contraction has the most views.
    let (len, status, views, over) = unsafe {
        (
            triot_error_message(out, size, error),
            error.as_ref().map(|error| error.status),
            if count <= MAX_OPERANDS + 1 { list(views, count).unwrap_or(&[]) } else { &[] },
            per_axis(shape, rank).ok().filter(|_| !shape.is_null()),
        )
    };
    let Some(
        TRIOT_ERROR_RANK_MISMATCH | TRIOT_ERROR_SHAPE_MISMATCH | TRIOT_ERROR_OPERAND_TOO_SMALL,
    ) = status
    else {
        return len;
    };
    // SAFETY: the first `rank` entries of a view are initialised.
    let shape_of = |view: &triot_view| unsafe { per_axis(view.shape.as_ptr().cast(), view.rank) };
    let shapes = || views.iter().filter_map(|view| shape_of(view).ok());
    let mut text = Text { out: out.cast(), size: if out.is_null() { 0 } else { size }, len };
    for (k, shape) in shapes().enumerate() {
        add_shape(&mut text, if k == 0 { b": " } else { b" and " }, shape);
    }
    if let Some(over) = over {
        add_shape(&mut text, b" over ", over);
    }
    // The first view is usually a destination, which cannot be repeated.
    if shapes().skip(1).any(|small| shapes().chain(over).any(|large| repeats_to(small, large))) {
        text.add(b"; to repeat an array, broadcast it");
    }
    text.len
}

/// Whether a broadcast turns the shape `small` into another, `large`.
fn repeats_to(small: &[usize], large: &[usize]) -> bool {
    let mut pairs = small.iter().rev().zip(large.iter().rev());
    small != large && small.len() <= large.len() && pairs.all(|(&a, &b)| a == b || a == 1)
}

fn add_shape(text: &mut Text, before: &[u8], shape: &[usize]) {
    text.add(before);
    text.add(b"[");
    for (axis, &len) in shape.iter().enumerate() {
        text.add(if axis == 0 { b"" } else { b", " });
        text.add_number(len);
    }
    text.add(b"]");
}
