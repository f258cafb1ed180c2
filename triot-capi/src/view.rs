//! The view struct: making one, and checking one before each use.

use crate::dtype::{size_and_alignment, triot_dtype};
use crate::library::TRIOT_MAX_RANK;
use crate::pointer::Out;
use crate::status::*;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ops::Deref;
use core::slice::from_raw_parts;
use triot_core::__internal::{Geometry, RawView, Reach, SMALL};
use triot_core::MAX_RANK;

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
    /// Its rank must be allowed.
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

/// A view whose every field has been checked, and the addresses that it spans.
#[derive(Clone, Copy)]
pub(crate) struct Checked<'a> {
    view: &'a triot_view,
    size: usize,
    /// The lowest byte, and the one after the highest. Both are 0 if the view is empty.
    pub low: usize,
    pub end: usize,
}

impl<'a> Checked<'a> {
    /// # Safety
    ///
    /// `view` must be NULL or valid, and unchanged while the result is in use.
    #[inline(always)]
    pub unsafe fn load(view: *const triot_view) -> Result<Self> {
        let mut place = MaybeUninit::uninit();
        // SAFETY: the view is valid or NULL. The place is written unless that fails.
        unsafe { Self::load_into(&mut place, view).map(|()| place.assume_init()) }
    }

    /// Its error fits one register, where that of `load` takes the room of a checked view.
    ///
    /// # Safety
    ///
    /// As for [`load`](Self::load).
    #[inline(never)]
    unsafe fn load_into(place: &mut MaybeUninit<Self>, view: *const triot_view) -> Result<()> {
        // SAFETY: the view is valid or NULL.
        let view = unsafe { view.as_ref() }.ok_or(failure(TRIOT_ERROR_NULL_POINTER))?;
        ensure(view.rank <= MAX_RANK, TRIOT_ERROR_RANK_LIMIT)?;
        let (size, alignment) =
            size_and_alignment(view.dtype).ok_or(failure(TRIOT_ERROR_UNSUPPORTED_DTYPE))?;
        ensure(view.flags & !TRIOT_READ_ONLY == 0, TRIOT_ERROR_INVALID_ARGUMENT)?;
        // SAFETY: the rank is allowed.
        let geometry = Geometry { size, ..unsafe { view.raw() }.geometry };
        let reach = geometry.reach().or(Err(failure(TRIOT_ERROR_SIZE_OVERFLOW)))?;
        let checked = place.write(Self { view, size, low: 0, end: 0 });
        if reach.above == 0 {
            return Ok(());
        }
        check_address(view.data, reach, alignment)?;
        for axis in 0..view.rank {
            if geometry.strides[axis] as usize & (alignment - 1) != 0 && geometry.shape[axis] > 1 {
                return Err(failure(TRIOT_ERROR_MISALIGNED).on_axis(axis));
            }
        }
        (checked.low, checked.end) =
            (view.data.addr() - reach.below, view.data.addr() + reach.above);
        Ok(())
    }

    /// Checks the `count` views that `view` gives, and blames the first that fails.
    ///
    /// # Safety
    ///
    /// As for [`load`](Self::load), for each.
    #[inline(always)]
    pub unsafe fn load_all(
        room: &mut [MaybeUninit<Self>],
        count: usize,
        view: impl Fn(usize) -> *const triot_view,
    ) -> Result<&[Self]> {
        let room = room.get_mut(..count).ok_or(failure(TRIOT_ERROR_OPERAND_LIMIT))?;
        // SAFETY: the pointers are valid or NULL. Each entry is written before it is lent.
        unsafe {
            for (k, slot) in room.iter_mut().enumerate() {
                Self::load_into(slot, view(k)).map_err(|failure| failure.in_operand(k))?;
            }
            Ok(from_raw_parts(room.as_ptr().cast(), count))
        }
    }

    #[inline(always)]
    pub fn raw(&self) -> RawView<'a> {
        // SAFETY: the rank has been checked.
        let RawView { data, geometry } = unsafe { self.view.raw() };
        RawView { data, geometry: Geometry { size: self.size, ..geometry } }
    }
}

