//! The arrays of one call, as the engines take them. They are light, and the same for Rust and C.
//!
//! To hold one is the proof that its memory may be used. So an engine can be entered safely, once
//! it has compared the shapes. The invariants are those of `borrowed.rs`, with one exception: C may
//! make an input of an output's very elements, for an operation that works in place.

use super::{AsView, AsViewMut, Seal};
use crate::error::{ErrorKind, Result};
use crate::fault::{broken, known};
use crate::layout::{Geometry, Layout, List, RawView, entry};
use crate::limits::MAX_OPERANDS;
use core::marker::PhantomData;
use core::ops::Deref;

/// An array of `T` to read.
#[repr(transparent)]
pub struct Input<'a, T>(RawView<'a>, PhantomData<&'a T>);

/// An array of `T` to write.
pub struct Output<'a, T>(Input<'a, T>, PhantomData<&'a mut T>);

/// Stands for numbers of the array's own size, in code that is compiled once for all their types.
#[derive(Clone, Copy, Debug)]
pub enum AnyNumber {}

/// A number. Any bytes of its size are one, and all numbers of a size are aligned alike.
pub trait Plain: Sized {
    /// `None` stands for that of the array.
    const SIZE: Option<usize> = Some(size_of::<Self>());
}

macro_rules! plain {
    ($($T:ty)*) => {$(impl Plain for $T {})*};
}
plain!(f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

impl Plain for AnyNumber {
    const SIZE: Option<usize> = None;
}

impl<'a, T> Input<'a, T> {
    /// # Safety
    ///
    /// The view must keep the invariants above during `'a`.
    #[inline(always)]
    pub unsafe fn new(view: RawView<'a>) -> Self {
        Self(view, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn of(array: &'a impl AsView<T>) -> Self {
        let (data, layout) = array.parts(Seal);
        Self(
            RawView { data: data.cast_mut().cast(), geometry: layout.geometry::<T>() },
            PhantomData,
        )
    }

    /// The inputs of up to [`MAX_OPERANDS`] arrays.
    #[inline(always)]
    pub(crate) fn of_each(arrays: &'a [impl AsView<T>]) -> Result<List<Self, MAX_OPERANDS>> {
        let mut inputs = List::new();
        for array in arrays {
            inputs.push(Self::of(array)).map_err(|_| ErrorKind::OperandLimit)?;
        }
        Ok(inputs)
    }

    /// An array of rank 0.
    #[inline(always)]
    pub(crate) fn one(value: &'a T) -> Self {
        let data = core::ptr::from_ref(value).cast_mut().cast();
        Self(RawView { data, geometry: Geometry::repeated(size_of::<T>()) }, PhantomData)
    }

    /// Several inputs as their views.
    #[inline(always)]
    pub(crate) fn views(inputs: &[Self]) -> &[RawView<'a>] {
        // SAFETY: an input is transparent.
        unsafe { core::slice::from_raw_parts(inputs.as_ptr().cast(), inputs.len()) }
    }

    /// The window of `shape` elements from `start` on, which must be inside.
    #[inline(always)]
    pub(crate) fn window<'w>(&'w self, start: &[usize], shape: &'w [usize]) -> Input<'w, T> {
        Input(self.0.window(start, shape), PhantomData)
    }

    /// An array that is not empty, with its axes in the order of `axes`, which names none twice. It is
    /// at index 0 on any other. `room` holds the new layout.
    pub(crate) fn permute<'r>(&'r self, axes: &[u8], room: &'r mut Layout) -> Input<'r, T> {
        let Geometry { shape, strides, .. } = self.geometry;
        let named = axes.iter().fold(0_u64, |named, &axis| named | 1 << (axis % 64));
        if self.geometry.is_empty() || named.count_ones() as usize != axes.len() {
            broken();
        }
        room.assign(
            axes.iter().map(|&axis| (entry(shape, axis.into()), entry(strides, axis.into()))),
        );
        self.with_layout(room)
    }

    /// The same, repeated along its axes of length 1 to fill `shape`, whose size has been checked.
    pub(crate) fn broadcast<'r>(&'r self, shape: &[usize], room: &'r mut Layout) -> Input<'r, T> {
        let own = self.geometry.shape.iter().zip(self.geometry.strides);
        room.assign(own.enumerate().map(|(axis, (&len, &stride))| match entry(shape, axis) {
            same if same == len => (len, stride),
            longer => known((len == 1).then_some((longer, 0))),
        }));
        self.with_layout(room)
    }

    /// The layout must reach only elements of this array.
    #[inline(always)]
    fn with_layout<'r>(&'r self, layout: &'r Layout) -> Input<'r, T> {
        let geometry =
            Geometry { shape: layout.shape(), strides: layout.strides(), ..self.geometry };
        Input(RawView { geometry, ..self.0 }, PhantomData)
    }
}

impl<'a, T: Plain> Input<'a, T> {
    /// The same bits as other numbers, which must have their size.
    #[inline(always)]
    pub fn cast<U: Plain>(self) -> Input<'a, U> {
        if U::SIZE.is_some_and(|size| size != T::SIZE.unwrap_or(self.geometry.size)) {
            broken();
        }
        Input(self.0, PhantomData)
    }
}

impl<'a, T> Output<'a, T> {
    /// # Safety
    ///
    /// The view must keep the invariants above during `'a`.
    #[inline(always)]
    pub unsafe fn new(view: RawView<'a>) -> Self {
        Self(Input(view, PhantomData), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn of(array: &'a mut impl AsViewMut<T>) -> Self {
        let (data, layout) = array.parts_mut(Seal);
        Self(
            Input(RawView { data: data.cast(), geometry: layout.geometry::<T>() }, PhantomData),
            PhantomData,
        )
    }

    /// An array of rank 0.
    #[inline(always)]
    pub(crate) fn one(value: &'a mut T) -> Self {
        let data = core::ptr::from_mut(value).cast();
        Self(
            Input(RawView { data, geometry: Geometry::repeated(size_of::<T>()) }, PhantomData),
            PhantomData,
        )
    }

    /// The same, for a while.
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Output<'_, T> {
        Output(self.0, PhantomData)
    }

    /// Its elements, to read.
    #[inline(always)]
    pub(crate) fn read(&self) -> Input<'_, T> {
        self.0
    }

    /// As [`Input::window`].
    #[inline(always)]
    pub(crate) fn window<'w>(&'w mut self, start: &[usize], shape: &'w [usize]) -> Output<'w, T> {
        Output(self.0.window(start, shape), PhantomData)
    }

    /// The same with length 1 on each of `axes` of `src`. It must lack just those axes, or have them
    /// with length 1 already. `room` holds the new layout.
    pub(crate) fn with_unit_axes<'r>(
        &'r mut self,
        src: &[usize],
        axes: &[usize],
        room: &'r mut Layout,
    ) -> Result<Output<'r, T>> {
        room.set_with_unit_axes((&self.geometry, 0), src, axes)?;
        Ok(Output(self.0.with_layout(room), PhantomData))
    }
}

impl<'a, T: Plain> Output<'a, T> {
    /// As [`Input::cast`].
    #[inline(always)]
    pub fn cast<U: Plain>(self) -> Output<'a, U> {
        Output(self.0.cast(), PhantomData)
    }

    /// The element at `index`, which must be inside.
    pub(crate) fn element(&mut self, index: &[usize]) -> &mut T {
        let is_inside = index.len() == self.shape().len()
            && index.iter().zip(self.shape()).all(|(i, len)| i < len);
        if !is_inside || T::SIZE.is_none() {
            broken();
        }
        // SAFETY: it is one of the array's elements, which are borrowed for as long.
        unsafe { &mut *self.at(index).cast() }
    }
}

impl<T> Clone for Input<'_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Input<'_, T> {}

impl<'a, T> Deref for Input<'a, T> {
    type Target = RawView<'a>;

    #[inline(always)]
    fn deref(&self) -> &RawView<'a> {
        &self.0
    }
}

impl<'a, T> Deref for Output<'a, T> {
    type Target = RawView<'a>;

    #[inline(always)]
    fn deref(&self) -> &RawView<'a> {
        &self.0
    }
}
