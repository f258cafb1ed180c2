//! The entry for arrays that hold an algebra's elements as they are.

use super::adapters::Adapters;
use super::nest::{DST, Position, ReductionNest};
use super::{ANY, CheckedNest, IS_TILED};
use crate::element::{Algebra, Number};
use crate::error::Result;
use crate::fault::broken;
use crate::layout::{RawView, check_not_empty, check_reduction, check_same_shapes};
use crate::view::{Input, Output};
use crate::workers::Workers;
use core::marker::PhantomData;

/// The terms of a reduction, of which there are some, and the places for its results. Its nest keeps
/// the invariants of a [`CheckedNest`] without adapters.
pub struct Terms<'a, T>(&'a mut ReductionNest, PhantomData<&'a mut T>);

impl<'a, T: Number> Terms<'a, T> {
    /// # Safety
    ///
    /// The nest must keep those invariants.
    #[inline(always)]
    pub(super) unsafe fn new(nest: &'a mut ReductionNest) -> Self {
        Self(nest, PhantomData)
    }

    /// Those of `src`, over each axis on which `dst` has length 1. If there are none, each result
    /// becomes `of_nothing`, and without such a value that is an error.
    #[inline]
    pub fn over_axes(
        room: &'a mut ReductionNest,
        dst: &'a mut Output<T>,
        src: Input<'a, T>,
        of_nothing: Option<T>,
    ) -> Result<Option<Self>> {
        let value = of_nothing.as_ref().map(Input::one);
        // SAFETY: they are an output and inputs of one type.
        let has_terms =
            unsafe { room.set_reduction(dst, &src, value.map(|value| value.data.cast_const())) }?;
        Ok(has_terms.then_some(Self(room, PhantomData)))
    }

    /// The products of `sources`, which have one shape, if there are any.
    #[inline(always)]
    pub fn over_all<const N: usize>(
        room: &'a mut ReductionNest,
        total: &'a mut T,
        sources: &[Input<'a, T>; N],
    ) -> Result<Option<Self>> {
        check_same_shapes(&sources.map(|source| source.geometry))?;
        if sources[0].geometry.is_empty() {
            return Ok(None);
        }
        room.set_views(&Output::one(total), sources.each_ref().map(|source| &**source));
        Ok(Some(Self(room, PhantomData)))
    }

    /// The number of factors in each.
    #[inline(always)]
    pub fn sources(&self) -> usize {
        self.0.sources
    }

    /// The same bits as other numbers, which must have their size.
    #[inline(always)]
    pub fn cast<U: Number>(self) -> Terms<'a, U> {
        if size_of::<T>() != size_of::<U>() {
            broken();
        }
        Terms(self.0, PhantomData)
    }

    #[inline(always)]
    pub(in crate::engine) fn checked(&mut self) -> CheckedNest<'_, T> {
        // SAFETY: that is what a `Terms` stands for.
        unsafe { CheckedNest::new(self.0, Adapters::NONE) }
    }

    /// Sets each result to the sum of its terms. There are `N` sources, or [`ANY`] number.
    #[inline(always)]
    pub fn sum<A: Algebra<Element = T>, const N: usize>(self, algebra: A, workers: &Workers) {
        /// One copy serves all callers.
        #[inline(never)]
        fn shared<A: Algebra<Element: Number>, const N: usize>(
            mut terms: Terms<A::Element>,
            algebra: A,
            workers: &Workers,
        ) {
            terms.checked().sum::<A, N, false>(algebra, workers);
        }
        if const { IS_TILED } {
            shared::<A, N>(self, algebra, workers)
        } else {
            shared::<A, ANY>(self, algebra, workers)
        }
    }
}

/// Sums [the terms of `src`](Terms::over_axes) into `dst`. `N` is 1 or [`ANY`].
#[inline(never)]
pub fn reduce<A: Algebra<Element: Number>, const N: usize>(
    algebra: A,
    dst: &mut Output<A::Element>,
    src: Input<A::Element>,
    of_nothing: Option<A::Element>,
    workers: &Workers,
) -> Result<()> {
    if let Some(terms) = Terms::over_axes(&mut ReductionNest::new(), dst, src, of_nothing)? {
        terms.sum::<A, N>(algebra, workers);
    }
    Ok(())
}

/// As [`reduce`], for a `sum` that picks the algebra.
#[inline(never)]
pub fn with_terms<T: Number>(
    dst: &mut Output<T>,
    src: Input<T>,
    of_nothing: Option<T>,
    sum: fn(Terms<T>, &Workers),
    workers: &Workers,
) -> Result<()> {
    if let Some(terms) = Terms::over_axes(&mut ReductionNest::new(), dst, src, of_nothing)? {
        sum(terms, workers);
    }
    Ok(())
}

/// The sum of [all products](Terms::over_all), or 0 if there are none.
#[inline(never)]
pub fn total<A: Algebra<Element: Number>, const N: usize>(
    algebra: A,
    sources: &[Input<A::Element>; N],
    workers: &Workers,
) -> Result<A::Element> {
    let mut total = Default::default();
    if let Some(terms) = Terms::over_all(&mut ReductionNest::new(), &mut total, sources)? {
        terms.sum::<A, N>(algebra, workers);
    }
    Ok(total)
}

impl ReductionNest {
    /// The part of [`Terms::over_axes`] that is compiled once. Tells whether there are terms.
    ///
    /// # Safety
    ///
    /// As for [`fill`](Self::fill).
    #[inline(never)]
    unsafe fn set_reduction(
        &mut self,
        dst: &RawView,
        src: &RawView,
        of_nothing: Option<*const u8>,
    ) -> Result<bool> {
        check_reduction(dst.shape(), src.shape())?;
        if !src.geometry.is_empty() {
            self.set_views(dst, [src]);
            return Ok(true);
        }
        match of_nothing {
            // SAFETY: the two are what it needs.
            Some(value) => unsafe { self.fill(dst, value) },
            None if dst.geometry.is_empty() => {}
            None => check_not_empty(1, src.shape())?,
        }
        Ok(false)
    }

    /// Sets every element of `dst` to the one at `value`, for the results of no terms. So rare a case
    /// is not worth linking the engine for copies.
    ///
    /// # Safety
    ///
    /// `dst` must be the view of an output, and `value` an element of its size elsewhere.
    #[cold]
    pub(super) unsafe fn fill(&mut self, dst: &RawView, value: *const u8) {
        if dst.geometry.is_empty() {
            return;
        }
        self.set_views(dst, [dst]);
        let mut position = Position::new(self.start);
        for _ in 0..self.count() {
            // SAFETY: the loops are those of `dst`.
            unsafe { position.data[DST].copy_from_nonoverlapping(value, dst.geometry.size) };
            position.next(&self.loops);
        }
    }
}
