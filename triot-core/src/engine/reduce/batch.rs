//! The memory of one batch, which a kernel loads from and stores to safely.
//!
//! A batch has some slots, each for one vector of results, and some steps. Tables give each slot's
//! offset in each operand. Between the slots may lie memory that is not ours, so no operand is a
//! single slice.

use crate::cpu::simd::Vector;
use core::marker::PhantomData;
use core::slice;

/// The slots that are worked on side by side, to hide the latency of each.
pub const STRIP: usize = 4;

/// Each slot's offset in bytes, strip by strip.
pub type Table = *const [isize; STRIP];

/// Where one source is.
#[derive(Clone, Copy)]
pub struct Panel {
    pub start: *const u8,
    pub slots: Table,
    /// The bytes from each position to the next.
    pub pitch: isize,
    /// Whether a slot has one element, for all its lanes. If not, it has a dense vector.
    pub repeats: bool,
}

impl Panel {
    pub const NONE: Self =
        Self { start: core::ptr::null(), slots: core::ptr::null(), pitch: 0, repeats: false };
}

/// Where everything is.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub sources: &'a [Panel],
    /// The start of each plane of the results.
    pub results: ([*mut u8; 2], Table),
    pub strips: usize,
    pub lanes: usize,
    /// The number of steps, and the positions from each to the next.
    pub steps: usize,
    pub stride: usize,
    /// The positions from the last step to a tail, of which only so many last lanes count, or 0.
    pub tail: usize,
}

#[derive(Clone, Copy)]
pub struct Batch<'a, T>(Layout<'a>, PhantomData<*mut T>);

impl<'a, T: Copy> Batch<'a, T> {
    /// # Safety
    ///
    /// There must be a step, and 1 to 8 sources, of which a lone one does not repeat. Each slot must have its
    /// elements of `T`: in each source at each step and at the tail, and in both planes of the
    /// results, which nothing else may use during `'a`. A lone plane is given twice.
    #[inline(always)]
    pub unsafe fn new(layout: Layout<'a>) -> Self {
        Self(layout, PhantomData)
    }

    #[inline(always)]
    pub fn layout(&self) -> &Layout<'a> {
        &self.0
    }

    #[inline(always)]
    pub fn strip<W, V: Vector<W, Element = T>>(&self, w: W, number: usize) -> Strip<'a, W, V> {
        assert!(self.0.lanes == V::LANES && number < self.0.strips);
        Strip { layout: self.0, number, w, vector: PhantomData }
    }
}

pub struct Strip<'a, W, V> {
    layout: Layout<'a>,
    number: usize,
    w: W,
    vector: PhantomData<V>,
}

impl<W: Copy, V: Vector<W>> Strip<'_, W, V> {
    #[inline(always)]
    pub fn first_step(&self) -> Step<'_, W, V> {
        Step { strip: self, position: 0, left: self.layout.steps }
    }

    #[inline(always)]
    pub fn tail(&self) -> Option<Step<'_, W, V>> {
        let Layout { steps, stride, tail, .. } = self.layout;
        (tail > 0).then_some(Step { strip: self, position: (steps - 1) * stride + tail, left: 1 })
    }

    #[inline(always)]
    fn result(&self, plane: usize, i: usize) -> *mut V::Element {
        let (planes, slots) = self.layout.results;
        // SAFETY: the table has this strip.
        planes[plane].wrapping_offset(unsafe { (*slots.add(self.number))[i] }).cast()
    }

    #[inline(always)]
    pub fn load_result(&self, plane: usize, i: usize) -> V {
        // SAFETY: each slot has a vector of results, which is ours.
        V::load(self.w, unsafe { slice::from_raw_parts(self.result(plane, i), V::LANES) })
    }

    #[inline(always)]
    pub fn store_result(&self, plane: usize, i: usize, vector: V) {
        // SAFETY: as above.
        vector.store(unsafe { slice::from_raw_parts_mut(self.result(plane, i), V::LANES) });
    }
}

pub struct Step<'s, W, V> {
    strip: &'s Strip<'s, W, V>,
    position: usize,
    /// This one and those after it.
    left: usize,
}

impl<W: Copy, V: Vector<W>> Step<'_, W, V> {
    /// Gives the next step, with the number of those that are left.
    #[inline(always)]
    pub fn next(self) -> Option<(Self, usize)> {
        let (position, left) = (self.position + self.strip.layout.stride, self.left - 1);
        if left == 0 { None } else { Some((Self { position, left, ..self }, left)) }
    }

    /// One source's vector for each slot.
    #[inline(always)]
    pub fn load(&self, source: usize) -> [V; STRIP] {
        let &Strip { ref layout, number, w, .. } = self.strip;
        let panel = layout.sources[source];
        let start = panel.start.wrapping_offset(panel.pitch.wrapping_mul(self.position as isize));
        let mut at = [start.cast::<V::Element>(); STRIP];
        // SAFETY: the table has this strip, and the source their elements at this position.
        unsafe {
            for (at, &offset) in at.iter_mut().zip(&*panel.slots.add(number)) {
                *at = at.wrapping_byte_offset(offset);
            }
            let mut vectors = [V::splat(w, *at[0]); STRIP];
            if V::LANES == 1 || (source > 0 || layout.sources.len() > 1) && panel.repeats {
                for i in 1..STRIP {
                    vectors[i] = V::splat(w, *at[i]);
                }
            } else {
                for i in 0..STRIP {
                    vectors[i] = V::load(w, slice::from_raw_parts(at[i], V::LANES));
                }
            }
            vectors
        }
    }
}
