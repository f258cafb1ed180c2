//! The operators of two floats. Each rounds as the plain expression does.

use super::Float;
use crate::cpu::simd::{Vector, Width};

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
        let zero = Vector::splat(width, T::ZERO);
        Vector::select(a.equal(zero) & b.equal(zero), zero, a / b)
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
