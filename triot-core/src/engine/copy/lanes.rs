//! Vectors of plain bytes, in lanes of 16.
//!
//! Shuffles within a lane are cheap on every processor, so a wider vector holds two lanes that do
//! the same in two places. Wider ones still would only straddle more cache lines.

use fearless_simd::{Bytes, Simd, SimdBase, SimdCombine, SimdFrom, SimdSplit};
use fearless_simd::{u8x16, u8x32, u16x8, u16x16, u32x4, u32x8, u64x2, u64x4};

/// The bytes in a lane.
pub(super) const LANE: usize = 16;

/// Whether the registers of `S` hold two lanes.
pub(super) const fn has_two_lanes<S: Simd>() -> bool {
    size_of::<S::u8s>() >= 2 * LANE
}

/// The index that picks no byte.
pub(super) const NO_BYTE: u8 = 0x80;

/// Whether `S` picks bytes by an instruction. All of those give 0 for [`NO_BYTE`], and the slow
/// loop that stands in for them does not.
#[inline(always)]
pub(super) fn can_pick<S: Simd>(simd: S) -> bool {
    u8x32::splat(simd, 1).swizzle_dyn_within_blocks(u8x32::splat(simd, NO_BYTE))[0] == 0
}

pub(super) trait ByteVector<S: Simd>: SimdBase<S, Element = u8> {
    const COUNT: usize = Self::LEN / LANE;

    /// The vector whose lane `i` is `lane(i)`.
    fn from_lanes(lane: impl Fn(usize) -> u8x16<S>) -> Self;
    fn lane(self, i: usize) -> u8x16<S>;
    /// Interleaves elements, `K` to a lane: those of each lane's low half, and of its high half.
    fn zip_lanes<const K: usize>(self, other: Self) -> (Self, Self);

    /// Byte `i` of each lane becomes its byte `picks[i]`.
    #[inline(always)]
    fn pick(self, simd: S, picks: [u8; LANE]) -> Self {
        let lane = u8x16::simd_from(simd, picks);
        let picks = Self::from_lanes(
            #[inline(always)]
            |_| lane,
        );
        self.swizzle_dyn_within_blocks(picks.to_bytes())
    }
}

impl<S: Simd> ByteVector<S> for u8x16<S> {
    #[inline(always)]
    fn from_lanes(lane: impl Fn(usize) -> Self) -> Self {
        lane(0)
    }

    #[inline(always)]
    fn lane(self, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn zip_lanes<const K: usize>(self, other: Self) -> (Self, Self) {
        match LANE / K {
            1 => interleave_as::<S, Self>(self, other),
            2 => interleave_as::<S, u16x8<S>>(self, other),
            4 => interleave_as::<S, u32x4<S>>(self, other),
            _ => interleave_as::<S, u64x2<S>>(self, other),
        }
    }
}

impl<S: Simd> ByteVector<S> for u8x32<S> {
    #[inline(always)]
    fn from_lanes(lane: impl Fn(usize) -> u8x16<S>) -> Self {
        lane(0).combine(lane(1))
    }

    #[inline(always)]
    fn lane(self, i: usize) -> u8x16<S> {
        if i == 0 { self.split().0 } else { self.split().1 }
    }

    #[inline(always)]
    fn zip_lanes<const K: usize>(self, other: Self) -> (Self, Self) {
        let (first, second) = match LANE / K {
            1 => interleave_as::<S, Self>(self, other),
            2 => interleave_as::<S, u16x16<S>>(self, other),
            4 => interleave_as::<S, u32x8<S>>(self, other),
            _ => interleave_as::<S, u64x4<S>>(self, other),
        };
        // This undoes the moves between lanes, and the compiler drops both.
        let (first, second) = (first.split(), second.split());
        (first.0.combine(second.0), first.1.combine(second.1))
    }
}

#[inline(always)]
fn interleave_as<S: Simd, V: SimdBase<S>>(a: V::Bytes, b: V::Bytes) -> (V::Bytes, V::Bytes) {
    let (low, high) = <V as Bytes>::from_bytes(a).interleave(<V as Bytes>::from_bytes(b));
    (low.to_bytes(), high.to_bytes())
}

/// # Safety
///
/// There must be a lane of plain bytes at `from`.
#[inline(always)]
pub(super) unsafe fn load<S: Simd>(simd: S, from: *const u8) -> u8x16<S> {
    // SAFETY: a lane of bytes is readable there.
    u8x16::simd_from(simd, unsafe { from.cast::<[u8; LANE]>().read() })
}

/// # Safety
///
/// There must be room for the vector at `to`.
#[inline(always)]
pub(super) unsafe fn store<S: Simd, V: ByteVector<S>>(vector: V, to: *mut u8) {
    // SAFETY: there is room for the vector.
    unsafe { to.cast::<V::Array>().write(vector.to_array()) }
}

/// The bytes of pixels with three channels that stand for a lane of pixels with four.
pub(super) const SHORT_LANE: usize = 12;

/// The first 8 bytes of a short lane, and its last 8.
///
/// # Safety
///
/// There must be a short lane of plain bytes at `from`.
#[inline(always)]
pub(super) unsafe fn load_short<S: Simd>(simd: S, from: *const u8) -> u8x16<S> {
    // SAFETY: both words lie within the 12 bytes.
    let ends = unsafe {
        [from.cast::<u64>().read_unaligned(), from.add(4).cast::<u64>().read_unaligned()]
    };
    u64x2::simd_from(simd, ends).to_bytes()
}

/// The reverse of [`load_short`].
///
/// # Safety
///
/// There must be room for a short lane at `to`.
#[inline(always)]
pub(super) unsafe fn store_short<S: Simd>(ends: u8x16<S>, to: *mut u8) {
    let ends = u64x2::from_bytes(ends);
    // SAFETY: both words lie within the 12 bytes.
    unsafe {
        to.cast::<u64>().write_unaligned(ends[0]);
        to.add(4).cast::<u64>().write_unaligned(ends[1]);
    }
}

/// The picks that pad the elements of a loaded short lane to `padded` bytes, and those that undo it.
pub(super) const fn padding(padded: usize) -> [[u8; LANE]; 2] {
    let (size, mut picks, mut place) = (padded / 4 * 3, [[0; LANE]; 2], 0);
    while place < LANE {
        let byte = if place < 8 { place } else { place - 4 };
        let spread = byte / size * padded + byte % size;
        (picks[0][spread], picks[1][place]) = (place as u8, spread as u8);
        place += 1;
    }
    picks
}
