//! The first element that lies outside a range: the search behind bounding boxes.

use crate::cpu::{Isa, Routine, select};
use crate::element::Real;
use crate::plan::{Order, Plan, part_of};
use crate::profile::{MAX_SEARCH_PARTS, USES_VECTORS};
use crate::view::RawView;
use crate::walk::{Block, Flow, walk};
use crate::workers::Workers;
use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The most elements between two looks at what the other parts have found.
const BLOCK_LIMIT: usize = 1 << 14;

/// The elements that are tested together, with no branch.
const GROUP: usize = 64;

/// Gives the number of a block's first element that passes some test.
pub(crate) type Scan<'a> = &'a dyn Fn(&Block<1>) -> Option<usize>;

/// Passes each element that does not lie from `low` to `high`, as NaN does not.
#[derive(Clone, Copy)]
pub(crate) struct Test<T> {
    low: T,
    high: T,
}

impl<T: Real> Test<T> {
    pub fn outside(low: T, high: T) -> Self {
        Self { low, high }
    }

    /// # Safety
    ///
    /// The block's elements must be `T`.
    pub unsafe fn scan(self, block: &Block<1>) -> Option<usize> {
        // SAFETY: passed on to the caller.
        unsafe { select()(&mut { self }, block) }
    }

    #[inline(always)]
    fn passes(self, x: T) -> bool {
        !((self.low <= x) & (x <= self.high))
    }
}

impl<T: Real> Routine<Block<'_, 1>> for Test<T> {
    type Output = Option<usize>;

    /// Needs a block of `T`.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<1>) -> Option<usize> {
        let (test, len, [stride]) = (*self, block.len, *block.stride);
        let flow = block.try_fold_rows(
            0,
            #[inline(always)]
            |before, [row]| {
                let mut start = 0;
                if USES_VECTORS && stride == size_of::<T>() as isize && len >= 8 {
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

/// The row-major number of the first element of `view` that `scan` finds.
///
/// # Safety
///
/// It must be sound to call `scan` from several threads at once, on blocks of `view`.
#[inline(never)]
pub(crate) unsafe fn first(view: &RawView, scan: Scan, workers: &Workers) -> Option<usize> {
    const NOTHING: usize = usize::MAX;
    let mut plan = Plan::<1>::new();
    plan.build(view.shape(), &[view.geometry], Order::RowMajor);
    let parts = workers.parts(plan.count()).min(MAX_SEARCH_PARTS);
    let found = [const { AtomicUsize::new(NOTHING) }; MAX_SEARCH_PARTS];
    let earliest = |parts: usize| {
        found.iter().take(parts).map(|at| at.load(Relaxed)).find(|&at| at != NOTHING)
    };
    let search = |numbers: Range<usize>| {
        for part in numbers {
            let range = part_of(&(0..plan.count()), part, parts);
            let mut before = range.start;
            let _ = walk(&plan, &[view.data], range, BLOCK_LIMIT, &mut |block| {
                if earliest(part).is_some() {
                    return Break(());
                }
                if let Some(i) = scan(block) {
                    found.get(part).inspect(|slot| slot.store(before + i, Relaxed));
                    return Break(());
                }
                before += block.len * block.rows * block.planes.len();
                Flow::Continue(())
            });
        }
    };
    // SAFETY: the parts share atomics alone, and the caller vouches for `scan`.
    unsafe { workers.share(parts, plan.count(), &search) };
    earliest(parts)
}
