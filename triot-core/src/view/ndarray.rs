//! Conversions to and from the `ndarray` crate's arrays, of dynamic or fixed rank.
//!
//! Views are never copied. An owned array is moved, unless it is not in row-major order.

use super::{Tensor, View, ViewMut};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::layout::{Layout, Shape, element_count};
use ndarray::{Array, ArrayView, ArrayViewMut, Axis, Dimension, ShapeBuilder, StrideShape};

/// ```
/// let array = ndarray::array![[1.0, 2.0], [3.0, 4.0]];
/// let view = triot_core::View::try_from(array.t())?;
/// let back = ndarray::ArrayView2::try_from(view.flip(1)?)?;
/// assert_eq!(back, ndarray::array![[3.0, 1.0], [4.0, 2.0]]);
/// # Ok::<(), triot_core::Error>(())
/// ```
impl<'a, T, D: Dimension> TryFrom<ArrayView<'a, T, D>> for View<'a, T> {
    type Error = Error;

    fn try_from(array: ArrayView<'a, T, D>) -> Result<Self> {
        // SAFETY: an `ArrayView` lends these very elements for `'a`.
        unsafe { Self::from_raw_parts(array.as_ptr(), array.shape(), array.strides()) }
    }
}

impl<'a, T, D: Dimension> TryFrom<ArrayViewMut<'a, T, D>> for ViewMut<'a, T> {
    type Error = Error;

    fn try_from(mut array: ArrayViewMut<'a, T, D>) -> Result<Self> {
        // SAFETY: an `ArrayViewMut` owns the right to these very elements for `'a`, and is consumed.
        unsafe { Self::from_raw_parts(array.as_mut_ptr(), array.shape(), array.strides()) }
    }
}

impl<'a, T, D: Dimension> TryFrom<View<'a, T>> for ArrayView<'a, T, D> {
    type Error = Error;

    fn try_from(view: View<'a, T>) -> Result<Self> {
        let (shape, lowest) = forwards(view.data.cast_mut(), &view.layout)?;
        // SAFETY: these are the view's elements, which may be read for `'a` (invariant 2).
        let mut array = unsafe { Self::from_shape_ptr(shape, lowest) };
        backward_axes(&view.layout).for_each(|axis| array.invert_axis(axis));
        Ok(array)
    }
}

/// `ndarray` wants the axes of a mutable view to nest. Strides that interleave, which only
/// [`ViewMut::strided`] can make, give [`NeedsCopy`](ErrorKind::NeedsCopy).
impl<'a, T, D: Dimension> TryFrom<ViewMut<'a, T>> for ArrayViewMut<'a, T, D> {
    type Error = Error;

    fn try_from(view: ViewMut<'a, T>) -> Result<Self> {
        ensure(view.is_empty() || axes_nest(&view.layout), ErrorKind::NeedsCopy)?;
        let (shape, lowest) = forwards(view.data, &view.layout)?;
        // SAFETY: these are the elements of a mutable view (invariant 3), which is consumed.
        let mut array = unsafe { Self::from_shape_ptr(shape, lowest) };
        backward_axes(&view.layout).for_each(|axis| array.invert_axis(axis));
        Ok(array)
    }
}

impl<T, D: Dimension> TryFrom<Array<T, D>> for Tensor<T> {
    type Error = Error;

    fn try_from(array: Array<T, D>) -> Result<Self> {
        let (shape, len) = (array.raw_dim(), array.len());
        let data = if array.is_standard_layout() {
            let (mut data, first) = array.into_raw_vec_and_offset();
            data.drain(..first.unwrap_or(0));
            data.truncate(len);
            data
        } else {
            array.into_iter().collect()
        };
        Self::from_vec(data, shape.slice())
    }
}

impl<T, D: Dimension> TryFrom<Tensor<T>> for Array<T, D> {
    type Error = Error;

    fn try_from(tensor: Tensor<T>) -> Result<Self> {
        let shape: D = dimension(tensor.shape().iter().copied())?;
        Self::from_shape_vec(shape, tensor.into_vec()).map_err(|_| ErrorKind::SizeOverflow.into())
    }
}

fn dimension<D: Dimension>(entries: impl ExactSizeIterator<Item = usize>) -> Result<D> {
    ensure(D::NDIM.is_none_or(|rank| rank == entries.len()), ErrorKind::RankMismatch)?;
    let mut dimension = D::zeros(entries.len());
    entries.enumerate().for_each(|(axis, entry)| dimension[axis] = entry);
    Ok(dimension)
}

fn axes_nest(layout: &Layout) -> bool {
    let axes = || layout.shape().iter().zip(layout.strides()).filter(|axis| *axis.0 > 1);
    axes().all(|(_, outer)| {
        let inner = axes().filter(|(_, stride)| stride.unsigned_abs() < outer.unsigned_abs());
        inner.map(|(len, stride)| (len - 1) * stride.unsigned_abs()).sum::<usize>()
            < outer.unsigned_abs()
    })
}

/// A view's elements from the lowest address up, since `ndarray` takes no negative stride from a
/// pointer. Their count and span fit `isize`.
fn forwards<T, D: Dimension>(data: *mut T, layout: &Layout) -> Result<(StrideShape<D>, *mut T)> {
    let geometry = layout.geometry::<u8>();
    let shape: D = dimension(layout.shape().iter().copied())?;
    if geometry.is_empty() {
        // `ndarray` limits the product of the other axes even here.
        element_count(&Shape::from_fn(layout.rank(), |axis| layout.shape()[axis].max(1)), 1)?;
        return Ok((shape.into(), core::ptr::dangling_mut()));
    }
    let strides = (0..layout.rank()).map(|axis| geometry.byte_stride(axis).unsigned_abs());
    Ok((shape.strides(dimension(strides)?), data.wrapping_sub(geometry.reach()?.below)))
}

fn backward_axes(layout: &Layout) -> impl Iterator<Item = Axis> {
    (0..layout.rank()).filter(|&axis| layout.geometry::<u8>().byte_stride(axis) < 0).map(Axis)
}
