//! The view struct: making one, and checking one before each use.

use crate::dtype::{size_and_alignment, triot_dtype};
use crate::library::TRIOT_MAX_RANK;
use crate::pointer::{Out, per_axis};
use crate::status::*;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::slice::from_raw_parts;
use triot_core::__internal::{Geometry, RawView, Reach, element_count};

/// In `triot_view.flags`: triot refuses to write through the view. No option has its value.
pub const TRIOT_READ_ONLY: u32 = 256;

/// An N-dimensional array in memory that the caller owns.
///
/// A view is a plain value: copy it, and never free it. Its fields may be read, and may be set by
/// hand, since every call checks them again. Entries from `rank` on are neither set nor read.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct triot_view {
    /// The element whose indices are all 0. It may be anything if some axis has length 0.
    pub data: *mut c_void,
    /// The type of the elements.
    pub dtype: triot_dtype,
    /// `TRIOT_READ_ONLY`, or 0.
    pub flags: u32,
    /// The number of axes. Rank 0 is one element.
    pub rank: usize,
    /// The length of each axis.
    pub shape: [MaybeUninit<usize>; TRIOT_MAX_RANK],
    /// The bytes between neighbours along each axis. A stride may be negative or 0.
    pub strides: [MaybeUninit<isize>; TRIOT_MAX_RANK],
}

impl triot_view {
    /// The view as the core takes it.
    ///
    /// # Safety
    ///
    /// It must have passed its checks.
    #[inline(always)]
    pub(crate) unsafe fn raw(&self) -> RawView<'_> {
        // SAFETY: the first `rank` entries of both lists are initialised.
        let (shape, strides) = unsafe {
            (
                from_raw_parts(self.shape.as_ptr().cast(), self.rank),
                from_raw_parts(self.strides.as_ptr().cast(), self.rank),
            )
        };
        let size = size_and_alignment(self.dtype).map_or(1, |(size, _)| size);
        RawView { data: self.data.cast(), geometry: Geometry { shape, strides, unit: 1, size } }
    }
}

/// A view whose every field has been checked.
#[derive(Clone, Copy)]
pub(crate) struct Checked<'a> {
    pub raw: RawView<'a>,
    pub reach: Reach,
    pub dtype: triot_dtype,
    pub flags: u32,
}

impl<'a> Checked<'a> {
    /// # Safety
    ///
    /// `view` must be NULL or valid, and unchanged while the result is in use.
    #[inline(never)]
    pub unsafe fn load(view: *const triot_view) -> Result<Self> {
        // SAFETY: passed on to the caller. The first `rank` entries of a view are initialised.
        unsafe {
            let view = view.as_ref().ok_or(failure(TRIOT_ERROR_NULL_POINTER))?;
            let shape = per_axis(view.shape.as_ptr().cast(), view.rank)?;
            Self::new(
                view.data,
                view.dtype,
                view.flags,
                shape,
                per_axis(view.strides.as_ptr().cast(), view.rank)?,
            )
        }
    }

    /// Checks the parts of a view. The two lists have one length.
    #[inline]
    pub fn new(
        data: *mut c_void,
        dtype: triot_dtype,
        flags: u32,
        shape: &'a [usize],
        strides: &'a [isize],
    ) -> Result<Self> {
        let (size, alignment) =
            size_and_alignment(dtype).ok_or(failure(TRIOT_ERROR_UNSUPPORTED_DTYPE))?;
        ensure(flags & !TRIOT_READ_ONLY == 0, TRIOT_ERROR_INVALID_ARGUMENT)?;
        let geometry = Geometry { shape, strides, unit: 1, size };
        let reach = geometry.reach()?;
        if reach.above > 0 {
            check_address(data, reach, alignment)?;
            let misaligned = |(&len, &stride)| len > 1 && stride as usize & (alignment - 1) != 0;
            if let Some(axis) = shape.iter().zip(strides).position(misaligned) {
                return Err(failure(TRIOT_ERROR_MISALIGNED).on_axis(axis));
            }
        }
        Ok(Self { raw: RawView { data: data.cast(), geometry }, reach, dtype, flags })
    }

    /// The lists must not be those of `out`.
    #[inline]
    pub fn store(&self, out: Out<triot_view>) {
        let (out, Geometry { shape, strides, .. }) = (out.address(), self.raw.geometry);
        let (rank, shape, strides) = (shape.len(), shape.as_ptr(), strides.as_ptr());
        // SAFETY: `out` is a place for a view, and the rank has been checked.
        unsafe {
            (&raw mut (*out).shape).cast::<usize>().copy_from_nonoverlapping(shape, rank);
            (&raw mut (*out).strides).cast::<isize>().copy_from_nonoverlapping(strides, rank);
            store_header(out, self.raw.data.cast(), self.dtype, self.flags, rank);
        }
    }
}

impl<'a> AsRef<Geometry<'a>> for Checked<'a> {
    #[inline(always)]
    fn as_ref(&self) -> &Geometry<'a> {
        &self.raw.geometry
    }
}

