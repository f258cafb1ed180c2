//! Where the least and the greatest elements are, in a whole array or over some of its axes.

use super::extrema::{Extreme, check_not_empty};
use super::slabs::{ELEMENTS, FEW, POSITIONS, key, search};
use crate::element::{FirstGreatest, Partial, Real};
use crate::engine::reduce::{
    Adapters, Converted, DST, Loop, Loops, Positions, Reader, SECOND_DST, reduce,
};
use crate::error::{ErrorKind, Result, check_len, check_rank, ensure};
use crate::layout::index::to_tuple;
use crate::layout::{PerAxis, Shape, append, axis_set};
use crate::profile::HAS_SHORTCUTS;
use crate::view::{AsView, AsViewMut, RawView, ViewMut};
use crate::workers::Workers;

/// The index tuple of the first element, in row-major order, that [`min`](super::min()) could be.
#[inline]
pub fn argmin<T: Real>(src: &impl AsView<T>) -> Result<Shape> {
    Workers::SERIAL.argmin(src)
}

/// The index tuple of the first element, in row-major order, that [`max`](super::max()) could be.
///
/// ```
/// let view = triot_core::View::new(&[1, 7, 3, 7], &[2, 2])?;
/// assert_eq!(triot_core::ops::argmax(&view)?, [0, 1]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn argmax<T: Real>(src: &impl AsView<T>) -> Result<Shape> {
    Workers::SERIAL.argmax(src)
}

/// As [`reduce_argmax`], for the least elements.
#[inline]
pub fn reduce_argmin<T: Real>(
    indices: &mut impl AsViewMut<usize>,
    values: Option<&mut ViewMut<T>>,
    src: &impl AsView<T>,
    axes: &[usize],
) -> Result<()> {
    Workers::SERIAL.reduce_argmin(indices, values, src, axes)
}

/// [`argmax`] over `axes`, at each position on the other axes.
///
/// `values`, if given, has just those other axes, and gets the greatest elements. `indices` has them
/// too, and then one more, along which it gets an index for each of `axes`.
///
/// ```
/// use triot_core::{View, ViewMut, ops};
///
/// let tables = View::new(&[1, 9, 3, 2, 4, 0, 8, 8], &[2, 2, 2])?;
/// let (mut at, mut best) = ([0; 4], [0; 2]);
/// let mut values = ViewMut::new(&mut best, &[2])?;
/// ops::reduce_argmax(&mut ViewMut::new(&mut at, &[2, 2])?, Some(&mut values), &tables, &[1, 2])?;
/// assert_eq!((at, best), ([0, 1, 1, 0], [9, 8]));
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn reduce_argmax<T: Real>(
    indices: &mut impl AsViewMut<usize>,
    values: Option<&mut ViewMut<T>>,
    src: &impl AsView<T>,
    axes: &[usize],
) -> Result<()> {
    Workers::SERIAL.reduce_argmax(indices, values, src, axes)
}

impl Workers<'_> {
    /// [`ops::argmin`](super::argmin()) on these workers.
    #[inline]
    pub fn argmin<T: Real>(&self, src: &impl AsView<T>) -> Result<Shape> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { extreme_index_raw(&RawView::of(src), Order::of::<T>(Extreme::Min), self) }
    }

    /// [`ops::argmax`](super::argmax()) on these workers.
    #[inline]
    pub fn argmax<T: Real>(&self, src: &impl AsView<T>) -> Result<Shape> {
        // SAFETY: as above.
        unsafe { extreme_index_raw(&RawView::of(src), Order::of::<T>(Extreme::Max), self) }
    }

    /// [`ops::reduce_argmin`](super::reduce_argmin()) on these workers.
    #[inline]
    pub fn reduce_argmin<T: Real>(
        &self,
        indices: &mut impl AsViewMut<usize>,
        values: Option<&mut ViewMut<T>>,
        src: &impl AsView<T>,
        axes: &[usize],
    ) -> Result<()> {
        self.locate(indices, values, src, axes, Extreme::Min)
    }

    /// [`ops::reduce_argmax`](super::reduce_argmax()) on these workers.
    #[inline]
    pub fn reduce_argmax<T: Real>(
        &self,
        indices: &mut impl AsViewMut<usize>,
        values: Option<&mut ViewMut<T>>,
        src: &impl AsView<T>,
        axes: &[usize],
    ) -> Result<()> {
        self.locate(indices, values, src, axes, Extreme::Max)
    }

    #[inline]
    fn locate<T: Real>(
        &self,
        indices: &mut impl AsViewMut<usize>,
        values: Option<&mut ViewMut<T>>,
        src: &impl AsView<T>,
        axes: &[usize],
        which: Extreme,
    ) -> Result<()> {
        let (indices, values) = (RawView::of_mut(indices), values.map(RawView::of_mut));
        // SAFETY: as above.
        unsafe {
            extreme_indices_raw(
                (&indices, usize::MAX),
                values.as_ref(),
                &RawView::of(src),
                axes,
                Order::of::<T>(which),
                self,
            )
        }
    }
}

