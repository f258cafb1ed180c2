//! Layouts tied to memory: [`View`], [`ViewMut`] and, with an allocator, `Tensor`.

mod access;
mod as_view;
mod borrowed;
mod format;
#[cfg(feature = "ndarray")]
mod ndarray;
mod operand;
mod operations;
#[cfg(feature = "alloc")]
mod tensor;

pub use as_view::{AsView, AsViewMut};
pub use borrowed::{View, ViewMut};
pub use operand::{AnyNumber, Input, Output, Plain};
#[cfg(feature = "alloc")]
pub use tensor::Tensor;

pub(crate) use as_view::Seal;
#[cfg(feature = "alloc")]
pub(crate) use tensor::room_for;
