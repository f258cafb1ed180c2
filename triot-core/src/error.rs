//! The error value that every fallible call returns.

#![forbid(unsafe_code)]

use crate::explanation::{Details, Fault, broadcast_would_help, display};
use crate::limits::MAX_RANK;
use crate::profile::DETAILED_ERRORS;
use core::ffi::CStr;
use core::fmt;
use core::hash::{Hash, Hasher};

pub(crate) type Result<T> = core::result::Result<T, Error>;

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The rank is above [`MAX_RANK`].
    RankLimit,
    /// There are more than [`MAX_OPERANDS`](crate::MAX_OPERANDS) operands.
    OperandLimit,
    /// Ranks differ, or a list does not have one entry per axis.
    RankMismatch,
    /// The shapes do not fit the operation.
    ShapeMismatch,
    /// An operand is shorter than the iteration shape on some axis.
    OperandTooSmall,
    /// An index, window or slice reaches outside the view.
    OutOfBounds,
    /// The view reaches outside its buffer.
    BufferTooSmall,
    /// The array's size in bytes does not fit `isize`.
    SizeOverflow,
    /// An axis does not exist, or is named twice.
    InvalidAxis,
    /// An argument has a value that the call does not accept.
    InvalidArgument,
    /// A written operand overlaps itself or another operand.
    Overlap,
    /// The overlap test reached its work limit.
    OverlapUndecided,
    /// The strides cannot express the new shape.
    NeedsCopy,
    /// A minimum or maximum of no elements was asked for.
    Empty,
    /// The processor lacks the instructions that were asked for.
    UnsupportedCpu,
    /// The allocator refused the memory for a tensor.
    OutOfMemory,
    /// The exact result of a sum of integers does not fit its type.
    IntegerOverflow,
    /// A label of a result is repeated or in no source, or a string of labels is malformed.
    InvalidLabel,
}

/// The text is put together at compile time, so that C gets it as a static string.
const RANK_LIMIT_MESSAGE: &CStr = {
    const TEXT: [u8; 34] = {
        let mut text = *b"the rank is above the limit of \0\0\0";
        let (tens, units) = (b'0' + MAX_RANK as u8 / 10, b'0' + MAX_RANK as u8 % 10);
        (text[31], text[32]) = if MAX_RANK < 10 { (units, 0) } else { (tens, units) };
        text
    };
    match CStr::from_bytes_until_nul(&TEXT) {
        Ok(text) => text,
        Err(_) => panic!("the text ends in a zero byte"),
    }
};

/// The cause in words, as a string that both Rust and C can use.
pub const fn message(kind: ErrorKind) -> &'static CStr {
    match kind {
        ErrorKind::RankLimit => RANK_LIMIT_MESSAGE,
        ErrorKind::OperandLimit => c"there are more operands than the limit of 8",
        ErrorKind::RankMismatch => c"the ranks differ",
        ErrorKind::ShapeMismatch => c"the shapes do not fit the operation",
        ErrorKind::OperandTooSmall => c"an operand is smaller than the iteration shape",
        ErrorKind::OutOfBounds => c"an index, window or slice is out of bounds",
        ErrorKind::BufferTooSmall => c"the view reaches outside its buffer",
        ErrorKind::SizeOverflow => c"the array's size overflows the address space",
        ErrorKind::InvalidAxis => c"an axis does not exist or is named twice",
        ErrorKind::InvalidArgument => c"an argument has an invalid value",
        ErrorKind::Overlap => c"a written operand overlaps itself or another operand",
        ErrorKind::OverlapUndecided => c"the overlap test reached its work limit",
        ErrorKind::NeedsCopy => c"the new shape needs a copy of the data",
        ErrorKind::Empty => c"an empty array has no minimum or maximum",
        ErrorKind::UnsupportedCpu => c"the processor lacks these instructions",
        ErrorKind::OutOfMemory => c"out of memory",
        ErrorKind::IntegerOverflow => c"the exact result does not fit its type",
        ErrorKind::InvalidLabel => c"a label is malformed, repeated in the result, or in no source",
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(message(*self).to_str().map_err(|_| fmt::Error)?)
    }
}

/// Why a call was refused. Nothing has been written when one is returned.
///
/// ```
/// use triot_core::{ErrorKind, View, over};
///
/// let data = [0.0; 6];
/// let view = View::new(&data, &[2, 3])?;
/// let error = over(&[2, 4], (&view,)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OperandTooSmall);
/// assert_eq!((error.operand(), error.axis()), (Some(0), Some(1)));
/// assert_eq!(error.lengths(), Some((3, 4)));
/// # Ok::<(), triot_core::Error>(())
/// ```
///
/// Two errors are equal if they have the same kind, operand and axis.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub struct Error {
    kind: ErrorKind,
    operand: Number,
    axis: Number,
    details: [Details; DETAILED_ERRORS as usize],
}

const _: () =
    assert!(DETAILED_ERRORS || size_of::<Error>() == 4, "firmware returns it in a register");

/// An optional small number in one byte, which keeps an error small.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Number(u8);

