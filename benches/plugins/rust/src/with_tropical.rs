//! `tropical-gemm`, on one thread.

use crate::problem::Problem;
use tropical_gemm::{KernelDispatch, TropicalGemm, TropicalMaxPlus};

/// `T` is a transparent wrapper of its scalar, so the result can be written in place.
fn product<T: KernelDispatch>(problem: &mut Problem) -> f64 {
    let ((x, shape), (y, left), (z, _)) = (problem.write(0), problem.read(1), problem.read(2));
    let (rows, columns, inner) = (shape[0], shape[1], left[1]);
    TropicalGemm::<T>::new(rows, columns, inner).execute(y, inner, z, columns, x, columns);
    0.0
}

contenders! {
    tropical_max_plus = product::<TropicalMaxPlus<f64>>;
    tropical_max_plus_f32 = product::<TropicalMaxPlus<f32>>;
}
