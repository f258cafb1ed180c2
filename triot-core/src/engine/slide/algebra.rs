//! The two ways to combine products: by their sum, and by the greatest.

use crate::cpu::vector::Vector;
use crate::element::Float;
use crate::engine::slide::cascade::{Max, Monoid};

/// How products are combined.
pub(super) trait Algebra<T: Float>: Copy {
    const IDENTITY: T;
    const PADDING: T;
    /// Whether an infinity or NaN in the signal, and not just in the kernel, defeats the padding.
    const NEEDS_FINITE_SIGNAL: bool;

    fn exact(sum: T, product: T) -> T;
    /// Both need the processor to support `V`.
    unsafe fn step<V: Vector>(sum: V, a: V, b: V) -> V;
    unsafe fn merge<V: Vector>(sum: V, other: V) -> V;
}

#[derive(Clone, Copy)]
pub(super) struct Total;

#[allow(unsafe_op_in_unsafe_fn, reason = "the methods pass their one condition on")]
impl<T: Float> Algebra<T> for Total {
    const IDENTITY: T = T::ZERO;
    const PADDING: T = T::ZERO;
    const NEEDS_FINITE_SIGNAL: bool = false;

    #[inline(always)]
    fn exact(sum: T, product: T) -> T {
        sum + product
    }
    #[inline(always)]
    unsafe fn step<V: Vector>(sum: V, a: V, b: V) -> V {
        sum.add_product(a, b)
    }
    #[inline(always)]
    unsafe fn merge<V: Vector>(sum: V, other: V) -> V {
        sum.add(other)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Greatest;

#[allow(unsafe_op_in_unsafe_fn, reason = "the methods pass their one condition on")]
impl<T: Float> Algebra<T> for Greatest {
    const IDENTITY: T = T::LEAST;
    const PADDING: T = T::NOT_A_NUMBER;
    const NEEDS_FINITE_SIGNAL: bool = true;

    #[inline(always)]
    fn exact(greatest: T, product: T) -> T {
        Max::default().combine(greatest, product)
    }
    #[inline(always)]
    unsafe fn step<V: Vector>(greatest: V, a: V, b: V) -> V {
        greatest.raise_to(a.multiply(b))
    }
    #[inline(always)]
    unsafe fn merge<V: Vector>(greatest: V, other: V) -> V {
        greatest.raise_to(other)
    }
}
