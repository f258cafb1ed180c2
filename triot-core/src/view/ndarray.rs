//! Conversions to and from the `ndarray` crate's arrays, of dynamic or fixed rank.
//!
//! Views are never copied. An owned array is moved, unless it is not in row-major order.

use super::{Tensor, View, ViewMut};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::layout::{Layout, element_count};
use ndarray::{
    Array, ArrayView, ArrayViewMut, Axis, Dimension, RawArrayViewMut, ShapeBuilder, StrideShape,
};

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
        // SAFETY: the parts are a view's, whose elements may be read for `'a` (invariant 2).
        unsafe { Ok(raw_array(view.data.cast_mut(), &view.layout)?.deref_into_view()) }
    }
}

/// `ndarray` wants the axes of a mutable view to nest. Strides that interleave, which only
/// [`ViewMut::strided`] can make, give [`NeedsCopy`](ErrorKind::NeedsCopy).
impl<'a, T, D: Dimension> TryFrom<ViewMut<'a, T>> for ArrayViewMut<'a, T, D> {
    type Error = Error;

    fn try_from(view: ViewMut<'a, T>) -> Result<Self> {
        ensure(view.is_empty() || axes_nest(&view.layout), ErrorKind::NeedsCopy)?;
        // SAFETY: the parts are those of a mutable view (invariant 3), which is consumed.
        unsafe { Ok(raw_array(view.data, &view.layout)?.deref_into_view_mut()) }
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

/// `ndarray` takes no negative stride from a pointer, so such axes are inverted afterwards.
///
/// # Safety
///
/// The parts must be those of a view.
unsafe fn raw_array<T, D: Dimension>(
    data: *mut T,
    layout: &Layout,
) -> Result<RawArrayViewMut<T, D>> {
    let geometry = layout.geometry::<u8>();
    let shape: D = dimension(layout.shape().iter().copied())?;
    let empty = geometry.is_empty();
    let stride = |axis| if empty { 0 } else { geometry.byte_stride(axis) };
    let lowest = if empty {
        // `ndarray` limits the product of the other axes even here.
        let others = crate::Shape::from_fn(layout.rank(), |axis| layout.shape()[axis].max(1));
        element_count(&others, 1)?;
        core::ptr::dangling_mut()
    } else {
        data.wrapping_sub(geometry.reach()?.below)
    };
    let strides: D = dimension((0..layout.rank()).map(|axis| stride(axis).unsigned_abs()))?;
    let shape: StrideShape<D> = shape.strides(strides);
    // SAFETY: the strides are not negative, and from `lowest` they reach just the view's
    // elements, whose count and span fit `isize`. An empty array has zero strides.
    let mut array = unsafe { RawArrayViewMut::from_shape_ptr(shape, lowest) };
    (0..layout.rank())
        .filter(|&axis| stride(axis) < 0)
        .for_each(|axis| array.invert_axis(Axis(axis)));
    Ok(array)
}
