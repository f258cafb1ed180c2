//! An algebra on one element at a time, for the plain and the compact engine.

use super::kernels::ANY;
use super::loops::{DST, Loop, Loops, SECOND_DST};
use super::operands::Adapters;
use crate::cpu::simd::{Scalar, Vector};
use crate::element::{Algebra, Partial, Running};
use crate::limits::MAX_OPERANDS;
use crate::walk::offset;
use core::ops::Range;

/// The addresses of `N` sources, and of the destinations.
#[derive(Clone, Copy)]
pub struct Place<const N: usize> {
    sources: [*mut u8; MAX_OPERANDS],
    count: usize,
    pub destinations: [*mut u8; 2],
}

impl<const N: usize> Place<N> {
    #[inline(always)]
    pub fn first(Loops { data, sources, .. }: &Loops) -> Self {
        let [addresses @ .., _] = *data;
        Self { sources: addresses, count: *sources, destinations: [data[DST], data[SECOND_DST]] }
    }

    #[inline(always)]
    fn count(&self) -> usize {
        if N == ANY { self.count.min(MAX_OPERANDS) } else { N }
    }

    #[inline(always)]
    pub fn shift(&mut self, axis: &Loop, steps: isize) {
        for k in 0..self.count() {
            self.sources[k] = self.sources[k].wrapping_offset(axis.strides[k].wrapping_mul(steps));
        }
        let strides = [axis.strides[DST], axis.strides[SECOND_DST]];
        self.destinations = offset(self.destinations, &strides, steps);
    }
}

/// The steps of an algebra for `N` sources.
pub trait Scalars<T, const N: usize> {
    fn start(&self) -> Running<T>;
    /// Takes the terms that lie `steps` along `row` from `place`.
    ///
    /// # Safety
    ///
    /// Their factors must be elements of the sources, which the adapters must be made for.
    unsafe fn take(
        &self,
        to: &mut Running<T>,
        place: &Place<N>,
        row: &Loop,
        steps: Range<usize>,
        adapters: &Adapters<T>,
    );
    fn settle(&self, running: &Running<T>) -> Partial<T>;
    fn merge(&self, a: Partial<T>, b: Partial<T>) -> Partial<T>;
    fn finish(&self, partial: Partial<T>) -> T;
}

#[inline(always)]
fn lanes<A: Algebra, const PLANES: usize>(
    values: [A::Element; PLANES],
) -> [A::Vector<Scalar>; PLANES] {
    core::array::from_fn(|plane| Vector::splat(Scalar, values[plane]))
}

#[inline(always)]
fn values<A: Algebra, const PLANES: usize>(
    lanes: [A::Vector<Scalar>; PLANES],
) -> [A::Element; PLANES] {
    core::array::from_fn(|plane| lanes[plane].first())
}

impl<A: Algebra, const N: usize> Scalars<A::Element, N> for A {
    #[inline(always)]
    fn start(&self) -> Running<A::Element> {
        values::<A, 3>(Algebra::start(*self, Scalar))
    }

    #[inline(always)]
    unsafe fn take(
        &self,
        to: &mut Running<A::Element>,
        place: &Place<N>,
        row: &Loop,
        steps: Range<usize>,
        adapters: &Adapters<A::Element>,
    ) {
        let (algebra, mut running) = (*self, lanes::<A, 3>(*to));
        for step in steps {
            let factor = |k: usize| {
                let at =
                    place.sources[k].wrapping_offset(row.strides[k].wrapping_mul(step as isize));
                // SAFETY: passed on to the caller.
                Vector::splat(Scalar, unsafe {
                    match adapters.reader(k) {
                        Some(reader) => reader.one(at),
                        None => at.cast::<A::Element>().read(),
                    }
                })
            };
            let (mut product, last) = (factor(0), place.count().saturating_sub(1));
            for k in 1..last {
                product = algebra.times(Scalar, product, factor(k));
            }
            running = match last {
                0 => algebra.take(Scalar, running, product),
                _ => algebra.take_product(Scalar, running, product, factor(last)),
            };
        }
        *to = values::<A, 3>(running);
    }

    #[inline(always)]
    fn settle(&self, running: &Running<A::Element>) -> Partial<A::Element> {
        values::<A, 2>(Algebra::settle(*self, Scalar, lanes::<A, 3>(*running)))
    }

    #[inline]
    fn merge(&self, a: Partial<A::Element>, b: Partial<A::Element>) -> Partial<A::Element> {
        values::<A, 2>(Algebra::merge(*self, Scalar, lanes::<A, 2>(a), lanes::<A, 2>(b)))
    }

    #[inline(always)]
    fn finish(&self, partial: Partial<A::Element>) -> A::Element {
        Algebra::finish(*self, Scalar, lanes::<A, 2>(partial)).first()
    }
}
