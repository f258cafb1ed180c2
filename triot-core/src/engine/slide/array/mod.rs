//! Boxes of elements, in an operand or in scratch memory, and the slices of their rows.
//!
//! A box knows which positions of its operand it holds, so other code treats an operand and a packed
//! part of it alike. Every access is checked here, once for many elements, and gives `None` if it
//! is out of bounds. A slice never spans a gap, which may belong to someone else.

mod copy;
mod planes;
pub mod row;
pub mod stencil;

use super::border::{Border, Run};
use super::spans::{Axes, KERNEL, OUT, Positions, Region, SIGNAL, Spans, common};
use crate::layout::append;
use core::marker::PhantomData;
use core::slice;

/// One axis of a box: it holds `len` positions from `start` on, which lie `stride` bytes apart.
#[derive(Clone, Copy, Debug)]
struct Extent {
    start: isize,
    len: isize,
    stride: isize,
}

impl Extent {
    #[inline]
    fn positions(&self) -> Positions {
        self.start..self.start + self.len
    }

    /// The offset of some positions, if there are any and all are in the box.
    #[inline]
    fn offset(&self, positions: &Positions) -> Option<isize> {
        let inside = !positions.is_empty() && common(positions, &self.positions()) == *positions;
        inside.then(|| (positions.start - self.start) * self.stride)
    }

    #[inline]
    fn run(&self, border: Border, positions: Positions) -> Run {
        border.run(positions.start - self.start, positions.end - positions.start, self.len)
    }
}

/// A box without its type and lifetime. It is not empty, and has at least two axes.
struct Raw {
    data: *mut u8,
    /// The bytes at each position.
    bytes: usize,
    axes: Axes<Extent>,
}

impl Raw {
    #[inline(always)]
    fn new() -> Self {
        Self { data: core::ptr::null_mut(), bytes: 0, axes: Axes::new() }
    }

    #[inline(never)]
    fn describe_operand(&mut self, spans: &Spans, operand: usize) {
        let view = spans.views[operand];
        let channels = if operand == KERNEL { 1 } else { spans.channels };
        (self.data, self.bytes) = (view.data, view.geometry.size * channels);
        for span in &spans.axes {
            let (len, mut stride) =
                (span.len[operand] as isize, view.geometry.byte_stride(span.axis));
            if spans.backwards[operand] {
                (self.data, stride) = (self.data.wrapping_offset(stride * (len - 1)), -stride);
            }
            append(&mut self.axes, Extent { start: 0, len, stride });
        }
    }

    /// Lays `region` out densely in `room` bytes.
    #[inline(never)]
    fn describe_packed(&mut self, rank: usize, region: Region, room: usize) -> Option<()> {
        let mut stride = self.bytes;
        for axis in 0..rank.max(2) {
            let positions = region(axis);
            let (start, len) = (positions.start, positions.len());
            self.axes.push(Extent { start, len: len as isize, stride: stride as isize }).ok()?;
            stride = stride.checked_mul(len)?;
        }
        (1..=room).contains(&stride).then_some(())
    }

    #[inline]
    fn is_dense(&self) -> bool {
        self.axes.first().is_some_and(|axis| axis.len == 1 || axis.stride == self.bytes as isize)
    }

    /// The start of the plane that has these positions on the further axes.
    #[inline]
    fn plane(&self, index: &[isize]) -> Option<*mut u8> {
        let outer = self.axes.get(2..).filter(|outer| outer.len() == index.len())?;
        outer.iter().zip(index).try_fold(self.data, |data, (axis, &i)| {
            Some(data.wrapping_offset(axis.offset(&(i..i + 1))?))
        })
    }

    /// Dense rows of the plane at `index`, as their start and their form.
    #[inline]
    fn rows_at(
        &self,
        size: usize,
        columns: &Positions,
        rows: &Positions,
        index: &[isize],
    ) -> Option<(*mut u8, Form)> {
        let (offset, form) = self.rows(size, columns, rows)?;
        Some((self.plane(index)?.wrapping_offset(offset), form))
    }