/// An element type as keys, of which the greatest is the one to find. NaN has the greatest of all.
#[derive(Clone, Copy)]
pub struct Order {
    which: Extreme,
    keys: &'static dyn Reader<i64>,
    write: unsafe fn(i64, *mut u8),
    search: unsafe fn(&mut Loops, Extreme, &Workers) -> usize,
}

impl Order {
    /// That of `T`, towards one end.
    pub fn of<T: Real>(which: Extreme) -> Self {
        Self {
            which,
            keys: match which {
                Extreme::Min => const { &Converted::new(key::<T, -1>) },
                Extreme::Max => const { &Converted::new(key::<T, 0>) },
            },
            // SAFETY: the address is that of a value of this type. No number has the key of NaN.
            write: |key, to| unsafe { to.cast::<T>().write(T::from_order_key(key)) },
            search: if const { HAS_SHORTCUTS } { search::<T> } else { |_, _, _| 0 },
        }
    }
}

/// Gives the loops of a source, whose axes in the set `reduced` are numbered by the positions.
#[inline(always)]
fn add_axes(loops: &mut Loops, src: &RawView, reduced: u32, destinations: [Option<&RawView>; 2]) {
    let (mut positions, mut kept) = (1, src.shape().len() - reduced.count_ones() as usize);
    loops.data[ELEMENTS] = src.data;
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
        loops.add(axis);
    }
}

/// The first tuple at which the least or the greatest element is.
///
/// # Safety
///
/// See `ops::raw`. The order must be that of the view's type.
pub unsafe fn extreme_index_raw(src: &RawView, order: Order, workers: &Workers) -> Result<Shape> {
    check_not_empty(src.shape())?;
    let (mut loops, mut flat) = (Loops::new(2), 0);
    add_axes(&mut loops, src, ((1_u64 << src.shape().len()) - 1) as u32, [None; 2]);
    loops.data[DST] = (&raw mut flat).cast();
    // SAFETY: the loops are those of the view, and the one result is `flat`.
    unsafe {
        if HAS_SHORTCUTS && loops.count() > FEW {
            flat = (order.search)(&mut loops, order.which, workers);
        } else {
            let writer = |[_, at]: Partial<i64>, [to, _]: [*mut u8; 2]| {
                to.cast::<usize>().write(at as usize)
            };
            locate(&mut loops, order, &writer, workers);
        }
    }
    to_tuple(flat, src.shape()).ok_or(ErrorKind::Empty.into())
}

/// # Safety
///
/// As for the engine, with the loops of [`add_axes`].
#[inline(never)]
unsafe fn locate(
    loops: &mut Loops,
    order: Order,
    writer: &dyn Fn(Partial<i64>, [*mut u8; 2]),
    workers: &Workers,
) {
    // SAFETY: passed on to the caller.
    unsafe {
        reduce::<_, 2>(
            FirstGreatest,
            loops,
            Adapters::new([order.keys, &Positions], writer),
            workers,
        )
    }
}

/// Finds the extremes over `axes`. The indices come with the greatest number that their type holds.
///
/// # Safety
///
/// See `ops::raw`; there are one or two destinations. The order must be that of the source's type,
/// and the indices of an integer type.
pub unsafe fn extreme_indices_raw(
    (indices, greatest_index): (&RawView, usize),
    values: Option<&RawView>,
    src: &RawView,
    axes: &[usize],
    order: Order,
    workers: &Workers,
) -> Result<()> {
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
    check_not_empty(shape).map_err(|error| error.in_operand(2))?;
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
    let mut loops = Loops::new(2);
    add_axes(&mut loops, src, reduced, [Some(first), values]);
    (loops.data[DST], loops.data[SECOND_DST]) =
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
            (order.write)(key ^ order.which.flip(), value);
        }
    };
    // SAFETY: passed on to the caller.
    unsafe { locate(&mut loops, order, &writer, workers) };
    Ok(())
}
