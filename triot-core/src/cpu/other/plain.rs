//! No intrinsics: the portable vectors, or scalars on a microcontroller.

use crate::cpu::Portable;
use crate::cpu::vector::Isa;
use crate::limits::BARE_METAL;

pub(crate) struct Baseline;

impl Isa for Baseline {
    type F32 = Portable<f32, { if BARE_METAL { 1 } else { 4 } }>;
    type F64 = Portable<f64, { if BARE_METAL { 1 } else { 2 } }>;
}

#[inline(always)]
pub(crate) fn prefetch(_address: *const u8) {}
