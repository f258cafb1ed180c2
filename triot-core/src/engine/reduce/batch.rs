//! The memory of one batch, which a kernel loads from and stores to safely.
//!
//! Tables give each vector's offset in each operand. Between the vectors may lie memory that is not
//! ours, so no operand is a single slice.

use crate::cpu::simd::Vector;
use core::marker::PhantomData;
use core::slice;

/// The vectors that are worked on side by side, to hide the latency of each.
pub const GROUP: usize = 4;

/// Each vector's offset in bytes, group by group.
pub type Table = *const [isize; GROUP];

/// Where one source is.
#[derive(Clone, Copy)]
pub struct Source {
    pub start: *const u8,
    pub offsets: Table,
    /// The bytes from each position to the next.
    pub pitch: isize,
    /// Whether a vector is one element, for all its lanes. If not, it is dense.
    pub repeats: bool,
}

impl Source {
    pub const NONE: Self =
        Self { start: core::ptr::null(), offsets: core::ptr::null(), pitch: 0, repeats: false };
}

/// Where everything is.
#[derive(Clone, Copy)]
pub struct BatchPlan<'a> {
    pub sources: &'a [Source],
    /// The start of each field of the results.
    pub results: ([*mut u8; 2], Table),
    pub groups: usize,
    pub lanes: usize,
    /// The number of steps, and the positions from each to the next.
    pub steps: usize,
    pub stride: usize,
    /// The positions from the last step to a tail, of which only so many last lanes count, or 0.
    pub tail: usize,
}

#[derive(Clone, Copy)]
pub struct Batch<'a, T>(BatchPlan<'a>, PhantomData<*mut T>);

impl<'a, T: Copy> Batch<'a, T> {
    /// # Safety
    ///
    /// There must be a step, and 1 to 8 sources, of which a lone one does not repeat. Each vector must have its
    /// elements of `T`: in each source at each step and at the tail, and in both fields of the
    /// results, which nothing else may use during `'a`. A lone field is given twice.
    #[inline(always)]
    pub unsafe fn new(plan: BatchPlan<'a>) -> Self {
        Self(plan, PhantomData)
    }

    #[inline(always)]
    pub fn plan(&self) -> &BatchPlan<'a> {
        &self.0
    }

    #[inline(always)]
    pub fn group<W, V: Vector<W, Element = T>>(&self, w: W, number: usize) -> Group<'a, W, V> {
        assert!(self.0.lanes == V::LANES && number < self.0.groups);
        Group { plan: self.0, number, w, vector: PhantomData }
    }
}

pub struct Group<'a, W, V> {
    plan: BatchPlan<'a>,
    number: usize,
    w: W,
    vector: PhantomData<V>,
}

impl<W: Copy, V: Vector<W>> Group<'_, W, V> {
    #[inline(always)]
    pub fn first_step(&self) -> Step<'_, W, V> {
        Step { group: self, position: 0, left: self.plan.steps }
    }

    #[inline(always)]
    pub fn tail(&self) -> Option<Step<'_, W, V>> {
        let BatchPlan { steps, stride, tail, .. } = self.plan;
        (tail > 0).then_some(Step { group: self, position: (steps - 1) * stride + tail, left: 1 })
    }

    #[inline(always)]
    fn result(&self, field: usize, i: usize) -> *mut V::Element {
        let (fields, offsets) = self.plan.results;
        // SAFETY: the table has this group.
        fields[field].wrapping_offset(unsafe { (*offsets.add(self.number))[i] }).cast()
    }

    #[inline(always)]
    pub fn load_result(&self, field: usize, i: usize) -> V {
        // SAFETY: the table leads to a vector of results, which is ours.
        V::load(self.w, unsafe { slice::from_raw_parts(self.result(field, i), V::LANES) })
    }

    #[inline(always)]
    pub fn store_result(&self, field: usize, i: usize, vector: V) {
        // SAFETY: as above.
        vector.store(unsafe { slice::from_raw_parts_mut(self.result(field, i), V::LANES) });
    }
}

pub struct Step<'s, W, V> {
    group: &'s Group<'s, W, V>,
    position: usize,
    /// This one and those after it.
    left: usize,
}

impl<W: Copy, V: Vector<W>> Step<'_, W, V> {
    /// Gives the next step, with the number of those that are left.
    #[inline(always)]
    pub fn next(self) -> Option<(Self, usize)> {
        let (position, left) = (self.position + self.group.plan.stride, self.left - 1);
        if left == 0 { None } else { Some((Self { position, left, ..self }, left)) }
    }

    /// One source's vectors for this group.
    #[inline(always)]
    pub fn load(&self, k: usize) -> [V; GROUP] {
        let &Group { ref plan, number, w, .. } = self.group;
        let source = plan.sources[k];
        let start = source.start.wrapping_offset(source.pitch.wrapping_mul(self.position as isize));
        let mut at = [start.cast::<V::Element>(); GROUP];
        // SAFETY: the table has this group, and the source its vectors' elements at this position.
        unsafe {
            for (at, &offset) in at.iter_mut().zip(&*source.offsets.add(number)) {
                *at = at.wrapping_byte_offset(offset);
            }
            let mut vectors = [V::splat(w, *at[0]); GROUP];
            if V::LANES == 1 || (k > 0 || plan.sources.len() > 1) && source.repeats {
                for i in 1..GROUP {
                    vectors[i] = V::splat(w, *at[i]);
                }
            } else {
                for i in 0..GROUP {
                    vectors[i] = V::load(w, slice::from_raw_parts(at[i], V::LANES));
                }
            }
            vectors
        }
    }
}
