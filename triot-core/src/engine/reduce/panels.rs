//! The sources of one batch, as rows that vectors can be loaded from safely.

use crate::cpu::simd::Vector;
use crate::limits::MAX_OPERANDS;
use core::marker::PhantomData;
use core::slice;

/// One source's rows. Between them may lie memory that is not ours, so they are no single slice.
#[derive(Clone, Copy)]
pub struct Panel {
    pub start: *const u8,
    /// The bytes from each row to the next.
    pub pitch: isize,
    /// Whether a row is one element, repeated. If not, it is dense.
    pub repeats: bool,
}

impl Panel {
    pub const NONE: Self = Self { start: core::ptr::null(), pitch: 0, repeats: false };
}

/// A matrix of one shape from each of 1 to 8 sources.
pub struct Panels<'a, T> {
    panels: &'a [Panel],
    rows: usize,
    len: usize,
    elements: PhantomData<&'a [T]>,
}

impl<T> Clone for Panels<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Panels<'_, T> {}

impl<'a, T: Copy> Panels<'a, T> {
    /// # Safety
    ///
    /// Each panel must have `rows` rows of `len` elements, which stay unchanged during `'a`.
    #[inline(always)]
    pub unsafe fn new(panels: &'a [Panel], rows: usize, len: usize) -> Self {
        debug_assert!((1..=MAX_OPERANDS).contains(&panels.len()));
        Self { panels, rows, len, elements: PhantomData }
    }

    #[inline(always)]
    pub fn sources(&self) -> usize {
        self.panels.len()
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The vectors at some rows and columns of one source. One that would end beyond its row is
    /// pulled back to end with it.
    #[inline(always)]
    pub fn load<W: Copy, V: Vector<W, Element = T>, const COUNT: usize>(
        &self,
        w: W,
        source: usize,
        rows: [usize; COUNT],
        columns: [usize; COUNT],
    ) -> [V; COUNT] {
        let Panel { start, pitch, repeats } = self.panels[source];
        let mut starts = [start.cast::<T>(); COUNT];
        for (start, row) in starts.iter_mut().zip(rows) {
            assert!(row < self.rows && V::LANES <= self.len);
            *start = start.wrapping_byte_offset(pitch.wrapping_mul(row as isize));
        }
        // SAFETY: the rows exist, and each vector lies inside its row.
        unsafe {
            let mut vectors = [V::splat(w, *starts[0]); COUNT];
            if repeats {
                for i in 1..COUNT {
                    vectors[i] = V::splat(w, *starts[i]);
                }
            } else {
                for i in 0..COUNT {
                    let first = starts[i].add(columns[i].min(self.len - V::LANES));
                    vectors[i] = V::load(w, slice::from_raw_parts(first, V::LANES));
                }
            }
            vectors
        }
    }
}
