//! The element types that arithmetic is built in for.

use crate::cpu::simd::{self, FloatVector, Width};
use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// `f32`, `f64`, or an [`Integer`]. This trait is sealed, and the members that it inherits are
/// no public interface.
pub trait Real: Number {}

/// `f32` or `f64`. This trait is sealed, and the members that it inherits are
/// no public interface.
pub trait Float: Real + Fraction {}

/// An integer of 8 to 64 bits, `usize` and `isize` included. This trait is sealed, and the members
/// that it inherits are no public interface.
pub trait Integer: Real {}

/// A signed integer, as which the bits of any [`Real`] of its size can be read.
pub trait Word: Number {
    type Words<W: Width>: simd::Vector<W, Element = Self>;
}

/// What the operations need of a [`Real`].
pub trait Number: Copy + Debug + Default + PartialOrd + Send + Sync + 'static {
    /// The least value: minus infinity for floats.
    const LEAST: Self;
    /// The greatest value: infinity for floats.
    const GREATEST: Self;
    const IS_FLOAT: bool;
    type Word: Word;
    /// The type itself, if it is a float.
    type AsFloat: Float;

    /// A number in the same order as `self`, where -0 is below +0. NaN has no place in that order.
    fn order_key(self) -> i64;
    fn from_order_key(key: i64) -> Self;
    /// The value itself if this is an integer type.
    fn to_widest(self) -> i128;
    /// The same value, if this type has it.
    fn from_widest(value: i128) -> Option<Self>;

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
    + Neg<Output = Self>
{
    const ZERO: Self;
    const UNITY: Self;
    const ROOT_OF_TWO: Self;
    const INVERSE_LOG_OF_TWO: Self;
    /// In two parts. The first is short, so that its products with exponents are exact.
    const LOG_OF_TWO: [Self; 2];
    const FRACTION_BITS: u32;
    /// What is added to an exponent to store it.
    const EXPONENT_BIAS: Self;
    const LEAST_NORMAL: Self;
    /// From this power of two on, neighbours are 1 apart.
    const LEAST_WITHOUT_FRACTION: Self;
    /// The coefficients of `e^x`, from the highest power that matters for `|x| <= ln(2) / 2`.
    const EXP_SERIES: &[Self];
    /// Those of `2 atanh(z) / z`, in powers of `z^2`.
    const LN_SERIES: &[Self];
    type Floats<W: Width>: FloatVector<W, Element = Self>;
    const NOT_A_NUMBER: Self;
    /// A mask, and no number.
    const ALL_BUT_LOW_BYTE: Self;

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
    ($from_own_kind:ident: $($T:ty as $Word:ty),*) => {$(
        impl Real for $T {}
        impl Integer for $T {}

        impl Number for $T {
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;
            const IS_FLOAT: bool = false;
            type Word = $Word;
            type AsFloat = f64;

            #[inline(always)]
            fn order_key(self) -> i64 {
                self as i64 ^ if Self::MAX as u64 == u64::MAX { i64::MIN } else { 0 }
            }
            #[inline(always)]
            fn from_order_key(key: i64) -> Self {
                (key ^ Self::order_key(0)) as Self
            }
            #[inline(always)]
            fn to_widest(self) -> i128 {
                self as i128
            }
            #[inline(always)]
            fn from_widest(value: i128) -> Option<Self> {
                value.try_into().ok()
            }
            #[inline]
            fn within(limit: f64) -> (Self, Self) {
                let (low, high) = widest_within(limit);
                (Self::from_signed(low), Self::from_unsigned(high))
            }
            #[inline(always)]
            fn saturate<U: Number>(self) -> U {
                U::$from_own_kind(self as _)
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

integers!(from_signed: i8 as i8, i16 as i16, i32 as i32, i64 as i64);
integers!(from_unsigned: u8 as i8, u16 as i16, u32 as i32, u64 as i64);
integers!(from_signed: isize as PointerWord);
integers!(from_unsigned: usize as PointerWord);

#[cfg(target_pointer_width = "16")]
type PointerWord = i16;
#[cfg(target_pointer_width = "32")]
type PointerWord = i32;
#[cfg(target_pointer_width = "64")]
type PointerWord = i64;

macro_rules! words {
    ($($T:ty: $Vector:ident),*) => {$(
        impl Word for $T {
            type Words<W: Width> = W::$Vector;
        }
    )*};
}

words!(i8: I8, i16: I16, i32: I32, i64: I64);

/// The terms `0..$len` of a series as `$T`, the last first.
macro_rules! series {
    ($T:ty, $len:literal, |$k:ident, $previous:ident| $term:expr) => {{
        let (mut terms, mut $k, mut $previous) = ([0.0; $len], 0, 1.0_f64);
        while $k < $len {
            $previous = $term;
            terms[$len - 1 - $k] = $previous as $T;
            $k += 1;
        }
        terms
    }};
}

macro_rules! floats {
    ($($T:ident as $Word:ty: $from_own_kind:ident, $Vector:ident, $exp:literal $ln:literal, $ln_2:expr;)*) => {$(
        impl Real for $T {}
        impl Float for $T {}

        impl Number for $T {
            const LEAST: Self = Self::NEG_INFINITY;
            const GREATEST: Self = Self::INFINITY;
            const IS_FLOAT: bool = true;
            type Word = $Word;
            type AsFloat = Self;

            #[inline(always)]
            fn order_key(self) -> i64 {
                let bits = self.to_bits() as $Word;
                (if bits < 0 { bits ^ <$Word>::MAX } else { bits }).into()
            }
            #[inline(always)]
            fn from_order_key(key: i64) -> Self {
                let key = <$Word>::from_signed(key);
                Self::from_bits((if key < 0 { key ^ <$Word>::MAX } else { key }) as _)
            }
            #[inline(always)]
            fn to_widest(self) -> i128 {
                self as i128
            }
            #[inline(always)]
            fn from_widest(value: i128) -> Option<Self> {
                let zeros = value.trailing_zeros() % i128::BITS;
                let odd = value.unsigned_abs() >> zeros;
                let scale = Self::from_bits((((Self::MAX_EXP - 1 + zeros as i32) as $Word) << Self::FRACTION_BITS) as _);
                let magnitude = (odd as i64 & i64::MAX) as Self * scale;
                (odd >> Self::MANTISSA_DIGITS == 0).then_some(if value < 0 { -magnitude } else { magnitude })
            }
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
            const UNITY: Self = 1.0;
            const ROOT_OF_TWO: Self = core::$T::consts::SQRT_2;
            const INVERSE_LOG_OF_TWO: Self = core::$T::consts::LOG2_E;
            const LOG_OF_TWO: [Self; 2] = $ln_2;
            const FRACTION_BITS: u32 = Self::MANTISSA_DIGITS - 1;
            const EXPONENT_BIAS: Self = (Self::MAX_EXP - 1) as Self;
            const LEAST_NORMAL: Self = Self::MIN_POSITIVE;
            const LEAST_WITHOUT_FRACTION: Self = 1.0 / Self::EPSILON;
            const EXP_SERIES: &[Self] =
                &series!($T, $exp, |k, previous| if k == 0 { previous } else { previous / k as f64 });
            const LN_SERIES: &[Self] = &series!($T, $ln, |k, _previous| 2.0 / (2 * k + 1) as f64);
            type Floats<W: Width> = W::$Vector;
            const NOT_A_NUMBER: Self = Self::NAN;
            const ALL_BUT_LOW_BYTE: Self = Self::from_bits(!0xff);

            #[inline(always)]
            fn magnitude(self) -> Self {
                self.abs()
            }
        }
    )*};
}

floats! {
    f32 as i32: from_single, F32, 8 5, [355.0 / 512.0, -2.121_944_4e-4];
    f64 as i64: from_double, F64, 14 10, [726_817.0 / 1_048_576.0, 4.749_325_039_031_672e-7];
}
