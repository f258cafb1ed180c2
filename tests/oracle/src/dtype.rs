//! Element types, chosen at run time. The oracle sees every element as an `f64`.

#![forbid(unsafe_code)]

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dtype {
    F32,
    F64,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    /// So many bytes that count up from the element's value.
    Opaque(usize),
}

/// Evaluates `$body` with `$T` as the Rust type of a dtype that is among the listed ones.
macro_rules! with_type {
    (reals, $($rest:tt)*) => {
        with_type!([F32 f32 F64 f64 I8 i8 I16 i16 I32 i32 I64 i64 U8 u8 U16 u16 U32 u32 U64 u64],
                   $($rest)*)
    };
    ([$($variant:ident $type:ident)*], $dtype:expr, |$T:ident| $body:expr) => {
        match $dtype {
            $($crate::dtype::Dtype::$variant => {
                type $T = $type;
                $body
            })*
            other => unreachable!("{other:?}"),
        }
    };
}
#[cfg(feature = "scenarios")]
pub(crate) use with_type;

impl Dtype {
    pub const FLOATS: &[Self] = &[Self::F32, Self::F64];
    #[rustfmt::skip]
    pub const REALS: &[Self] = &[
        Self::F32, Self::F64, Self::I8, Self::I16, Self::I32, Self::I64,
        Self::U8, Self::U16, Self::U32, Self::U64,
    ];
    #[rustfmt::skip]
    pub const SIZES: &[Self] = &[
        Self::U8, Self::I16, Self::F32, Self::F64,
        Self::Opaque(3), Self::Opaque(8), Self::Opaque(16), Self::Opaque(24), Self::Opaque(100),
    ];

    #[rustfmt::skip]
    pub const OFTEN_FLOATS: &[Self] = &[
        Self::F32, Self::F64, Self::F32, Self::F64, Self::F32, Self::F64, Self::F32, Self::F64,
        Self::I8, Self::I16, Self::I32, Self::I64, Self::U8, Self::U16, Self::U32, Self::U64,
    ];

    pub fn is_float(self) -> bool {
        Self::FLOATS.contains(&self)
    }

    pub fn size(self) -> usize {
        match self {
            Self::Opaque(size) => size,
            real => with_type!(reals, real, |T| size_of::<T>()),
        }
    }

    #[allow(clippy::unnecessary_cast, reason = "for one of the types")]
    pub fn read(self, bytes: &[u8]) -> f64 {
        match self {
            Self::Opaque(_) if bytes.windows(2).all(|pair| pair[1] == pair[0].wrapping_add(1)) => {
                (bytes[0] as i8).into()
            }
            Self::Opaque(_) => f64::NAN,
            // Where rounding is downward, x86 makes -0 of an unsigned 0.
            _ if bytes.iter().all(|&byte| byte == 0) => 0.0,
            real => with_type!(reals, real, |T| T::from_ne_bytes(bytes.try_into().unwrap()) as f64),
        }
    }

    /// Rounds and saturates as `as` does.
    #[allow(clippy::unnecessary_cast, reason = "for one of the types")]
    pub fn write(self, bytes: &mut [u8], value: f64) {
        match self {
            Self::Opaque(_) => (0..).zip(bytes).for_each(|(i, byte)| {
                *byte = (value as i8 as u8).wrapping_add(i);
            }),
            real => with_type!(reals, real, |T| bytes.copy_from_slice(&(value as T).to_ne_bytes())),
        }
    }
}
