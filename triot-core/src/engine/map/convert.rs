//! Converts an array from one real type to another.

use super::map;
use crate::cpu::simd::Width;
use crate::cpu::{Vectorised, vectorise};
use crate::element::Real;
use crate::limits::CACHE_LINE;
use crate::profile::USES_VECTORS;
use crate::view::RawView;
use crate::walk::{Block, offset};
use crate::workers::{Workers, quietly};
use core::mem::MaybeUninit;
use core::slice;

/// The compiler's loops take several vectors at a time, and finish element by element.
const LEAST_ROW: usize = 32;

/// Rows of so many elements repay aligning their vectors.
const ALIGNED_ROW: usize = 4096;

/// The kernel for one pair of types. It converts one row, which keeps a hundred pairs small.
#[derive(Clone, Copy, Debug)]
pub struct Converter {
    row: unsafe fn(&[*mut u8; 2], &Block<2>),
    /// Floats become unsigned integers by way of signed ones, which they may not fit.
    raises_flags: bool,
}

impl Converter {
    /// The kernel that converts `From` to `To`.
    pub const fn new<To: Real, From: Real>() -> Self {
        Self { row: convert_row::<To, From>, raises_flags: From::IS_FLOAT && !To::IS_FLOAT }
    }

    /// Converts the second view into the first.
    ///
    /// # Safety
    ///
    /// See `ops::raw`; works in place. The views must have one shape, and the converter's types.
    pub(crate) unsafe fn run(self, views: &[RawView; 2], workers: &Workers) {
        // SAFETY: the kernel touches its block alone, whose elements have its types.
        let run = || unsafe {
            map(views, LEAST_ROW, workers, &|block| {
                block.for_each_row(|row| (self.row)(&row, block))
            })
        };
        if self.raises_flags { _ = quietly(run) } else { run() }
    }
}

/// # Safety
///
/// `row` must be one of a block of `To` and `From`, which are disjoint or the very same elements.
unsafe fn convert_row<To: Real, From: Real>(row: &[*mut u8; 2], block: &Block<2>) {
    let (mut at, stride, mut len) = (*row, *block.stride, block.len);
    let zero = hidden_zero::<To, From>();
    let sizes = [size_of::<To>() as isize, size_of::<From>() as isize];
    if USES_VECTORS && stride == sizes && at[0] != at[1] {
        // Vectors start where those of the wider type do not straddle cache lines.
        let wider = usize::from(sizes[1] > sizes[0]);
        let to_line = at[wider].addr().wrapping_neg() % CACHE_LINE / sizes[wider] as usize;
        let head = if len >= ALIGNED_ROW { to_line } else { 0 };
        let ([to, from], rest) = (offset(at, &sizes, head as isize), len - head);
        // SAFETY: the two are dense and disjoint.
        let (to, from) = unsafe {
            (slice::from_raw_parts_mut(to.cast(), rest), slice::from_raw_parts(from.cast(), rest))
        };
        vectorise(Dense::<To, From> { to, from, zero });
        len = head;
    }
    for _ in 0..len {
        // SAFETY: both are elements of the row.
        unsafe { at[0].cast::<To>().write(convert_one(at[1].cast::<From>().read(), zero)) };
        at = offset(at, &stride, 1);
    }
}

/// x86 converts wide unsigned integers by a subtraction, so 0 becomes -0 where rounding is downward.
/// This is a +0 that the compiler cannot see, or it would take mending that to be needless.
#[inline(always)]
fn hidden_zero<To: Real, From: Real>() -> To {
    if may_give_minus_zero::<To, From>() {
        core::hint::black_box(To::default())
    } else {
        To::default()
    }
}

#[inline(always)]
fn may_give_minus_zero<To: Real, From: Real>() -> bool {
    let is_wide_unsigned = size_of::<From>() >= 4 && From::LEAST == From::default();
    cfg!(any(target_arch = "x86", target_arch = "x86_64")) && To::IS_FLOAT && is_wide_unsigned
}

#[inline(always)]
fn convert_one<To: Real, From: Real>(from: From, zero: To) -> To {
    let converted = from.saturate();
    if !may_give_minus_zero::<To, From>() || converted > zero { converted } else { zero }
}

struct Dense<'a, To, From> {
    zero: To,
    to: &'a mut [MaybeUninit<To>],
    from: &'a [From],
}

impl<To: Real, From: Real> Vectorised for Dense<'_, To, From> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, _: W) {
        convert_all(self.to, self.from, self.zero);
    }
}

/// As arguments, the slices tell the compiler that they are disjoint.
#[inline(always)]
fn convert_all<To: Real, From: Real>(to: &mut [MaybeUninit<To>], from: &[From], zero: To) {
    for (to, &from) in to.iter_mut().zip(from) {
        to.write(match size_of::<From>() {
            // Other processors saturate by themselves.
            _ if !cfg!(target_arch = "x86_64") || To::IS_FLOAT || !From::IS_FLOAT => {
                convert_one(from, zero)
            }
            4 => truncate_single(from.saturate()),
            _ => truncate_double(from.saturate()),
        });
    }
}

/// As `saturate` to an integer, in steps that the compiler vectorises: clamp, then convert.
macro_rules! truncations {
    ($($name:ident: $Float:ty;)*) => {$(
        #[inline(always)]
        fn $name<To: Real>(x: $Float) -> To {
            let (bits, is_signed) = (8 * size_of::<To>() as u32, To::LEAST < To::default());
            let beyond = (1_u128 << (bits - u32::from(is_signed))) as $Float;
            let (low, high) = (To::LEAST.saturate::<$Float>(), beyond.next_down());
            let inside = if is_signed && x.is_nan() { 0.0 } else { x };
            let inside = if inside > low { inside } else { low };
            let inside = if inside < high { inside } else { high };
            // SAFETY: the value is in the range of `To`, which the type of each arm includes.
            let whole: To = unsafe {
                match (bits, is_signed) {
                    (64, true) => To::from_signed(inside.to_int_unchecked()),
                    (64, false) => To::from_unsigned(inside.to_int_unchecked()),
                    (32, false) => To::from_unsigned(inside.to_int_unchecked::<u32>().into()),
                    _ => To::from_signed(inside.to_int_unchecked::<i32>().into()),
                }
            };
            // The greatest integer may lie between two floats.
            if bits > <$Float>::MANTISSA_DIGITS && x >= beyond { To::GREATEST } else { whole }
        }
    )*};
}

truncations! {
    truncate_single: f32;
    truncate_double: f64;
}