impl Deref for Checked<'_> {
    type Target = triot_view;

    #[inline(always)]
    fn deref(&self) -> &triot_view {
        self.view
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

/// The `data`, `dtype` and `flags` of a view.
pub(crate) type Header = (*mut c_void, triot_dtype, u32);

/// Writes a view as it is given.
///
/// # Safety
///
/// `out` must be a place for a view, the rank allowed, and both lists that long. They may be parts
/// of `out`'s own, from any entry on.
#[inline]
pub(crate) unsafe fn store(
    out: *mut triot_view,
    header: &Header,
    rank: usize,
    (shape, strides): (*const usize, *const isize),
) {
    // SAFETY: both lists have `rank` entries, and `out` is valid. Volatile, because a call to `memcpy` takes longer than these
    // few words do.
    unsafe {
        for axis in 0..rank {
            (&raw mut (*out).shape)
                .cast::<usize>()
                .add(axis)
                .write(shape.add(axis).read_volatile());
            (&raw mut (*out).strides)
                .cast::<isize>()
                .add(axis)
                .write(strides.add(axis).read_volatile());
        }
        (((*out).data, (*out).dtype, (*out).flags), (*out).rank) = (*header, rank);
    }
}

/// Gives a view that has been made, if one has, its `flags`.
///
/// # Safety
///
/// `status` must be that of making `view`.
#[inline(always)]
pub(crate) unsafe fn with_flags(
    status: triot_status,
    view: *mut triot_view,
    flags: u32,
) -> triot_status {
    if status == TRIOT_OK {
        // SAFETY: the view has just been set.
        unsafe { (*view).flags = flags };
    }
    status
}

/// Views `data` as a dense row-major array of `shape`, which may be NULL at rank 0.
#[unsafe(no_mangle)]
#[inline(never)]
pub unsafe extern "C" fn triot_view_init(
    out: *mut triot_view,
    data: *mut c_void,
    dtype: triot_dtype,
    rank: usize,
    shape: *const usize,
) -> triot_status {
    let (size, alignment) = size_and_alignment(dtype).unwrap_or((0, 1));
    let (mut strides, mut bytes) = ([MaybeUninit::uninit(); MAX_RANK], size);
    // SAFETY: the pointers are valid, and each axis has a stride unless the shape is refused.
    unsafe {
        if rank <= MAX_RANK && !shape.is_null() {
            let mut fits = true;
            for axis in (0..rank).rev() {
                strides[axis].write(bytes);
                // Wraps only in a view that is empty or too large, whose strides are never used.
                let (product, wraps) = bytes.overflowing_mul(*shape.add(axis));
                (bytes, fits) = (product, fits & !wraps);
            }
            if !SMALL
                && fits
                && (1..=isize::MAX as usize).contains(&bytes)
                && check_address(data, Reach { below: 0, above: bytes }, alignment).is_ok()
                && !out.is_null()
            {
                store(out, &(data, dtype, 0), rank, (shape, strides.as_ptr().cast()));
                return TRIOT_OK;
            }
        }
        triot_view_init_strided(out, data, dtype, rank, shape, strides.as_ptr().cast())
    }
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
    unsafe {
        with_flags(triot_view_init(out, data.cast_mut(), dtype, rank, shape), out, TRIOT_READ_ONLY)
    }
}

/// Views an array with any strides. `data` is the element whose indices are all 0.
#[unsafe(no_mangle)]
#[inline(never)]
pub unsafe extern "C" fn triot_view_init_strided(
    out: *mut triot_view,
    data: *mut c_void,
    dtype: triot_dtype,
    rank: usize,
    shape: *const usize,
    byte_strides: *const isize,
) -> triot_status {
    let (mut draft, header) = (MaybeUninit::uninit(), &(data, dtype, 0));
    let draft = draft.as_mut_ptr();
    // SAFETY: the pointers are valid. The lists may be parts of `out`, so they go through a draft.
    status_of(|| unsafe {
        ensure(rank <= MAX_RANK, TRIOT_ERROR_RANK_LIMIT)?;
        ensure(rank == 0 || !(shape.is_null() | byte_strides.is_null()), TRIOT_ERROR_NULL_POINTER)?;
        store(draft, header, rank, (shape, byte_strides));
        Checked::load_into(&mut MaybeUninit::uninit(), draft)?;
        let lists = ((&raw const (*draft).shape).cast(), (&raw const (*draft).strides).cast());
        store(Out::new(out)?.address(), header, rank, lists);
        Ok(())
    })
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
        let status =
            triot_view_init_strided(out, data.cast_mut(), dtype, rank, shape, byte_strides);
        with_flags(status, out, TRIOT_READ_ONLY)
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
        let Checked { low, end, .. } = unsafe { Checked::load(view) }?;
        let inside = buffer.addr() <= low && end - buffer.addr() <= size;
        ensure(inside || end == 0, TRIOT_ERROR_BUFFER_TOO_SMALL)
    })
}

/// The number of elements in `view`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_len(out: *mut usize, view: *const triot_view) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        Out::new(out)?.set(Checked::load(view)?.raw().geometry.count());
        Ok(())
    })
}
