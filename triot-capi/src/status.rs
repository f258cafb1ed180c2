//! Status codes, and the details of an error. A code is never reused.

use core::ffi::{CStr, c_char};
use core::num::NonZeroI32;
use triot_core::__internal::message;
use triot_core::{Error, ErrorKind};

/// What a call returns: `TRIOT_OK`, `TRIOT_STOPPED`, or an error, which is negative. After an
/// error nothing has been written but its details. Later releases may add errors.
pub type triot_status = i32;

/// Success.
pub const TRIOT_OK: triot_status = 0;
/// A kernel returned non-zero, and the traversal ended there.
pub const TRIOT_STOPPED: triot_status = 1;
/// A pointer that is needed is NULL.
pub const TRIOT_ERROR_NULL_POINTER: triot_status = -1;
/// The rank is above `triot_max_rank()`.
pub const TRIOT_ERROR_RANK_LIMIT: triot_status = -2;
/// There are more than `TRIOT_MAX_OPERANDS` operands.
pub const TRIOT_ERROR_OPERAND_LIMIT: triot_status = -3;
/// Ranks differ.
pub const TRIOT_ERROR_RANK_MISMATCH: triot_status = -4;
/// The shapes do not fit the operation.
pub const TRIOT_ERROR_SHAPE_MISMATCH: triot_status = -5;
/// An operand is shorter than the iteration shape on some axis.
pub const TRIOT_ERROR_OPERAND_TOO_SMALL: triot_status = -6;
/// An index, window or slice reaches outside the view.
pub const TRIOT_ERROR_OUT_OF_BOUNDS: triot_status = -7;
/// The view reaches outside its buffer.
pub const TRIOT_ERROR_BUFFER_TOO_SMALL: triot_status = -8;
/// The array's size in bytes does not fit `ptrdiff_t`, or its addresses wrap around.
pub const TRIOT_ERROR_SIZE_OVERFLOW: triot_status = -9;
/// An axis does not exist, or is named twice.
pub const TRIOT_ERROR_INVALID_AXIS: triot_status = -10;
/// An argument has a value that the call does not accept.
pub const TRIOT_ERROR_INVALID_ARGUMENT: triot_status = -11;
/// A written operand overlaps itself or another operand.
pub const TRIOT_ERROR_OVERLAP: triot_status = -12;
/// The overlap test reached its work limit. See `TRIOT_ALLOW_UNDECIDED_OVERLAP`.
pub const TRIOT_ERROR_OVERLAP_UNDECIDED: triot_status = -13;
/// Strides cannot express the new shape.
pub const TRIOT_ERROR_NEEDS_COPY: triot_status = -14;
/// A minimum or maximum of no elements was asked for.
pub const TRIOT_ERROR_EMPTY: triot_status = -15;
/// The processor lacks the instructions that were asked for.
pub const TRIOT_ERROR_UNSUPPORTED_CPU: triot_status = -16;
/// A data pointer or a stride is not a multiple of the element type's alignment.
pub const TRIOT_ERROR_MISALIGNED: triot_status = -17;
/// A read-only view would be written.
pub const TRIOT_ERROR_READ_ONLY: triot_status = -18;
/// The element type does not exist, or the operation is not defined for it.
pub const TRIOT_ERROR_UNSUPPORTED_DTYPE: triot_status = -19;
/// The element types differ.
pub const TRIOT_ERROR_DTYPE_MISMATCH: triot_status = -20;
/// The options did not start as `TRIOT_OPTIONS_INIT`, or ask for what the call cannot do.
pub const TRIOT_ERROR_INVALID_OPTIONS: triot_status = -21;
/// The plan or cursor was never initialised.
pub const TRIOT_ERROR_UNINITIALIZED: triot_status = -22;
/// The array is on a GPU or another device, whose memory the processor cannot address.
pub const TRIOT_ERROR_UNSUPPORTED_DEVICE: triot_status = -23;
/// The DLPack type is a vector: it does not have exactly one lane.
pub const TRIOT_ERROR_VECTOR_LANES: triot_status = -24;
/// The array's descriptor is of a version that triot does not know.
pub const TRIOT_ERROR_UNSUPPORTED_VERSION: triot_status = -25;
/// The exact result of a sum of integers does not fit its type.
pub const TRIOT_ERROR_INTEGER_OVERFLOW: triot_status = -26;
/// A label of a result is repeated or in no source, or a string of labels is malformed.
pub const TRIOT_ERROR_INVALID_LABEL: triot_status = -27;
/// A kernel macro has more operands than the call has views, or needs a verb that enumerates.
pub const TRIOT_ERROR_KERNEL_MISMATCH: triot_status = -28;
/// A fold macro changed a state that several threads share. `triot_fold` gives each its own.
pub const TRIOT_ERROR_SHARED_STATE: triot_status = -29;