/// Checks the first address of an array that is not empty.
#[inline]
pub(crate) fn check_address(data: *const c_void, reach: Reach, alignment: usize) -> Result<()> {
    ensure(!data.is_null(), TRIOT_ERROR_NULL_POINTER)?;
    ensure(data.addr() & (alignment - 1) == 0, TRIOT_ERROR_MISALIGNED)?;
    ensure(
        data.addr() > reach.below && data.addr().checked_add(reach.above).is_some(),
        TRIOT_ERROR_SIZE_OVERFLOW,
    )
}

/// # Safety
///
/// `out` must be a place for a view.
#[inline(always)]
unsafe fn store_header(
    out: *mut triot_view,
    data: *mut c_void,
    dtype: triot_dtype,
    flags: u32,
    rank: usize,
) {
    // SAFETY: passed on to the caller. The fields are plain, so nothing old is read or dropped.
    unsafe { ((*out).data, (*out).dtype, (*out).flags, (*out).rank) = (data, dtype, flags, rank) }
}

/// # Safety
///
/// As for the exports.
#[inline(never)]
pub(crate) unsafe fn init(
    out: *mut triot_view,
    data: *mut c_void,
    dtype: triot_dtype,
    flags: u32,
    rank: usize,
    shape: *const usize,
) -> Result<()> {
    // SAFETY: the pointers are valid. `shape` may be part of `out`, so no slice of it outlives a write.
    unsafe {
        let out = Out::new(out)?.address();
        let (size, alignment) =
            size_and_alignment(dtype).ok_or(failure(TRIOT_ERROR_UNSUPPORTED_DTYPE))?;
        let count = element_count(per_axis(shape, rank)?, size)?;
        if count > 0 {
            check_address(data, Reach { below: 0, above: count * size }, alignment)?;
        }
        let (lengths, strides) =
            ((&raw mut (*out).shape).cast::<usize>(), (&raw mut (*out).strides).cast::<isize>());
        // Volatile, because a call to `memmove` takes longer than these few words do.
        (0..rank).for_each(|axis| lengths.add(axis).write(shape.add(axis).read_volatile()));
        (0..rank).rev().fold(size as isize, |stride, axis| {
            strides.add(axis).write(stride);
            // Wraps only in an empty view, whose strides are never used.
            stride.wrapping_mul(*lengths.add(axis) as isize)
        });
        store_header(out, data, dtype, flags, rank);
        Ok(())
    }
}

/// # Safety
///
/// As for the exports.
unsafe fn init_strided(
    out: *mut triot_view,
    (data, dtype, flags): (*mut c_void, triot_dtype, u32),
    rank: usize,
    shape: *const usize,
    strides: *const isize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        let mut layout = triot_core::__internal::Layout::scalar();
        layout.set_strided(per_axis(shape, rank)?, per_axis(strides, rank)?)?;
        Checked::new(data, dtype, flags, layout.shape(), layout.strides())?.store(Out::new(out)?);
        Ok(())
    })
}

/// Views `data` as a dense row-major array of `shape`, which may be NULL at rank 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_init(
    out: *mut triot_view,
    data: *mut c_void,
    dtype: triot_dtype,
    rank: usize,
    shape: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe { init(out, data, dtype, 0, rank, shape) })
}

/// As `triot_view_init`, for a read-only view.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_init_const(
    out: *mut triot_view,
    data: *const c_void,
    dtype: triot_dtype,
    rank: usize,
    shape: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe { init(out, data.cast_mut(), dtype, TRIOT_READ_ONLY, rank, shape) })
}

/// Views an array with any strides. `data` is the element whose indices are all 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_init_strided(
    out: *mut triot_view,
    data: *mut c_void,
    dtype: triot_dtype,
    rank: usize,
    shape: *const usize,
    byte_strides: *const isize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { init_strided(out, (data, dtype, 0), rank, shape, byte_strides) }
}

/// As `triot_view_init_strided`, for a read-only view.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_init_strided_const(
    out: *mut triot_view,
    data: *const c_void,
    dtype: triot_dtype,
    rank: usize,
    shape: *const usize,
    byte_strides: *const isize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        init_strided(out, (data.cast_mut(), dtype, TRIOT_READ_ONLY), rank, shape, byte_strides)
    }
}

/// Checks that every element of `view` lies inside the `size` bytes at `buffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_check_bounds(
    view: *const triot_view,
    buffer: *const c_void,
    size: usize,
) -> triot_status {
    status_of(|| {
        // SAFETY: the pointer is valid.
        let view = unsafe { Checked::load(view) }?;
        let Some(offset) = view.raw.data.addr().checked_sub(buffer.addr()) else {
            return ensure(view.reach.above == 0, TRIOT_ERROR_BUFFER_TOO_SMALL);
        };
        Ok(view.reach.check_inside(offset, size)?)
    })
}

/// The number of elements in `view`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_len(out: *mut usize, view: *const triot_view) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        Out::new(out)?.set(Checked::load(view)?.raw.geometry.count());
        Ok(())
    })
}
