//! No call on one thread allocates.

use crate::counting;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use triot_core::ops::{self, ConvolveMode, Reduction, Semiring};
use triot_core::{Error, Tensor, over};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: passed on to the caller.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: passed on to the caller.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn traversals_and_operations_allocate_nothing() -> Result<(), Error> {
    for shape in [&[2, 3][..], &[700, 700], &[2; 18]] {
        let at_the_start = ALLOCATIONS.get();
        let (mut x, y, mut mean) = (counting(shape), counting(shape), vec![0.0; shape.len()]);
        let (mut one, mut bytes) =
            (Tensor::zeros(&vec![1; shape.len()])?, Tensor::<u8>::zeros(shape)?);
        let (labels, mut at) =
            ((0..shape.len()).collect::<Vec<_>>(), Tensor::zeros(&[shape.len()])?);
        let (origin, before) = (vec![0; shape.len()], ALLOCATIONS.get());
        assert!(before > at_the_start, "the allocator does not count");

        let turned = y.view().reshape(x.view().transpose().shape())?.transpose();
        over(shape, (&mut x, &turned))?.any_order().for_each(|(x, y)| *x += y);
        over(shape, (&y,))?
            .split(3)?
            .for_each(|part| part.enumerate(|i, (y,)| mean[0] += i[0] as f64 * y));
        ops::copy(&mut x, &turned)?;
        ops::embed(&mut x, &one, &origin, 1.0)?;
        ops::convert(&mut bytes, &y)?;
        ops::axpy(&mut x, ops::dot(&y, &turned)?, &y)?;
        ops::reduce(&mut one, &y, Reduction::Norm(2.0))?;
        ops::convolve(&mut x, &y, &one, ConvolveMode::Same)?;
        ops::expected_index(&mut mean, &[&y, &x])?;
        ops::argmax(&y)?;
        ops::reduce_argmax(&mut at, None, &y, &labels)?;
        ops::sum_as::<u64, _>(&bytes)?;
        ops::normalize(&mut x, &mut one, &y)?;
        ops::contract(&mut x, &labels, &[&y, &y], &[&labels, &labels], Semiring::LogSumExp)?;
        if shape == [700, 700] {
            let (mut top, rows) =
                (x.view_mut().window(&[0, 0], &[9, 700])?, y.view().window(&[0, 0], &[9, 700])?);
            ops::einsum(&mut top, "ab,bc", &[rows, y.view()], Semiring::SumProduct)?;
        }
        ops::bounding_box(&y, 3.0)?;
        assert_eq!(ALLOCATIONS.get(), before, "{shape:?}");
    }
    Ok(())
}
