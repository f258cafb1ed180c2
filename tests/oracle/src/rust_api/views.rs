//! Making views, and chains of view operations.

#![forbid(unsafe_code)]

use crate::array::Array;
use crate::choices::Choices;
use crate::dtype::Dtype;
use crate::layout::{Layout, all_distinct, for_each_tuple};
use crate::view_model::{Model, Step};
use triot_core::{Error, ErrorKind, View, ViewMut};

fn apply<'a>(view: &View<'a, u16>, step: &Step) -> Result<View<'a, u16>, Error> {
    match *step {
        Step::Window { ref start, ref shape } => view.window(start, shape),
        Step::Slice { axis, start, len, step } => view.slice(axis, start, len, step),
        Step::Select { axis, index } => view.select(axis, index),
        Step::Permute(ref axes) => view.permute(axes),
        Step::Transpose => Ok(view.transpose()),
        Step::Flip(axis) => view.flip(axis),
        Step::Broadcast(ref shape) => view.broadcast(shape),
        Step::InsertAxis(axis) => view.insert_axis(axis),
        Step::RemoveAxis(axis) => view.remove_axis(axis),
        Step::Squeeze => Ok(view.squeeze()),
        Step::Reshape(ref shape) => view.reshape(shape),
        Step::Split { axis, index, keep_onwards } => {
            view.split_at(axis, index).map(|halves| if keep_onwards { halves.1 } else { halves.0 })
        }
    }
}

/// Checks each step of a random chain, and gives an array with the layout that it ends in.
pub fn view_chain(c: &mut Choices, dtype: Dtype) -> Array {
    let rank = if c.one_in(10) { c.below(33) } else { c.below(5) };
    let shape = c.shape_of_rank(rank, c.room(600));
    let array = Array::random(c, Dtype::U16, &shape, true);
    let (mut view, mut model) = (array.view::<u16>(), Model::from(&array.layout));
    for _ in 0..c.below(8) {
        let step = Step::random(c, &model.shape);
        if step.is_too_large(2) {
            continue;
        }
        match (apply(&view, &step), model.apply(&step)) {
            (Ok(next), Some(next_model)) => (view, model) = (next, next_model),
            (Err(_), None) => continue,
            (outcome, _) => panic!("{step:?} on {view:?} gave {outcome:?}"),
        }
        let mut offsets = Vec::new();
        for_each_tuple(view.shape(), |tuple| {
            offsets.push(array.offset_of(view.get(tuple).unwrap()))
        });
        assert_eq!(Model { shape: view.shape().into(), offsets }, model, "after {step:?}");
        assert_eq!((view.len(), view.is_empty()), (model.offsets.len(), model.offsets.is_empty()));
        assert!(view.get(view.shape()).is_none() || view.rank() == 0);
    }
    let offset = model.offsets.first().copied().unwrap_or(0);
    let layout = Layout { offset, shape: model.shape, strides: view.strides().into() };
    Array::with_layout(c, dtype, layout, array.buffer_len())
}

/// Checks that any description is accepted just when it is valid, and gives its array if so.
pub fn wild_view(c: &mut Choices, dtype: Dtype) -> Option<Array> {
    let mut data = vec![[0_u8; 100]; c.below(200)];
    let layout = Layout::wild(c, data.len());
    let Layout { offset, ref shape, ref strides } = layout;
    let valid = layout.is_valid(data.len(), 100);
    assert_eq!(View::strided(&data, offset, shape, strides).is_ok(), valid, "{layout:?}");
    let written = ViewMut::strided(&mut data, offset, shape, strides).map(drop);
    assert!(valid || written.is_err(), "{layout:?}");
    let array = valid
        .then(|| Array::with_layout(c, dtype, layout, data.len()))
        .filter(|array| array.is_small(c))?;
    let overlap = (!all_distinct(&array.layout.offsets())).then_some(ErrorKind::Overlap);
    assert_eq!(written.err().map(|error| error.kind()), overlap, "{array:?}");
    Some(array)
}
