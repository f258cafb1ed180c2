//! The two vector loops: multiplying the weights, and adding up the products.

use crate::cpu::Routine;
use crate::cpu::vector::{Isa, Vector};
use crate::element::Float;
use crate::limits::{BARE_METAL, MAX_OPERANDS};
use crate::walk::Block;
use core::marker::PhantomData;

/// Writes the product of the weights at each position of a block, in order, from an address on.
pub(super) type Multiply<'a> = &'a dyn Fn(&Block<MAX_OPERANDS>, *mut f64);

pub(super) struct Products<T> {
    weights: usize,
    out: *mut f64,
    element: PhantomData<T>,
}

impl<T> Products<T> {
    pub fn new(weights: usize, out: *mut f64) -> Self {
        Self { weights, out, element: PhantomData }
    }
}

impl<T: Float> Routine<Block<'_, MAX_OPERANDS>> for Products<T> {
    type Output = ();

    /// Needs a block of so many weights of `T`, and room for its products.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<MAX_OPERANDS>) {
        let size = size_of::<T>() as isize;
        for k in 0..self.weights.min(MAX_OPERANDS) {
            let dense = !BARE_METAL && block.stride[k] == size;
            // SAFETY: each arm gets the operand's own stride. The first weight sets each product.
            unsafe {
                match k {
                    0 if dense => self.pass::<true>(block, k, size),
                    0 => self.pass::<true>(block, k, block.stride[k]),
                    _ if dense => self.pass::<false>(block, k, size),
                    _ => self.pass::<false>(block, k, block.stride[k]),
                }
            }
        }
    }
}

impl<T: Float> Products<T> {
    /// # Safety
    ///
    /// As for the routine, with the stride of weight `k`.
    #[inline(always)]
    unsafe fn pass<const FIRST: bool>(&self, block: &Block<MAX_OPERANDS>, k: usize, stride: isize) {
        let (mut out, len) = (self.out, block.len);
        // SAFETY: the weights are the block's, and there is a product for each.
        block.for_each_row(
            #[inline(always)]
            |row| unsafe {
                for i in 0..len {
                    let weight: f64 = row[k].offset(i as isize * stride).cast::<T>().read().into();
                    out.add(i).write(if FIRST { weight } else { out.add(i).read() * weight });
                }
                out = out.add(len);
            },
        );
    }
}

/// Adds products into as many sums, and gives their total.
pub(super) struct AddInto<'a>(pub &'a mut [f64]);

impl Routine<[f64]> for AddInto<'_> {
    type Output = f64;

    /// Needs nothing but the level.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, products: &[f64]) -> f64 {
        // Enough separate totals to hide the latency of an addition.
        const TOTALS: usize = 4;
        let (lanes, len) = (I::F64::LANES, products.len().min(self.0.len()));
        let whole = len - len % (TOTALS * lanes);
        let mut parts = [0.0; 8];
        // SAFETY: each vector ends at `whole` or before, and no vector has more than 8 lanes.
        unsafe {
            let mut totals = [I::F64::splat(0.0); TOTALS];
            for start in (0..whole).step_by(TOTALS * lanes) {
                for (k, total) in totals.iter_mut().enumerate() {
                    let product = I::F64::load(products.as_ptr().add(start + k * lanes));
                    let sum = self.0.as_mut_ptr().add(start + k * lanes);
                    I::F64::load(sum).add(product).store(sum);
                    *total = total.add(product);
                }
            }
            for k in 1..TOTALS {
                totals[0] = totals[0].add(totals[k]);
            }
            totals[0].store(parts.as_mut_ptr());
        }
        let mut total = parts[..lanes].iter().sum();
        for (sum, product) in self.0[whole..len].iter_mut().zip(&products[whole..]) {
            *sum += product;
            total += product;
        }
        total
    }
}
