//! The tests of the Rust interface, as one program so that they share their compiled code.

mod access;
mod accuracy;
mod allocation;
mod along;
mod bad_input;
mod contraction;
mod convolution;
mod edge_cases;
#[cfg(all(unix, any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
mod float_mode;
mod gaps;
mod images;
mod intersections;
mod large;
#[cfg(feature = "ndarray")]
mod ndarray;
mod properties;
mod soundness;
mod tensors;
mod threads;
mod traversals;

use triot_core::{Tensor, View, ViewMut};

fn view<'a, T>(data: &'a [T], shape: &[usize]) -> View<'a, T> {
    View::new(data, shape).unwrap()
}

fn view_mut<'a, T>(data: &'a mut [T], shape: &[usize]) -> ViewMut<'a, T> {
    ViewMut::new(data, shape).unwrap()
}

/// One value at every position.
fn repeated<'a, T>(value: &'a T, shape: &[usize]) -> View<'a, T> {
    view(std::slice::from_ref(value), &[]).broadcast(shape).unwrap()
}

/// 0, 1, 2 and so on, in row-major order.
fn counting(shape: &[usize]) -> Tensor<f64> {
    Tensor::from_vec((0..shape.iter().product()).map(|i: usize| i as f64).collect(), shape).unwrap()
}
