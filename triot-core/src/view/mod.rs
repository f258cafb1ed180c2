//! Layouts tied to memory: [`View`], [`ViewMut`] and, with an allocator, `Tensor`.

mod borrowed;
#[cfg(feature = "ndarray")]
mod ndarray;
mod operations;
mod raw;
#[cfg(feature = "alloc")]
mod tensor;

pub use borrowed::{View, ViewMut};
pub use raw::{AsView, AsViewMut, RawView};
#[cfg(feature = "alloc")]
pub use tensor::Tensor;

pub(crate) use raw::Seal;