    /// Dense rows of a plane, as their offset from its start and their form.
    #[inline]
    fn rows(&self, size: usize, columns: &Positions, rows: &Positions) -> Option<(isize, Form)> {
        let [along, across, ..] = &self.axes[..] else { return None };
        let len = columns.len() * self.bytes.checked_div(size)?;
        let form = Form { len, count: rows.len(), stride: across.stride };
        self.is_dense().then_some((along.offset(columns)? + across.offset(rows)?, form))
    }
}

/// A box to read.
pub(in crate::engine) struct Array<'a, T>(Raw, PhantomData<&'a [T]>);

/// A box to write.
pub(in crate::engine) struct ArrayMut<'a, T>(Array<'a, T>, PhantomData<&'a mut [T]>);

/// The three arrays of a correlation.
pub(in crate::engine) struct Operands<'a, T> {
    pub out: ArrayMut<'a, T>,
    pub signal: Array<'a, T>,
    pub kernel: Array<'a, T>,
}

impl<T> Operands<'_, T> {
    /// Lends the operands to `work`.
    ///
    /// # Safety
    ///
    /// The spans must be those of an output and two inputs of `T`. Nothing else may use the outputs that `work` does.
    #[inline(always)]
    pub unsafe fn lend<R>(spans: &Spans, work: impl FnOnce(&mut Operands<T>) -> R) -> R {
        let mut operands = Operands {
            out: ArrayMut(Array(Raw::new(), PhantomData), PhantomData),
            signal: Array(Raw::new(), PhantomData),
            kernel: Array(Raw::new(), PhantomData),
        };
        operands.out.0.0.describe_operand(spans, OUT);
        operands.signal.0.describe_operand(spans, SIGNAL);
        operands.kernel.0.describe_operand(spans, KERNEL);
        work(&mut operands)
    }
}

impl<'a, T> ArrayMut<'a, T> {
    /// Lends the start of `room` to `work`, as a dense array that stands for `region` of `operand`.
    #[inline(always)]
    pub fn packed(
        room: &mut [T],
        operand: &Array<T>,
        region: Region,
        work: impl FnOnce(&mut ArrayMut<T>) -> Option<()>,
    ) -> Option<()> {
        let raw = Raw { data: room.as_mut_ptr().cast(), bytes: operand.0.bytes, axes: Axes::new() };
        let mut packed = ArrayMut(Array(raw, PhantomData), PhantomData);
        packed.0.0.describe_packed(operand.0.axes.len(), region, size_of_val(room))?;
        work(&mut packed)
    }

    #[inline(always)]
    pub fn as_array(&self) -> &Array<'_, T> {
        &self.0
    }

    /// Some rows of the plane at `index`, if they are dense.
    #[inline]
    pub fn rows(
        &mut self,
        columns: &Positions,
        rows: &Positions,
        index: &[isize],
    ) -> Option<RowsMut<'_, T>> {
        let (data, form) = self.0.0.rows_at(size_of::<T>(), columns, rows, index)?;
        Some(RowsMut { data, form, elements: PhantomData })
    }
}

/// `count` dense rows of `len` numbers, which lie `stride` bytes apart.
#[derive(Clone, Copy, Default)]
struct Form {
    len: usize,
    count: usize,
    stride: isize,
}

/// Dense rows to write.
pub(crate) struct RowsMut<'a, T> {
    data: *mut u8,
    form: Form,
    elements: PhantomData<&'a mut [T]>,
}

impl<T> RowsMut<'_, T> {
    /// The numbers in a row, and the rows.
    #[inline(always)]
    pub fn shape(&self) -> [usize; 2] {
        [self.form.len, self.form.count]
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> Option<&mut [T]> {
        let Form { len, count, stride } = self.form;
        // SAFETY: the form was checked against a box that is borrowed for writing.
        (row < count).then(|| unsafe {
            slice::from_raw_parts_mut(self.data.offset(row as isize * stride).cast(), len)
        })
    }
}
