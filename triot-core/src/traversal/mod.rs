//! [`zip`] and [`over`]: closures on top of the walker.

mod accumulate;
mod along;
#[cfg(feature = "alloc")]
mod collect;
mod elements;
mod fallible;
mod iter;
mod kernels;
mod operands;
mod parallel;
mod rows;
mod split;
pub(crate) mod sweep;
mod unordered;

pub use along::{Lane, LaneIter, Lanes, ParallelLanes, lanes};
pub use iter::Iter;
pub use operands::{Operand, Operands};
pub use parallel::Parallel;
pub use split::Split;

use crate::error::Result;
use crate::layout::{Geometry, RawView, check_operands, check_same_shapes};
use crate::nest::{Kernel, walk};
use crate::nest::{Order, Plan};
use crate::view::Seal;
use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;
use core::ops::ControlFlow::{self, Continue};
use core::ops::Range;

/// Prepares to visit every index tuple of `shape`, in a tuple of 0 to 8 operands.
///
/// Each operand must have the rank of `shape` and be at least as large on every axis. That is
/// checked here, once; nothing is checked per element. The kernel gets `&mut T` for an operand
/// that is passed as `&mut`, and `&T` for one that is passed as `&`.
///
/// ```
/// use triot_core::{View, ViewMut, over};
///
/// let (mut xs, ys) = ([1.0; 4], [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
/// let mut x = ViewMut::new(&mut xs, &[2, 2])?;
/// let y = View::new(&ys, &[2, 3])?;
///
/// over(&[2, 2], (&mut x, &y))?.for_each(|(x, y)| *x += y);
/// let dot = over(&[2, 2], (&x, &y))?.fold(0.0, |sum, (x, y)| sum + x * y);
/// assert_eq!((xs, dot), ([2.0, 3.0, 5.0, 6.0], 58.0));
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline(always)]
pub fn over<O: Operands<N>, const N: usize>(
    shape: &[usize],
    operands: O,
) -> Result<Traversal<'_, O, N>> {
    let sources = operands.into_sources(Seal);
    let count = check_operands(shape, O::views(&sources, Seal).iter().map(|view| view.shape()))?;
    Ok(Traversal::new(Some(shape), sources, count))
}

/// As [`over`], for operands that have one shape. Unequal shapes are an error.
///
/// ```
/// use triot_core::{Tensor, zip};
///
/// let (mut t, u) = (Tensor::filled(&[2, 3], 1.0)?, Tensor::from_fn(&[2, 3], |i| i[1] as f64)?);
/// zip((&mut t, &u))?.for_each(|(t, u)| *t += u);
/// assert_eq!(t[[1, 2]], 3.0);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline(always)]
pub fn zip<'a, O: Operands<N>, const N: usize>(operands: O) -> Result<Traversal<'a, O, N>> {
    let sources = operands.into_sources(Seal);
    let geometries = O::views(&sources, Seal).map(|view| view.geometry);
    check_same_shapes(&geometries)?;
    let count = geometries.first().map_or(1, Geometry::count);
    Ok(Traversal::new(None, sources, count))
}

/// A checked traversal, made by [`zip`] or [`over`]. Each of its methods visits the tuples in row-major
/// order, unless [`any_order`](Self::any_order) was called.
#[must_use = "a traversal does nothing until it is given a kernel"]
pub struct Traversal<'a, O: Operands<N>, const N: usize> {
    /// `None` stands for that of the first operand.
    shape: Option<&'a [usize]>,
    /// The elements in `range` are this traversal's alone to lend, as `O::Items`.
    sources: O::Sources,
    /// The visits to make, as numbered by the plan for `order`.
    range: Range<usize>,
    order: Order,
    operands: PhantomData<O>,
}

// SAFETY: a traversal stands for the references that it will lend.
unsafe impl<O: Operands<N>, const N: usize> Send for Traversal<'_, O, N> where O::Items: Send {}
// SAFETY: a shared traversal lends nothing.
unsafe impl<O: Operands<N>, const N: usize> Sync for Traversal<'_, O, N> {}

