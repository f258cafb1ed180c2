//! Each result from a neighbourhood: convolution in any algebra, with any border.
//!
//! `spans` restates the job as a correlation. In the direct method, `sizes` divides it, `tiles`
//! makes a `sheet` at each of its `places`, and `arithmetic` does that the `careful` way, or in quick
//! `strips` of `terms`. Tiny jobs and small builds go the `plain` way instead, and `fourier` is the
//! other method. Only `array` touches the operands' memory.

mod arithmetic;
mod array;
mod border;
mod careful;
#[cfg(feature = "fft")]
mod fourier;
mod places;
mod plain;
mod sheet;
mod sizes;
mod spans;
mod strips;
mod terms;
mod tiles;

pub(crate) use arithmetic::{Arithmetic, Carefully, Quickly};
pub use border::Border;
pub(crate) use spans::Spans;

use crate::cpu::Vectors;
use crate::element::Float;
use crate::fault::known;
use crate::profile::TILES_CONVOLUTIONS;
use crate::workers::Workers;
use array::Operands;
use core::ops::Range;
use sizes::Sizes;
use tiles::Job;

/// Sets each output to what its own terms give, or else to the result of none. The first arithmetic
/// gets the second operand's elements as its weights, and the other the first's.
///
/// # Safety
///
/// See `ops::raw`, for the views of the spans.
pub(crate) unsafe fn directly<T: Float>(
    spans: &mut Spans,
    arithmetics: [&dyn Arithmetic<T>; 2],
    has_terms: bool,
    workers: &Workers,
) {
    // Tiles take longer to set up than so many terms take.
    const FEW_TERMS: usize = 64;
    if !TILES_CONVOLUTIONS || !has_terms || spans.terms() <= FEW_TERMS {
        plain::divide::<T>(spans);
        let (spans, how) = (&*spans, (arithmetics[usize::from(spans.is_swapped)], has_terms));
        let job = |operands: &mut Operands<T>, tiles| plain::run(spans, operands, how, tiles);
        // SAFETY: passed on to the caller.
        return unsafe { share(spans, spans.span(0).tile, 1, workers, &job) };
    }
    let vectors = Vectors::widest();
    let sizes = &Sizes::choose(spans, vectors.lanes::<T>());
    let job = Job { spans, sizes, arithmetic: arithmetics[usize::from(spans.is_swapped)], vectors };
    // SAFETY: passed on to the caller.
    unsafe {
        share(spans, sizes.band, vectors.lanes::<T>(), workers, &|operands, bands| {
            job.run(operands, bands)
        })
    }
}

/// Sets the outputs of some bands, and no others.
type Bands<'a, T> = &'a dyn Fn(&mut Operands<T>, Range<usize>) -> Option<()>;

/// Shares bands of `width` among the workers, for a job with vectors of `lanes` numbers.
///
/// # Safety
///
/// As for [`directly`].
#[inline]
unsafe fn share<T>(spans: &Spans, width: usize, lanes: usize, workers: &Workers, job: Bands<T>) {
    // The workers' measure is the time to copy an element, in which two vectors of terms are taken.
    let work = (spans.terms() / (2 * lanes).max(1)).max(spans.count(spans::OUT) * spans.channels);
    // SAFETY: bands are disjoint parts of the output.
    unsafe {
        workers.share(spans.bands(width), work, &|bands| {
            known(Operands::lend(spans, |operands| job(operands, bands)));
        });
    }
}

/// Sets each output to its sum of products by Fourier transforms, and tells whether it has. It has
/// not if that would be slower, if it would spread a value that is not finite, or if memory is short.
///
/// # Safety
///
/// As for [`directly`], with elements of `f32` or `f64`.
#[cfg(feature = "fft")]
#[inline(never)]
pub(crate) unsafe fn by_transforms(spans: &Spans, workers: &Workers) -> bool {
    let vectors = Vectors::widest();
    let (blocks, mut done) = (fourier::Blocks::choose(spans, vectors), None);
    if let Some(blocks) = &blocks {
        // SAFETY: passed on to the caller.
        crate::workers::quietly(|| done = unsafe { fourier::run(blocks, vectors, workers) });
    }
    done.is_some()
}

/// # Safety
///
/// As for the version that has transforms.
#[cfg(not(feature = "fft"))]
pub(crate) unsafe fn by_transforms(_: &Spans, _: &Workers) -> bool {
    false
}
