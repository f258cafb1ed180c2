//! The elements of one operand along an axis.

use crate::traversal::elements::{Element, Elements, for_each_arity};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::{Index, IndexMut, Range};

/// Evenly spaced elements, from [`lanes`](crate::lanes()). `R` is `&T` or `&mut T`.
pub struct Lane<R> {
    /// With `stride`, in elements, it leads to `len` elements that are valid as `R`s all at once.
    data: *mut u8,
    len: usize,
    stride: isize,
    elements: PhantomData<R>,
}

// SAFETY: a lane stands for its references.
unsafe impl<R: Send> Send for Lane<R> {}
// SAFETY: as above.
unsafe impl<R: Sync> Sync for Lane<R> {}

impl<R: Element> Lane<R> {
    /// Takes a stride in bytes.
    ///
    /// # Safety
    ///
    /// The elements must be valid as `R`s, all at once.
    #[inline(always)]
    pub(in crate::traversal) unsafe fn new(data: *mut u8, len: usize, stride: isize) -> Self {
        Self { data, len, stride: stride / R::SIZE.max(1) as isize, elements: PhantomData }
    }

    /// The number of elements.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The compiler vectorises a loop over these only if it sees a step in whole elements, and no
    /// null pointer to end an iterator early.
    ///
    /// # Safety
    ///
    /// `i` must be below the length.
    #[inline(always)]
    unsafe fn address(&self, i: usize) -> *mut u8 {
        // SAFETY: the element exists.
        unsafe {
            core::hint::assert_unchecked(!self.data.is_null());
            self.data.cast::<R::Value>().offset(self.stride.unchecked_mul(i as isize)).cast()
        }
    }

    /// # Safety
    ///
    /// The elements must be valid as `Short`s, which refer to the same type.
    #[inline(always)]
    unsafe fn reborrow<Short>(&self) -> Lane<Short> {
        Lane { data: self.data, len: self.len, stride: self.stride, elements: PhantomData }
    }

    #[inline(always)]
    #[track_caller]
    fn checked_address<T>(&self, i: usize) -> *mut T {
        assert!(i < self.len, "index {i} is outside a lane of {}", self.len);
        // SAFETY: as just checked.
        unsafe { self.address(i) }.cast()
    }

    /// The elements as a slice, if they are adjacent and in order.
    #[inline(always)]
    fn adjacent<T>(&self) -> Option<*mut [T]> {
        let data = if self.len == 0 { core::ptr::dangling_mut() } else { self.data.cast() };
        (self.len <= 1 || self.stride == 1 || R::SIZE == 0)
            .then_some(core::ptr::slice_from_raw_parts_mut(data, self.len))
    }
}

/// What both kinds of lane offer.
macro_rules! reading {
    ($($R:ty),*) => {$(
        impl<T> Lane<$R> {
            /// The elements in order.
            #[inline(always)]
            pub fn iter(&self) -> LaneIter<&T> {
                // SAFETY: the elements can be read while `self` is borrowed.
                unsafe { self.reborrow::<&T>() }.into_iter()
            }

            /// The elements, if they are adjacent and in order.
            #[inline(always)]
            pub fn as_slice(&self) -> Option<&[T]> {
                // SAFETY: as in `iter`.
                self.adjacent().map(|elements| unsafe { &*elements })
            }
        }

        impl<T> Index<usize> for Lane<$R> {
            type Output = T;

            #[inline(always)]
            #[track_caller]
            fn index(&self, i: usize) -> &T {
                // SAFETY: as in `iter`.
                unsafe { &*self.checked_address(i) }
            }
        }

        impl<'a, T> IntoIterator for &'a Lane<$R> {
            type Item = &'a T;
            type IntoIter = LaneIter<&'a T>;

            #[inline(always)]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<T: fmt::Debug> fmt::Debug for Lane<$R> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self).finish()
            }
        }
    )*};
}

reading!(&T, &mut T);