impl<'a, O: Operands<N>, const N: usize> Traversal<'a, O, N> {
    #[inline(always)]
    fn new(shape: Option<&'a [usize]>, sources: O::Sources, count: usize) -> Self {
        Self { shape, sources, range: 0..count, order: Order::RowMajor, operands: PhantomData }
    }

    /// Lets triot choose the order, which is much faster when the operands are not row-major.
    ///
    /// The order is the same for the same shapes and strides. Enumerating methods, and the parts
    /// of a [`split`](Self::split), may stay in row-major order.
    #[inline(always)]
    pub fn any_order(self) -> Self {
        // The parts of a split must agree on how visits are numbered.
        if self.is_whole() { Self { order: Order::Any, ..self } } else { self }
    }

    /// The number of visits.
    pub fn len(&self) -> usize {
        self.range.len()
    }

    /// Whether there are no visits.
    pub fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    /// Calls `f` with the operands' elements at each tuple.
    #[inline(always)]
    pub fn for_each(self, mut f: impl FnMut(O::Items)) {
        self.fold(
            (),
            #[inline(always)]
            move |(), items| f(items),
        );
    }

    /// Passes a state through `f` at each tuple, and returns the last.
    #[inline(always)]
    pub fn fold<B>(self, state: B, mut f: impl FnMut(B, O::Items) -> B) -> B {
        unbroken(self.try_fold(
            state,
            #[inline(always)]
            move |state, items| Continue(f(state, items)),
        ))
    }

