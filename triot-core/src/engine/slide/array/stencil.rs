//! A piece of the kernel laid over the signal: each weight, with the place of the values that it meets.
//!
//! The taps are one list, whatever the rank and the strides, so a loop over terms has nothing else
//! to do. They are in order of their row, then of their plane, then of their column.

use super::planes::SignalPlanes;
use super::{Array, Form};
use crate::engine::slide::places::Places;
use crate::nest::Position;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice;

/// The most taps in a piece, and so the most terms that are taken one after another.
pub const MAX_TAPS: usize = 256;

#[derive(Clone, Copy)]
pub struct Tap<T> {
    /// The bytes from the first tap's value to this one's.
    offset: isize,
    pub weight: T,
}

pub struct Stencil<'a, T> {
    /// The first `len` are set.
    taps: [MaybeUninit<Tap<T>>; MAX_TAPS],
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
        let taps = [const { MaybeUninit::uninit() }; MAX_TAPS];
        Self { taps, len: 0, run: 1, per_row: 0, reach: 0, data, form, elements: PhantomData }
    }

    /// Lays the packed piece over the signal, for the plane of outputs at `index`. Gives the row of
    /// the signal that the piece's row 0 lies on from their first row.
    #[inline(always)]
    pub(in crate::engine) fn lay(
        &mut self,
        signal: &'a Array<T>,
        places: &Places,
        index: &[isize],
        weights: &[T],
    ) -> Option<isize> {
        (self.len, self.per_row) = (0, 0);
        let mut planes = SignalPlanes::new();
        planes.find(&signal.0, size_of::<T>(), places, index)?;
        let (run, height, step) = (places.taps(0).len(), places.taps(1).len(), signal.0.bytes);
        let reach = run.checked_sub(1)? * (step / size_of::<T>());
        (reach < planes.form.len).then_some(())?;
        (self.data, self.form, self.run, self.reach) = (planes.data, planes.form, run, reach);
        let per_row = run.checked_mul(planes.count)?;
        let taps = self.taps.get_mut(..per_row.checked_mul(height)?)?;
        let turn = planes.form.stride.wrapping_sub((step * run) as isize);
        let mut position = Position::new(planes.nest.start);
        for plane in 0..planes.count {
            let [offset, first] = position.data.map(<*mut u8>::addr);
            let (mut at, mut offset, mut left) = (plane * run, offset as isize, run);
            for &weight in weights.get(first..)?.get(..run * height)? {
                taps.get_mut(at)?.write(Tap { offset, weight });
                (at, offset, left) = (at + 1, offset.wrapping_add(step as isize), left - 1);
                if left == 0 {
                    (at, offset, left) = (at + per_row - run, offset.wrapping_add(turn), run);
                }
            }
            position.next(&planes.nest.loops);
        }
        (self.len, self.per_row) = (taps.len(), per_row);
        Some(planes.top)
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
