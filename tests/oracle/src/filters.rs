//! Convolutions of the kinds that have fast paths, which random layouts seldom reach.

#![forbid(unsafe_code)]

use crate::array::Array;
use crate::case::Case;
use crate::choices::Choices;
use crate::convolution::{Convolution, MODES};
use crate::dtype::Dtype;
use crate::layout::{Layout, count};
use crate::naive::Operation;
use triot_core::ops::{ConvolveMode, Semiring};

/// Mostly row-major, and then perhaps with a gap after each row.
fn array(c: &mut Choices, dtype: Dtype, shape: &[usize], is_source: bool) -> Array {
    if c.one_in(8) {
        return Array::random(c, dtype, shape, is_source);
    }
    let (mut strides, mut len) = (vec![0; shape.len()], 1);
    for (stride, axis) in strides.iter_mut().zip(shape).rev() {
        *stride = len as isize;
        len = len * axis + usize::from(c.one_in(6));
    }
    let layout = Layout { offset: 0, shape: shape.to_vec(), strides };
    let len = layout.offsets().last().map_or(0, |last| last + 1);
    Array::with_layout(c, dtype, layout, len)
}

fn case(c: &mut Choices, how: Convolution, mut shapes: [Vec<usize>; 2], terms: usize) -> Case {
    let [a, b] = &mut shapes;
    if c.one_in(3) {
        a.push(2 + c.below(3));
        b.push(1);
    }
    if how.mode == ConvolveMode::Valid {
        b.iter_mut().zip(&*a).for_each(|(len, &limit)| *len = limit.min(*len));
    }
    if c.one_in(8) && count(a) < 2000 {
        std::mem::swap(a, b);
    }
    how.limit(a, b, terms);
    let dtype = c.pick(Dtype::FLOATS);
    let dst = Some(array(c, dtype, &how.shape(a, b), false));
    let sources = shapes.iter().map(|shape| array(c, dtype, shape, true)).collect();
    Case::in_any_setting(c, Operation::ConvolveWith(how), dst, sources)
}

/// A signal, an image or a volume with a small kernel.
pub fn small_kernel(c: &mut Choices) -> Case {
    let width = 1 + c.pick(&[0, 20, 220, 450]) + c.below(60);
    let a = match c.below(4) {
        0 => vec![width * (1 + c.below(12))],
        1 => vec![1 + c.below(4), 1 + c.below(5), width],
        _ => vec![1 + c.below(20), width],
    };
    let most = if a.len() == 1 { c.pick(&[9, 80]) } else { 5 };
    let b = a.iter().map(|_| 1 + c.below(most)).collect();
    let mode = c.pick(&MODES);
    let how = Convolution::random(c, mode);
    case(c, how, [a, b], 150_000)
}

/// Long rows of taps, which are often taken in several pieces.
pub fn long_kernel(c: &mut Choices) -> Case {
    let rows = |c: &mut Choices, most| if c.one_in(3) { 1 } else { 1 + c.below(most) };
    let a = vec![rows(c, 4), 1 + c.pick(&[0, 30, 300]) + c.below(40)];
    let b = vec![rows(c, 9), c.pick(&[16, 60, 250]) + c.below(40)];
    let mode = c.pick(&MODES);
    let how = Convolution { allows_fft: false, ..Convolution::random(c, mode) };
    case(c, how, [a, b], 400_000)
}

/// A sum of products that may well be done by transforms.
pub fn large_kernel(c: &mut Choices) -> Case {
    let rank = 1 + c.below(4);
    let side = |c: &mut Choices, elements: f64| {
        let typical = elements.powf(1.0 / rank as f64) as usize;
        (0..rank).map(|_| typical / 2 + 1 + c.below(typical)).collect()
    };
    let (a, b) = c.pick(&[(1200.0, 1200.0), (5000.0, 400.0), (600.0, 3000.0)]);
    let (shapes, mode) = ([side(c, a), side(c, b)], c.pick(&MODES));
    let random = Convolution::random(c, mode);
    let how = Convolution { semiring: Semiring::SumProduct, allows_fft: true, ..random };
    case(c, how, shapes, 2_000_000)
}
