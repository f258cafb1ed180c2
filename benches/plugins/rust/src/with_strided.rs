//! `strided-kernel`, on one thread.

use crate::problem::{Flat, Problem};
use strided_kernel::{
    Exec, Identity, StridedView, StridedViewMut, copy_into, dot, zip_update3_into,
};

#[inline(always)]
fn row_major(shape: &[usize]) -> [isize; 32] {
    let mut strides = [1; 32];
    (1..shape.len()).rev().for_each(|k| strides[k - 1] = strides[k] * shape[k] as isize);
    strides
}

#[inline(always)]
fn corner<'a, T>((data, whole): Flat<'a, &'a [T]>, shape: &[usize]) -> StridedView<'a, T> {
    StridedView::new(data, shape, &row_major(whole)[..shape.len()], 0).unwrap()
}

#[inline(always)]
fn view_mut<'a, T>((data, shape): Flat<'a, &'a mut [T]>) -> StridedViewMut<'a, T> {
    StridedViewMut::new(data, shape, &row_major(shape)[..shape.len()], 0).unwrap()
}

fn permute<T: Copy + Send + Sync>(problem: &mut Problem, axes: &[usize]) -> f64 {
    let (x, y, _) = problem.arrays::<T>();
    copy_into(&mut view_mut(x), &corner(y, y.1).permute(axes).unwrap(), Exec::serial()).unwrap();
    0.0
}

contenders! {
    strided_copy = |problem| {
        let (x, y, _) = problem.arrays::<f64>();
        let y = corner(y, x.1);
        copy_into(&mut view_mut(x), &y, Exec::serial()).unwrap();
        0.0
    };
    strided_dot = |problem| {
        let ((x, shape), y, _) = problem.arrays::<f64>();
        dot(&corner((x, shape), shape), &corner(y, shape)).unwrap()
    };
    strided_update = |problem| {
        let (x, y, z) = problem.arrays::<f64>();
        let (y, z, update) = (corner(y, x.1), corner(z, x.1), |x, y, z| x + (y * x - z));
        let x = &mut view_mut(x);
        zip_update3_into::<f64, f64, f64, Identity, _, _>(x, &y, &z, update, Exec::serial()).unwrap();
        0.0
    };
    strided_reverse = |problem| {
        let axes: Vec<_> = (0..problem.arrays::<f64>().0.1.len()).rev().collect();
        permute::<f64>(problem, &axes)
    };
    strided_planar = |problem| permute::<u8>(problem, &[2, 0, 1]);
}
