//! Turns the sources of a batch into panels, and packs those that vectors cannot read in place.

use super::loops::Addresses;
use super::operands::Adapters;
use super::panels::{Panel, Panels};
use super::pattern::Pattern;
use super::tiling::{PACKED_BYTES, Tiling};
use crate::engine::scratch::Scratch;
use crate::limits::MAX_OPERANDS;
use core::mem::MaybeUninit;
use core::slice;

/// The first address, the steps and the tile's elements of a batch.
type Key = (*mut u8, usize, usize);

pub struct Packer<'a, T> {
    tiling: &'a Tiling,
    adapters: Adapters<'a, T>,
    sources: usize,
    panels: [Panel; MAX_OPERANDS],
    /// What each source's part of the room holds.
    held: [Key; MAX_OPERANDS],
    room: &'a mut Scratch<PACKED_BYTES>,
}

impl<'a, T: Copy> Packer<'a, T> {
    pub fn new(
        tiling: &'a Tiling,
        adapters: Adapters<'a, T>,
        sources: usize,
        room: &'a mut Scratch<PACKED_BYTES>,
    ) -> Self {
        assert!(tiling.packed.iter().sum::<usize>() * size_of::<T>() <= PACKED_BYTES);
        let mut panels = [Panel::NONE; MAX_OPERANDS];
        for (k, panel) in panels.iter_mut().enumerate().take(sources) {
            let (across, along) = (tiling.pattern(k).stride, tiling.steps.strides[k]);
            let (pitch, stride) = if tiling.along { (across, along) } else { (along, across) };
            (panel.pitch, panel.repeats) = (pitch, stride == 0);
        }
        let held = [(core::ptr::null_mut(), 0, 0); MAX_OPERANDS];
        Self { tiling, adapters, sources, panels, held, room }
    }

    /// The panels of `steps` steps from `data` on, for the first `len` elements of the tile.
    ///
    /// # Safety
    ///
    /// Those must be elements of the sources, and no more than a batch and a tile have.
    #[inline]
    pub unsafe fn panels(&mut self, data: &Addresses, steps: usize, len: usize) -> Panels<'_, T> {
        let mut room = self.room.start::<MaybeUninit<T>>();
        for (k, &start) in data.iter().enumerate().take(self.sources) {
            if self.tiling.packed[k] == 0 {
                self.panels[k].start = start;
            } else if self.held[k] != (start, steps, len) {
                self.held[k] = (start, steps, len);
                // SAFETY: each source has its own part of the room, which a batch fits.
                self.panels[k] =
                    unsafe { self.pack(k, slice::from_raw_parts_mut(room, steps * len)) };
            }
            room = room.wrapping_add(self.tiling.packed[k]);
        }
        let (rows, len) = if self.tiling.along { (len, steps) } else { (steps, len) };
        // SAFETY: a source that is not packed is dense or repeated along the rows.
        unsafe { Panels::new(&self.panels[..self.sources], rows, len) }
    }

    /// # Safety
    ///
    /// As for [`panels`](Self::panels), for the batch that source `k` is to hold.
    #[inline(never)]
    unsafe fn pack(&self, k: usize, room: &mut [MaybeUninit<T>]) -> Panel {
        let (start, steps, len) = self.held[k];
        let (tile, steps) =
            (self.tiling.pattern(k).first(len), Pattern::even(steps, self.tiling.steps.strides[k]));
        let (mut rows, mut row) = if self.tiling.along { (tile, steps) } else { (steps, tile) };
        // What repeats is packed once.
        let [same_rows, repeats] = [&mut rows, &mut row].map(|pattern| {
            let repeats = pattern.even_stride() == Some(0);
            *pattern = if repeats { pattern.first(1) } else { *pattern };
            repeats
        });
        let (len, reader) = (row.len(), self.adapters.reader(k));
        rows.for_each(|number, offset| {
            let (to, from) = (&mut room[number * len..][..len], start.wrapping_offset(offset));
            // SAFETY: passed on to the caller. The tiling keeps rows within a reader's limit.
            unsafe {
                match reader {
                    Some(reader) => reader.many(to, from, &row),
                    None => row.gather(to.as_mut_ptr().cast(), from, size_of::<T>()),
                }
            }
        });
        let pitch = if same_rows { 0 } else { (len * size_of::<T>()) as isize };
        Panel { start: room.as_ptr().cast(), pitch, repeats }
    }
}