impl<T> Lane<&mut T> {
    /// The elements in order.
    #[inline(always)]
    pub fn iter_mut(&mut self) -> LaneIter<&mut T> {
        // SAFETY: the elements are the borrower's alone while `self` is borrowed.
        unsafe { self.reborrow::<&mut T>() }.into_iter()
    }

    /// The elements, if they are adjacent and in order.
    #[inline(always)]
    pub fn as_mut_slice(&mut self) -> Option<&mut [T]> {
        // SAFETY: as in `iter_mut`.
        self.adjacent().map(|elements| unsafe { &mut *elements })
    }
}

impl<T> IndexMut<usize> for Lane<&mut T> {
    #[inline(always)]
    #[track_caller]
    fn index_mut(&mut self, i: usize) -> &mut T {
        // SAFETY: as in `iter_mut`.
        unsafe { &mut *self.checked_address(i) }
    }
}

impl<'a, T> IntoIterator for &'a mut Lane<&mut T> {
    type Item = &'a mut T;
    type IntoIter = LaneIter<&'a mut T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<R: Element> IntoIterator for Lane<R> {
    type Item = R;
    type IntoIter = LaneIter<R>;

    #[inline(always)]
    fn into_iter(self) -> LaneIter<R> {
        LaneIter { left: 0..self.len, lane: self }
    }
}

/// An iterator over a [`Lane`].
#[must_use = "an iterator does nothing until it is consumed"]
pub struct LaneIter<R> {
    lane: Lane<R>,
    /// The elements that have not been lent.
    left: Range<usize>,
}

impl<R: Element> LaneIter<R> {
    #[inline(always)]
    fn lend(&mut self, take: impl FnOnce(&mut Range<usize>) -> Option<usize>) -> Option<R> {
        // SAFETY: each index leaves `left` once.
        take(&mut self.left).map(|i| unsafe { R::at(self.lane.address(i)) })
    }
}

impl<R: Element> Iterator for LaneIter<R> {
    type Item = R;

    #[inline(always)]
    fn next(&mut self) -> Option<R> {
        self.lend(Iterator::next)
    }

    #[inline(always)]
    fn nth(&mut self, skipped: usize) -> Option<R> {
        self.lend(|left| left.nth(skipped))
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl<R: Element> DoubleEndedIterator for LaneIter<R> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<R> {
        self.lend(DoubleEndedIterator::next_back)
    }
}

impl<R: Element> ExactSizeIterator for LaneIter<R> {}

impl<R: Element> FusedIterator for LaneIter<R> {}

impl<T> Clone for LaneIter<&T> {
    fn clone(&self) -> Self {
        Self { lane: Lane { ..self.lane }, left: self.left.clone() }
    }
}

impl<R> fmt::Debug for LaneIter<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LaneIter").field("left", &self.left).finish_non_exhaustive()
    }
}

/// A tuple of references, for which there is a tuple of lanes.
pub trait InLanes<const N: usize>: Elements<N> {
    type Lanes;

    /// # Safety
    ///
    /// As for [`Lane::new`], for each operand.
    unsafe fn lanes(data: &[*mut u8], lens: &[usize; N], strides: &[isize; N]) -> Self::Lanes;
}

macro_rules! in_lanes {
    (0:) => {};
    ($count:literal: $($R:ident $name:ident)*) => {
        impl<$($R: Element),*> InLanes<$count> for ($($R,)*) {
            type Lanes = ($(Lane<$R>,)*);

            #[inline(always)]
            unsafe fn lanes(data: &[*mut u8], lens: &[usize; $count], strides: &[isize; $count]) -> Self::Lanes {
                let [$($name),*] = core::array::from_fn(|k| k);
                // SAFETY: each operand has such a lane, of its own type.
                unsafe { ($(Lane::new(data[$name], lens[$name], strides[$name]),)*) }
            }
        }
    };
}

for_each_arity!(in_lanes);
