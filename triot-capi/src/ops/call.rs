//! Views that have passed their checks, as the inputs and outputs that the core takes.

use super::Access;
use crate::dtype::{TRIOT_F32, TRIOT_U64, size_and_alignment, triot_dtype};
use crate::options::{Options, TRIOT_ALLOW_FFT};
use crate::overlap::{Rule, footprint};
use crate::schedule::Schedule;
use crate::status::*;
use crate::view::{TRIOT_READ_ONLY, triot_view};
use core::slice::from_raw_parts;
use triot_core::__internal::ops::AnyBytes;
use triot_core::__internal::{Input, Layout, Output, Plain, RawView, broken, known};
use triot_core::Workers;

/// The size of the elements. Stops unless they are numbers that are valid and aligned for `T`.
#[inline(always)]
fn size_as<T: Plain>(dtype: triot_dtype) -> usize {
    let (size, _) = known(size_and_alignment(dtype));
    if !(TRIOT_F32..=TRIOT_U64).contains(&dtype) || T::SIZE.is_some_and(|own| own != size) {
        broken();
    }
    size
}

/// The views of one operation. Each is converted where it is used: to copy one that has just been
/// written would stall the processor.
pub(super) struct Call<'a, const N: usize> {
    views: [&'a triot_view; N],
    is_written: bool,
    /// Another one for the first view, as an output.
    layout: Option<&'a Layout>,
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
        let views = views.map(|view| unsafe { &*view });
        let workers = schedule.workers();
        let workers = if options.has(TRIOT_ALLOW_FFT) { workers.allow_fft() } else { workers };
        Self {
            views,
            is_written: access.written() > 0,
            layout: None,
            workers,
            rule: access.rule(options),
        }
    }

    /// # Safety
    ///
    /// The layout must have the very elements of the first view, each once.
    #[inline(always)]
    pub unsafe fn lay_out_output(&mut self, layout: &'a Layout) {
        self.layout = Some(layout);
    }

    #[inline(always)]
    pub fn view(&self, operand: usize) -> RawView<'a> {
        // SAFETY: it has been admitted.
        unsafe { self.views[operand].raw() }
    }

    #[inline(always)]
    pub fn dtype(&self, operand: usize) -> triot_dtype {
        self.views[operand].dtype
    }

    #[inline(always)]
    fn numbers<T: Plain>(&self, operand: usize) -> RawView<'a> {
        let mut view = self.view(operand);
        view.geometry.size = size_as::<T>(self.dtype(operand));
        view
    }

    /// A view of numbers, to read.
    #[inline(always)]
    pub fn input<T: Plain>(&self, operand: usize) -> Input<'a, T> {
        // SAFETY: it has been admitted, and holds such numbers.
        unsafe { Input::new(self.numbers::<T>(operand)) }
    }

    /// The last `M` views, to read.
    #[inline(always)]
    pub fn inputs<T: Plain, const M: usize>(&self) -> [Input<'a, T>; M] {
        core::array::from_fn(|k| self.input(N - M + k))
    }

    /// The first view, of numbers, to write.
    #[inline(always)]
    pub fn output<T: Plain>(&self) -> Output<'a, T> {
        known(self.is_written.then_some(()));
        let mut view = self.numbers::<T>(0);
        if let Some(layout) = self.layout {
            (view.geometry.shape, view.geometry.strides) = (layout.shape(), layout.strides());
        }
        // SAFETY: it has been admitted for writing, and holds such numbers.
        unsafe { Output::new(view) }
    }

    /// The first view to write and the last to read, whatever their elements are.
    #[inline(always)]
    pub fn bytes(&self) -> (Output<'a, AnyBytes>, Input<'a, AnyBytes>) {
        known(self.is_written.then_some(()));
        // SAFETY: they have been admitted, the first for writing.
        unsafe { (Output::new(self.view(0)), Input::new(self.view(N - 1))) }
    }

    /// Checks that the second view can be written beside the first.
    #[inline(always)]
    pub fn second_output(&self) -> Result<SecondOutput<'a>> {
        let blame = |operand| move |failure: Failure| failure.in_operand(operand);
        ensure(self.views[1].flags & TRIOT_READ_ONLY == 0, TRIOT_ERROR_READ_ONLY)
            .map_err(blame(1))?;
        let (mut rule, second) = (self.rule, self.view(1));
        let own = footprint(&second, second.shape());
        rule.in_place = false;
        rule.check_distinct(&own).map_err(blame(1))?;
        for k in (0..N).filter(|&k| k != 1) {
            let other = self.view(k % N);
            rule.check_pair(&own, &footprint(&other, other.shape())).map_err(blame(k.max(1)))?;
        }
        Ok(SecondOutput(second, self.dtype(1)))
    }
}

/// A view that may be written beside a call's first.
pub(super) struct SecondOutput<'a>(RawView<'a>, triot_dtype);

impl<'a> SecondOutput<'a> {
    #[inline(always)]
    pub fn of_type<T: Plain>(self) -> Output<'a, T> {
        size_as::<T>(self.1);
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
        size_as::<T>(self.dtype);
        // SAFETY: they have been admitted and hold such numbers, and an input is transparent.
        unsafe { from_raw_parts(sources.as_ptr().cast(), sources.len()) }
    }
}

impl<'a> ListCall<'a, 1> {
    #[inline(always)]
    pub fn output<T: Plain>(&self) -> Output<'a, T> {
        let dst = known(self.views.first());
        size_as::<T>(self.dtype);
        // SAFETY: it has been admitted for writing, and holds such numbers.
        unsafe { Output::new(*dst) }
    }
}
