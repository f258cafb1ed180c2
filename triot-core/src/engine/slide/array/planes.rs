//! The planes of the signal that a piece of the kernel meets from one plane of outputs.

use super::{Form, Raw};
use crate::engine::slide::places::Places;
use crate::engine::slide::spans::{Axes, common};
use crate::layout::append;

/// An axis on which a piece meets several planes. They lie `stride` bytes and `pitch` weights apart.
struct Loop {
    stride: isize,
    pitch: u8,
    last: u8,
    index: u8,
}

pub(super) struct Planes {
    /// The rows that the piece meets in the first plane.
    pub data: *const u8,
    pub form: Form,
    /// The one that its row 0 lies on from the first row of outputs, if the signal had that.
    pub top: isize,
    pub count: usize,
    /// The bytes from the first plane to the current one, and the first weight for that.
    pub offset: isize,
    pub first: usize,
    loops: Axes<Loop>,
}

impl Planes {
    #[inline(always)]
    pub fn new() -> Self {
        let (data, form) = (core::ptr::null(), Form::default());
        Self { data, form, top: 0, count: 0, offset: 0, first: 0, loops: Axes::new() }
    }

    /// Starts at the first, for the outputs at `index`. The signal must have dense rows of numbers
    /// of `size` bytes, with all columns that are met.
    #[inline]
    pub fn find(
        &mut self,
        signal: &Raw,
        size: usize,
        places: &Places,
        index: &[isize],
    ) -> Option<()> {
        let [_, across, further @ ..] = &signal.axes[..] else { return None };
        let wanted = places.reach(1);
        let rows = common(&wanted, &across.positions());
        let (offset, form) = signal.rows(size, &places.reach(0), &rows)?;
        (self.data, self.form) = (signal.data.wrapping_offset(offset), form);
        (self.top, self.count) = (wanted.start - rows.start, 1);
        let mut pitch = places.taps(0).len() * places.taps(1).len();
        for (number, axis) in further.iter().enumerate() {
            let (&i, taps) = (index.get(number)?, places.taps(number + 2));
            let wanted = places.spans.span(number + 2).reach(&(i..i + 1), &taps);
            let found = common(&wanted, &axis.positions());
            self.count = self.count.checked_mul(found.len())?;
            let Some(offset) = axis.offset(&found) else { break };
            self.data = self.data.wrapping_offset(offset);
            self.first += (found.start - wanted.start) as usize * pitch;
            if found.len() > 1 {
                let (last, pitch) = ((found.len() - 1).try_into().ok()?, pitch.try_into().ok()?);
                append(&mut self.loops, Loop { stride: axis.stride, pitch, last, index: 0 });
            }
            pitch *= taps.len();
        }
        Some(())
    }

    /// Moves to the next, or from the last to the first.
    #[inline]
    pub fn advance(&mut self) {
        self.loops.iter_mut().any(|Loop { stride, pitch, last, index }| {
            let steps = if index < last { 1 } else { -isize::from(*last) };
            *index = index.wrapping_add(steps as u8);
            self.offset += steps * *stride;
            self.first = self.first.wrapping_add_signed(steps * isize::from(*pitch));
            *index > 0
        });
    }
}
