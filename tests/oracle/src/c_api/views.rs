//! Making views, and chains of view operations.

use super::{blank, checked_view, view};
use crate::array::Array;
use crate::choices::Choices;
use crate::dtype::Dtype;
use crate::layout::Layout;
use crate::view_model::{Model, Step};
use triot_capi_rlib::*;

/// Applies a step in place.
fn apply(view: *mut triot_view, step: &Step) -> triot_status {
    let other: *mut triot_view = &mut blank();
    // SAFETY: each list has the length that its call reads.
    unsafe {
        match *step {
            Step::Window { ref start, ref shape } => {
                triot_view_window(view, view, start.as_ptr(), shape.as_ptr())
            }
            Step::Slice { axis, start, len, step } => {
                triot_view_slice(view, view, axis, start, len, step)
            }
            Step::Select { axis, index } => triot_view_select(view, view, axis, index),
            Step::Permute(ref axes) => triot_view_permute(view, view, axes.as_ptr()),
            Step::Transpose => triot_view_transpose(view, view),
            Step::Flip(axis) => triot_view_flip(view, view, axis),
            Step::Broadcast(ref to) => triot_view_broadcast(view, view, to.len(), to.as_ptr()),
            Step::InsertAxis(axis) => triot_view_insert_axis(view, view, axis),
            Step::RemoveAxis(axis) => triot_view_remove_axis(view, view, axis),
            Step::Squeeze => triot_view_squeeze(view, view),
            Step::Reshape(ref to) => triot_view_reshape(view, view, to.len(), to.as_ptr()),
            Step::Split { axis, index, keep_onwards } => {
                let (before, onwards) = if keep_onwards { (other, view) } else { (view, other) };
                triot_view_split_at(before, onwards, view, axis, index)
            }
        }
    }
}

fn layout_of(view: &triot_view, array: &Array) -> Layout {
    let size = array.dtype.size() as isize;
    // SAFETY: the first `rank` entries are set.
    let axis =
        |k: usize| unsafe { (view.shape[k].assume_init(), view.strides[k].assume_init() / size) };
    let (shape, strides): (Vec<_>, _) = (0..view.rank).map(axis).unzip();
    Layout {
        offset: if shape.contains(&0) { 0 } else { array.offset_of(view.data) },
        shape,
        strides,
    }
}

/// Checks each step of a random chain, and gives the array with the layout that it ends in.
pub fn view_chain(c: &mut Choices, dtype: Dtype) -> Array {
    let rank = if c.one_in(10) { c.below(33) } else { c.below(5) };
    let shape = c.shape_of_rank(rank, c.room(600));
    let mut array = Array::random(c, dtype, &shape, true);
    let mut view = view(&array);
    for _ in 0..c.below(8) {
        let (model, step) = (Model::from(&array.layout), Step::random(c, &array.layout.shape));
        if !step.is_too_large(dtype.size()) {
            let (status, wanted) = (apply(&mut view, &step), model.apply(&step));
            assert_eq!(status == TRIOT_OK, wanted.is_some(), "{step:?} on {array:?} gave {status}");
            array.layout = layout_of(&view, &array);
            assert_eq!(Model::from(&array.layout), wanted.unwrap_or(model), "after {step:?}");
        }
    }
    array
}

/// Checks that any description is accepted just when it is valid, and gives its array if so.
pub fn wild_view(c: &mut Choices, dtype: Dtype) -> Option<Array> {
    let len = c.below(200);
    let layout = Layout::wild(c, len);
    let array = Array::with_layout(c, dtype, layout, len);
    let valid = array.layout.is_valid(len, dtype.size());
    assert_eq!(checked_view(&array, &array.layout).is_some(), valid, "{array:?} in {len}");
    valid.then_some(array)
}
