//! The operators of two floats. Each rounds as the plain expression does.

use super::Float;
use crate::cpu::simd::{FloatVector, Vector, Width};

/// A function of two numbers, on vectors of them.
pub trait Operator<T: Float>: Copy {
    fn apply<W: Width>(self, width: W, a: T::Floats<W>, b: T::Floats<W>) -> T::Floats<W>;
}

macro_rules! plain_operators {
    ($($Name:ident $sign:tt)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $Name;

        impl<T: Float> Operator<T> for $Name {
            #[inline(always)]
            fn apply<W: Width>(self, _: W, a: T::Floats<W>, b: T::Floats<W>) -> T::Floats<W> {
                a $sign b
            }
        }
    )*};
}

plain_operators!(Add + Subtract - Multiply * Divide /);

/// A division in which 0/0 is 0.
#[derive(Clone, Copy)]
pub struct DivideOrZero;

impl<T: Float> Operator<T> for DivideOrZero {
    #[inline(always)]
    fn apply<W: Width>(self, width: W, a: T::Floats<W>, b: T::Floats<W>) -> T::Floats<W> {
        // 0/1 raises no flag, as 0/0 would. Both lose their signs, by bits and not by a choice of
        // results, which the compiler could make after dividing.
        let zero = Vector::splat(width, T::ZERO);
        let both = a.equal(zero) & b.equal(zero);
        let (sign, one) = (Vector::select(both, a, zero), Vector::splat(width, T::UNITY));
        a.xor(sign) / b.xor(Vector::select(both, b.or(one), zero))
    }
}

/// As [`DivideOrZero`] for a divisor of at most `limit` from 0, and a division by `otherwise` for
/// any other.
#[derive(Clone, Copy)]
pub struct DivideWithin<T> {
    pub limit: T,
    pub otherwise: T,
}

impl<T: Float> Operator<T> for DivideWithin<T> {
    #[inline(always)]
    fn apply<W: Width>(self, width: W, a: T::Floats<W>, b: T::Floats<W>) -> T::Floats<W> {
        let limit = Vector::splat(width, self.limit);
        let is_within = b.abs().less(limit) | b.abs().equal(limit);
        Operator::<T>::apply(
            DivideOrZero,
            width,
            a,
            Vector::select(is_within, b, Vector::splat(width, self.otherwise)),
        )
    }
}

/// `a + factor * b`.
#[derive(Clone, Copy)]
pub struct AddMultiple<T>(pub T);

impl<T: Float> Operator<T> for AddMultiple<T> {
    #[inline(always)]
    fn apply<W: Width>(self, width: W, a: T::Floats<W>, b: T::Floats<W>) -> T::Floats<W> {
        a + T::Floats::<W>::splat(width, self.0) * b
    }
}
