//! What lies between a view's elements is not triot's: another thread may own it.

use crate::{counting, repeated};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use triot_core::ops::{self, ConvolveMode, Reduction, Semiring, owned};
use triot_core::{Error, ViewMut, over};
use triot_oracle::memory::{Buffer, page_size};
use triot_oracle::property::at_each_level;

/// Every way to write a matrix, and then to read it.
fn use_in_every_way(dst: &mut ViewMut<f64>) -> Result<(), Error> {
    let &[rows, len] = dst.shape() else { unreachable!() };
    let (src, turned) = (counting(&[rows, len]), counting(&[len, rows]));
    over(src.shape(), (&mut *dst, &src))?.for_each(|(x, y)| *x += y);
    ops::fill(dst, 1.0);
    ops::embed(dst, &repeated(&1.0, &[1, 1]), &[0, 0], 0.0)?;
    ops::copy(dst, &turned.view().transpose())?;
    ops::convert(dst, &repeated(&1_u8, &[rows, len]))?;
    ops::axpy(dst, 2.0, &src)?;
    ops::convolve(dst, &src, &counting(&[3, 3]), ConvolveMode::Same)?;
    let stack = src.view().broadcast(&[3, rows, len])?;
    ops::reduce(&mut dst.view_mut().insert_axis(0)?, &stack, Reduction::Sum)?;
    ops::einsum(dst, "ab,bc", &[&counting(&[rows, 30]), &counting(&[30, len])], Semiring::MaxPlus)?;
    owned::einsum("ab,ac", &[&*dst, &*dst], Semiring::SumProduct)?;
    ops::copy(dst, &src)?;
    assert_eq!(
        (ops::dot(dst, &src)?, ops::argmax(dst)?),
        (ops::dot(&src, &src)?, ops::argmax(&src)?)
    );
    Ok(())
}

#[test]
fn rows_with_unreadable_pages_between_them() {
    let (rows, page) = (20, page_size() / size_of::<f64>());
    let mut buffer = Buffer::new(2 * rows * page_size(), true);
    // SAFETY: from here on only the other pages are used.
    (0..rows).for_each(|row| unsafe { buffer.forbid_page(2 * row + 1) });
    at_each_level(|| {
        for len in (1..20).chain([31, 33, 63, 65, 129, page]) {
            for start in [0, page - len] {
                let (first, strides) = (buffer.start().cast::<f64>(), [2 * page as isize, 1]);
                // SAFETY: each row lies in a page that is ours.
                let dst =
                    unsafe { ViewMut::from_raw_parts(first.add(start), &[rows, len], &strides) };
                use_in_every_way(&mut dst.unwrap()).unwrap();
            }
        }
    });
}

/// A gap that was written back with its old value would undo some of the other thread's counting.
#[test]
fn gaps_that_another_thread_is_writing() {
    at_each_level(|| {
        for (len, step) in [(16, 2), (3, 1), (7, 1), (13, 1)] {
            let (rows, pitch) = (40, len * step + 1);
            let cells: Vec<_> = (0..rows * pitch).map(|_| AtomicU64::new(0)).collect();
            let is_gap = |i: &usize| i % pitch >= len * step || !(i % pitch).is_multiple_of(step);
            let gaps = || (0..cells.len()).filter(is_gap).map(|i| &cells[i]);
            let (first, strides) =
                (cells.as_ptr().cast_mut().cast(), [pitch as isize, step as isize]);
            // SAFETY: the cells may be written through a shared reference, and only the gaps are
            // used otherwise.
            let mut dst =
                unsafe { ViewMut::from_raw_parts(first, &[rows, len], &strides) }.unwrap();
            let done = AtomicBool::new(false);
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    for round in (0..).take_while(|_| !done.load(Relaxed)) {
                        gaps().for_each(|gap| assert_eq!(gap.fetch_add(1, Relaxed), round));
                    }
                });
                let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                    (0..100).try_for_each(|_| use_in_every_way(&mut dst))
                }));
                done.store(true, Relaxed);
                outcome.unwrap().unwrap();
            });
        }
    });
}