/// The statuses that the core has a cause and a message for.
const CORE_STATUSES: [(ErrorKind, i8); 17] = [
    (ErrorKind::RankLimit, TRIOT_ERROR_RANK_LIMIT as i8),
    (ErrorKind::OperandLimit, TRIOT_ERROR_OPERAND_LIMIT as i8),
    (ErrorKind::RankMismatch, TRIOT_ERROR_RANK_MISMATCH as i8),
    (ErrorKind::ShapeMismatch, TRIOT_ERROR_SHAPE_MISMATCH as i8),
    (ErrorKind::OperandTooSmall, TRIOT_ERROR_OPERAND_TOO_SMALL as i8),
    (ErrorKind::OutOfBounds, TRIOT_ERROR_OUT_OF_BOUNDS as i8),
    (ErrorKind::BufferTooSmall, TRIOT_ERROR_BUFFER_TOO_SMALL as i8),
    (ErrorKind::SizeOverflow, TRIOT_ERROR_SIZE_OVERFLOW as i8),
    (ErrorKind::InvalidAxis, TRIOT_ERROR_INVALID_AXIS as i8),
    (ErrorKind::InvalidArgument, TRIOT_ERROR_INVALID_ARGUMENT as i8),
    (ErrorKind::Overlap, TRIOT_ERROR_OVERLAP as i8),
    (ErrorKind::OverlapUndecided, TRIOT_ERROR_OVERLAP_UNDECIDED as i8),
    (ErrorKind::NeedsCopy, TRIOT_ERROR_NEEDS_COPY as i8),
    (ErrorKind::Empty, TRIOT_ERROR_EMPTY as i8),
    (ErrorKind::UnsupportedCpu, TRIOT_ERROR_UNSUPPORTED_CPU as i8),
    (ErrorKind::IntegerOverflow, TRIOT_ERROR_INTEGER_OVERFLOW as i8),
    (ErrorKind::InvalidLabel, TRIOT_ERROR_INVALID_LABEL as i8),
];

pub(crate) fn describe(status: triot_status) -> &'static CStr {
    match status {
        TRIOT_OK => c"success",
        TRIOT_STOPPED => c"the kernel stopped the traversal",
        TRIOT_ERROR_NULL_POINTER => c"a pointer that is needed is NULL",
        TRIOT_ERROR_MISALIGNED => c"a data pointer or stride breaks the element type's alignment",
        TRIOT_ERROR_READ_ONLY => c"a read-only view would be written",
        TRIOT_ERROR_UNSUPPORTED_DTYPE => c"the element type is not supported by this call",
        TRIOT_ERROR_DTYPE_MISMATCH => c"the element types differ",
        TRIOT_ERROR_INVALID_OPTIONS => c"the options are invalid; start from TRIOT_OPTIONS_INIT",
        TRIOT_ERROR_UNINITIALIZED => c"the plan or cursor was never initialised",
        TRIOT_ERROR_UNSUPPORTED_DEVICE => c"the array is on a GPU or another device, not the CPU",
        TRIOT_ERROR_VECTOR_LANES => c"element types with vector lanes are not supported",
        TRIOT_ERROR_UNSUPPORTED_VERSION => c"the array's descriptor has an unsupported version",
        TRIOT_ERROR_KERNEL_MISMATCH => c"the kernel needs more views, or a verb that enumerates",
        TRIOT_ERROR_SHARED_STATE => c"threads would share a state that changes; use triot_fold",
        _ => (CORE_STATUSES.iter().find(|entry| status == entry.1.into()))
            .map_or(c"unknown status", |entry| message(entry.0)),
    }
}

