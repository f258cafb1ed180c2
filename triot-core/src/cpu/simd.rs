//! Safe vectors, so that one generic function serves every instruction set and plain scalars too.
//!
//! A [`Width`] is a token whose existence proves that its instructions do. All but [`Scalar`] are
//! those of `fearless_simd`, which does the work. These traits only add the vector of one lane, for
//! short rows and small builds.

#![forbid(unsafe_code)]

use core::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};
use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdFloatElement, SimdMask};

/// The vector types of one instruction set.
pub trait Width: Copy {
    type F32: FloatVector<Self, Element = f32>;
    type F64: FloatVector<Self, Element = f64>;
    type I8: Vector<Self, Element = i8>;
    type I16: Vector<Self, Element = i16>;
    type I32: Vector<Self, Element = i32>;
    type I64: Vector<Self, Element = i64>;
    /// The number of vector registers.
    const REGISTERS: usize;
}

/// One element at a time.
#[derive(Clone, Copy, Debug)]
pub struct Scalar;

/// A power of two of numbers. Integer arithmetic must not overflow.
pub trait Vector<W>: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    type Element: Copy;
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask>;
    const LANES: usize;

    fn splat(width: W, value: Self::Element) -> Self;
    /// Takes the first `LANES` elements, which must be there.
    fn load(width: W, from: &[Self::Element]) -> Self;
    /// Sets the first `LANES` elements, which must be there.
    fn store(self, to: &mut [Self::Element]);
    fn first(self) -> Self::Element;
    /// The lanes from number `start` on, which is below `LANES`.
    fn lanes_from(width: W, start: usize) -> Self::Mask;
    /// The two vectors' lanes in turns: those of their low halves, and of their high halves.
    fn interleave(self, other: Self) -> (Self, Self);

    fn less(self, other: Self) -> Self::Mask;
    fn equal(self, other: Self) -> Self::Mask;
    fn unequal(self, other: Self) -> Self::Mask;
    fn any(mask: Self::Mask) -> bool;
    fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self;
    /// Either of the two, where they are zeros or one is NaN.
    fn larger(self, other: Self) -> Self;
    /// As [`larger`](Self::larger).
    fn smaller(self, other: Self) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
}

/// A vector of floating-point numbers.
pub trait FloatVector<W>: Vector<W> + Div<Output = Self> {
    /// `self * factor + term`, rounded once where the instructions can.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    /// Shifts each lane's bits towards the sign.
    fn shift_up(self, bits: u32) -> Self;
    /// Shifts each lane's bits away from the sign, and fills with zeros.
    fn shift_down(self, bits: u32) -> Self;
}

impl<S: Simd> Width for S {
    type F32 = S::f32s;
    type F64 = S::f64s;
    type I8 = S::i8s;
    type I16 = S::i16s;
    type I32 = S::i32s;
    type I64 = S::i64s;
    const REGISTERS: usize =
        if cfg!(target_arch = "aarch64") || size_of::<S::u8s>() == 64 { 32 } else { 16 };
}

impl Width for Scalar {
    type F32 = f32;
    type F64 = f64;
    type I8 = i8;
    type I16 = i16;
    type I32 = i32;
    type I64 = i64;
    const REGISTERS: usize = 16;
}

impl<S: Simd, V: SimdBase<S, ByteVector = S::u8s>> Vector<S> for V {
    type Element = V::Element;
    type Mask = V::Mask;
    const LANES: usize = V::LEN;

    #[inline(always)]
    fn splat(simd: S, value: V::Element) -> Self {
        SimdBase::splat(simd, value)
    }
    #[inline(always)]
    fn load(simd: S, from: &[V::Element]) -> Self {
        V::from_slice(simd, &from[..V::LEN])
    }
    #[inline(always)]
    fn store(self, to: &mut [V::Element]) {
        self.store_slice(&mut to[..V::LEN]);
    }
    #[inline(always)]
    fn first(self) -> V::Element {
        self[0]
    }
    #[inline(always)]
    fn lanes_from(simd: S, start: usize) -> V::Mask {
        V::Mask::from_bitmask(simd, u64::MAX << (start % V::LEN))
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        SimdBase::interleave(self, other)
    }
    #[inline(always)]
    fn less(self, other: Self) -> V::Mask {
        self.simd_lt(other)
    }
    #[inline(always)]
    fn equal(self, other: Self) -> V::Mask {
        self.simd_eq(other)
    }
    #[inline(always)]
    fn unequal(self, other: Self) -> V::Mask {
        self.simd_ne(other)
    }
    #[inline(always)]
    fn any(mask: V::Mask) -> bool {
        mask.any_true()
    }
    #[inline(always)]
    fn select(mask: V::Mask, then: Self, otherwise: Self) -> Self {
        mask.select(then, otherwise)
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        self.max(other)
    }
    #[inline(always)]
    fn smaller(self, other: Self) -> Self {
        self.min(other)
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        V::from_bytes(self.to_bytes() & other.to_bytes())
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        V::from_bytes(self.to_bytes() | other.to_bytes())
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        V::from_bytes(self.to_bytes() ^ other.to_bytes())
    }
}

impl<S: Simd, V> FloatVector<S> for V
where
    V: SimdFloat<S, ByteVector = S::u8s, Element: SimdFloatElement>,
{
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        SimdFloat::mul_add(self, factor, term)
    }
    #[inline(always)]
    fn abs(self) -> Self {
        SimdBase::abs(self)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        SimdFloat::sqrt(self)
    }
    #[inline(always)]
    fn shift_up(self, bits: u32) -> Self {
        V::from_bits(self.to_bits() << bits)
    }
    #[inline(always)]
    fn shift_down(self, bits: u32) -> Self {
        V::from_bits(self.to_bits() >> bits)
    }
}
