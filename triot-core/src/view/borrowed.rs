//! The two view types, and all the ways to make one from memory.
//!
//! Unsafe code in this crate relies on these invariants:
//!
//! 1. The number of elements, their bytes, and the bytes that they span all fit `isize`.
//! 2. For every index tuple inside the shape, `data` offset by the tuple's strides is an aligned,
//!    initialised `T` in one allocation, which may be read during `'a`. An empty view has no such
//!    tuple, so its pointer and strides may be anything.
//! 3. In a `ViewMut`, distinct tuples lead to distinct elements, and nothing else reads or writes
//!    those during `'a`.

use crate::error::{ErrorKind, Result, ensure};
use crate::layout::overlap::Footprint;
use crate::layout::{Layout, element_count, intersect, start_in_other};
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// A read-only N-dimensional array in borrowed memory, with its rank chosen at run time.
///
/// The shape and strides are stored inline. Strides count elements, and may be negative or zero.
///
/// ```
/// use triot_core::View;
///
/// let data = [1, 2, 3, 4, 5, 6];
/// let matrix = View::new(&data, &[2, 3])?;
/// assert_eq!(matrix.get(&[1, 0]), Some(&4));
///
/// let last_column = matrix.select(1, 2)?.flip(0)?;
/// assert_eq!(last_column.get(&[0]), Some(&6));
/// # Ok::<(), triot_core::Error>(())
/// ```
pub struct View<'a, T> {
    pub(super) data: *const T,
    pub(super) layout: Layout,
    borrow: PhantomData<&'a T>,
}

/// A writable N-dimensional array in borrowed memory, with its rank chosen at run time.
///
/// Operations that reshape it consume it. Call [`view_mut`](Self::view_mut) first to keep it.
///
/// ```
/// use triot_core::{ViewMut, ops};
///
/// let mut data = [1, 2, 3, 4];
/// let (left, mut right) = ViewMut::new(&mut data, &[2, 2])?.split_at(1, 1)?;
/// ops::copy(&mut right, &left)?;
/// assert_eq!(data, [1, 1, 3, 3]);
/// # Ok::<(), triot_core::Error>(())
/// ```
pub struct ViewMut<'a, T> {
    pub(super) data: *mut T,
    pub(super) layout: Layout,
    borrow: PhantomData<&'a mut T>,
}

// SAFETY: by invariant 2 a view is a set of `&T`.
unsafe impl<T: Sync> Send for View<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for View<'_, T> {}
// SAFETY: by invariant 3 a mutable view is a set of `&mut T`.
unsafe impl<T: Send> Send for ViewMut<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for ViewMut<'_, T> {}

impl<'a, T> View<'a, T> {
    /// Views the start of `data` as a row-major array of `shape`.
    #[inline(always)]
    pub fn new(data: &'a [T], shape: &[usize]) -> Result<Self> {
        check_row_major(data, shape)?;
        let layout = built(|layout| layout.assign_row_major(shape));
        Ok(Self { data: data.as_ptr(), layout, borrow: PhantomData })
    }

    /// Views `data` with any strides. The element whose indices are all 0 is `data[offset]`.
    pub fn strided(
        data: &'a [T],
        offset: usize,
        shape: &[usize],
        strides: &[isize],
    ) -> Result<Self> {
        let layout = strided_layout::<T>(shape, strides)?;
        layout.geometry::<u8>().reach()?.check_inside(offset, data.len())?;
        Ok(Self { data: data.as_ptr().wrapping_add(offset), layout, borrow: PhantomData })
    }

    /// Views memory that no single slice covers. The rank and the size are checked.
    ///
    /// # Safety
    ///
    /// Every element that `shape` and `strides` reach from `data` must be an aligned, initialised
    /// `T` in one allocation, and valid as a `&'a T`.
    pub unsafe fn from_raw_parts(
        data: *const T,
        shape: &[usize],
        strides: &[isize],
    ) -> Result<Self> {
        Ok(Self { data, layout: strided_layout::<T>(shape, strides)?, borrow: PhantomData })
    }

    /// # Safety
    ///
    /// The parts must keep invariants 1 and 2.
    #[inline(always)]
    pub(super) unsafe fn assemble(data: *const T, layout: Layout) -> Self {
        Self { data, layout, borrow: PhantomData }
    }

    /// The element at `index`, or `None` if that is not a tuple inside the shape.
    #[inline]
    pub fn get(&self, index: &[usize]) -> Option<&'a T> {
        let offset = self.layout.offset_of(index).ok()?;
        // SAFETY: the tuple is inside the shape, so invariant 2 applies.
        Some(unsafe { &*self.data.offset(offset) })
    }

    /// Crops one or more arrays with different origins to the part that all of them cover, as a product of
    /// distributions needs. An origin holds the coordinates of its array's first element.
    ///
    /// The results have one shape, which is empty if the arrays do not meet. Their origin is the
    /// largest of the origins on each axis.
    ///
    /// ```
    /// use triot_core::{View, ops};
    ///
    /// let p = View::new(&[0.25, 0.5, 0.25], &[3])?; // on -1, 0, 1
    /// let q = View::new(&[0.5, 0.25, 0.25], &[3])?; // on 0, 1, 2
    /// let mut views = [p, q];
    /// View::intersect(&mut views, &[&[-1], &[0]])?;
    /// assert_eq!(ops::dot(&views[0], &views[1])?, 0.5 * 0.5 + 0.25 * 0.25);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn intersect(views: &mut [Self], origins: &[&[isize]]) -> Result<()> {
        ensure(!views.is_empty() && views.len() == origins.len(), ErrorKind::InvalidArgument)?;
        let common = intersect(views.len(), |k| (views[k].shape(), origins[k]))?;
        for (view, origin) in views.iter_mut().zip(origins) {
            *view = view.window(&start_in_other(&common, origins[0], origin), &common.shape)?;
        }
        Ok(())
    }
}