/// The details of an error. See `triot_options.error`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct triot_error {
    /// The status that the call returned.
    pub status: triot_status,
    /// The operand at fault, counting the call's views from 0, or -1.
    pub operand: i32,
    /// The axis at fault, or -1.
    pub axis: i32,
}

/// An error on its way to the caller, in one register: from the lowest byte up, the status, the
/// operand and the axis. A negative status alone has ones there, which stand for none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure(NonZeroI32);

pub(crate) type Result<T> = core::result::Result<T, Failure>;

impl Failure {
    #[inline(always)]
    fn with_byte(self, byte: u32, value: usize) -> Self {
        let bits = self.0.get() & !(0xff << (8 * byte)) | i32::from(value as u8) << (8 * byte);
        // SAFETY: the sign bit stays set.
        Self(unsafe { NonZeroI32::new_unchecked(bits) })
    }

    #[inline]
    pub fn in_operand(self, operand: usize) -> Self {
        self.with_byte(1, operand)
    }

    #[inline]
    pub fn on_axis(self, axis: usize) -> Self {
        self.with_byte(2, axis)
    }

    #[inline]
    pub fn status(self) -> triot_status {
        (self.0.get() as i8).into()
    }

    pub fn details(self) -> triot_error {
        let number = |byte: u32| i32::from(((self.bits() >> (8 * byte)) as u8).wrapping_add(1)) - 1;
        triot_error { status: self.status(), operand: number(1), axis: number(2) }
    }

    /// The failure that has these [`bits`](Self::bits), if they are negative.
    #[inline(always)]
    pub fn from_bits(bits: i32) -> Option<Self> {
        NonZeroI32::new(bits).filter(|bits| bits.is_negative()).map(Self)
    }

    /// A negative number.
    #[inline(always)]
    pub fn bits(self) -> i32 {
        self.0.get()
    }
}

/// The failure with this status, which is an error.
#[inline(always)]
pub(crate) fn failure(status: triot_status) -> Failure {
    Failure(NonZeroI32::MIN | status)
}

impl From<Error> for Failure {
    #[cold]
    #[inline(never)]
    fn from(error: Error) -> Self {
        const STATUSES: [i8; 18] = {
            let (mut statuses, mut k) = ([TRIOT_ERROR_INVALID_ARGUMENT as i8; 18], 0);
            while k < CORE_STATUSES.len() {
                statuses[CORE_STATUSES[k].0 as usize] = CORE_STATUSES[k].1;
                k += 1;
            }
            statuses
        };
        let status = STATUSES.get(error.kind() as usize);
        let plain = failure(status.map_or(TRIOT_ERROR_INVALID_ARGUMENT, |&status| status.into()));
        plain
            .in_operand(error.operand().unwrap_or(usize::MAX))
            .on_axis(error.axis().unwrap_or(usize::MAX))
    }
}

/// Turns a condition into a result.
#[inline(always)]
pub(crate) fn ensure(condition: bool, status: triot_status) -> Result<()> {
    if condition { Ok(()) } else { Err(failure(status)) }
}

/// Runs the body of an export that has nowhere to put an error's details.
#[inline(always)]
pub(crate) fn status_of(body: impl FnOnce() -> Result<()>) -> triot_status {
    body().map_or_else(Failure::status, |()| TRIOT_OK)
}

/// A sentence for any status, in static storage.
#[unsafe(no_mangle)]
pub extern "C" fn triot_status_message(status: triot_status) -> *const c_char {
    describe(status).as_ptr()
}
