//! A piece of the kernel laid over the signal: each weight, with the place of the values that it meets.
//!
//! The taps are one list, whatever the rank and the strides, so a loop over terms has nothing else
//! to do. They are in order of their row, then of their plane, then of their column.

use super::{Array, Form};
use crate::engine::slide::spans::{Axes, Positions, common};
use crate::layout::append;
use crate::profile::SLIDING_TAPS;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice;

#[derive(Clone, Copy)]
pub struct Tap<T> {
    /// The bytes from the first tap's value to this one's.
    offset: isize,
    pub weight: T,
}

/// An axis on which a piece meets several planes. They lie `stride` bytes and `pitch` weights apart.
struct Loop {
    stride: isize,
    pitch: u8,
    last: u8,
    index: u8,
}

pub struct Stencil<'a, T> {
    /// The first `len` are set.
    taps: [MaybeUninit<Tap<T>>; SLIDING_TAPS],
    len: usize,
    /// The taps that meet one row of one plane, and those that meet that row of all planes.
    run: usize,
    per_row: usize,
    /// The numbers from a run's first tap to its last.
    reach: usize,
    /// The rows of the first plane.
    data: *const u8,
    form: Form,
    elements: PhantomData<&'a [T]>,
}

impl<'a, T: Copy> Stencil<'a, T> {
    #[inline(always)]
    pub fn new() -> Self {
        let (data, form) = (core::ptr::null(), Form::default());
        let taps = [const { MaybeUninit::uninit() }; SLIDING_TAPS];
        Self { taps, len: 0, run: 1, per_row: 0, reach: 0, data, form, elements: PhantomData }
    }

    /// Lays a packed piece, whose planes have `run` by `height` weights, over a box of positions. Of
    /// those, `signal` must have all `columns`. Gives the position of the first row that it has.
    #[inline(always)]
    pub fn lay(
        &mut self,
        signal: &'a Array<T>,
        [columns, rows]: [&Positions; 2],
        mut outer: impl Iterator<Item = Positions>,
        (weights, [run, height]): (&[T], [usize; 2]),
    ) -> Option<isize> {
        let [along, across, further @ ..] = &signal.0.axes[..] else { return None };
        let rows = common(rows, &across.positions());
        (self.len, self.per_row) = (0, 0);
        let (offset, form) = signal.0.rows::<T>(columns, &rows)?;
        (1..=columns.len()).contains(&run).then_some(())?;
        (self.form, self.run, self.reach) =
            (form, run, (run - 1) * (signal.0.bytes / size_of::<T>()));
        let (mut data, mut first, mut pitch) =
            (signal.0.data.wrapping_offset(offset), 0, run * height);
        let (mut loops, mut per_row) = (Axes::new(), run);
        for axis in further {
            let wanted = outer.next()?;
            let found = common(&wanted, &axis.positions());
            let Some(offset) = axis.offset(&found) else { return Some(rows.start) };
            data = data.wrapping_offset(offset);
            first += (found.start - wanted.start) as usize * pitch;
            if found.len() > 1 {
                append(
                    &mut loops,
                    Loop {
                        stride: axis.stride,
                        pitch: pitch.try_into().ok()?,
                        last: (found.len() - 1).try_into().ok()?,
                        index: 0,
                    },
                );
            }
            (pitch, per_row) = (pitch * wanted.len(), per_row.checked_mul(found.len())?);
        }
        let taps = self.taps.get_mut(..per_row.checked_mul(height)?)?;
        let (step, mut plane, mut start) = (along.stride, 0_isize, 0);
        let turn = form.stride.wrapping_sub(step.wrapping_mul(run as isize));
        while start < per_row {
            let (mut at, mut offset, mut left) = (start, plane, run);
            for &weight in weights.get(first..)?.get(..run * height)? {
                taps.get_mut(at)?.write(Tap { offset, weight });
                (at, offset, left) = (at + 1, offset.wrapping_add(step), left - 1);
                if left == 0 {
                    (at, offset, left) = (at + per_row - run, offset.wrapping_add(turn), run);
                }
            }
            start += run;
            loops.iter_mut().any(|Loop { stride, pitch, last, index }| {
                let steps = if index < last { 1 } else { -isize::from(*last) };
                *index = index.wrapping_add(steps as u8);
                plane += steps * *stride;
                first = first.wrapping_add_signed(steps * isize::from(*pitch));
                *index > 0
            });
        }
        (self.data, self.len, self.per_row) = (data, taps.len(), per_row);
        Some(rows.start)
    }

    /// The rows that the signal has in each plane.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.form.count
    }

    /// The taps of some rows of the piece, whose row 0 lies on row `top` of the signal.
    #[inline(always)]
    pub fn line(&self, top: isize, rows: Range<usize>) -> Option<Line<'_, T>> {
        let Self { run, per_row, reach, form, .. } = *self;
        // SAFETY: so many are set.
        let taps = unsafe { slice::from_raw_parts(self.taps.as_ptr().cast(), self.len) };
        let taps = taps.get(rows.start.checked_mul(per_row)?..rows.end.checked_mul(per_row)?)?;
        let inside =
            top + rows.start as isize >= 0 && top + rows.end as isize <= form.count as isize;
        let data = self.data.wrapping_offset(top.wrapping_mul(form.stride));
        (inside || taps.is_empty()).then_some(Line { data, len: form.len, reach, run, taps })
    }
}

/// The terms of one row of outputs, or some of them.
#[derive(Clone, Copy)]
pub struct Line<'a, T> {
    /// From here, the offset of each run's first tap leads to a row of `len` numbers.
    data: *const u8,
    len: usize,
    reach: usize,
    run: usize,
    taps: &'a [Tap<T>],
}

impl<'a, T: Copy> Line<'a, T> {
    #[inline(always)]
    pub fn taps(&self) -> &'a [Tap<T>] {
        self.taps
    }

    /// The taps in each run.
    #[inline(always)]
    pub fn run(&self) -> usize {
        self.run
    }

    /// Each weight, with its values for `len` outputs from `column` on.
    #[inline(always)]
    pub fn terms(&self, column: usize, len: usize) -> Option<impl Iterator<Item = (T, &'a [T])>> {
        let inside = column <= (self.len - self.reach).checked_sub(len)?;
        let data = self.data.wrapping_add(column.wrapping_mul(size_of::<T>()));
        inside.then(|| {
            self.taps.iter().map(
                #[inline(always)]
                move |tap| {
                    // SAFETY: the tap is at most `reach` into its row, which has room for the rest.
                    let values = unsafe {
                        slice::from_raw_parts(data.wrapping_offset(tap.offset).cast(), len)
                    };
                    (tap.weight, values)
                },
            )
        })
    }

    /// Each run of taps, with its whole row of the signal.
    #[inline(always)]
    pub fn runs(&self) -> impl Iterator<Item = (&'a [Tap<T>], &'a [T])> {
        let Self { data, len, run, mut taps, .. } = *self;
        core::iter::from_fn(move || {
            let (first, others) = taps.split_at_checked(run)?;
            taps = others;
            let start = data.wrapping_offset(first.first()?.offset);
            // SAFETY: the row is one that the stencil has checked.
            Some((first, unsafe { slice::from_raw_parts(start.cast(), len) }))
        })
    }
}
