//! [`lanes`]: closures that get whole lanes along an axis.

mod lane;

pub use lane::{Lane, LaneIter};

use super::Operands;
use crate::cpu::{Isa, Routine, select};
use crate::error::Result;
use crate::limits::MAX_OPERANDS;
use crate::nest::{Block, Flow};
use crate::traversal::sweep::Sweep;
use crate::view::Seal;
use crate::workers::Workers;
use core::fmt;
use core::marker::PhantomData;
use core::ops::ControlFlow::{Break, Continue};
use lane::InLanes;

/// Prepares to visit the lanes along `axis` of a tuple of 1 to 8 operands, in row-major order.
///
/// The operands must agree on every other axis. On this one each has its own length, such as 1 for
/// the destination of a median. The kernel gets a [`Lane`] for each.
///
/// ```
/// use triot_core::{Tensor, lanes};
///
/// let mut table = Tensor::from_vec(vec![1, 2, 3, 4, 5, 6], &[2, 3])?;
/// lanes(1, (&mut table,))?.for_each(|(mut row,)| {
///     for i in 1..row.len() {
///         row[i] += row[i - 1];
///     }
/// });
/// assert_eq!(table.as_slice(), [1, 3, 6, 4, 9, 15]);
/// # Ok::<(), triot_core::Error>(())
/// ```
pub fn lanes<O: Operands<N>, const N: usize>(axis: usize, operands: O) -> Result<Lanes<O, N>> {
    let sources = operands.into_sources(Seal);
    let views = O::views(&sources, Seal);
    let mut sweep = Sweep::new();
    sweep.plan_lanes(&views, axis)?;
    Ok(Lanes { sweep, lens: views.map(|view| view.shape()[axis]), operands: PhantomData })
}

/// Checked operands whose lanes can be visited, from [`lanes`].
#[must_use = "a traversal does nothing until it is given a kernel"]
pub struct Lanes<O, const N: usize> {
    /// Its lanes, with these lengths, are this value's alone to lend.
    sweep: Sweep,
    lens: [usize; N],
    operands: PhantomData<O>,
}

/// The tuple of lanes that a kernel gets.
type Tuple<O, const N: usize> = <<O as Operands<N>>::Items as InLanes<N>>::Lanes;

impl<O: Operands<N, Items: InLanes<N>>, const N: usize> Lanes<O, N> {
    /// Lets triot take the lanes in the order of memory.
    pub fn any_order(mut self) -> Self {
        self.sweep.follow_memory();
        self
    }

    /// Calls `f` with the operands' lanes at each position of the other axes.
    #[inline(always)]
    pub fn for_each(self, mut f: impl FnMut(Tuple<O, N>)) {
        self.run(
            #[inline(always)]
            move |lanes| {
                f(lanes);
                Continue(())
            },
        );
    }

    /// As [`for_each`](Self::for_each), until `f` fails.
    #[inline(always)]
    pub fn for_each_ok<E>(
        self,
        mut f: impl FnMut(Tuple<O, N>) -> core::result::Result<(), E>,
    ) -> core::result::Result<(), E> {
        let mut error = None;
        self.run(
            #[inline(always)]
            |lanes| f(lanes).map_err(|found| error = Some(found)).map_or_else(Break, Continue),
        );
        error.map_or(Ok(()), Err)
    }

    /// Shares the lanes among `workers`, whose grain counts elements.
    pub fn parallel(self, workers: Workers<'_>) -> ParallelLanes<'_, O, N>
    where
        O::Items: Send,
    {
        ParallelLanes { lanes: self, workers }
    }

    #[inline(always)]
    fn run(self, f: impl FnMut(Tuple<O, N>) -> Flow) {
        let mut kernel = EachLane::<O::Items, _, N> { f, lens: self.lens, items: PhantomData };
        // SAFETY: `select` picks a supported level, each lane comes once, and `self` is consumed.
        let _ = self.sweep.walk(usize::MAX, &mut |block| unsafe { select()(&mut kernel, block) });
    }
}

/// Lanes on several threads, from [`Lanes::parallel`].
#[must_use = "a traversal does nothing until it is given a kernel"]
pub struct ParallelLanes<'a, O, const N: usize> {
    lanes: Lanes<O, N>,
    workers: Workers<'a>,
}

impl<O: Operands<N, Items: InLanes<N> + Send>, const N: usize> ParallelLanes<'_, O, N> {
    /// Calls `f` with the operands' lanes at each position of the other axes.
    #[inline(always)]
    pub fn for_each(self, f: impl Fn(Tuple<O, N>) + Sync) {
        let run = |block: &Block<MAX_OPERANDS>| {
            let f = |lanes| {
                f(lanes);
                Continue(())
            };
            let mut kernel =
                EachLane::<O::Items, _, N> { f, lens: self.lanes.lens, items: PhantomData };
            // SAFETY: as in `Lanes::run`.
            unsafe { select()(&mut kernel, block) }
        };
        // SAFETY: `f` is `Sync`, and the items are `Send`.
        let _ = unsafe { self.lanes.sweep.share(&self.workers, &run) };
    }
}

/// A closure on the lanes of a block.
struct EachLane<E, F, const N: usize> {
    f: F,
    lens: [usize; N],
    items: PhantomData<fn(E)>,
}

impl<E, F, const N: usize> Routine<Block<'_, MAX_OPERANDS>> for EachLane<E, F, N>
where
    E: InLanes<N>,
    F: FnMut(E::Lanes) -> Flow,
{
    type Output = Flow;

    /// Needs each row to start lanes of `lens` elements that are valid as those of `E`.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<MAX_OPERANDS>) -> Flow {
        let (lens, strides) = (self.lens, core::array::from_fn(|k| block.stride[k]));
        macro_rules! each_lane {
            ($lens:expr, $strides:expr) => {
                block.try_fold_rows(
                    (),
                    #[inline(always)]
                    |(), row| {
                        // SAFETY: each row of the block is one whole lane, which is lent once.
                        (self.f)(unsafe { E::lanes(&row, $lens, $strides) })
                    },
                )
            };
        }
        // The closure's loops are best if the compiler knows the strides, and that the lengths agree.
        if E::are_dense(&strides) && lens.iter().all(|&len| len == block.len) {
            each_lane!(&[block.len; N], &E::SIZES)
        } else {
            each_lane!(&lens, &strides)
        }
    }
}

impl<O, const N: usize> fmt::Debug for Lanes<O, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lanes").field("lens", &self.lens).finish_non_exhaustive()
    }
}

impl<O, const N: usize> fmt::Debug for ParallelLanes<'_, O, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ParallelLanes").field(&self.lanes).field(&self.workers).finish()
    }
}
