//! Each result from a neighbourhood: convolution in any algebra, with any border.
//!
//! `spans` restates the job as a correlation. In the direct method, `sizes` divides it, `tiles`
//! makes a `sheet` of each part, and `arithmetic` does that the `careful` way, or in quick `strips`
//! of `terms`. `fourier` is the other method. Only `array` touches the operands' memory.

mod arithmetic;
mod array;
mod border;
mod careful;
#[cfg(feature = "fft")]
mod fourier;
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
use crate::workers::Workers;
use array::Operands;
use sizes::Sizes;
use tiles::Job;

/// Sets each output to what its own terms give.
///
/// # Safety
///
/// See `ops::raw`, for the views of the spans.
pub(crate) unsafe fn directly<T: Float>(
    spans: &mut Spans,
    arithmetic: &dyn Arithmetic<T>,
    workers: &Workers,
) {
    let vectors = Vectors::widest();
    let sizes = &Sizes::choose(spans, vectors.lanes::<T>());
    let job = Job { spans, sizes, arithmetic, vectors };
    // The workers' measure is the time to copy an element, in which two vectors of terms are taken.
    let terms = spans.axes.iter().flat_map(|span| span.terms(spans.border));
    let work =
        terms.fold(spans.channels, usize::saturating_mul) / (2 * vectors.lanes::<T>()).max(1);
    // SAFETY: bands are disjoint parts of the output.
    unsafe {
        workers.share(job.bands(), work, &|bands| {
            let done = Operands::lend(spans, |operands| job.run(operands, bands));
            debug_assert!(done.is_some());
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
    // SAFETY: passed on to the caller.
    fourier::Blocks::choose(spans, vectors)
        .is_some_and(|blocks| unsafe { fourier::run(&blocks, vectors, workers) }.is_some())
}

/// # Safety
///
/// As for the version that has transforms.
#[cfg(not(feature = "fft"))]
pub(crate) unsafe fn by_transforms(_: &Spans, _: &Workers) -> bool {
    false
}
