//! The first element that lies outside a range: the search behind bounding boxes.

use crate::cpu::simd::{Scalar, Vector, Width};
use crate::cpu::{Vectorised, vectorise};
use crate::element::Real;
use crate::fault::broken;
use crate::nest::{Block, Flow, Order, Plan, part_of, walk};
use crate::profile::SMALL;
use crate::view::{AnyNumber, Input};
use crate::workers::Workers;
use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The most elements between two looks at what the other parts have found.
const BLOCK_LIMIT: usize = 1 << 14;

/// The elements that are tested together, with no branch.
const GROUP: usize = 64;

/// The most parts that threads divide a search into.
const MAX_PARTS: usize = if SMALL { 4 } else { 64 };

/// A [`Test`] with its type erased, so that a search is compiled once.
pub trait Scan {
    fn size(&self) -> usize;

    /// The number of the block's first element that passes.
    ///
    /// # Safety
    ///
    /// The block's elements must be readable numbers of that size.
    unsafe fn scan(&self, block: &Block<1>) -> Option<usize>;
}

/// Passes each element that does not lie from `low` to `high`, as NaN does not.
#[derive(Clone, Copy)]
pub struct Test<T> {
    low: T,
    high: T,
}

impl<T: Real> Test<T> {
    pub fn outside(low: T, high: T) -> Self {
        Self { low, high }
    }

    #[inline(always)]
    fn passes(self, x: T) -> bool {
        !((self.low <= x) & (x <= self.high))
    }
}

impl<T: Real> Scan for Test<T> {
    fn size(&self) -> usize {
        size_of::<T>()
    }

    unsafe fn scan(&self, block: &Block<1>) -> Option<usize> {
        let scanning = Scanning(*self, block);
        if SMALL { scanning.run(Scalar) } else { vectorise(scanning) }
    }
}

/// Only [`Scan::scan`] makes one.
struct Scanning<'a, T>(Test<T>, &'a Block<'a, 1>);

impl<T: Real> Vectorised for Scanning<'_, T> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<W: Width>(self, _: W) -> Option<usize> {
        let Self(test, block @ &Block { len, stride: &[stride], .. }) = self;
        let flow = block.try_fold_rows(
            0,
            #[inline(always)]
            |before, [row]| {
                let mut start = 0;
                if W::I8::LANES > 1 && stride == size_of::<T>() as isize && len >= 8 {
                    // SAFETY: the row is dense.
                    let row = unsafe { core::slice::from_raw_parts(row.cast::<T>(), len) };
                    let (groups, rest) = row.as_chunks::<GROUP>();
                    for group in groups {
                        if any(group, test) {
                            break;
                        }
                        start += GROUP;
                    }
                    if start + rest.len() == len && !any(rest, test) {
                        start = len;
                    }
                }
                for i in start..len {
                    // SAFETY: the element is one of the row's.
                    if test.passes(unsafe { row.offset(i as isize * stride).cast::<T>().read() }) {
                        return Break(before + i);
                    }
                }
                Continue(before + len)
            },
        );
        flow.break_value()
    }
}

#[inline(always)]
fn any<T: Real>(elements: &[T], test: Test<T>) -> bool {
    let mut found = false;
    for &x in elements {
        found |= test.passes(x);
    }
    found
}

/// The row-major number of the first element of `view` that passes `test`.
#[inline(never)]
pub fn first(view: Input<AnyNumber>, test: &(dyn Scan + Sync), workers: &Workers) -> Option<usize> {
    if test.size() != view.geometry.size {
        broken();
    }
    const NOTHING: usize = usize::MAX;
    let mut plan = Plan::<1>::new();
    plan.build(view.shape(), &[*view], Order::RowMajor);
    let parts = workers.parts(plan.count()).min(MAX_PARTS);
    let found = [const { AtomicUsize::new(NOTHING) }; MAX_PARTS];
    let earliest = |parts: usize| {
        found.iter().take(parts).map(|at| at.load(Relaxed)).find(|&at| at != NOTHING)
    };
    let search = |numbers: Range<usize>| {
        for part in numbers {
            let range = part_of(&(0..plan.count()), part, parts);
            let mut before = range.start;
            let _ = walk(&plan, range, BLOCK_LIMIT, |block| {
                if earliest(part).is_some() {
                    return Break(());
                }
                // SAFETY: the block is one of the input's, whose numbers have the test's size.
                if let Some(i) = unsafe { test.scan(block) } {
                    found.get(part).inspect(|slot| slot.store(before + i, Relaxed));
                    return Break(());
                }
                before += block.len * block.rows * block.planes.len();
                Flow::Continue(())
            });
        }
    };
    // SAFETY: the parts only read, and share atomics and a test that is `Sync`.
    unsafe { workers.share(parts, plan.count(), &search) };
    earliest(parts)
}
