//! Boxes of index tuples, and where arrays with different origins meet.

use super::{Shape, entry};
use crate::error::{ErrorKind, Result, ensure};

/// A box of index tuples, as [`View::window`](crate::View::window) takes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    /// The first tuple.
    pub start: Shape,
    /// The length on each axis.
    pub shape: Shape,
}

/// The window of the first of `count` arrays that all of them cover. `placement` gives each array's
/// shape and the coordinates of its first element. Where they do not meet, the window is empty.
pub fn intersect<'a>(
    count: usize,
    placement: impl Fn(usize) -> (&'a [usize], &'a [isize]),
) -> Result<Window> {
    let (shape, origin) = placement(0);
    let mut window =
        Window { start: Shape::from_fn(shape.len(), |_| 0), shape: Shape::new(shape)? };
    for operand in 0..count {
        let (other_shape, other_origin) = placement(operand);
        let same_rank = other_shape.len() == shape.len() && other_origin.len() == shape.len();
        ensure(same_rank, ErrorKind::RankMismatch.in_operand(operand))?;
        for (axis, (start, len)) in window.start.iter_mut().zip(&mut *window.shape).enumerate() {
            // In this array's indices, and wide enough for any origin and length.
            let first = entry(other_origin, axis) as i128 - entry(origin, axis) as i128;
            let (low, end) = (*start as i128, first + entry(other_shape, axis) as i128);
            let (low, high) = (low.max(first), (low + *len as i128).min(end));
            (*start, *len) =
                if low < high { (low as usize, (high - low) as usize) } else { (0, 0) };
        }
    }
    Ok(window)
}

/// Where `window` of the array at `origin` starts in another array, at `other_origin`, that also
/// covers it.
pub fn start_in_other(window: &Window, origin: &[isize], other_origin: &[isize]) -> Shape {
    let mut start = window.start.clone();
    let shifts = origin.iter().zip(other_origin).map(|(own, &other)| own.wrapping_sub(other));
    for ((start, &len), shift) in start.iter_mut().zip(window.shape.iter()).zip(shifts) {
        *start = if len == 0 { 0 } else { start.wrapping_add_signed(shift) };
    }
    start
}
