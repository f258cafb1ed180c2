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

#![forbid(unsafe_code)]

/// Writes each operation twice: as a function, and as a method of `Workers`, which the body knows by
/// the name after `on`.
macro_rules! operations {
    (on $workers:ident: $(
        $(#[$doc:meta])*
        pub fn $name:ident<$($T:ident: $Bound:ident $(+ $More:ident)*),*>(
            $($argument:ident: $Type:ty),* $(,)?
        ) $(-> $Result:ty)? $body:block
    )*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name<$($T: $Bound $(+ $More)*),*>($($argument: $Type),*) $(-> $Result)? {
            crate::Workers::SERIAL.$name($($argument),*)
        }

        impl crate::Workers<'_> {
            #[doc = concat!("[`ops::", stringify!($name), "`](", stringify!($name), "()) on these workers.")]
            #[inline]
            pub fn $name<$($T: $Bound $(+ $More)*),*>(&self, $($argument: $Type),*) $(-> $Result)? {
                let $workers = self;
                $body
            }
        }
    )*};
}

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

/// The same operations on inputs and outputs, which C can make too.
pub(crate) mod for_c {
    pub use super::arithmetic::{Arithmetic, add_multiple, scale_into};
    pub use super::bounding_box::box_above;
    pub use super::contract::Contraction;
    pub use super::convolve::Convolution;
    pub use super::embed::place;
    pub use super::extrema::extreme;
    pub use super::integer_sum::{integer_sums, integer_total};
    pub use super::labels::{fault_of_labels, fault_of_text};
    pub use super::normalize::divide_by_sums;
    pub use super::reduce::{dot_of, reduce_by, sum_of};
    pub use crate::engine::copy::{AnyBytes, NoPadding, copy, fill};
    pub use crate::engine::map::Converter;
    pub use crate::engine::reduce::{
        Extreme, IntegerResult, IntegerSource, Ranking, first_extreme, first_extremes, moments,
    };
}
