//! Contraction: the product of labelled tables, summed over some labels, in one pass.

use super::labels::{Subscripts, add_loops, check_count, miscounted};
use crate::element::{Float, LogSumExp, MaxPlus, MaxProduct, MinPlus, Quick, Semiring, SumProduct};
use crate::engine::permute::fill_rarely;
use crate::engine::reduce::{ANY, Loops, reduce_as_matrices, reduce_loops};
use crate::error::{ErrorKind, Result, ensure};
use crate::fault::broken;
use crate::profile::outlined_if_small;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::{Workers, quietly};

/// Multiplies 1 to 8 `sources`, and sums over each label that `dst` lacks. Their joint table is never
/// stored.
///
/// Each axis has a label, of any type. Axes with one label have one length and run together, also
/// within a source, where they are a diagonal. Each label of `dst` appears once in it, and in some
/// source. There are at most [`MAX_RANK`](crate::MAX_RANK) different labels. Over an empty axis a
/// sum is 0 and a log-sum-exp is minus infinity, while a maximum or a minimum is an error.
///
/// ```
/// use triot_core::{View, ViewMut, ops, ops::Semiring};
///
/// let rain = View::new(&[0.75, 0.25], &[2])?;
/// let wet_given_rain = View::new(&[1.0, 0.0, 0.5, 0.5], &[2, 2])?;
/// let mut wet = [0.0; 2];
/// let (sources, labels) = ([rain, wet_given_rain], [&["rain"][..], &["rain", "wet"]]);
/// ops::contract(&mut ViewMut::new(&mut wet, &[2])?, &["wet"], &sources, &labels, Semiring::SumProduct)?;
/// assert_eq!(wet, [0.875, 0.125]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn contract<T: Float, L: PartialEq>(
    dst: &mut impl AsViewMut<T>,
    dst_labels: &[L],
    sources: &[impl AsView<T>],
    source_labels: &[&[L]],
    semiring: Semiring,
) -> Result<()> {
    Workers::SERIAL.contract(dst, dst_labels, sources, source_labels, semiring)
}

/// As [`contract`], with letters as labels, written as in NumPy: `"ab,bc->ac"`.
///
/// Without the arrow, the result has the letters that appear once, in the order of ASCII. `...`
/// stands for the axes that have no letter, matched from the last. Spaces count for nothing.
///
/// ```
/// use triot_core::{View, ViewMut, ops, ops::Semiring};
///
/// const FAR: f64 = f64::INFINITY;
/// let roads = View::new(&[0.0, 1.0, 5.0, FAR, 0.0, 2.0, FAR, FAR, 0.0], &[3, 3])?;
/// let mut trips = [0.0; 9];
/// let sources = [roads.clone(), roads];
/// ops::einsum(&mut ViewMut::new(&mut trips, &[3, 3])?, "ab,bc->ac", &sources, Semiring::MinPlus)?;
/// assert_eq!(trips[..3], [0.0, 1.0, 3.0]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn einsum<T: Float>(
    dst: &mut impl AsViewMut<T>,
    labels: &str,
    sources: &[impl AsView<T>],
    semiring: Semiring,
) -> Result<()> {
    Workers::SERIAL.einsum(dst, labels, sources, semiring)
}

impl Workers<'_> {
    /// [`ops::contract`](super::contract()) on these workers.
    #[inline]
    pub fn contract<T: Float, L: PartialEq>(
        &self,
        dst: &mut impl AsViewMut<T>,
        dst_labels: &[L],
        sources: &[impl AsView<T>],
        source_labels: &[&[L]],
        semiring: Semiring,
    ) -> Result<()> {
        let sources = RawView::of_each(sources)?;
        let (terms, count) = (source_labels.len(), sources.len());
        ensure(terms == count, miscounted(ErrorKind::InvalidArgument, terms, count))?;
        let labels =
            |operand: usize| if operand == 0 { dst_labels } else { source_labels[operand - 1] };
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { contract_raw::<T, L>(&RawView::of_mut(dst), &sources, labels, semiring, self) }
    }

    /// [`ops::einsum`](super::einsum()) on these workers.
    #[inline]
    pub fn einsum<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        labels: &str,
        sources: &[impl AsView<T>],
        semiring: Semiring,
    ) -> Result<()> {
        // SAFETY: as above.
        unsafe {
            einsum_raw::<T>(
                &RawView::of_mut(dst),
                &RawView::of_each(sources)?,
                labels.as_bytes(),
                semiring,
                self,
            )
        }
    }
}

