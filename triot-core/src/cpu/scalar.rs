//! Numbers as vectors of one lane.

#![forbid(unsafe_code)]

use super::simd::{FloatVector, Scalar, Vector};
use core::ops::{Add, Mul, Sub};

/// An integer of 128 bits, which is one lane at any width.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct I128(pub i128);

impl I128 {
    #[inline(always)]
    fn get(self) -> i128 {
        self.0
    }
}

macro_rules! operators {
    ($($Trait:ident $method:ident),*) => {$(
        impl $Trait for I128 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul);

macro_rules! scalars {
    ($($(<$Any:ident>)? $T:ident at $W:ty: $to_bits:path, $from_bits:path;)*) => {$(
        impl$(<$Any>)? Vector<$W> for $T {
            type Element = Self;
            type Mask = bool;
            const LANES: usize = 1;

            #[inline(always)]
            fn splat(_: $W, value: Self) -> Self {
                value
            }
            #[inline(always)]
            fn load(_: $W, from: &[Self]) -> Self {
                from[0]
            }
            #[inline(always)]
            fn store(self, to: &mut [Self]) {
                to[0] = self;
            }
            #[inline(always)]
            fn first(self) -> Self {
                self
            }
            #[inline(always)]
            fn lanes_from(_: $W, _: usize) -> bool {
                true
            }
            #[inline(always)]
            fn interleave(self, other: Self) -> (Self, Self) {
                (self, other)
            }
            #[inline(always)]
            fn less(self, other: Self) -> bool {
                self < other
            }
            #[inline(always)]
            fn equal(self, other: Self) -> bool {
                self == other
            }
            #[inline(always)]
            fn unequal(self, other: Self) -> bool {
                self != other
            }
            #[inline(always)]
            fn any(mask: bool) -> bool {
                mask
            }
            #[inline(always)]
            fn select(mask: bool, then: Self, otherwise: Self) -> Self {
                if mask { then } else { otherwise }
            }
            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                if self > other { self } else { other }
            }
            #[inline(always)]
            fn smaller(self, other: Self) -> Self {
                if self < other { self } else { other }
            }
            #[inline(always)]
            fn and(self, other: Self) -> Self {
                $from_bits($to_bits(self) & $to_bits(other))
            }
            #[inline(always)]
            fn or(self, other: Self) -> Self {
                $from_bits($to_bits(self) | $to_bits(other))
            }
            #[inline(always)]
            fn xor(self, other: Self) -> Self {
                $from_bits($to_bits(self) ^ $to_bits(other))
            }
        }
    )*};
}

scalars! {
    f32 at Scalar: f32::to_bits, f32::from_bits;
    f64 at Scalar: f64::to_bits, f64::from_bits;
    i8 at Scalar: i8::from, i8::from;
    i16 at Scalar: i16::from, i16::from;
    i32 at Scalar: i32::from, i32::from;
    i64 at Scalar: i64::from, i64::from;
    <W> I128 at W: I128::get, I128;
}

macro_rules! float_scalars {
    ($($T:ty: $sqrt:path;)*) => {$(
        impl FloatVector<Scalar> for $T {
            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                self * factor + term
            }
            #[inline(always)]
            fn abs(self) -> Self {
                <$T>::abs(self)
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                $sqrt(self)
            }
            #[inline(always)]
            fn shift_up(self, bits: u32) -> Self {
                Self::from_bits(self.to_bits() << bits)
            }
            #[inline(always)]
            fn shift_down(self, bits: u32) -> Self {
                Self::from_bits(self.to_bits() >> bits)
            }
        }
    )*};
}

float_scalars! {
    f32: libm::sqrtf;
    f64: libm::sqrt;
}