impl<'a, T> ViewMut<'a, T> {
    /// Views the start of `data` as a row-major array of `shape`.
    #[inline(always)]
    pub fn new(data: &'a mut [T], shape: &[usize]) -> Result<Self> {
        check_row_major(data, shape)?;
        let layout = built(|layout| layout.assign_row_major(shape));
        Ok(Self { data: data.as_mut_ptr(), layout, borrow: PhantomData })
    }

    /// Views `data` with any strides that name no element twice. The element whose indices are
    /// all 0 is `data[offset]`.
    pub fn strided(
        data: &'a mut [T],
        offset: usize,
        shape: &[usize],
        strides: &[isize],
    ) -> Result<Self> {
        View::strided(data, offset, shape, strides)?;
        // SAFETY: the elements are inside `data`, as just checked, and `data` is ours for `'a`.
        unsafe { Self::from_raw_parts(data.as_mut_ptr().wrapping_add(offset), shape, strides) }
    }

    /// Views memory that no single slice covers. The rank and the size are checked, and so is
    /// that no element is named twice.
    ///
    /// # Safety
    ///
    /// Every element that `shape` and `strides` reach from `data` must be an aligned, initialised
    /// `T` in one allocation, and valid as a `&'a mut T`.
    pub unsafe fn from_raw_parts(data: *mut T, shape: &[usize], strides: &[isize]) -> Result<Self> {
        let layout = strided_layout::<T>(shape, strides)?;
        Footprint { address: 0, size: 1, shape, strides }.check_distinct()?;
        Ok(Self { data, layout, borrow: PhantomData })
    }

    /// # Safety
    ///
    /// The parts must keep invariants 1 to 3.
    #[inline(always)]
    pub(crate) unsafe fn assemble(data: *mut T, layout: Layout) -> Self {
        Self { data, layout, borrow: PhantomData }
    }

    /// Lends the elements for reading.
    #[inline]
    pub fn view(&self) -> View<'_, T> {
        View { data: self.data, layout: self.layout.clone(), borrow: PhantomData }
    }

    /// Lends the elements for writing.
    #[inline]
    pub fn view_mut(&mut self) -> ViewMut<'_, T> {
        ViewMut { data: self.data, layout: self.layout.clone(), borrow: PhantomData }
    }

    /// The element at `index`, or `None` if that is not a tuple inside the shape.
    #[inline]
    pub fn get(&self, index: &[usize]) -> Option<&T> {
        let offset = self.layout.offset_of(index).ok()?;
        // SAFETY: the tuple is inside the shape, so invariant 2 applies.
        Some(unsafe { &*self.data.offset(offset) })
    }

    /// The element at `index`, or `None` if that is not a tuple inside the shape.
    #[inline]
    pub fn get_mut(&mut self, index: &[usize]) -> Option<&mut T> {
        let offset = self.layout.offset_of(index).ok()?;
        // SAFETY: the tuple is inside the shape, so invariants 2 and 3 apply.
        Some(unsafe { &mut *self.data.offset(offset) })
    }

    /// The address of the element whose indices are all 0.
    pub fn as_mut_ptr(&mut self) -> *mut T {
        self.data
    }
}

impl<T> Clone for View<'_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { data: self.data, layout: self.layout.clone(), borrow: PhantomData }
    }
}

impl<'a, T> From<ViewMut<'a, T>> for View<'a, T> {
    fn from(view: ViewMut<'a, T>) -> Self {
        Self { data: view.data, layout: view.layout, borrow: PhantomData }
    }
}

#[inline(always)]
fn check_row_major<T>(data: &[T], shape: &[usize]) -> Result<()> {
    let count = element_count(shape, size_of::<T>())?;
    if count <= data.len() {
        return Ok(());
    }
    Err(ErrorKind::BufferTooSmall.with_lengths(data.len(), count))
}

/// The layout that `fill` makes. Moving one costs as much as a small traversal, and LLVM lets a
/// call that is not inlined write straight to where its result will end up.
#[inline(always)]
pub(super) fn built(fill: impl FnOnce(&mut Layout)) -> Layout {
    #[inline(never)]
    fn build(place: &mut MaybeUninit<Layout>, fill: impl FnOnce(&mut Layout)) {
        fill(place.write(Layout::scalar()));
    }
    let mut place = MaybeUninit::uninit();
    build(&mut place, fill);
    // SAFETY: `build` has written it.
    unsafe { place.assume_init() }
}

/// A layout that keeps invariant 1, in bytes and also in elements, which may have no size.
fn strided_layout<T>(shape: &[usize], strides: &[isize]) -> Result<Layout> {
    let mut layout = Layout::scalar();
    layout.set_strided(shape, strides)?;
    layout.geometry::<T>().reach()?;
    layout.geometry::<u8>().reach()?;
    Ok(layout)
}
