//! The elements of a view, one by one.

use super::along::{Lane, LaneIter};
use super::elements::Element;
use crate::layout::RawView;
use crate::nest::{Order, Plan, Position};
use crate::view::{AsView, Input, Output, View, ViewMut};
use core::fmt;
use core::iter::FusedIterator;

/// An iterator over a view's elements in row-major order. `R` is `&T` or `&mut T`.
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Iter<R> {
    row: LaneIter<R>,
    /// Where that row starts. The elements of later rows have not been lent, and are valid as `R`s.
    start: Position<1>,
    later_rows: usize,
    plan: Plan<1>,
}

// SAFETY: an iterator stands for the references that it will lend.
unsafe impl<R: Send> Send for Iter<R> {}
// SAFETY: as above.
unsafe impl<R: Sync> Sync for Iter<R> {}

impl<R: Element> Iter<R> {
    /// # Safety
    ///
    /// The view's elements must be valid as `R`s, all at once.
    unsafe fn new(view: RawView) -> Self {
        let mut plan = Plan::new();
        plan.build(view.shape(), &[view], Order::RowMajor);
        let (count, inner) = (plan.count(), *plan.at(0));
        // SAFETY: these are the view's first elements, and are not lent again.
        let row = unsafe { Lane::new(view.data, inner.len.min(count), inner.strides[0]) };
        let later_rows = (count / inner.len).saturating_sub(1);
        Self { row: row.into_iter(), start: Position::new([view.data]), later_rows, plan }
    }

    fn next_row(&mut self) -> Option<()> {
        self.later_rows = self.later_rows.checked_sub(1)?;
        self.start.carry(self.plan.loops(), 1, 1);
        let inner = self.plan.at(0);
        // SAFETY: this is the next of the later rows.
        self.row =
            unsafe { Lane::new(self.start.data[0], inner.len, inner.strides[0]) }.into_iter();
        Some(())
    }
}

impl<R: Element> Iterator for Iter<R> {
    type Item = R;

    #[inline]
    fn next(&mut self) -> Option<R> {
        self.row.next().or_else(|| self.next_row().and_then(|()| self.row.next()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.row.len() + self.later_rows * self.plan.at(0).len;
        (len, Some(len))
    }

    #[inline]
    fn fold<B, F: FnMut(B, R) -> B>(mut self, mut state: B, mut f: F) -> B {
        loop {
            state = self.row.by_ref().fold(state, &mut f);
            if self.next_row().is_none() {
                return state;
            }
        }
    }
}

impl<R: Element> ExactSizeIterator for Iter<R> {}

impl<R: Element> FusedIterator for Iter<R> {}

impl<T> Clone for Iter<&T> {
    fn clone(&self) -> Self {
        Self { row: self.row.clone(), start: self.start.clone(), plan: self.plan.clone(), ..*self }
    }
}

impl<R: Element> fmt::Debug for Iter<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl<'a, T> View<'a, T> {
    /// The elements in row-major order. A [traversal](crate::zip) is faster.
    pub fn iter(&self) -> Iter<&'a T> {
        // SAFETY: a view's elements may be read during `'a`.
        unsafe { Iter::new(*Input::of(self)) }
    }
}

impl<T> ViewMut<'_, T> {
    /// The elements in row-major order. A [traversal](crate::zip) is faster.
    pub fn iter(&self) -> Iter<&T> {
        self.view().iter()
    }

    /// The elements in row-major order.
    pub fn iter_mut(&mut self) -> Iter<&mut T> {
        self.view_mut().into_iter()
    }
}

impl<'a, T> IntoIterator for ViewMut<'a, T> {
    type Item = &'a mut T;
    type IntoIter = Iter<&'a mut T>;

    fn into_iter(mut self) -> Self::IntoIter {
        // SAFETY: the elements are distinct and ours during `'a`, and the view is consumed.
        unsafe { Iter::new(*Output::of(&mut self)) }
    }
}

macro_rules! into_iterator {
    ($($view:ty => $item:ty, $iter:ident;)*) => {$(
        impl<'a, T> IntoIterator for $view {
            type Item = $item;
            type IntoIter = Iter<$item>;

            fn into_iter(self) -> Self::IntoIter {
                self.$iter()
            }
        }
    )*};
}

into_iterator! {
    View<'a, T> => &'a T, iter;
    &'a View<'_, T> => &'a T, iter;
    &'a ViewMut<'_, T> => &'a T, iter;
    &'a mut ViewMut<'_, T> => &'a mut T, iter_mut;
}

macro_rules! equality {
    ($($view:ident)*) => {$(
        /// Arrays are equal if their shapes and their elements are, whatever their strides.
        impl<T: PartialEq, A: AsView<T>> PartialEq<A> for $view<'_, T> {
            fn eq(&self, other: &A) -> bool {
                let other = other.as_view();
                self.shape() == other.shape() && self.iter().eq(other)
            }
        }

        impl<T: Eq> Eq for $view<'_, T> {}
    )*};
}

equality!(View ViewMut);
