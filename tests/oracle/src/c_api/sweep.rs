//! `triot_lanes` and `triot_accumulate`, with any number of operands.

use super::{options, view, view_chain, wild_view};
use crate::choices::Choices;
use crate::sweep::{Along, Kernel, Language, Sweep, mix, stored};
use std::ffi::{c_int, c_void};
use triot_capi_rlib::*;
use triot_core::ErrorKind;

pub fn sweep(c: &mut Choices) {
    Sweep::random(c, Language::C, view_chain, wild_view).check(call);
}

fn call(sweep: &mut Sweep, kernel: &Kernel) -> Result<(), ErrorKind> {
    let (views, context) =
        (Vec::from_iter(sweep.arrays.iter().map(view)), Context { sweep, kernel });
    let (context, count, views) =
        ((&raw const context).cast_mut().cast(), views.len(), views.as_ptr());
    let &Sweep { written, parts, .. } = &*sweep;
    let flags = if sweep.any_order { TRIOT_ANY_ORDER } else { 0 };
    let statuses = Vec::from_iter((0..parts).map(|part| {
        let o = &triot_options { flags, part, parts, ..options(sweep.crew) };
        // SAFETY: the lists have their stated lengths, and the kernel knows the operands.
        unsafe {
            match &sweep.along {
                Along::Lanes(axis) => {
                    triot_lanes(Some(visit), context, *axis, written, count, views, o)
                }
                Along::Accumulation { axes, .. } => {
                    let (len, axes) = (axes.len(), axes.as_ptr());
                    triot_accumulate(Some(visit), context, len, axes, written, count, views, o)
                }
            }
        }
    }));
    assert!(statuses.iter().all(|&status| status == statuses[0]), "{statuses:?} in {sweep:?}");
    Err(match statuses[0] {
        TRIOT_OK => return Ok(()),
        TRIOT_ERROR_INVALID_ARGUMENT => ErrorKind::InvalidArgument,
        TRIOT_ERROR_INVALID_AXIS => ErrorKind::InvalidAxis,
        TRIOT_ERROR_OPERAND_LIMIT => ErrorKind::OperandLimit,
        TRIOT_ERROR_OVERLAP => ErrorKind::Overlap,
        TRIOT_ERROR_RANK_MISMATCH => ErrorKind::RankMismatch,
        TRIOT_ERROR_SHAPE_MISMATCH => ErrorKind::ShapeMismatch,
        other => panic!("status {other} in {sweep:?}"),
    })
}

struct Context<'a> {
    sweep: &'a Sweep,
    kernel: &'a Kernel,
}

/// Stops at a block without elements, which triot promises never to make.
unsafe extern "C" fn visit(block: *const triot_block, context: *mut c_void) -> c_int {
    // SAFETY: triot passes a block, and the scenario its context.
    let (block, &Context { sweep, kernel }) = unsafe { (&*block, &*context.cast::<Context>()) };
    if block.rows == 0 || block.len == 0 {
        return 1;
    }
    let (count, written) = (sweep.arrays.len(), sweep.written);
    for row in 0..block.rows as isize {
        let bytes = |k: usize, i: usize| {
            let offset = row * block.row_stride[k] + i as isize * block.stride[k];
            let at = block.data[k].cast::<u8>().wrapping_offset(offset);
            std::ptr::slice_from_raw_parts_mut(at, sweep.arrays[k].dtype.size())
        };
        // SAFETY: the element lies in the block.
        let get = |k: usize, i| sweep.arrays[k].dtype.read(unsafe { &*bytes(k, i) }) as u32;
        // SAFETY: as above, and no other thread has an element that is written.
        let set = |k: usize, i, to| sweep.arrays[k].dtype.write(unsafe { &mut *bytes(k, i) }, to);
        if let Along::Lanes(axis) = sweep.along {
            let mut state = kernel.first_state();
            for (k, array) in sweep.arrays.iter().enumerate().rev() {
                // A lane of one has stride 0, so its element is also at the end of the row.
                let first = if array.layout.shape[axis] == 1 { block.len - 1 } else { 0 };
                for i in first..block.len {
                    state = mix(state, get(k, i));
                    if k < written {
                        set(k, i, stored(state).into());
                    }
                }
            }
            kernel.end_lanes(state);
        } else {
            for i in 0..block.len {
                let state =
                    (written..count).rev().map(|k| get(k, i)).fold(kernel.first_state(), mix);
                (0..written).for_each(|k| set(k, i, kernel.merge(get(k, i), state).into()));
            }
        }
    }
    0
}
