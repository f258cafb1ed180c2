//! From addresses to the references that a closure gets.

use crate::profile::SMALL;
use core::slice;

/// Whether a closure gets loops for dense rows, besides the one for any strides.
pub(super) const DENSE_LOOPS: bool = !SMALL;

/// A reference to one element: `&T` or `&mut T`.
pub trait Element: Sized {
    type Value;
    const SIZE: usize;
    /// A row of such elements, where lending one helps the compiler.
    type Row;

    /// # Safety
    ///
    /// `address` must be valid as such a reference, for its whole lifetime.
    unsafe fn at(address: *mut u8) -> Self;

    /// # Safety
    ///
    /// As for [`at`](Self::at), for `len` adjacent elements.
    unsafe fn row(address: *mut u8, len: usize) -> Self::Row;

    /// Calls `body` with the row's address.
    ///
    /// A `&mut [T]` that is a function's argument tells LLVM that nothing else in the function
    /// touches the row, so it vectorises without run-time checks. The fact survives LLVM's own
    /// inlining but not rustc's, which cannot see through a method of a type parameter.
    fn lend<R>(row: Self::Row, body: impl FnOnce(*mut u8) -> R) -> R;
}

impl<T> Element for &T {
    type Value = T;
    const SIZE: usize = size_of::<T>();
    type Row = *mut u8;

    #[inline(always)]
    unsafe fn at(address: *mut u8) -> Self {
        // SAFETY: it is an element of a shared view.
        unsafe { &*address.cast() }
    }

    #[inline(always)]
    unsafe fn row(address: *mut u8, _len: usize) -> *mut u8 {
        address
    }

    #[inline(always)]
    fn lend<R>(row: *mut u8, body: impl FnOnce(*mut u8) -> R) -> R {
        body(row)
    }
}

impl<'a, T> Element for &'a mut T {
    type Value = T;
    const SIZE: usize = size_of::<T>();
    type Row = &'a mut [T];

    #[inline(always)]
    unsafe fn at(address: *mut u8) -> Self {
        // SAFETY: it is an element of a unique view, and is lent once.
        unsafe { &mut *address.cast() }
    }

    #[inline(always)]
    unsafe fn row(address: *mut u8, len: usize) -> &'a mut [T] {
        // SAFETY: they are adjacent elements of a unique view, and are lent once.
        unsafe { slice::from_raw_parts_mut(address.cast(), len) }
    }

    // Not `always`: `body` must be inlined here first, or its accesses are not traced to `row`.
    #[inline]
    fn lend<R>(row: &'a mut [T], body: impl FnOnce(*mut u8) -> R) -> R {
        body(row.as_mut_ptr().cast())
    }
}

/// A tuple of `N` references, one per operand.
pub trait Elements<const N: usize>: Sized {
    /// The strides of rows whose elements are adjacent.
    const SIZES: [isize; N];

    /// Whether rows with these strides go to a loop for dense ones.
    #[inline(always)]
    fn are_dense(strides: &[isize; N]) -> bool {
        DENSE_LOOPS && (0..N).all(|k| strides[k] == Self::SIZES[k])
    }

    /// # Safety
    ///
    /// As for [`Element::at`], for each operand.
    unsafe fn at(addresses: [*mut u8; N]) -> Self;

    /// Calls `body` with the addresses of rows of `len` adjacent elements, lent one by one.
    ///
    /// # Safety
    ///
    /// As for [`Element::row`], for each operand.
    unsafe fn lend<R>(rows: [*mut u8; N], len: usize, body: impl FnOnce([*mut u8; N]) -> R) -> R;
}

macro_rules! lend_each {
    ($len:ident, $innermost:expr;) => { $innermost };
    ($len:ident, $innermost:expr; $E:ident $row:ident $($rest:ident)*) => {{
        // SAFETY: `lend` gets the start of a dense row of this length.
        let row = unsafe { $E::row($row, $len) };
        $E::lend(row, #[inline(always)] move |$row| lend_each!($len, $innermost; $($rest)*))
    }};
}

macro_rules! elements {
    ($count:literal: $($E:ident $name:ident)*) => {
        #[allow(unused_variables, unused_unsafe, clippy::unused_unit, reason = "with no operands")]
        impl<$($E: Element),*> Elements<$count> for ($($E,)*) {
            const SIZES: [isize; $count] = [$($E::SIZE as isize),*];

            #[inline(always)]
            unsafe fn at([$($name),*]: [*mut u8; $count]) -> Self {
                // SAFETY: each address is that of an element of its operand.
                unsafe { ($($E::at($name),)*) }
            }

            #[inline(always)]
            unsafe fn lend<R>(
                [$($name),*]: [*mut u8; $count],
                len: usize,
                body: impl FnOnce([*mut u8; $count]) -> R,
            ) -> R {
                lend_each!(len, body([$($name),*]); $($E $name)*)
            }
        }
    };
}

/// Calls a macro once for each number of operands, with a type name and a variable for each.
macro_rules! for_each_arity {
    ($macro:ident) => {
        $macro!(0:);
        $macro!(1: A a);
        $macro!(2: A a B b);
        $macro!(3: A a B b C c);
        $macro!(4: A a B b C c D d);
        $macro!(5: A a B b C c D d E e);
        $macro!(6: A a B b C c D d E e F f);
        $macro!(7: A a B b C c D d E e F f G g);
        $macro!(8: A a B b C c D d E e F f G g H h);
    };
}
pub(super) use for_each_arity;

for_each_arity!(elements);
