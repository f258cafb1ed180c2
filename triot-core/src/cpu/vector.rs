//! The vector operations that built-in operations are written in.
//!
//! Every method needs the instructions of its level, which is why all are unsafe. Those that take
//! a pointer also need a whole vector there, at any alignment.

#![allow(clippy::missing_safety_doc, reason = "the module states it once for all methods")]

/// The vector types of one level.
pub trait Isa {
    type F32: Vector<Element = f32>;
    type F64: Vector<Element = f64>;
}

/// A vector of floating-point numbers.
pub trait Vector: Copy {
    type Element: Copy;
    const LANES: usize;

    unsafe fn splat(value: Self::Element) -> Self;
    unsafe fn load(from: *const Self::Element) -> Self;
    unsafe fn store(self, to: *mut Self::Element);
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn subtract(self, other: Self) -> Self;
    unsafe fn multiply(self, other: Self) -> Self;
    unsafe fn divide(self, other: Self) -> Self;
    /// `self + a * b`, rounded once where the level can.
    unsafe fn add_product(self, a: Self, b: Self) -> Self;
    /// `other` where that is greater, and otherwise `self`, so `self` where either is NaN.
    unsafe fn raise_to(self, other: Self) -> Self;
}

/// Implements [`Vector`] for a register type from its intrinsics.
#[allow(unused_macros, reason = "architectures without intrinsics use the portable form")]
macro_rules! float_vector {
    ($register:ty, $element:ty, [$splat:path, $load:path, $store:path],
     [$add:path, $subtract:path, $multiply:path, $divide:path],
     multiply_add: $multiply_add:path, greater_or_second: $greater_or_second:path $(,)?) => {
        #[allow(
            unsafe_op_in_unsafe_fn,
            reason = "each body is the intrinsic that the method names"
        )]
        impl $crate::cpu::vector::Vector for $register {
            type Element = $element;
            const LANES: usize = size_of::<Self>() / size_of::<$element>();

            #[inline(always)]
            unsafe fn splat(value: $element) -> Self {
                $splat(value)
            }
            #[inline(always)]
            unsafe fn load(from: *const $element) -> Self {
                $load(from)
            }
            #[inline(always)]
            unsafe fn store(self, to: *mut $element) {
                $store(to, self)
            }
            #[inline(always)]
            unsafe fn add(self, other: Self) -> Self {
                $add(self, other)
            }
            #[inline(always)]
            unsafe fn subtract(self, other: Self) -> Self {
                $subtract(self, other)
            }
            #[inline(always)]
            unsafe fn multiply(self, other: Self) -> Self {
                $multiply(self, other)
            }
            #[inline(always)]
            unsafe fn divide(self, other: Self) -> Self {
                $divide(self, other)
            }
            #[inline(always)]
            unsafe fn add_product(self, a: Self, b: Self) -> Self {
                $multiply_add(a, b, self)
            }
            #[inline(always)]
            unsafe fn raise_to(self, other: Self) -> Self {
                $greater_or_second(other, self)
            }
        }
    };
}
#[allow(unused_imports, reason = "as for the macro")]
pub(super) use float_vector;
