//! A traversal's results as a new tensor.

use super::{Operands, Parallel, Traversal};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::Shape;
use crate::nest::Order;
use crate::view::{Tensor, ViewMut, room_for};

impl<O: Operands<N>, const N: usize> Traversal<'_, O, N> {
    /// A tensor of the traversal's shape, with the result of `f` at each tuple. The order is
    /// row-major. A part of a split is refused.
    ///
    /// ```
    /// use triot_core::{View, zip};
    ///
    /// let (x, y) = (View::new(&[1.0, 5.0], &[2])?, View::new(&[2.0, 3.0], &[2])?);
    /// assert_eq!(zip((&x, &y))?.map(|(x, y)| x < y)?.as_slice(), [true, false]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn map<T>(self, mut f: impl FnMut(O::Items) -> T) -> Result<Tensor<T>> {
        ensure(self.is_whole(), ErrorKind::InvalidArgument)?;
        let (shape, len) = (Shape::new(self.shape())?, self.len());
        let mut data = room_for::<T>(&shape)?;
        Self { order: Order::RowMajor, ..self }.fold(
            data.as_mut_ptr(),
            #[inline(always)]
            move |next, items| {
                // SAFETY: there is room for a result from each visit.
                unsafe {
                    next.write(f(items));
                    next.add(1)
                }
            },
        );
        // SAFETY: all have been written. After a panic they are only leaked.
        unsafe { data.set_len(len) };
        Tensor::from_vec(data, &shape)
    }
}

impl<O: Operands<N, Items: Send>, const N: usize> Parallel<'_, O, N> {
    /// As [`Traversal::map`], for at most 7 operands.
    #[inline(always)]
    pub fn map<T: Send>(self, f: impl Fn(O::Items) -> T + Sync) -> Result<Tensor<T>> {
        let (shape, len) = (Shape::new(self.traversal.shape())?, self.traversal.len());
        let mut data = room_for::<T>(&shape)?;
        let mut places = ViewMut::new(data.spare_capacity_mut(), &shape)?;
        self.accumulate(&mut places, &[], |place, items| _ = place.write(f(items)))?;
        // SAFETY: with no axis reduced, each place has been written.
        unsafe { data.set_len(len) };
        Tensor::from_vec(data, &shape)
    }
}
