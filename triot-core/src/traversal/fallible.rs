//! Closures that return a `Result`, so that they can use `?`.

#![forbid(unsafe_code)]

use super::{Operands, Parallel, Traversal};
use core::ops::ControlFlow::{self, Break, Continue};

impl<O: Operands<N>, const N: usize> Traversal<'_, O, N> {
    /// As [`for_each`](Self::for_each), until `f` fails.
    ///
    /// ```
    /// use triot_core::{Tensor, View, zip};
    ///
    /// let (words, mut numbers) = (View::new(&["7", "x"], &[2])?, Tensor::<u8>::zeros(&[2])?);
    /// let outcome = zip((&mut numbers, &words))?.for_each_ok(|(number, word)| {
    ///     *number = word.parse()?;
    ///     Ok::<_, std::num::ParseIntError>(())
    /// });
    /// assert!(outcome.is_err() && numbers[[0]] == 7);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn for_each_ok<E>(self, mut f: impl FnMut(O::Items) -> Result<(), E>) -> Result<(), E> {
        self.fold_ok(
            (),
            #[inline(always)]
            move |(), items| f(items),
        )
    }

    /// As [`fold`](Self::fold), until `f` fails.
    #[inline(always)]
    pub fn fold_ok<B, E>(
        self,
        state: B,
        mut f: impl FnMut(B, O::Items) -> Result<B, E>,
    ) -> Result<B, E> {
        result(self.try_fold(
            state,
            #[inline(always)]
            move |state, items| flow(f(state, items)),
        ))
    }

    /// As [`enumerate`](Self::enumerate), until `f` fails.
    #[inline(always)]
    pub fn enumerate_ok<E>(
        self,
        mut f: impl FnMut(&[usize], O::Items) -> Result<(), E>,
    ) -> Result<(), E> {
        result(self.try_enumerate(
            #[inline(always)]
            move |index, items| flow(f(index, items)),
        ))
    }
}

impl<O: Operands<N, Items: Send>, const N: usize> Parallel<'_, O, N> {
    /// As [`try_for_each`](Self::try_for_each), until `f` fails.
    #[inline(always)]
    pub fn for_each_ok<E: Send>(
        self,
        f: impl Fn(O::Items) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        result(self.try_for_each(|items| flow(f(items))))
    }

    /// As [`try_enumerate`](Self::try_enumerate), until `f` fails.
    #[inline(always)]
    pub fn enumerate_ok<E: Send>(
        self,
        f: impl Fn(&[usize], O::Items) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        result(self.try_enumerate(|index, items| flow(f(index, items))))
    }
}

#[inline(always)]
fn flow<B, E>(result: Result<B, E>) -> ControlFlow<E, B> {
    result.map_or_else(Break, Continue)
}

#[inline(always)]
fn result<B, E>(flow: ControlFlow<E, B>) -> Result<B, E> {
    match flow {
        Continue(state) => Ok(state),
        Break(error) => Err(error),
    }
}
