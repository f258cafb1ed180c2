//! Reductions of the caller's own, into a destination that lacks some axes.

use super::elements::{DENSE_LOOPS, Element, Elements};
use super::{Operands, Parallel, Traversal};
use crate::cpu::{Isa, Routine, select};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::layout::RawView;
use crate::limits::MAX_OPERANDS;
use crate::nest::Order;
use crate::nest::{Block, Flow, offset};
use crate::traversal::sweep::Sweep;
use crate::view::{AsViewMut, Output, Seal};
use core::marker::PhantomData;

impl<O: Operands<N>, const N: usize> Traversal<'_, O, N> {
    /// Calls `f` at each tuple with the element of `dst` that it falls into, and the operands'.
    ///
    /// `dst` holds the initial values. It has the traversal's shape without `axes`, or with length 1
    /// on each of them. There are at most 7 operands, and a part of a split is refused.
    ///
    /// ```
    /// use triot_core::{Tensor, View, zip};
    ///
    /// let table = View::new(&[1.0, -2.0, 3.0, -4.0, -5.0, 6.0], &[2, 3])?;
    /// let mut positives = Tensor::<u32>::zeros(&[2])?;
    /// zip((&table,))?.accumulate(&mut positives, &[1], |count, (&x,)| *count += u32::from(x > 0.0))?;
    /// assert_eq!(positives.as_slice(), [2, 1]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn accumulate<T>(
        self,
        dst: &mut impl AsViewMut<T>,
        axes: &[usize],
        f: impl FnMut(&mut T, O::Items),
    ) -> Result<()> {
        let sweep = self.sweep_into(*Output::of(dst), axes)?;
        let mut kernel = Accumulate::<T, O::Items, _, N>(f, PhantomData);
        // SAFETY: `select` picks a supported level, each tuple comes once, `self` is consumed, and
        // `dst` is borrowed for the call.
        let _ = sweep.walk(usize::MAX, &mut |block| unsafe { select()(&mut kernel, block) });
        Ok(())
    }

    /// The sweep whose operands are `dst` and then those of the traversal.
    fn sweep_into(&self, dst: RawView, axes: &[usize]) -> Result<Sweep> {
        ensure(N < MAX_OPERANDS, ErrorKind::OperandLimit)?;
        ensure(self.is_whole(), ErrorKind::InvalidArgument)?;
        let mut views = [dst; MAX_OPERANDS];
        views[1..=N].copy_from_slice(&O::views(&self.sources, Seal));
        let mut sweep = Sweep::new();
        sweep
            .plan_accumulation(&views[..=N], 1, self.shape(), axes)
            .map_err(Error::without_destination)?;
        if self.order == Order::Any {
            sweep.follow_memory();
        }
        Ok(sweep)
    }
}

impl<O: Operands<N, Items: Send>, const N: usize> Parallel<'_, O, N> {
    /// As [`Traversal::accumulate`]. The threads share out `dst`, so each of its elements gets its
    /// terms in the same order for any number of them.
    #[inline(always)]
    pub fn accumulate<T: Send>(
        self,
        dst: &mut impl AsViewMut<T>,
        axes: &[usize],
        f: impl Fn(&mut T, O::Items) + Sync,
    ) -> Result<()> {
        let sweep = self.traversal.sweep_into(*Output::of(dst), axes)?;
        let run = |block: &Block<MAX_OPERANDS>| {
            // SAFETY: as in `Traversal::accumulate`.
            unsafe { select()(&mut Accumulate::<T, O::Items, _, N>(&f, PhantomData), block) }
        };
        // SAFETY: `f` is `Sync`, all elements are `Send`, and no two parts share one of `dst`.
        let _ = unsafe { sweep.share(&self.workers, &run) };
        Ok(())
    }
}

/// A closure on blocks of a destination of `T`, and then of the operands `E`.
struct Accumulate<T, E, F, const N: usize>(F, PhantomData<fn(T, E)>);

impl<T, E, F, const N: usize> Routine<Block<'_, MAX_OPERANDS>> for Accumulate<T, E, F, N>
where
    E: Elements<N>,
    F: FnMut(&mut T, E),
{
    type Output = Flow;

    /// Needs the operands' elements to be valid as `E`, and nothing else to use the destination's.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<MAX_OPERANDS>) -> Flow {
        let (len, step, size) = (block.len, block.stride[0], size_of::<T>() as isize);
        let strides: [isize; N] = core::array::from_fn(|k| block.stride[k + 1]);
        /// `$lent` elements of the destination are adjacent, and a row uses no others if there are
        /// any. Lending them lets the compiler keep a sum in a register, or vectorise.
        macro_rules! each_row {
            ($step:expr, $strides:expr $(, $lent:expr)?) => {
                block.try_fold_rows(
                    (),
                    #[inline(always)]
                    |(), row| {
                        let sources = core::array::from_fn(|k| row[k + 1]);
                        // SAFETY: these are elements of the block. `f` cannot keep its first argument.
                        unsafe {
                            each_row!(@lend row[0] $(, $lent)?; |dst| {
                                for i in 0..len as isize {
                                    let into = &mut *dst.wrapping_offset(i * $step).cast();
                                    (self.0)(into, E::at(offset(sources, $strides, i)));
                                }
                            });
                        }
                        Flow::Continue(())
                    },
                )
            };
            (@lend $first:expr; |$dst:ident| $body:block) => {{
                let $dst: *mut u8 = $first;
                $body
            }};
            (@lend $first:expr, $lent:expr; |$dst:ident| $body:block) => {
                <&mut T>::lend(<&mut T>::row($first, $lent), #[inline(always)] |$dst| $body)
            };
        }
        match (DENSE_LOOPS, E::are_dense(&strides)) {
            (true, true) if step == 0 => each_row!(0, &E::SIZES, 1),
            (true, true) if step == size => each_row!(size, &E::SIZES, len),
            (true, false) if step == 0 => each_row!(0, &strides, 1),
            _ => each_row!(step, &strides),
        }
    }
}