impl Number {
    const NONE: Self = Self(u8::MAX);

    #[inline]
    fn new(number: usize) -> Self {
        number.try_into().map_or(Self::NONE, Self)
    }

    #[inline]
    fn get(self) -> Option<usize> {
        (self != Self::NONE).then_some(self.0.into())
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl Error {
    /// The cause.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The operand at fault, counting the call's views from 0.
    pub fn operand(&self) -> Option<usize> {
        self.operand.get()
    }

    /// The axis at fault.
    pub fn axis(&self) -> Option<usize> {
        self.axis.get()
    }

    /// The length, rank or number of elements or terms that was found, and the one that was needed. A
    /// build for bare metal does not keep them, and no build keeps one above `u32::MAX`.
    pub fn lengths(&self) -> Option<(usize, usize)> {
        let (found, needed) = self.details.first()?.lengths;
        (found != needed).then_some((found as usize, needed as usize))
    }

    #[inline(always)]
    pub(crate) fn with_lengths(self, found: usize, needed: usize) -> Self {
        let lengths = u32::try_from(found).ok().zip(u32::try_from(needed).ok());
        self.detail(|details| details.lengths = lengths.unwrap_or_default())
    }

    #[inline(always)]
    pub(crate) fn with_fault(self, fault: Fault) -> Self {
        self.detail(|details| details.fault = fault)
    }

    #[inline(always)]
    pub(crate) fn with_letter(self, letter: Option<u8>) -> Self {
        self.detail(|details| details.letter = letter)
    }

    /// A build that keeps no details does not run `change`, nor work out what only that uses.
    #[inline(always)]
    fn detail(mut self, change: impl FnOnce(&mut Details)) -> Self {
        self.details.first_mut().map(change);
        self
    }

    /// Counts the operands as a caller does who did not pass the first.
    pub(crate) fn without_destination(self) -> Self {
        let operand = self.operand().and_then(|operand| operand.checked_sub(1));
        Self { operand: operand.map_or(Number::NONE, Number::new), ..self }
    }

    /// Adds the hint, if a broadcast would make these two shapes agree.
    #[inline(always)]
    pub(crate) fn suggest_broadcast(self, shape: &[usize], other: &[usize]) -> Self {
        let helps = DETAILED_ERRORS && broadcast_would_help(shape, other, true);
        if helps { self.with_fault(Fault::NotBroadcast) } else { self }
    }

    #[inline]
    pub(crate) fn in_operand(self, operand: usize) -> Self {
        Self { operand: Number::new(operand), ..self }
    }
}

/// What an error has beyond its cause and place, if the build keeps that.
pub fn details(error: &Error) -> Option<&Details> {
    error.details.first()
}

impl ErrorKind {
    #[inline]
    pub(crate) fn on_axis(self, axis: usize) -> Error {
        Error { axis: Number::new(axis), ..self.into() }
    }

    #[inline(always)]
    pub(crate) fn with_lengths(self, found: usize, needed: usize) -> Error {
        Error::from(self).with_lengths(found, needed)
    }

    #[inline]
    pub(crate) fn in_operand(self, operand: usize) -> Error {
        Error::from(self).in_operand(operand)
    }
}

impl From<ErrorKind> for Error {
    #[inline]
    fn from(kind: ErrorKind) -> Self {
        Self { kind, operand: Number::NONE, axis: Number::NONE, details: [Details::default(); _] }
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.operand, self.axis) == (other.kind, other.operand, other.axis)
    }
}

impl Eq for Error {}

impl Hash for Error {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.kind, self.operand, self.axis).hash(state);
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)?;
        match (self.operand(), self.axis()) {
            (Some(operand), Some(axis)) => write!(f, " (operand {operand}, axis {axis})"),
            (Some(operand), None) => write!(f, " (operand {operand})"),
            (None, Some(axis)) => write!(f, " (axis {axis})"),
            (None, None) => Ok(()),
        }?;
        details(self).map_or(Ok(()), |details| display(f, |words| details.explain(words, None)))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", &self.kind).field("operand", &self.operand).field("axis", &self.axis);
        if let Some(lengths) = self.lengths() {
            fields.field("lengths", &lengths);
        }
        fields.finish()
    }
}

impl core::error::Error for Error {}

/// Turns a condition into a result.
#[inline(always)]
pub(crate) fn ensure(condition: bool, error: impl Into<Error>) -> Result<()> {
    if condition { Ok(()) } else { Err(error.into()) }
}

/// Checks an operand's rank.
#[inline(always)]
pub(crate) fn check_rank(operand: usize, rank: usize, needed: usize) -> Result<()> {
    if rank == needed {
        return Ok(());
    }
    Err(ErrorKind::RankMismatch.in_operand(operand).with_lengths(rank, needed))
}

/// Checks an operand's length on one axis.
#[inline(always)]
pub(crate) fn check_len((operand, axis): (usize, usize), len: usize, needed: usize) -> Result<()> {
    if len == needed {
        return Ok(());
    }
    Err(ErrorKind::ShapeMismatch.on_axis(axis).in_operand(operand).with_lengths(len, needed))
}
