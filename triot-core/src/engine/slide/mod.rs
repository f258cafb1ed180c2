//! Each result from a neighbourhood: convolution in any algebra, with any border.
//!
//! Any convolution is restated as a correlation: a *kernel* of weights, its *taps*, slides over a
//! *signal*. The outputs are cut into *tiles*, and the kernel into *pieces* of up to 256 taps. A *group*
//! of neighbouring vectors of outputs stays in registers while it takes all taps of a piece.
//!
//! ```text
//! signal      s s s s s s s s s s          each tap meets the signal at an offset of its own
//! tap 0       w * [s s s s|s s s s]
//! tap 1         w * [s s s s|s s s s]
//! a group         [o o o o|o o o o]
//! ```
//!
//! `spans` restates the job, `sizes` divides it, and `tiles` goes through its `places`. `arithmetic`
//! does one `plane` of a tile, in `groups` of `terms`, or the `careful` way if a value is special. Only
//! `array` touches the operands' memory.

mod arithmetic;
pub(super) mod array;
pub(super) mod border;
mod careful;
pub(super) mod groups;
pub(super) mod places;
mod plane;
pub(super) mod sizes;
pub(super) mod spans;
mod terms;
mod tiles;

pub(crate) use arithmetic::{Carefully, Quickly};
pub use border::Border;

use super::small::slide::{self as small, TapByTap};
use crate::cpu::Vectors;
use crate::element::{Algebra, Float};
use crate::fault::{broken, known};
use crate::profile::SMALL;
use crate::view::{Input, Output};
use crate::workers::Workers;
use arithmetic::Arithmetic;
use array::Operands;
use core::marker::PhantomData;
use core::ops::Range;
use sizes::Sizes;
use spans::{OUT, Spans};
use tiles::Tiler;

/// Tiles take longer to set up than so many terms take.
const FEW_TERMS: usize = 64;

/// An algebra with its type erased, so that the engine is compiled once for each element type.
#[derive(Clone, Copy)]
pub(crate) struct Method<'a, T> {
    by_taps: &'a dyn TapByTap<T>,
    by_tiles: Option<&'a dyn Arithmetic<T>>,
}

impl<'a, T: Float> Method<'a, T> {
    #[inline(always)]
    fn new(algebra: &'a impl Algebra<Element = T>, arithmetic: &'a impl Arithmetic<T>) -> Self {
        Self { by_taps: algebra, by_tiles: if SMALL { None } else { Some(arithmetic) } }
    }
}

/// The spans of an output and two inputs of `T`.
pub(crate) struct Correlation<'s, 'a, T> {
    pub(super) spans: &'s mut Spans<'a>,
    pub(super) has_terms: bool,
    elements: PhantomData<&'a mut T>,
}

impl<T: Float> Correlation<'_, '_, T> {
    /// Lends `work` that of arrays of one rank, of which only `b` may be empty. `border` continues `a`.
    /// `start` gives the first output's position in the full result, from the lengths of `a` and `b`.
    #[inline(always)]
    pub fn lend<R>(
        dst: &mut Output<T>,
        [a, b]: &[Input<T>; 2],
        (reverses_b, border, start): (bool, Border, &dyn Fn(usize, usize) -> usize),
        work: impl FnOnce(&mut Correlation<T>) -> R,
    ) -> R {
        let (rank, has_terms) = (dst.shape().len(), !b.geometry.is_empty());
        if [a.shape().len(), b.shape().len()] != [rank; 2]
            || dst.geometry.is_empty()
            || a.geometry.is_empty()
        {
            broken();
        }
        // Without terms only the destination's shape matters.
        let views = if has_terms { [&**dst, a, b] } else { [&**dst; 3] };
        let spans = &mut Spans::new(views, reverses_b, border);
        spans.list_axes(start);
        work(&mut Correlation { spans, has_terms, elements: PhantomData })
    }

    /// Sets each output to what its own terms give, or else to the result of none. The first method
    /// gets the elements of `b` as its weights, and the other those of `a`.
    pub fn directly(&mut self, methods: &[Method<T>; 2], workers: &Workers) {
        let method = |spans: &Spans| &methods[usize::from(spans.is_swapped)];
        if SMALL || !self.has_terms || self.spans.terms() <= FEW_TERMS {
            small::divide::<T>(self.spans);
            let (spans, how) = (&*self.spans, (method(self.spans).by_taps, self.has_terms));
            let job = |operands: &mut Operands<T>, tiles| small::run(spans, operands, how, tiles);
            return self.share(spans.span(0).tile, 1, workers, &job);
        }
        let vectors = Vectors::widest();
        let (sizes, spans) = (&Sizes::choose(self.spans, vectors.lanes::<T>()), &*self.spans);
        let &Method { by_taps: rows, by_tiles } = method(spans);
        let tiler = Tiler { spans, sizes, rows, arithmetic: known(by_tiles), vectors };
        self.share(sizes.band, vectors.lanes::<T>(), workers, &|operands, bands| {
            tiler.run(operands, bands)
        });
    }

    /// Shares bands of `width` among the workers, for a job with vectors of `lanes` numbers.
    #[inline]
    fn share(&self, width: usize, lanes: usize, workers: &Workers, job: Bands<T>) {
        // The workers' measure is the time to copy an element, in which two vectors of terms are taken.
        let spans = &*self.spans;
        let work = (spans.terms() / (2 * lanes).max(1)).max(spans.count(OUT) * spans.channels);
        // SAFETY: the spans are those of an output and inputs, and bands are disjoint parts of the output.
        unsafe {
            workers.share(spans.bands(width), work, &|bands| {
                known(Operands::lend(spans, |operands| job(operands, bands)));
            });
        }
    }
}

/// Sets the outputs of some bands, and no others. Only a wrong size could make it give `None`.
type Bands<'a, T> = &'a dyn Fn(&mut Operands<T>, Range<usize>) -> Option<()>;
