//! Stacks of images: mirrored, turned, cropped, in planes or in pixels. Random layouts seldom have
//! the dense short axes that shuffles and staged tiles are made for.

use triot_oracle::array::Array;
use triot_oracle::case::Case;
use triot_oracle::choices::{Choices, noise};
use triot_oracle::dtype::Dtype;
use triot_oracle::layout::Layout;
use triot_oracle::naive::Operation::{self, *};
use triot_oracle::property::{check, check_large};
use triot_oracle::rust_api::call;

/// Frames, rows, columns and channels. There are at least `c.large` elements.
fn shape(c: &mut Choices) -> [usize; 4] {
    let channels = if c.one_in(6) { 1 + c.below(20) } else { 1 + c.below(4) };
    let (frames, longest) = (c.pick(&[1, 1, 2, 3]), c.pick(&[5, 40, 40, 150]));
    let mut sides = [1 + c.below(longest), 1 + c.below(8000 / longest / channels)];
    while frames * sides[0] * sides[1] * channels < c.large {
        let side = &mut sides[c.below(2)];
        *side += *side / 4 + 1;
    }
    sides.rotate_left(c.below(2));
    [frames, sides[0], sides[1], channels]
}

fn image(c: &mut Choices, dtype: Dtype, shape: [usize; 4], may_repeat: bool) -> Array {
    let (pixels, planes, turned) = ([3, 2, 1, 0], [2, 1, 3, 0], [3, 1, 2, 0]);
    let mut layout = Layout { offset: 0, shape: shape.into(), strides: vec![0; 4] };
    let mut span = 1;
    for axis in c.pick(&[pixels, pixels, pixels, planes, planes, turned, [1, 2, 3, 0]]) {
        if may_repeat && c.one_in(8) {
            continue;
        }
        layout.strides[axis] = span as isize;
        if c.one_in(6) {
            layout.strides[axis] *= -1;
            layout.offset += span * (shape[axis] - 1);
        }
        span *= shape[axis] + usize::from(c.one_in(8));
    }
    let len = layout.offsets().into_iter().max().unwrap() + 1;
    Array::with_layout(c, dtype, layout, len)
}

fn case(c: &mut Choices, operation: Operation, to: Dtype, from: &[Dtype]) -> Case {
    let shape = shape(c);
    let sources = from.iter().map(|&dtype| image(c, dtype, shape, true)).collect();
    let dst = Some(image(c, to, shape, false));
    Case::in_any_setting(c, operation, dst, sources)
}

/// Every byte of the source is random, so that none can stand in for another.
fn check_with_any_bytes(mut case: Case) {
    let mut next = noise(0);
    case.sources[0].buffer.bytes_mut().fill_with(|| next() as u8);
    case.check(call);
}

fn copy(c: &mut Choices, dtypes: &[Dtype]) {
    let dtype = c.pick(dtypes);
    check_with_any_bytes(case(c, Copy, dtype, &[dtype]));
}

fn combine(c: &mut Choices, dtypes: &[Dtype]) {
    let dtype = c.pick(dtypes);
    match c.below(3) {
        0 => case(c, Axpy(3.0), dtype, &[dtype]).check(call),
        _ => case(c, Subtract, dtype, &[dtype; 2]).check(call),
    }
}

#[test]
fn copies() {
    check(1000, |c| copy(c, &[Dtype::U8, Dtype::U8, Dtype::U16, Dtype::U32, Dtype::F64]));
}

#[test]
fn arithmetic() {
    check(400, |c| combine(c, Dtype::FLOATS));
}

#[test]
fn conversions() {
    check(400, |c| {
        // The oracle would round the widest integers twice.
        let from = c.pick(&[Dtype::F32, Dtype::F64, Dtype::U8, Dtype::I16, Dtype::U32]);
        let to = c.pick(Dtype::REALS);
        check_with_any_bytes(case(c, Convert, to, &[from]));
    });
}

#[test]
fn images_that_are_prefetched() {
    check_large(3, 1_100_000, |c| copy(c, &[Dtype::U32]));
    check_large(1, 1_600_000, |c| combine(c, &[Dtype::F64]));
}
