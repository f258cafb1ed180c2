//! The entry for the places of extremes: each key goes with its position, as a second source.

use super::adapters::{Adapters, Converted, Positions, Reader};
use super::extremes::Extreme;
use super::nest::{DST, Loop, ReductionNest, SECOND_DST};
use super::slabs::{ELEMENTS, FEW, POSITIONS, key, search};
use super::{CheckedNest, IS_TILED};
use crate::element::{FirstGreatest, Partial, Real};
use crate::error::{ErrorKind, Result, check_len, check_rank, ensure};
use crate::fault::{broken, known};
use crate::layout::index::to_tuple;
use crate::layout::{PerAxis, RawView, Shape, append, axis_set, check_not_empty};
use crate::view::{AnyNumber, Input, Output};
use crate::workers::Workers;

/// An element type as keys, of which the greatest is the one to find. NaN has the greatest of all.
#[derive(Clone, Copy)]
pub struct Ranking {
    which: Extreme,
    size: usize,
    keys: &'static dyn Reader<i64>,
    write: unsafe fn(i64, *mut u8),
    search: unsafe fn(&mut ReductionNest, Extreme, &Workers) -> usize,
}

impl Ranking {
    /// That of `T`, towards one end.
    pub fn of<T: Real>(which: Extreme) -> Self {
        Self {
            which,
            size: size_of::<T>(),
            keys: match which {
                Extreme::Min => const { &Converted::new(key::<T, -1>) },
                Extreme::Max => const { &Converted::new(key::<T, 0>) },
            },
            // SAFETY: the address is that of a value of this type. No number has the key of NaN.
            write: |key, to| unsafe { to.cast::<T>().write(T::from_order_key(key)) },
            search: if const { IS_TILED } { search::<T> } else { |_, _, _| 0 },
        }
    }
}

/// Gives the loops of a source, whose axes in the set `reduced` are numbered by the positions.
#[inline]
fn add_axes(
    nest: &mut ReductionNest,
    src: &RawView,
    reduced: u32,
    destinations: [Option<&RawView>; 2],
) {
    let (mut positions, mut kept) = (1, src.shape().len() - reduced.count_ones() as usize);
    (nest.start[ELEMENTS], nest.sources) = (src.data, 2);
    for (number, &len) in src.shape().iter().enumerate().rev() {
        let mut axis = Loop { len, ..Loop::UNIT };
        axis.strides[ELEMENTS] = src.geometry.byte_stride(number);
        if reduced >> number & 1 == 1 {
            axis.strides[POSITIONS] = positions as isize;
            positions *= len;
        } else {
            kept -= 1;
            [axis.strides[DST], axis.strides[SECOND_DST]] =
                destinations.map(|view| view.map_or(0, |view| view.geometry.byte_stride(kept)));
        }
        nest.wrap(&axis);
    }
}

/// The first tuple at which the least or the greatest element is.
pub fn first_extreme(src: Input<AnyNumber>, ranking: Ranking, workers: &Workers) -> Result<Shape> {
    check_not_empty(0, src.shape())?;
    if src.geometry.size != ranking.size {
        broken();
    }
    let (mut nest, mut flat) = (ReductionNest::new(), 0);
    add_axes(&mut nest, &src, ((1_u64 << src.shape().len()) - 1) as u32, [None; 2]);
    nest.start[DST] = (&raw mut flat).cast();
    // SAFETY: the loops are those of the view, and the one result is `flat`.
    unsafe {
        if IS_TILED && nest.count() > FEW {
            flat = (ranking.search)(&mut nest, ranking.which, workers);
        } else {
            let writer = |[_, at]: Partial<i64>, [to, _]: [*mut u8; 2]| {
                to.cast::<usize>().write(at as usize)
            };
            locate(&mut nest, ranking, &writer, workers);
        }
    }
    Ok(known(to_tuple(flat, src.shape())))
}

