//! DLPack 1.x tensors as views, and back.
//!
//! The header must work with any `dlpack.h` and with none, so it defines none of these structs.
//! `DLTensor` has no tag that could be declared ahead, and is passed as `void *`.

use crate::dtype::*;
use crate::pointer::{Out, per_axis};
use crate::status::*;
use crate::view::{
    Checked, TRIOT_READ_ONLY, triot_view, triot_view_init, triot_view_init_strided, with_flags,
};
use core::ffi::c_void;
use core::ptr::null_mut;
use triot_core::MAX_RANK;

/// cbindgen:ignore
#[repr(C)]
struct Tensor {
    data: *mut c_void,
    device_type: i32,
    device_id: i32,
    ndim: i32,
    code: u8,
    bits: u8,
    lanes: u16,
    shape: *mut i64,
    strides: *mut i64,
    byte_offset: u64,
}

/// DLPack's `DLManagedTensorVersioned`.
///
/// cbindgen:ignore
#[repr(C)]
pub struct ManagedTensor {
    major: u32,
    minor: u32,
    manager_context: *mut c_void,
    deleter: *mut c_void,
    flags: u64,
    tensor: Tensor,
}

const MAJOR_VERSION: u32 = 1;
const READ_ONLY_FLAG: u64 = 1;

const CPU: i32 = 1;
/// Memory that the processor can address: its own, pinned by CUDA or ROCm, and managed by CUDA.
const HOST_DEVICES: [i32; 4] = [CPU, 3, 11, 13];
/// The device type is an enum, which bare-metal Arm compilers keep in one byte before padding.
const DEVICE_BITS: i32 =
    if cfg!(all(target_arch = "arm", target_os = "none", target_endian = "little")) {
        0xff
    } else {
        !0
    };

const INT: u8 = 0;
const UINT: u8 = 1;
const FLOAT: u8 = 2;
const COMPLEX: u8 = 5;
/// The last of the 8-bit floats. Later codes are for parts of a byte, or are yet to be defined.
const LAST_WHOLE_BYTE_CODE: u8 = 14;

/// Each dtype with its DLPack code and bits.
const TYPES: [(u8, (u8, u8)); 12] = [
    (TRIOT_F32 as u8, (FLOAT, 32)),
    (TRIOT_F64 as u8, (FLOAT, 64)),
    (TRIOT_I8 as u8, (INT, 8)),
    (TRIOT_I16 as u8, (INT, 16)),
    (TRIOT_I32 as u8, (INT, 32)),
    (TRIOT_I64 as u8, (INT, 64)),
    (TRIOT_U8 as u8, (UINT, 8)),
    (TRIOT_U16 as u8, (UINT, 16)),
    (TRIOT_U32 as u8, (UINT, 32)),
    (TRIOT_U64 as u8, (UINT, 64)),
    (TRIOT_COMPLEX_F32 as u8, (COMPLEX, 64)),
    (TRIOT_COMPLEX_F64 as u8, (COMPLEX, 128)),
];

fn fitting<T: TryFrom<U>, U>(value: U) -> Result<T> {
    T::try_from(value).map_err(|_| failure(TRIOT_ERROR_SIZE_OVERFLOW))
}

impl Tensor {
    fn dtype(&self) -> Result<triot_dtype> {
        ensure(self.lanes == 1, TRIOT_ERROR_VECTOR_LANES)?;
        let whole_bytes = self.bits > 0 && self.bits.is_multiple_of(8);
        ensure(whole_bytes && self.code <= LAST_WHOLE_BYTE_CODE, TRIOT_ERROR_UNSUPPORTED_DTYPE)?;
        let known = TYPES.iter().find(|entry| entry.1 == (self.code, self.bits));
        Ok(known.map_or(TRIOT_OPAQUE_BASE + i32::from(self.bits / 8), |entry| entry.0.into()))
    }

    /// The first element of a tensor that has some.
    fn first(&self) -> Result<*mut c_void> {
        ensure(!self.data.is_null(), TRIOT_ERROR_NULL_POINTER)?;
        let address = self.data.addr().checked_add(fitting(self.byte_offset)?);
        Ok(self.data.with_addr(address.ok_or(failure(TRIOT_ERROR_SIZE_OVERFLOW))?))
    }

    /// # Safety
    ///
    /// The tensor's lists and `out` must be valid or NULL.
    unsafe fn import(&self, out: *mut triot_view, flags: u32) -> Result<()> {
        let device = self.device_type & DEVICE_BITS;
        ensure(HOST_DEVICES.contains(&device), TRIOT_ERROR_UNSUPPORTED_DEVICE)?;
        let dtype = self.dtype()?;
        ensure(self.ndim >= 0, TRIOT_ERROR_INVALID_ARGUMENT)?;
        let rank = self.ndim as usize;

        let (mut shape, mut strides) = ([0_usize; MAX_RANK], [0_isize; MAX_RANK]);
        // SAFETY: a tensor has a length for each axis.
        let lengths = unsafe { per_axis(self.shape, rank) }?;
        for (slot, &len) in shape.iter_mut().zip(lengths) {
            ensure(len >= 0, TRIOT_ERROR_INVALID_ARGUMENT)?;
            *slot = fitting(len)?;
        }
        let (shape, empty) = (&shape[..rank], lengths.contains(&0));
        let data = if empty { self.data } else { self.first()? };
        // SAFETY: it gets the status of making `out`.
        let finish = |status| ensure(unsafe { with_flags(status, out, flags) } == TRIOT_OK, status);
        if self.strides.is_null() || empty {
            // SAFETY: the tensor describes valid memory, and `shape` has `rank` entries.
            return finish(unsafe { triot_view_init(out, data, dtype, rank, shape.as_ptr()) });
        }

        // SAFETY: `out` is valid or NULL, and a tensor has a stride for each axis.
        let given = unsafe { Out::new(out).and(per_axis(self.strides, rank)) }?;
        for ((slot, &stride), &len) in strides.iter_mut().zip(given).zip(shape) {
            let size = isize::from(self.bits / 8);
            match isize::try_from(stride).ok().and_then(|stride| stride.checked_mul(size)) {
                Some(bytes) => *slot = bytes,
                // Nothing is ever moved by the stride of a single element.
                None => ensure(len == 1, TRIOT_ERROR_SIZE_OVERFLOW)?,
            }
        }
        // SAFETY: as above, and both lists are our own.
        finish(unsafe {
            triot_view_init_strided(out, data, dtype, rank, shape.as_ptr(), strides.as_ptr())
        })
    }