/// The contraction whose labels are in a string.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn einsum_raw<T: Float>(
    dst: &RawView,
    sources: &[RawView],
    text: &[u8],
    semiring: Semiring,
    workers: &Workers,
) -> Result<()> {
    let mut subscripts = Subscripts::new();
    subscripts.read(text, sources)?;
    // SAFETY: passed on to the caller.
    unsafe {
        contract_raw::<T, u8>(dst, sources, |operand| subscripts.of(operand), semiring, workers)
    }
    .map_err(|error| subscripts.name_label(error, error.operand()))
}

/// The contraction. `labels` gives those of the destination for 0, and of the sources from 1 on.
///
/// # Safety
///
/// See `ops::raw`.
#[inline]
pub unsafe fn contract_raw<'a, T: Float, L: PartialEq + 'a>(
    dst: &RawView,
    sources: &[RawView],
    labels: impl Fn(usize) -> &'a [L],
    semiring: Semiring,
    workers: &Workers,
) -> Result<()> {
    check_count(sources.len())?;
    let mut loops = Loops::new(sources.len());
    outlined_if_small(
        #[inline(always)]
        || add_loops(&mut loops, dst, sources, labels),
    )?;
    // SAFETY: each axis has one loop of its own length, whatever the labels' `eq` has answered.
    unsafe { run::<T>(&mut loops, dst, sources, semiring, workers) }
}

/// # Safety
///
/// See `ops::raw`. The loops must be those of the views.
#[inline(never)]
unsafe fn run<T: Float>(
    loops: &mut Loops,
    dst: &RawView,
    sources: &[RawView],
    semiring: Semiring,
    workers: &Workers,
) -> Result<()> {
    ensure(semiring.is_built(), ErrorKind::InvalidArgument)?;
    let count = loops.axes.iter().fold(1_usize, |count, axis| count.saturating_mul(axis.len));
    ensure(count <= isize::MAX as usize, ErrorKind::SizeOverflow)?;
    if count == 0 {
        // SAFETY: passed on to the caller.
        return unsafe { sum_nothing::<T>(dst, sources, semiring, workers) };
    }
    if loops.axes.iter().any(|axis| axis.len == 1) {
        loops.axes.retain(|axis| axis.len > 1);
    }
    /// # Safety
    ///
    /// As for the engine.
    #[inline(always)]
    unsafe fn quickly<A: Quick, const N: usize>(algebra: A, loops: &mut Loops, workers: &Workers) {
        // SAFETY: passed on to the caller.
        unsafe {
            if !reduce_as_matrices(algebra, loops, workers) {
                reduce_loops::<_, N>(algebra, loops, workers);
            }
        }
    }
    // SAFETY: passed on to the caller.
    unsafe {
        match (semiring, sources.len()) {
            (Semiring::SumProduct, 1) if Semiring::SumProduct.is_built() => {
                reduce_loops::<_, 1>(SumProduct::<T>::default(), loops, workers)
            }
            (Semiring::SumProduct, 2) if Semiring::SumProduct.is_built() => {
                quickly::<_, 2>(SumProduct::<T>::default(), loops, workers)
            }
            (Semiring::SumProduct, _) if Semiring::SumProduct.is_built() => {
                quickly::<_, ANY>(SumProduct::<T>::default(), loops, workers)
            }
            (Semiring::MaxProduct, _) if Semiring::MaxProduct.is_built() => {
                quickly::<_, ANY>(MaxProduct::<T>::default(), loops, workers)
            }
            (Semiring::MaxPlus, _) if Semiring::MaxPlus.is_built() => {
                quickly::<_, ANY>(MaxPlus::<T>::default(), loops, workers)
            }
            (Semiring::MinPlus, _) if Semiring::MinPlus.is_built() => {
                quickly::<_, ANY>(MinPlus::<T>::default(), loops, workers)
            }
            (Semiring::LogSumExp, _) if Semiring::LogSumExp.is_built() => {
                quietly(|| reduce_loops::<_, ANY>(LogSumExp::<T>::default(), loops, workers));
            }
            _ => broken(),
        }
    }
    Ok(())
}

/// # Safety
///
/// See `ops::raw`.
#[cold]
unsafe fn sum_nothing<T: Float>(
    dst: &RawView,
    sources: &[RawView],
    semiring: Semiring,
    workers: &Workers,
) -> Result<()> {
    if let Some(value) = semiring.empty_sum::<T>() {
        // SAFETY: passed on to the caller.
        unsafe { fill_rarely(dst, (&raw const value).cast(), workers) };
    } else if !dst.geometry.is_empty() {
        for (operand, source) in (1..).zip(sources) {
            super::extrema::check_not_empty(source.shape())
                .map_err(|error| error.in_operand(operand))?;
        }
    }
    Ok(())
}
