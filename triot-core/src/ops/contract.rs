//! Contraction: the product of labelled tables, summed over some labels, in one pass.

use super::labels::{Subscripts, miscounted};
use crate::element::{Float, LogSumExp, MaxPlus, MaxProduct, MinPlus, Quick, Semiring, SumProduct};
use crate::engine::matrix::multiply;
use crate::engine::reduce::{ANY, ReductionNest, Terms};
use crate::error::{ErrorKind, Result, ensure};
use crate::view::{AsView, AsViewMut, Input, Output};
use crate::workers::{Workers, quietly};

operations! {
    on workers:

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
    pub fn contract<T: Float, L: PartialEq>(
        dst: &mut impl AsViewMut<T>,
        dst_labels: &[L],
        sources: &[impl AsView<T>],
        source_labels: &[&[L]],
        semiring: Semiring,
    ) -> Result<()> {
        let sources = Input::of_each(sources)?;
        let (terms, count) = (source_labels.len(), sources.len());
        ensure(terms == count, miscounted(ErrorKind::InvalidArgument, terms, count))?;
        let labels = |k: usize| if k == 0 { dst_labels } else { source_labels[k - 1] };
        Contraction::new(semiring).by_labels(&mut Output::of(dst), &sources, labels, workers)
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
    pub fn einsum<T: Float>(
        dst: &mut impl AsViewMut<T>,
        labels: &str,
        sources: &[impl AsView<T>],
        semiring: Semiring,
    ) -> Result<()> {
        let sources = Input::of_each(sources)?;
        Contraction::new(semiring).by_text(&mut Output::of(dst), &sources, labels.as_bytes(), workers)
    }
}

/// The contraction in one semiring.
#[derive(Clone, Copy)]
pub struct Contraction<T> {
    /// `None` if the build lacks the semiring.
    sum: Option<fn(Terms<T>, &Workers)>,
    of_nothing: Option<T>,
}

impl<T: Float> Contraction<T> {
    /// It is inlined, so that a program links only the semirings that it names.
    #[inline(always)]
    pub fn new(semiring: Semiring) -> Self {
        use Semiring as S;
        let sum: Option<fn(Terms<T>, &Workers)> = match semiring {
            S::SumProduct if S::SumProduct.is_built() => Some(sum_of_products),
            S::MaxProduct if S::MaxProduct.is_built() => Some(quickly::<MaxProduct<T>, ANY>),
            S::MaxPlus if S::MaxPlus.is_built() => Some(quickly::<MaxPlus<T>, ANY>),
            S::MinPlus if S::MinPlus.is_built() => Some(quickly::<MinPlus<T>, ANY>),
            S::LogSumExp if S::LogSumExp.is_built() => Some(log_sum_exp),
            _ => None,
        };
        Self { sum, of_nothing: semiring.empty_sum() }
    }

    /// With the labels in a string.
    pub fn by_text(
        self,
        dst: &mut Output<T>,
        sources: &[Input<T>],
        text: &[u8],
        workers: &Workers,
    ) -> Result<()> {
        let mut subscripts = Subscripts::new();
        subscripts.read(text, Input::views(sources))?;
        self.by_labels(dst, sources, |operand| subscripts.of(operand), workers)
            .map_err(|error| subscripts.name_label(error, error.operand()))
    }

    /// `labels` gives those of the destination for 0, and of the sources from 1 on.
    #[inline]
    pub fn by_labels<'a, L: PartialEq + 'a>(
        self,
        dst: &mut Output<T>,
        sources: &[Input<T>],
        labels: impl Fn(usize) -> &'a [L],
        workers: &Workers,
    ) -> Result<()> {
        let (room, sum) = (&mut ReductionNest::new(), self.sum.ok_or(ErrorKind::InvalidArgument)?);
        if let Some(terms) = Terms::over_labels(room, dst, sources, labels, self.of_nothing)? {
            sum(terms, workers);
        }
        Ok(())
    }
}

/// The commonest semiring has kernels of its own for one source and for two.
fn sum_of_products<T: Float>(terms: Terms<T>, workers: &Workers) {
    match terms.sources() {
        1 => terms.sum::<_, 1>(SumProduct::<T>::default(), workers),
        2 => quickly::<SumProduct<T>, 2>(terms, workers),
        _ => quickly::<SumProduct<T>, ANY>(terms, workers),
    }
}

#[inline]
fn quickly<A: Quick<Element: Float> + Default, const N: usize>(
    mut terms: Terms<A::Element>,
    workers: &Workers,
) {
    if !multiply(A::default(), &mut terms, workers) {
        terms.sum::<_, N>(A::default(), workers);
    }
}

fn log_sum_exp<T: Float>(terms: Terms<T>, workers: &Workers) {
    quietly(|| terms.sum::<_, ANY>(LogSumExp::<T>::default(), workers));
}
