//! Built-in operations, on any views and without a heap.
//!
//! - Shapes must fit exactly. Crop with [`window`](crate::View::window) and repeat with
//!   [`broadcast`](crate::View::broadcast).
//! - After an error nothing has been written. Errors number the arrays in the order of the
//!   arguments.
//! - NaN propagates, through minima and maxima too. The rounding error of a sum grows with the
//!   logarithm of its length.
//! - Each operation is also a method of [`Workers`](crate::Workers), with the same bits as result.
//!
//! ```
//! use triot_core::{View, ViewMut, ops};
//!
//! let joint = View::new(&[0.125, 0.125, 0.25, 0.5], &[2, 2])?;
//! let mut marginal = [0.0; 2];
//! ops::reduce(&mut ViewMut::new(&mut marginal, &[2, 1])?, &joint, ops::Reduction::Sum)?;
//! assert_eq!(marginal, [0.25, 0.75]);
//! # Ok::<(), triot_core::Error>(())
//! ```

mod arithmetic;
mod bounding_box;
mod contract;
mod convert;
mod convolve;
mod convolve_mode;
mod copy;
mod embed;
mod expected_index;
mod extrema;
mod extreme_index;
mod integer_sum;
mod labels;
mod norm;
mod normalize;
#[cfg(feature = "alloc")]
pub mod owned;
mod reduce;
mod slabs;

pub use crate::element::{Float, Integer, Real, Semiring};
pub use crate::engine::slide::Border;
pub use arithmetic::{
    add, add_assign, axpy, divide, divide_assign, divide_or_zero, divide_or_zero_assign, multiply,
    multiply_assign, scale, scale_assign, subtract, subtract_assign,
};
pub use bounding_box::bounding_box;
pub use contract::{contract, einsum};
pub use convert::convert;
pub use convolve::{convolve, convolve_with, correlate, max_convolve};
pub use convolve_mode::{ConvolveMode, convolve_shape};
pub use copy::{copy, fill};
pub use embed::embed;
pub use expected_index::expected_index;
pub use extrema::{max, min};
pub use extreme_index::{argmax, argmin, reduce_argmax, reduce_argmin};
pub use integer_sum::{dot_as, reduce_sum_as, sum_as};
pub use normalize::{normalize, normalize_assign};
pub use reduce::{Reduction, dot, reduce, reduce_axes, reduce_shape, sum};

/// The operations on untyped views. All have the same contract:
///
/// - Each view has passed `Geometry::reach`, and its elements are valid, aligned and of the named
///   type for the whole call. Those of a destination are distinct, and nothing else uses them.
/// - A source is disjoint from the destination. Where a function says that it works in place, it
///   may instead be the very same elements, position by position.
pub(crate) mod raw {
    pub use super::arithmetic::{Arithmetic, arithmetic_raw, axpy_raw, scale_raw};
    pub use super::bounding_box::bounding_box_raw;
    pub use super::contract::{contract_raw, einsum_raw};
    pub use super::convert::convert_raw;
    pub use super::convolve::{Convolution, Convolver, convolve_raw, convolver, max_convolve_raw};
    pub use super::embed::embed_raw;
    pub use super::expected_index::expected_index_raw;
    pub use super::extrema::{Extreme, extreme_raw};
    pub use super::extreme_index::{Order, extreme_index_raw, extreme_indices_raw};
    pub use super::integer_sum::{
        IntegerResult, IntegerSource, integer_sums_raw, integer_total_raw,
    };
    pub use super::labels::{fault_of_labels, fault_of_text};
    pub use super::normalize::normalize_raw;
    pub use super::reduce::{dot_raw, norm_raw, reduce_raw, sum_raw};
    pub use crate::engine::map::Converter;
    pub use crate::engine::permute::{Bytes, copy_raw, fill_raw};
}
