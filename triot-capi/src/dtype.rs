//! Element types.

use triot_core::__internal::TYPES;

/// The type of a view's elements: one of the constants, or `TRIOT_OPAQUE(size)`.
pub type triot_dtype = i32;

/// `float`
pub const TRIOT_F32: triot_dtype = 1;
/// `double`
pub const TRIOT_F64: triot_dtype = 2;
/// `int8_t`
pub const TRIOT_I8: triot_dtype = 3;
/// `int16_t`
pub const TRIOT_I16: triot_dtype = 4;
/// `int32_t`
pub const TRIOT_I32: triot_dtype = 5;
/// `int64_t`
pub const TRIOT_I64: triot_dtype = 6;
/// `uint8_t`
pub const TRIOT_U8: triot_dtype = 7;
/// `uint16_t`
pub const TRIOT_U16: triot_dtype = 8;
/// `uint32_t`
pub const TRIOT_U32: triot_dtype = 9;
/// `uint64_t`
pub const TRIOT_U64: triot_dtype = 10;
/// A pair of `float`, aligned as one of them.
pub const TRIOT_COMPLEX_F32: triot_dtype = 11;
/// A pair of `double`, aligned as one of them.
pub const TRIOT_COMPLEX_F64: triot_dtype = 12;
/// `TRIOT_OPAQUE(size)` is this plus the size.
pub const TRIOT_OPAQUE_BASE: triot_dtype = 256;

/// The size and the alignment of a type's elements, if it exists.
#[inline]
pub(crate) fn size_and_alignment(dtype: triot_dtype) -> Option<(usize, usize)> {
    const fn of<T>() -> [u8; 2] {
        [size_of::<T>() as u8, align_of::<T>() as u8]
    }
    #[rustfmt::skip]
    const KNOWN: [[u8; 2]; 12] = [
        of::<f32>(), of::<f64>(),
        of::<i8>(), of::<i16>(), of::<i32>(), of::<i64>(),
        of::<u8>(), of::<u16>(), of::<u32>(), of::<u64>(),
        of::<[f32; 2]>(), of::<[f64; 2]>(),
    ];
    match KNOWN.get(dtype.wrapping_sub(TRIOT_F32) as usize) {
        Some(&[size, alignment]) => Some((size.into(), alignment.into())),
        None => (dtype > TRIOT_OPAQUE_BASE).then(|| ((dtype - TRIOT_OPAQUE_BASE) as usize, 1)),
    }
}

/// The bytes in one element, or 0 if there is no such type.
#[unsafe(no_mangle)]
pub extern "C" fn triot_dtype_size(dtype: triot_dtype) -> usize {
    size_and_alignment(dtype).map_or(0, |(size, _)| size)
}

/// Whether this build computes with any real type from `first` to `last`.
#[inline(always)]
pub(crate) const fn any_is_built(first: triot_dtype, last: triot_dtype) -> bool {
    (TYPES & ((1 << last) - 1)) >> (first - TRIOT_F32) != 0
}

/// Whether this build computes with a real type.
#[inline(always)]
pub(crate) const fn is_built(dtype: triot_dtype) -> bool {
    any_is_built(dtype, dtype)
}

/// Evaluates `$body` with `$T` as the Rust type of a dtype among `floats`, `integers` or `reals`. For any
/// other, or one that the build lacks, the enclosing function fails and blames `$operand`.
macro_rules! with_type {
    (floats, $($rest:tt)*) => {
        with_type!([TRIOT_F32 f32 TRIOT_F64 f64], $($rest)*)
    };
    (reals, $($rest:tt)*) => {
        with_type!([TRIOT_F32 f32 TRIOT_F64 f64 TRIOT_I8 i8 TRIOT_I16 i16 TRIOT_I32 i32 TRIOT_I64 i64
                    TRIOT_U8 u8 TRIOT_U16 u16 TRIOT_U32 u32 TRIOT_U64 u64], $($rest)*)
    };
    (integers, $($rest:tt)*) => {
        with_type!([TRIOT_I8 i8 TRIOT_I16 i16 TRIOT_I32 i32 TRIOT_I64 i64
                    TRIOT_U8 u8 TRIOT_U16 u16 TRIOT_U32 u32 TRIOT_U64 u64], $($rest)*)
    };
    ([$($constant:ident $type:ident)*], $dtype:expr, $operand:expr, |$T:ident| $body:expr) => {
        match $dtype {
            $($crate::dtype::$constant if const { $crate::dtype::is_built($crate::dtype::$constant) } => {
                type $T = $type;
                $body
            })*
            _ => {
                let status = $crate::status::TRIOT_ERROR_UNSUPPORTED_DTYPE;
                return Err($crate::status::failure(status).in_operand($operand));
            }
        }
    };
}
pub(crate) use with_type;
