//! Views that have passed their checks, as the inputs and outputs that the core takes.

use super::Access;
use crate::dtype::{TRIOT_F32, TRIOT_U64, triot_dtype};
use crate::options::{Options, TRIOT_ALLOW_FFT};
use crate::overlap::{Rule, footprint};
use crate::schedule::Schedule;
use crate::status::*;
use crate::view::{TRIOT_READ_ONLY, triot_view};
use core::slice::from_raw_parts;
use triot_core::__internal::ops::AnyBytes;
use triot_core::__internal::{Input, Layout, Output, Plain, RawView, broken, known};
use triot_core::Workers;

/// Stops unless the elements are numbers of the size of `T`, and so are valid and aligned for it.
#[inline(always)]
fn require<T: Plain>(dtype: triot_dtype, view: &RawView) {
    if !(TRIOT_F32..=TRIOT_U64).contains(&dtype)
        || T::SIZE.is_some_and(|size| size != view.geometry.size)
    {
        broken();
    }
}

/// The views of one operation.
pub(super) struct Call<'a, const N: usize> {
    views: [RawView<'a>; N],
    dtypes: [triot_dtype; N],
    is_written: bool,
    pub workers: Workers<'a>,
    pub rule: Rule,
}

impl<'a, const N: usize> Call<'a, N> {
    /// # Safety
    ///
    /// The views must have been admitted with this access, and stay as they are during `'a`.
    #[inline(always)]
    pub unsafe fn new(
        views: [*const triot_view; N],
        access: Access,
        options: Options,
        schedule: &'a Schedule,
    ) -> Self {
        // SAFETY: views that have been admitted are valid.
        let (dtypes, views) =
            unsafe { (views.map(|view| (*view).dtype), views.map(|view| (*view).raw())) };
        let workers = schedule.workers();
        let workers = if options.has(TRIOT_ALLOW_FFT) { workers.allow_fft() } else { workers };
        Self {
            views,
            dtypes,
            is_written: access.written() > 0,
            workers,
            rule: access.rule(options),
        }
    }

    /// # Safety
    ///
    /// The layout must have the very elements of the first view, each once.
    #[inline(always)]
    pub unsafe fn lay_out_first(&mut self, layout: &'a Layout) {
        let first = &mut self.views[0].geometry;
        (first.shape, first.strides) = (layout.shape(), layout.strides());
    }

    #[inline(always)]
    pub fn view(&self, operand: usize) -> &RawView<'a> {
        &self.views[operand]
    }

    #[inline(always)]
    pub fn dtype(&self, operand: usize) -> triot_dtype {
        self.dtypes[operand]
    }

    /// A view of numbers, to read.
    #[inline(always)]
    pub fn input<T: Plain>(&self, operand: usize) -> Input<'a, T> {
        require::<T>(self.dtypes[operand], &self.views[operand]);
        // SAFETY: it has been admitted, and holds such numbers.
        unsafe { Input::new(self.views[operand]) }
    }

    /// The last `M` views, to read.
    #[inline(always)]
    pub fn inputs<T: Plain, const M: usize>(&self) -> [Input<'a, T>; M] {
        core::array::from_fn(|k| self.input(N - M + k))
    }

    /// The first view, of numbers, to write.
    #[inline(always)]
    pub fn output<T: Plain>(&self) -> Output<'a, T> {
        require::<T>(self.dtypes[0], &self.views[0]);
        // SAFETY: it is an output, and holds such numbers.
        unsafe { Output::new(*self.bytes().0) }
    }

    /// The first view to write and the last to read, whatever their elements are.
    #[inline(always)]
    pub fn bytes(&self) -> (Output<'a, AnyBytes>, Input<'a, AnyBytes>) {
        if !self.is_written {
            broken();
        }
        // SAFETY: they have been admitted, the first for writing.
        unsafe { (Output::new(self.views[0]), Input::new(self.views[N - 1])) }
    }

    /// Checks that the second view, of numbers and with these flags, can be written beside the first.
    #[inline(always)]
    pub fn second_output(&self, flags: u32) -> Result<SecondOutput<'a>> {
        let blame = |operand| move |failure: Failure| failure.in_operand(operand);
        ensure(flags & TRIOT_READ_ONLY == 0, TRIOT_ERROR_READ_ONLY).map_err(blame(1))?;
        let (mut rule, own) = (self.rule, footprint(&self.views[1], self.views[1].shape()));
        rule.in_place = false;
        rule.check_distinct(&own).map_err(blame(1))?;
        for (k, other) in self.views.iter().enumerate().filter(|&(k, _)| k != 1) {
            rule.check_pair(&own, &footprint(other, other.shape())).map_err(blame(k.max(1)))?;
        }
        Ok(SecondOutput(self.views[1], self.dtypes[1]))
    }
}

/// A view that may be written beside a call's first.
pub(super) struct SecondOutput<'a>(RawView<'a>, triot_dtype);

impl<'a> SecondOutput<'a> {
    #[inline(always)]
    pub fn of_type<T: Plain>(self) -> Output<'a, T> {
        require::<T>(self.1, &self.0);
        // SAFETY: it has been checked for writing, and holds such numbers.
        unsafe { Output::new(self.0) }
    }
}

/// The views of an operation on a list, which have one type. The first `WRITTEN` are destinations.
pub(super) struct ListCall<'a, const WRITTEN: usize> {
    views: &'a [RawView<'a>],
    dtype: triot_dtype,
    pub workers: Workers<'a>,
}

impl<'a, const WRITTEN: usize> ListCall<'a, WRITTEN> {
    /// # Safety
    ///
    /// The views must have been admitted, with that type, and stay as they are during `'a`.
    #[inline(always)]
    pub unsafe fn new(views: &'a [RawView<'a>], dtype: triot_dtype, workers: Workers<'a>) -> Self {
        Self { views, dtype, workers }
    }

    #[inline(always)]
    pub fn views(&self) -> &'a [RawView<'a>] {
        self.views
    }

    #[inline(always)]
    pub fn dtype(&self) -> triot_dtype {
        self.dtype
    }

    #[inline(always)]
    pub fn inputs<T: Plain>(&self) -> &'a [Input<'a, T>] {
        let sources = known(self.views.get(WRITTEN..));
        require::<T>(self.dtype, known(sources.first()));
        // SAFETY: they have been admitted and hold such numbers, and an input is transparent.
        unsafe { from_raw_parts(sources.as_ptr().cast(), sources.len()) }
    }
}

impl<'a> ListCall<'a, 1> {
    #[inline(always)]
    pub fn output<T: Plain>(&self) -> Output<'a, T> {
        let dst = known(self.views.first());
        require::<T>(self.dtype, dst);
        // SAFETY: it has been admitted for writing, and holds such numbers.
        unsafe { Output::new(*dst) }
    }
}
