//! A traversal in parts, for threads that the caller runs.

#![forbid(unsafe_code)]

use super::{Operands, Traversal};
use crate::error::{ErrorKind, Result, ensure};
use crate::nest::{Order, part_of};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

impl<'a, O: Operands<N>, const N: usize> Traversal<'a, O, N> {
    /// Divides the traversal into `parts` runs of tuples, in row-major order.
    ///
    /// The parts are disjoint, cover everything, and differ by one visit at most, whatever the
    /// shape. Their index tuples are those of the whole. Zero parts are an error.
    ///
    /// ```
    /// use triot_core::{ViewMut, over};
    ///
    /// let mut data = [0; 6];
    /// let mut view = ViewMut::new(&mut data, &[1, 2, 3])?;
    /// let parts = over(&[1, 2, 3], (&mut view,))?.split(3)?;
    /// std::thread::scope(|scope| {
    ///     for (number, part) in parts.enumerate() {
    ///         scope.spawn(move || part.for_each(|(x,)| *x = number));
    ///     }
    /// });
    /// assert_eq!(data, [0, 0, 1, 1, 2, 2]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn split(self, parts: usize) -> Result<Split<'a, O, N>> {
        ensure(parts > 0, ErrorKind::InvalidArgument)?;
        // One part may enumerate while another does not, and they must still be disjoint.
        Ok(Split { whole: Self { order: Order::RowMajor, ..self }, parts, left: 0..parts })
    }
}

/// The parts of a traversal, from [`Traversal::split`].
#[must_use = "a traversal does nothing until it is given a kernel"]
pub struct Split<'a, O: Operands<N>, const N: usize> {
    whole: Traversal<'a, O, N>,
    parts: usize,
    /// The parts that have not been handed out. None may be handed out twice.
    left: Range<usize>,
}

impl<'a, O: Operands<N>, const N: usize> Iterator for Split<'a, O, N> {
    type Item = Traversal<'a, O, N>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let Traversal { shape, ref sources, ref range, order, .. } = self.whole;
        let range = part_of(range, self.left.nth(skipped)?, self.parts);
        Some(Traversal { shape, sources: sources.clone(), range, order, operands: PhantomData })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl<O: Operands<N>, const N: usize> ExactSizeIterator for Split<'_, O, N> {}

impl<O: Operands<N>, const N: usize> FusedIterator for Split<'_, O, N> {}

impl<O: Operands<N>, const N: usize> fmt::Debug for Split<'_, O, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Split").field("whole", &self.whole).field("left", &self.left).finish()
    }
}
