//! The element types that arithmetic is built in for.

#![forbid(unsafe_code)]

use crate::cpu::vector::{Isa, Vector};
use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Sub};

/// `f32`, `f64`, or an integer of 8 to 64 bits. This trait is sealed, and the members that it inherits are
/// no public interface.
pub trait Real: Number {}

/// `f32` or `f64`. This trait is sealed, and the members that it inherits are
/// no public interface.
pub trait Float: Real + Fraction {}

/// What the operations need of a [`Real`].
pub trait Number: Copy + Debug + Default + PartialOrd + Send + Sync + 'static {
    /// The least value: minus infinity for floats.
    const LEAST: Self;
    /// The greatest value: infinity for floats.
    const GREATEST: Self;

    /// The range of the values that are at most `limit` from zero. `limit` is not negative.
    fn within(limit: f64) -> (Self, Self);

    /// Converts through the widest type of `self`'s own kind, which loses nothing.
    fn saturate<U: Number>(self) -> U;
    fn from_signed(value: i64) -> Self;
    fn from_unsigned(value: u64) -> Self;
    fn from_single(value: f32) -> Self;
    fn from_double(value: f64) -> Self;

    #[inline(always)]
    fn is_unordered(self) -> bool {
        self.partial_cmp(&self).is_none()
    }
}

/// What the operations need of a [`Float`].
pub trait Fraction:
    Number
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    const ZERO: Self;
    const NOT_A_NUMBER: Self;
    /// The widest vector of a level.
    type Vector<I: Isa>: Vector<Element = Self>;

    fn magnitude(self) -> Self;
}

macro_rules! from_floats {
    () => {
        #[inline(always)]
        fn from_single(value: f32) -> Self {
            value as Self
        }
        #[inline(always)]
        fn from_double(value: f64) -> Self {
            value as Self
        }
    };
}

/// Compiled once, because these casts are long where `f64` is done in software.
#[inline(never)]
fn widest_within(limit: f64) -> (i64, u64) {
    (-limit as i64, limit as u64)
}

macro_rules! integers {
    ($from_own_kind:ident: $($T:ty)*) => {$(
        impl Real for $T {}

        impl Number for $T {
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;

            #[inline]
            fn within(limit: f64) -> (Self, Self) {
                let (low, high) = widest_within(limit);
                (Self::from_signed(low), Self::from_unsigned(high))
            }
            #[inline(always)]
            fn saturate<U: Number>(self) -> U {
                U::$from_own_kind(self.into())
            }
            #[inline(always)]
            fn from_signed(value: i64) -> Self {
                value.max(Self::MIN as i64).min((Self::MAX as u64).min(i64::MAX as u64) as i64) as Self
            }
            #[inline(always)]
            fn from_unsigned(value: u64) -> Self {
                value.min(Self::MAX as u64) as Self
            }
            from_floats!();
        }
    )*};
}

integers!(from_signed: i8 i16 i32 i64);
integers!(from_unsigned: u8 u16 u32 u64);

macro_rules! floats {
    ($($T:ty: $from_own_kind:ident, $Vector:ident;)*) => {$(
        impl Real for $T {}
        impl Float for $T {}

        impl Number for $T {
            const LEAST: Self = Self::NEG_INFINITY;
            const GREATEST: Self = Self::INFINITY;

            #[inline]
            fn within(limit: f64) -> (Self, Self) {
                let nearest = limit as Self;
                let high = if f64::from(nearest) > limit { nearest.next_down() } else { nearest };
                (-high, high)
            }
            #[inline(always)]
            fn saturate<U: Number>(self) -> U {
                U::$from_own_kind(self)
            }
            #[inline(always)]
            fn from_signed(value: i64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn from_unsigned(value: u64) -> Self {
                value as Self
            }
            from_floats!();
        }

        impl Fraction for $T {
            const ZERO: Self = 0.0;
            const NOT_A_NUMBER: Self = Self::NAN;
            type Vector<I: Isa> = I::$Vector;

            #[inline(always)]
            fn magnitude(self) -> Self {
                self.abs()
            }
        }
    )*};
}

floats! {
    f32: from_single, F32;
    f64: from_double, F64;
}
