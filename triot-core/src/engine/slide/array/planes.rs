//! The planes of the signal that a piece of the kernel meets from one plane of outputs.

use super::{Form, Raw};
use crate::engine::slide::places::Places;
use crate::engine::slide::spans::common;
use crate::nest::{Loop, Nest};

pub(in crate::engine) struct SignalPlanes {
    /// The rows that the piece meets in the first plane.
    pub data: *const u8,
    pub form: Form,
    /// The one that its row 0 lies on from the first row of outputs, if the signal had that.
    pub top: isize,
    pub count: usize,
    /// From address 0, its first operand gives the bytes from the first plane to each, and its second
    /// the number of that plane's first weight.
    pub nest: Nest<2>,
}

impl SignalPlanes {
    #[inline(always)]
    pub fn new() -> Self {
        let (data, form) = (core::ptr::null(), Form::default());
        Self { data, form, top: 0, count: 0, nest: Nest::new() }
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
            let skipped = (found.start - wanted.start) as usize * pitch;
            self.nest.start[1] = self.nest.start[1].wrapping_add(skipped);
            self.nest.wrap(&Loop { len: found.len(), strides: [axis.stride, pitch as isize] });
            pitch *= taps.len();
        }
        Some(())
    }
}