/// # Safety
///
/// The loops must come from [`add_axes`], for an input of the ranking's size. The writer must take
/// their destinations' addresses, on any thread.
#[inline(never)]
unsafe fn locate(
    nest: &mut ReductionNest,
    ranking: Ranking,
    writer: &dyn Fn(Partial<i64>, [*mut u8; 2]),
    workers: &Workers,
) {
    // SAFETY: the first reader is made for the input, and the second reads no memory.
    let checked =
        unsafe { CheckedNest::new(nest, Adapters::new([ranking.keys, &Positions], writer)) };
    checked.sum::<_, 2, true>(FirstGreatest, workers);
}

/// Finds the extremes over `axes`. The indices come with the greatest number that their type holds.
pub fn first_extremes(
    (indices, greatest_index): (&mut Output<AnyNumber>, usize),
    values: Option<&mut Output<AnyNumber>>,
    src: Input<AnyNumber>,
    axes: &[usize],
    ranking: Ranking,
    workers: &Workers,
) -> Result<()> {
    let (indices, values): (&RawView, Option<&RawView>) = (indices, values.map(|values| &**values));
    if [src.geometry.size, values.unwrap_or(&src).geometry.size] != [ranking.size; 2] {
        broken();
    }
    let (shape, reduced) = (src.shape(), axis_set(src.shape().len(), axes)?);
    let kept = || {
        shape.iter().enumerate().filter(|(axis, _)| reduced >> axis & 1 == 0).map(|(_, &len)| len)
    };
    for (operand, view, last) in [(0, Some(indices), Some(axes.len())), (1, values, None)] {
        let Some(view) = view else { continue };
        check_rank(operand, view.shape().len(), kept().chain(last).count())?;
        for (axis, (needed, &len)) in kept().chain(last).zip(view.shape()).enumerate() {
            check_len((operand, axis), len, needed)?;
        }
    }
    if kept().any(|len| len == 0) {
        return Ok(());
    }
    check_not_empty(2, shape)?;
    // For each index of a tuple: the positions from one value to the next, and its axis's length.
    let mut digits = PerAxis::new();
    for &axis in axes {
        let len = shape.get(axis).copied().unwrap_or(1);
        ensure(len - 1 <= greatest_index, ErrorKind::IntegerOverflow.on_axis(axis).in_operand(2))?;
        let inner = shape.iter().enumerate().skip(axis + 1).filter(|(k, _)| reduced >> k & 1 == 1);
        append(&mut digits, (inner.map(|(_, len)| len).product::<usize>(), len));
    }
    // Tuples of no indices have no addresses, so there the values have to mark the kept axes.
    let Some(first) = (if axes.is_empty() { values } else { Some(indices) }) else { return Ok(()) };
    let mut nest = ReductionNest::new();
    add_axes(&mut nest, &src, reduced, [Some(first), values]);
    (nest.start[DST], nest.start[SECOND_DST]) =
        (first.data, values.map_or(core::ptr::null_mut(), |view| view.data));

    let (size, step) =
        (indices.geometry.size, indices.geometry.byte_stride(shape.len() - axes.len()));
    // SAFETY: the engine passes the addresses of a tuple and of its value.
    let writer = |[key, at]: Partial<i64>, [mut tuple, value]: [*mut u8; 2]| unsafe {
        for &(unit, len) in &digits {
            let at = at as usize;
            let index = if digits.len() == 1 {
                at
            } else {
                at.checked_div(unit).and_then(|at| at.checked_rem(len)).unwrap_or(0)
            };
            match size {
                1 => tuple.write(index as u8),
                2 => tuple.cast::<u16>().write(index as u16),
                4 => tuple.cast::<u32>().write(index as u32),
                _ => tuple.cast::<u64>().write(index as u64),
            }
            tuple = tuple.wrapping_offset(step);
        }
        if values.is_some() {
            (ranking.write)(key ^ ranking.which.flip(), value);
        }
    };
    // SAFETY: the shapes fit, and the writer touches only one result's tuple and value.
    unsafe { locate(&mut nest, ranking, &writer, workers) };
    Ok(())
}
