//! `ndarray`, with dynamic and with fixed rank.

use crate::problem::{Flat, Problem};
use ndarray::{ArrayView, ArrayViewMut, Axis, Dimension, Ix2, Ix3, Ix4, IxDyn, Slice, Zip};

#[inline(always)]
fn dimension<D: Dimension>(shape: &[usize]) -> D {
    let mut dimension = D::zeros(shape.len());
    dimension.slice_mut().copy_from_slice(shape);
    dimension
}

#[inline(always)]
fn view<'a, T, D: Dimension>((data, shape): Flat<'a, &'a [T]>) -> ArrayView<'a, T, D> {
    ArrayView::from_shape(dimension::<D>(shape), data).unwrap()
}

#[inline(always)]
fn view_mut<'a, T, D: Dimension>((data, shape): Flat<'a, &'a mut [T]>) -> ArrayViewMut<'a, T, D> {
    ArrayViewMut::from_shape(dimension::<D>(shape), data).unwrap()
}

#[inline(always)]
fn corner<'a, D: Dimension>(array: Flat<'a, &'a [f64]>, shape: &[usize]) -> ArrayView<'a, f64, D> {
    let mut view = view(array);
    view.slice_each_axis_inplace(|axis| Slice::from(..shape[axis.axis.index()]));
    view
}

fn copy<D: Dimension>(problem: &mut Problem) -> f64 {
    let (x, y, _) = problem.arrays();
    let y = corner::<D>(y, x.1);
    view_mut::<_, D>(x).assign(&y);
    0.0
}

fn dot<D: Dimension>(problem: &mut Problem) -> f64 {
    let ((x, shape), y, _) = problem.arrays::<f64>();
    Zip::from(view::<_, D>((x, shape)))
        .and(corner::<D>(y, shape))
        .fold(0.0, |sum, x, y| sum + x * y)
}

fn update<D: Dimension>(problem: &mut Problem) -> f64 {
    let (x, y, z) = problem.arrays();
    let (y, z) = (corner::<D>(y, x.1), corner::<D>(z, x.1));
    Zip::from(view_mut::<f64, D>(x)).and(y).and(z).for_each(|x, y, z| *x += y * *x - z);
    0.0
}

fn convolve<D: Dimension>(problem: &mut Problem) -> f64 {
    let (out, a, b) = problem.arrays::<f64>();
    let (mut out, a, b) = (view_mut::<_, D>(out), view::<_, D>(a), view::<_, D>(b));
    out.fill(0.0);
    for (start, &weight) in a.indexed_iter() {
        let start = ndarray::IntoDimension::into_dimension(start);
        let window = |k: usize| Slice::from(start[k]..start[k] + b.shape()[k]);
        out.slice_each_axis_mut(|axis| window(axis.axis.index())).scaled_add(weight, &b);
    }
    0.0
}

contenders! {
    ndarray_copy = copy::<IxDyn>;
    ndarray_dot = dot::<IxDyn>;
    ndarray_update = update::<IxDyn>;
    ndarray_convolve = convolve::<IxDyn>;
    fixed_ndarray_copy = copy::<Ix3>;
    fixed_ndarray_dot = dot::<Ix3>;
    fixed_ndarray_update = update::<Ix4>;
    fixed_ndarray_convolve = convolve::<Ix2>;
    ndarray_expect = |problem| {
        let (weights, (mean, _)) = (problem.read::<f64>(0), problem.write::<f64>(1));
        mean.fill(0.0);
        view::<_, IxDyn>(weights).indexed_iter().for_each(|(index, weight)| {
            mean.iter_mut().zip(index.slice()).for_each(|(mean, &i)| *mean += i as f64 * weight);
        });
        0.0
    };
    ndarray_reverse = |problem| {
        let (x, y, _) = problem.arrays::<f64>();
        view_mut::<_, IxDyn>(x).assign(&view::<_, IxDyn>(y).t());
        0.0
    };
    ndarray_planar = |problem| {
        let (x, y, _) = problem.arrays::<u8>();
        view_mut::<_, IxDyn>(x).assign(&view::<_, IxDyn>(y).permuted_axes(&[2, 0, 1][..]));
        0.0
    };
    ndarray_marginal = |problem| {
        let (x, y, _) = problem.arrays::<f64>();
        let mut sums = ndarray::CowArray::from(view::<_, IxDyn>(y));
        for axis in (0..x.1.len()).filter(|&axis| x.1[axis] == 1).map(Axis) {
            sums = sums.sum_axis(axis).insert_axis(axis).into();
        }
        view_mut::<_, IxDyn>(x).assign(&sums);
        0.0
    };
}