    /// Writes the two lists, unless it fails.
    ///
    /// # Safety
    ///
    /// Each list must be NULL, or have room for the view's rank.
    unsafe fn export(view: &Checked, shape: *mut i64, strides: *mut i64) -> Result<Self> {
        let known = TYPES.iter().find(|entry| view.dtype == entry.0.into());
        let (code, bits) = known.ok_or(failure(TRIOT_ERROR_UNSUPPORTED_DTYPE))?.1;
        let geometry = view.raw().geometry;
        let (rank, empty) = (geometry.shape.len(), geometry.is_empty());
        // Every size in the table is a power of two.
        let shift = geometry.size.trailing_zeros();
        let axes = geometry.shape.iter().zip(geometry.strides);
        for (&len, &stride) in axes.clone() {
            fitting::<i64, _>(len)?;
            ensure(empty || len == 1 || stride.trailing_zeros() >= shift, TRIOT_ERROR_NEEDS_COPY)?;
        }
        // SAFETY: each list is NULL or has room for `rank` entries.
        unsafe {
            Out::list(shape, rank).and(Out::list(strides, rank))?;
            for (axis, (&len, &stride)) in axes.enumerate() {
                shape.add(axis).write(len as i64);
                strides.add(axis).write((stride >> shift) as i64);
            }
        }
        Ok(Self {
            data: if empty { null_mut() } else { view.data },
            device_type: CPU,
            device_id: 0,
            ndim: rank as i32,
            code,
            bits,
            lanes: 1,
            shape,
            strides,
            byte_offset: 0,
        })
    }
}

/// Views the elements of a DLPack `DLTensor`, or of the older `DLManagedTensor`, which starts with
/// one. The view keeps no pointer to the struct. It is writable, since these have no flags.
///
/// The memory must be the processor's own, pinned, or managed by CUDA. NULL strides mean row-major.
/// A type of whole bytes that triot has no name for, such as float16 or bool, becomes
/// `TRIOT_OPAQUE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_from_dlpack(
    out: *mut triot_view,
    tensor: *const c_void,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        tensor.cast::<Tensor>().as_ref().ok_or(failure(TRIOT_ERROR_NULL_POINTER))?.import(out, 0)
    })
}

/// As `triot_view_from_dlpack`, for DLPack 1.x, whose read-only flag the view takes on. The tensor
/// stays the caller's, who calls its deleter when done with the view, and after an error too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_from_dlpack_versioned(
    out: *mut triot_view,
    tensor: *const ManagedTensor,
) -> triot_status {
    // SAFETY: the pointers are valid. Every version starts with its number, and says what follows.
    status_of(|| unsafe {
        ensure(!tensor.is_null(), TRIOT_ERROR_NULL_POINTER)?;
        ensure((*tensor).major == MAJOR_VERSION, TRIOT_ERROR_UNSUPPORTED_VERSION)?;
        let flags = if (*tensor).flags & READ_ONLY_FLAG == 0 { 0 } else { TRIOT_READ_ONLY };
        (*tensor).tensor.import(out, flags)
    })
}

/// Describes `view` in the `DLTensor` at `out`. That points to `shape` and `strides`, which get an
/// entry per axis and must live as long as it does.
///
/// DLPack cannot express opaque elements, nor a stride that is not a whole number of elements. A
/// read-only view is an error too, since only the versioned struct can say that it is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_to_dlpack(
    out: *mut c_void,
    shape: *mut i64,
    strides: *mut i64,
    view: *const triot_view,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        let (out, view) = (Out::new(out.cast::<Tensor>())?, Checked::load(view)?);
        ensure(view.flags & TRIOT_READ_ONLY == 0, TRIOT_ERROR_READ_ONLY)?;
        out.set(Tensor::export(&view, shape, strides)?);
        Ok(())
    })
}

/// As `triot_view_to_dlpack`, for DLPack 1.x, and for read-only views too. It sets `manager_ctx`
/// and `deleter` to NULL: set them afterwards to learn when the consumer is done.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_to_dlpack_versioned(
    out: *mut ManagedTensor,
    shape: *mut i64,
    strides: *mut i64,
    view: *const triot_view,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        let (out, view) = (Out::new(out)?, Checked::load(view)?);
        out.set(ManagedTensor {
            major: MAJOR_VERSION,
            minor: 0,
            manager_context: null_mut(),
            deleter: null_mut(),
            flags: if view.flags & TRIOT_READ_ONLY == 0 { 0 } else { READ_ONLY_FLAG },
            tensor: Tensor::export(&view, shape, strides)?,
        });
        Ok(())
    })
}
