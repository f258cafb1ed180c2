//! Boxes of elements, in an operand or in scratch memory, and the slices of their rows.
//!
//! A box knows which positions of its operand it holds, so other code treats an operand and a packed
//! part of it alike. Every access is checked here, once for many elements, and gives `None` if it
//! is out of bounds. A slice never spans a gap, which may belong to someone else.

use super::border::{Border, Run};
use super::spans::{Axes, KERNEL, OUT, Positions, Region, SIGNAL, Spans, common, for_each_plane};
use crate::engine::scratch::Scratch;
use crate::layout::{List, append};
use crate::profile::{SLIDING_SHORTCUTS, SLIDING_TAPS};
use core::marker::PhantomData;
use core::ops::Range;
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

    /// Dense rows of a plane, as their offset from its start and their form.
    #[inline]
    fn rows<T>(&self, columns: &Positions, rows: &Positions) -> Option<(isize, Form)> {
        let [along, across, ..] = &self.axes[..] else { return None };
        let len = columns.len() * (self.bytes / size_of::<T>());
        let form = Form { len, count: rows.len(), stride: across.stride };
        self.is_dense().then_some((along.offset(columns)? + across.offset(rows)?, form))
    }
}

/// A box to read.
pub(super) struct Array<'a, T>(Raw, PhantomData<&'a [T]>);

/// A box to write.
pub(super) struct ArrayMut<'a, T>(Array<'a, T>, PhantomData<&'a mut [T]>);

/// The three arrays of a correlation.
pub(super) struct Operands<'a, T> {
    pub out: ArrayMut<'a, T>,
    pub signal: Array<'a, T>,
    pub kernel: Array<'a, T>,
}

impl<T> Operands<'_, T> {
    /// Lends the operands to `work`.
    ///
    /// # Safety
    ///
    /// See `ops::raw`, for the views of the spans. Nothing else may use the outputs that `work` does.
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
        let (offset, form) = self.0.0.rows::<T>(columns, rows)?;
        let data = self.0.0.plane(index)?.wrapping_offset(offset);
        Some(RowsMut(Rows { data, form, elements: PhantomData }, PhantomData))
    }

    /// Sets `region` from `source`, as `border` continues it. Where it has nothing, nothing changes.
    #[inline]
    pub fn copy_from(&mut self, source: &Array<T>, border: Border, region: Region) -> Option<()>
    where
        T: Copy,
    {
        // SAFETY: both are borrowed arrays of one type.
        unsafe { copy(&self.0.0, &source.0, border, region) }
    }
}

/// # Safety
///
/// `from` must be readable and `to` writable, and they must be disjoint.
#[inline(never)]
unsafe fn copy(to: &Raw, from: &Raw, border: Border, region: Region) -> Option<()> {
    let ([to_0, to_1, ..], [from_0, from_1, outer @ ..]) = (&to.axes[..], &from.axes[..]) else {
        return None;
    };
    let (columns, rows) = (region(0), region(1));
    let corner = to_0.offset(&columns)? + to_1.offset(&rows)?;
    (to.bytes == from.bytes).then_some(())?;
    for_each_plane(to.axes.len(), region, &mut |index| {
        let (target, mut source) = (to.plane(index)?.wrapping_offset(corner), from.data);
        for (axis, &i) in outer.iter().zip(index) {
            let Some(first) = axis.run(border, i..i + 1).first else { return Some(()) };
            source = source.wrapping_offset(first * axis.stride);
        }
        let mut row = rows.start;
        while row < rows.end {
            let (down, mut column) = (from_1.run(border, row..rows.end), columns.start);
            while let Some(first_row) = down.first
                && column < columns.end
            {
                let along = from_0.run(border, column..columns.end);
                if let Some(first) = along.first {
                    let at =
                        (column - columns.start) * to_0.stride + (row - rows.start) * to_1.stride;
                    let loops = [
                        (along.len, to_0.stride, along.step * from_0.stride),
                        (down.len, to_1.stride, down.step * from_1.stride),
                    ];
                    // SAFETY: the region is inside `to`, and the elements of runs inside `from`.
                    unsafe {
                        let source =
                            source.offset(first * from_0.stride + first_row * from_1.stride);
                        copy_rectangle(target.offset(at), source, loops, to.bytes);
                    }
                }
                column += along.len;
            }
            row += down.len;
        }
        Some(())
    })
}

/// A number of steps, and their bytes in the destination and in the source.
type Loop = (isize, isize, isize);

