//! Tells a batch where its sources are, and packs those that vectors cannot read in place.

use super::adapters::Adapters;
use super::batch::Source;
use super::nest::Addresses;
use super::placement::Placement;
use super::tiling::Tiling;
use crate::limits::MAX_OPERANDS;
use crate::nest::Pattern;
use core::mem::MaybeUninit;

/// The first address, the positions and the packed elements or rows of a batch.
type Key = (*mut u8, usize, usize);

pub struct Packer<'a, T> {
    tiling: &'a Tiling,
    adapters: Adapters<'a, T>,
    sources: usize,
    readable: [Source; MAX_OPERANDS],
    /// What each source's part of the room holds.
    held: [Key; MAX_OPERANDS],
    room: &'a mut [MaybeUninit<T>],
}

impl<'a, T: Copy> Packer<'a, T> {
    #[inline(always)]
    pub fn new(
        tiling: &'a Tiling,
        adapters: Adapters<'a, T>,
        sources: usize,
        room: &'a mut [MaybeUninit<T>],
    ) -> Self {
        let (row, mut readable) = (&tiling.row, [Source::NONE; MAX_OPERANDS]);
        for (k, source) in readable.iter_mut().enumerate().take(sources) {
            source.repeats = sources > 1 && row.constant >> k & 1 == 1;
            source.pitch = match row.along {
                true => isize::from(!source.repeats) * size_of::<T>() as isize,
                false => tiling.steps.strides[k],
            };
        }
        let held = [(core::ptr::null_mut(), 0, 0); MAX_OPERANDS];
        Self { tiling, adapters, sources, readable, held, room }
    }

    /// The sources of a tile with this placement, at so many positions from `data` on. Those are the
    /// steps, or the elements of a row along them.
    ///
    /// # Safety
    ///
    /// They must be elements of the sources, and no more than a batch has.
    #[inline(always)]
    pub unsafe fn readable(
        &mut self,
        data: &Addresses,
        placement: &Placement,
        positions: usize,
    ) -> &[Source] {
        let mut offset = 0;
        for (k, &start) in data.iter().enumerate().take(self.sources) {
            self.readable[k].offsets = placement.table(&self.tiling.offsets, k);
            if self.tiling.packed[k] == 0 {
                self.readable[k].start = start;
                continue;
            }
            if self.held[k] != (start, positions, placement.packed[k]) {
                self.held[k] = (start, positions, placement.packed[k]);
                // SAFETY: the source is now to hold this very batch.
                unsafe { self.pack(k, offset) };
            }
            offset += self.tiling.packed[k];
        }
        // Packing borrows the room, so its addresses are taken afterwards.
        if offset > 0 {
            let mut start = self.room.as_ptr();
            for (source, &len) in
                self.readable.iter_mut().zip(&self.tiling.packed).filter(|(_, len)| **len > 0)
            {
                (source.start, start) = (start.cast(), start.wrapping_add(len));
            }
        }
        &self.readable[..self.sources]
    }

    /// # Safety
    ///
    /// As for [`readable`](Self::readable), for the batch that source `k` is to hold.
    #[inline(never)]
    unsafe fn pack(&mut self, k: usize, offset: usize) {
        let (tiling, (start, positions, len)) = (self.tiling, self.held[k]);
        let (tile, stride) = (tiling.pattern(k).first(len), tiling.steps.strides[k]);
        let (rows, row, pitch) = if !tiling.row.along {
            // What stands still is packed once.
            self.readable[k].pitch = isize::from(stride != 0) * (len * size_of::<T>()) as isize;
            (Pattern::even(if stride == 0 { 1 } else { positions }, stride), tile, len)
        } else if self.readable[k].repeats {
            (tile, Pattern::even(1, 0), 1)
        } else {
            (tile, Pattern::even(positions, tiling.innermost.strides[k]), tiling.packed_pitch())
        };
        let (room, reader) =
            (&mut self.room[offset..][..tiling.packed[k]], self.adapters.reader(k));
        rows.for_each(|number, offset| {
            let (to, from) =
                (&mut room[number * pitch..][..row.len()], start.wrapping_offset(offset));
            // SAFETY: the row is one of the batch's, and the tiling keeps rows within a reader's limit.
            unsafe {
                match reader {
                    Some(reader) => reader.many(to, from, &row),
                    None => row.gather(to.as_mut_ptr().cast(), from, size_of::<T>()),
                }
            }
        });
    }
}
