//! How sources become the elements of an algebra, and its results those of a destination.

use super::IS_TILED;
use crate::cpu::simd::Width;
use crate::cpu::{Vectorised, vectorise};
use crate::element::Partial;
use crate::engine::scratch::Scratch;
use crate::fault::broken;
use crate::nest::Pattern;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::slice;

/// The most elements that a [`Reader`] is asked for at once.
pub const MAX_READ: usize = 512;

/// A source that does not hold elements of type `T` as they are.
pub trait Reader<T> {
    /// # Safety
    ///
    /// The address must be that of one of the source's elements.
    unsafe fn one(&self, at: *const u8) -> T;

    /// Fills `tile`, which is as long as the pattern and no longer than [`MAX_READ`].
    ///
    /// # Safety
    ///
    /// The pattern's elements must be the source's.
    unsafe fn many(&self, tile: &mut [MaybeUninit<T>], from: *const u8, pattern: &Pattern);
}

/// Elements of type `From`, each passed through a function.
pub struct Converted<From, F>(F, PhantomData<From>);

impl<From, F> Converted<From, F> {
    pub const fn new<T>(convert: F) -> Self
    where
        F: Fn(From) -> T,
    {
        Self(convert, PhantomData)
    }
}

impl<From: Copy, T, F: Fn(From) -> T + Copy> Reader<T> for Converted<From, F> {
    unsafe fn one(&self, at: *const u8) -> T {
        // SAFETY: the source's elements have this type.
        self.0(unsafe { at.cast::<From>().read() })
    }

    unsafe fn many(&self, tile: &mut [MaybeUninit<T>], mut from: *const u8, pattern: &Pattern) {
        // A virtual table keeps even what is never called.
        if !IS_TILED {
            broken();
        }
        let mut dense = Scratch::<{ MAX_READ * 8 }>::new();
        // SAFETY: the elements are the source's, and the scratch has room for them.
        let from = unsafe {
            if pattern.even_stride() != Some(size_of::<From>() as isize) {
                let start = dense.start();
                pattern.gather(start, from, size_of::<From>());
                from = start;
            }
            slice::from_raw_parts(from.cast(), tile.len())
        };
        vectorise(Conversion { to: tile, from, convert: self.0 });
    }
}

struct Conversion<'a, T, From, F> {
    to: &'a mut [MaybeUninit<T>],
    from: &'a [From],
    convert: F,
}

impl<T, From: Copy, F: Fn(From) -> T> Vectorised for Conversion<'_, T, From, F> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, _: W) {
        for (to, &from) in self.to.iter_mut().zip(self.from) {
            to.write((self.convert)(from));
        }
    }
}

/// A source without memory, whose elements are their own addresses. From address 0, its strides
/// number the positions.
pub struct Positions;

impl Reader<i64> for Positions {
    unsafe fn one(&self, at: *const u8) -> i64 {
        at.addr() as i64
    }

    unsafe fn many(&self, tile: &mut [MaybeUninit<i64>], from: *const u8, pattern: &Pattern) {
        for (run, &offset) in tile.chunks_mut(pattern.run.max(1)).zip(pattern.offsets) {
            let mut position = from.wrapping_offset(offset).addr() as i64;
            for element in run {
                element.write(position);
                position = position.wrapping_add(pattern.stride as i64);
            }
        }
    }
}

/// Takes one result and its partial's second field, and its addresses in the two destinations.
pub type Writer<'a, T> = &'a dyn Fn(Partial<T>, [*mut u8; 2]);

/// The operands that do not hold elements of type `T` as they are.
#[derive(Clone, Copy)]
pub struct Adapters<'a, T> {
    /// For the first and the second source. The last also serves any further ones.
    pub readers: Option<[&'a dyn Reader<T>; 2]>,
    pub writer: Option<Writer<'a, T>>,
}

impl<'a, T> Adapters<'a, T> {
    pub const NONE: Self = Self { readers: None, writer: None };

    pub fn new(readers: [&'a dyn Reader<T>; 2], writer: Writer<'a, T>) -> Self {
        Self { readers: Some(readers), writer: Some(writer) }
    }

    /// Stores a result, which comes with its partial's second field.
    ///
    /// # Safety
    ///
    /// The addresses must be those of a result, which has type `T` unless there is a writer.
    #[inline(always)]
    pub unsafe fn write(&self, [result, second]: Partial<T>, to: [*mut u8; 2]) {
        match self.writer {
            Some(writer) => writer([result, second], to),
            // SAFETY: without a writer the result has this type.
            None => unsafe { to[0].cast::<T>().write(result) },
        }
    }

    #[inline(always)]
    pub fn reader(&self, source: usize) -> Option<&'a dyn Reader<T>> {
        self.readers.map(|readers| readers[source.min(1)])
    }
}