/// # Safety
///
/// Both loops must stay among disjoint elements of `bytes`.
#[inline]
unsafe fn copy_rectangle(to: *mut u8, from: *const u8, loops: [Loop; 2], mut bytes: usize) {
    #[inline(always)]
    unsafe fn each(to: *mut u8, from: *const u8, [inner, outer]: [Loop; 2], bytes: usize) {
        for j in 0..outer.0 {
            for i in 0..inner.0 {
                // SAFETY: passed on to the caller.
                unsafe {
                    let from = from.offset(i * inner.2 + j * outer.2);
                    to.offset(i * inner.1 + j * outer.1).copy_from_nonoverlapping(from, bytes);
                }
            }
        }
    }
    let [mut inner, mut outer] = loops;
    if (inner.1, inner.2) == (bytes as isize, bytes as isize) {
        (bytes, inner.0) = (bytes * inner.0 as usize, 1);
    }
    // Short rows cost more in loops than in cache misses.
    if inner.0 < outer.0.min(8) {
        (inner, outer) = (outer, inner);
    }
    // SAFETY: passed on to the caller.
    unsafe {
        match bytes {
            4 if SLIDING_SHORTCUTS => each(to, from, [inner, outer], 4),
            8 if SLIDING_SHORTCUTS => each(to, from, [inner, outer], 8),
            _ => each(to, from, [inner, outer], bytes),
        }
    }
}

/// `count` dense rows of `len` numbers, which lie `stride` bytes apart.
#[derive(Clone, Copy, Default)]
struct Form {
    len: usize,
    count: usize,
    stride: isize,
}

/// Dense rows to read.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a, T> {
    data: *mut u8,
    form: Form,
    elements: PhantomData<&'a [T]>,
}

impl<'a, T> Rows<'a, T> {
    #[inline(always)]
    fn start_of(&self, row: usize) -> Option<*mut T> {
        let start = self.data.wrapping_offset((row as isize).wrapping_mul(self.form.stride));
        (row < self.form.count).then_some(start.cast())
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> Option<&'a [T]> {
        // SAFETY: the form was checked against a borrowed box.
        Some(unsafe { slice::from_raw_parts(self.start_of(row)?, self.form.len) })
    }
}

/// Dense rows to write.
pub(crate) struct RowsMut<'a, T>(Rows<'a, T>, PhantomData<&'a mut [T]>);

impl<T> RowsMut<'_, T> {
    /// The numbers in a row, and the rows.
    #[inline(always)]
    pub fn shape(&self) -> [usize; 2] {
        [self.0.form.len, self.0.form.count]
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> Option<&mut [T]> {
        // SAFETY: the form was checked against a box that is borrowed for writing.
        Some(unsafe { slice::from_raw_parts_mut(self.0.start_of(row)?, self.0.form.len) })
    }
}

/// The same rows of several planes of the signal, each with the first of the taps that meet it.
pub(super) struct Planes<'a, T> {
    list: List<(*mut u8, u16), SLIDING_TAPS>,
    form: Form,
    elements: PhantomData<&'a [T]>,
}

impl<'a, T> Planes<'a, T> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { list: List::new(), form: Form::default(), elements: PhantomData }
    }

    /// Lists the planes of a box of positions, as far as `signal` has them, and gives the position
    /// of their first row. They must have all `columns`. The box has `taps` for each plane.
    #[inline(always)]
    pub fn select(
        &mut self,
        signal: &'a Array<T>,
        [columns, rows]: [&Positions; 2],
        mut outer: impl Iterator<Item = Positions>,
        mut taps: usize,
    ) -> Option<isize> {
        let [_, across, further @ ..] = &signal.0.axes[..] else { return None };
        let rows = common(rows, &across.positions());
        self.list.clear();
        let (offset, form) = signal.0.rows::<T>(columns, &rows)?;
        let (mut first, mut first_tap) = (signal.0.data.wrapping_offset(offset), 0);
        let mut loops = Axes::new();
        for axis in further {
            let wanted = outer.next()?;
            let found = common(&wanted, &axis.positions());
            let Some(offset) = axis.offset(&found) else { return Some(rows.start) };
            first = first.wrapping_offset(offset);
            first_tap += (found.start - wanted.start) as usize * taps;
            if found.len() > 1 {
                append(&mut loops, (found.len(), axis.stride, taps as u16));
            }
            taps *= wanted.len();
        }
        self.form = form;
        append(&mut self.list, (first, first_tap as u16));
        for &(len, stride, taps) in &loops {
            for earlier in 0..self.list.len() * (len - 1) {
                let &(data, tap) = self.list.get(earlier)?;
                self.list.push((data.wrapping_offset(stride), tap + taps)).ok()?;
            }
        }
        Some(rows.start)
    }

    /// The rows in each plane.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.form.count
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (Rows<'a, T>, usize)> {
        let form = self.form;
        self.list
            .iter()
            .map(move |&(data, tap)| (Rows { data, form, elements: PhantomData }, tap.into()))
    }
}

/// The first `len` numbers of a scratch array, or as many as it has, set to `value`.
#[inline]
pub(super) fn filled<T: Copy, const BYTES: usize>(
    scratch: &mut Scratch<BYTES>,
    len: usize,
    value: T,
) -> &mut [T] {
    let all: Range<usize> = 0..len.min(BYTES / size_of::<T>());
    // SAFETY: so many fit, the array is aligned for numbers, and all are set before the slice is made.
    unsafe {
        let start = scratch.start::<T>();
        all.clone().for_each(|i| start.add(i).write(value));
        slice::from_raw_parts_mut(start, all.end)
    }
}