    /// As [`fold`](Self::fold), in any order and with vectors: several partial states start from
    /// `identity`, each takes some of the tuples, and `merge` combines them.
    ///
    /// `merge` should be associative and commutative, but for rounding, and leave a state as it is
    /// when the other is `identity`. The result has the same bits on every processor.
    ///
    /// ```
    /// use triot_core::{View, over};
    ///
    /// let (x, y) = (View::new(&[1.0, 2.0, 3.0], &[3])?, View::new(&[1.0, 0.0, 7.0], &[3])?);
    /// let distance = over(&[3], (&x, &y))?
    ///     .fold_unordered(0.0, |sum, (x, y)| sum + (x - y) * (x - y), |a, b| a + b);
    /// assert_eq!(distance, 20.0);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn fold_unordered<B: Copy>(
        self,
        identity: B,
        f: impl FnMut(B, O::Items) -> B,
        merge: impl FnMut(B, B) -> B,
    ) -> B {
        let this = self.any_order();
        // SAFETY: as in `try_fold`.
        unsafe {
            unordered::fold_unordered(|kernel| this.walk(this.order, kernel), identity, f, merge)
        }
    }

    /// As [`for_each`](Self::for_each), until `f` breaks.
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let view = triot_core::View::new(&[3, 8, 5, 10], &[2, 2])?;
    /// let even = triot_core::over(view.shape(), (&view,))?
    ///     .try_for_each(|(&x,)| if x % 2 == 0 { Break(x) } else { Continue(()) });
    /// assert_eq!(even, Break(8));
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn try_for_each<R>(self, mut f: impl FnMut(O::Items) -> ControlFlow<R>) -> ControlFlow<R> {
        self.try_fold(
            (),
            #[inline(always)]
            move |(), items| f(items),
        )
    }

    /// As [`fold`](Self::fold), until `f` breaks.
    #[inline(always)]
    pub fn try_fold<B, R>(
        self,
        state: B,
        f: impl FnMut(B, O::Items) -> ControlFlow<R, B>,
    ) -> ControlFlow<R, B> {
        // SAFETY: `over` checked that the shape is inside each operand, the walk visits each
        // tuple of `range` once, and `self` is consumed.
        unsafe {
            kernels::fold(
                #[inline(always)]
                |kernel| self.walk(self.order, kernel),
                state,
                f,
            )
        }
    }

    /// Calls `f` with each index tuple and the operands' elements there.
    ///
    /// `f` is compiled once per rank, so inside it `index.len()` is a constant and loops over
    /// `index` unroll.
    ///
    /// ```
    /// let weights = triot_core::View::new(&[0.125, 0.125, 0.25, 0.5], &[2, 2])?;
    /// let mut mean = [0.0; triot_core::MAX_RANK];
    /// triot_core::over(weights.shape(), (&weights,))?.enumerate(|index, (weight,)| {
    ///     for (mean, &i) in mean.iter_mut().zip(index) {
    ///         *mean += i as f64 * weight;
    ///     }
    /// });
    /// assert_eq!(mean[..2], [0.75, 0.625]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn enumerate(self, mut f: impl FnMut(&[usize], O::Items)) {
        self.enumerate_fold(
            (),
            #[inline(always)]
            move |(), index, items| f(index, items),
        );
    }

    /// As [`fold`](Self::fold), with each index tuple.
    #[inline(always)]
    pub fn enumerate_fold<B>(self, state: B, mut f: impl FnMut(B, &[usize], O::Items) -> B) -> B {
        unbroken(self.try_enumerate_fold(
            state,
            #[inline(always)]
            move |state, index, items| Continue(f(state, index, items)),
        ))
    }

    /// As [`enumerate`](Self::enumerate), until `f` breaks.
    #[inline(always)]
    pub fn try_enumerate<R>(
        self,
        mut f: impl FnMut(&[usize], O::Items) -> ControlFlow<R>,
    ) -> ControlFlow<R> {
        self.try_enumerate_fold(
            (),
            #[inline(always)]
            move |(), index, items| f(index, items),
        )
    }

    /// As [`enumerate_fold`](Self::enumerate_fold), until `f` breaks.
    #[inline(always)]
    pub fn try_enumerate_fold<B, R>(
        self,
        state: B,
        f: impl FnMut(B, &[usize], O::Items) -> ControlFlow<R, B>,
    ) -> ControlFlow<R, B> {
        let walk = |kernel: Kernel<N>| self.walk(Order::Enumerated, kernel);
        // SAFETY: as in `try_fold`. A traversal in any order is whole, so its range has the same
        // tuples in row-major order.
        unsafe { kernels::enumerate_fold(self.shape().len(), walk, state, f) }
    }

    #[inline(always)]
    fn shape(&self) -> &[usize] {
        match self.shape {
            Some(shape) => shape,
            None => O::views(&self.sources, Seal).first().map_or(&[], |view| view.shape()),
        }
    }

    #[inline(always)]
    fn is_whole(&self) -> bool {
        self.range.len() == self.shape().iter().fold(1_usize, |count, &len| count.wrapping_mul(len))
    }

    #[inline(always)]
    fn walk(&self, order: Order, kernel: Kernel<N>) {
        plan_and_walk(
            self.shape(),
            &O::views(&self.sources, Seal),
            order,
            self.range.clone(),
            kernel,
        );
    }
}

/// All of a traversal that does not depend on its kernel, so that call sites share it.
#[inline(never)]
fn plan_and_walk<const N: usize>(
    shape: &[usize],
    operands: &[RawView; N],
    order: Order,
    range: Range<usize>,
    kernel: Kernel<N>,
) {
    let mut plan = Plan::new();
    plan.build(shape, operands, order);
    // The kernel keeps its own record of a break.
    let _ = walk(&plan, range, usize::MAX, kernel);
}

#[inline(always)]
fn unbroken<B>(flow: ControlFlow<Infallible, B>) -> B {
    let Continue(state) = flow;
    state
}

impl<O: Operands<N>, const N: usize> fmt::Debug for Traversal<'_, O, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Traversal")
            .field("shape", &self.shape())
            .field("visits", &self.range)
            .finish_non_exhaustive()
    }
}
