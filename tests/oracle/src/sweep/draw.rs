//! Draws a sweep. Most are valid.

use super::naive::reduced_shapes;
use super::{Along, Language, Sweep};
use crate::array::Array;
use crate::case::Crew;
use crate::choices::{Choices, noise};
use crate::dtype::Dtype;
use triot_core::{MAX_OPERANDS, MAX_RANK};

type Shape = Vec<usize>;

impl Sweep {
    /// Now and then the last operand is one of the interface's derived or wild views.
    pub fn random(
        c: &mut Choices,
        language: Language,
        view_chain: fn(&mut Choices, Dtype) -> Array,
        wild_view: fn(&mut Choices, Dtype) -> Option<Array>,
    ) -> Self {
        let unusual = match c.below(6) {
            4 => Some(view_chain(c, Dtype::U16)),
            5 => wild_view(c, Dtype::U16),
            _ => None,
        };
        let last = unusual.filter(|array| array.is_small(c)).unwrap_or_else(|| {
            let mut shape = c.shape();
            if !shape.is_empty() && c.one_in(16) {
                let axis = c.below(shape.len());
                shape[axis] = 0;
            }
            Array::random(c, Dtype::U16, &shape, true)
        });
        Self::around(c, language, last)
    }

    fn around(c: &mut Choices, language: Language, last: Array) -> Self {
        let (shape, is_c, is_lanes) = (&last.layout.shape, language == Language::C, c.one_in(2));
        let others = match language {
            Language::C if c.one_in(8) => c.below(MAX_OPERANDS + 1),
            Language::C => 1 + c.below(2),
            Language::Rust => 2,
        };
        let written = match language {
            Language::C if c.one_in(8) => c.below(others + 3),
            Language::C => 1 + c.below(others),
            Language::Rust => 1 + usize::from(is_lanes),
        };
        let (mut along, mut shapes) = if is_lanes {
            lanes(c, language, shape, others)
        } else {
            accumulation(c, language, shape, (written, others))
        };
        if others > 0 && c.one_in(10) {
            let k = c.below(others);
            spoil(c, &mut shapes[k]);
        }
        if let (Along::Accumulation { shape, .. }, true) = (&mut along, is_c && written < others) {
            shape.clone_from(&shapes[written]);
        }
        let mut arrays = Vec::new();
        for (k, shape) in shapes.iter().enumerate() {
            // Rust has no view that could be written twice over. C must refuse one.
            let may_repeat = k >= written || is_c && c.one_in(8);
            arrays.push(Array::random(c, [Dtype::U32, Dtype::U64][k % 2], shape, may_repeat));
        }
        arrays.push(last);
        // The usual small values would let one element pass for another.
        let mut next = noise(0);
        for array in &mut arrays {
            (0..array.buffer_len()).for_each(|at| array.set(at, f64::from(next() as u16)));
        }
        let parts = if is_c { c.pick(&[1, 1, 2, 7]) } else { 1 };
        Self {
            language,
            along,
            arrays,
            written,
            any_order: c.one_in(3),
            crew: Crew::random(c),
            parts,
        }
    }
}

/// An axis, and the shapes of the operands before the last.
fn lanes(
    c: &mut Choices,
    language: Language,
    last: &[usize],
    others: usize,
) -> (Along, Vec<Shape>) {
    let axis = if c.one_in(16) { c.wild(last.len()) } else { c.below(last.len()) };
    let mut shapes = vec![last.to_vec(); others];
    for len in shapes.iter_mut().filter_map(|shape| shape.get_mut(axis)) {
        match c.below(if language == Language::C { 24 } else { 8 }) {
            1 => *len = c.below(*len + 3),
            way if way % 6 == 5 => *len = 1,
            _ => {}
        }
    }
    (Along::Lanes(axis), shapes)
}

/// Axes in any order, and the shapes of the operands before the last.
fn accumulation(
    c: &mut Choices,
    language: Language,
    last: &[usize],
    (written, others): (usize, usize),
) -> (Along, Vec<Shape>) {
    let mut axes = c.permutation(last.len());
    axes.retain(|_| c.one_in(2));
    let forms = reduced_shapes(last, &axes);
    let draw_shape = |k| if k < written { forms[c.below(2)].clone() } else { last.to_vec() };
    let mut shapes = Vec::from_iter((0..others).map(draw_shape));
    if language == Language::Rust && !last.is_empty() && c.one_in(3) {
        shapes[written][c.below(last.len())] += 1;
    }
    if c.one_in(16) {
        axes.push(c.wild(last.len()));
    }
    (Along::Accumulation { axes, shape: last.to_vec() }, shapes)
}

/// Changes a length or the rank, which seldom leaves a shape that fits.
fn spoil(c: &mut Choices, shape: &mut Shape) {
    let axis = c.below(shape.len());
    match c.below(4) {
        0 if shape.len() < MAX_RANK => shape.insert(axis, 1),
        _ if shape.is_empty() => {}
        1 => _ = shape.remove(axis),
        2 => shape[axis] /= 2,
        _ => shape[axis] += 1,
    }
}
