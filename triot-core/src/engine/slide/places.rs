//! Where the direct method stands: the current tile of outputs, and the current piece of the kernel.

#![forbid(unsafe_code)]

use super::border::Border;
use super::spans::{Axes, KERNEL, OUT, Positions, SIGNAL, Span, Spans, common, head, take_digit};
use crate::layout::append;

/// The tile and the piece on one axis.
#[derive(Clone, Debug, Default)]
pub(super) struct Place {
    pub outputs: Positions,
    pub taps: Positions,
}

pub(super) struct Places<'a> {
    pub spans: &'a Spans<'a>,
    pub axes: Axes<Place>,
}

impl<'a> Places<'a> {
    #[inline(always)]
    pub fn new(spans: &'a Spans<'a>) -> Self {
        Self { spans, axes: Axes::new() }
    }

    /// Lists the axes, with no outputs and the whole kernel.
    pub fn start(&mut self) {
        for span in &self.spans.axes {
            append(&mut self.axes, Place { outputs: 0..0, taps: span.all(KERNEL) });
        }
    }

    #[inline]
    pub fn outputs(&self, axis: usize) -> Positions {
        self.axes.get(axis).map_or(0..0, |place| place.outputs.clone())
    }

    #[inline]
    pub fn taps(&self, axis: usize) -> Positions {
        self.axes.get(axis).map_or(0..0, |place| place.taps.clone())
    }

    /// The positions of the signal that the piece meets from the tile.
    pub fn reach(&self, axis: usize) -> Positions {
        self.spans.span(axis).reach(&self.outputs(axis), &self.taps(axis))
    }

    /// Those of them that hold something.
    pub fn present(&self, axis: usize) -> Positions {
        match self.spans.border {
            Border::None => common(&self.reach(axis), &self.spans.span(axis).all(SIGNAL)),
            _ => self.reach(axis),
        }
    }

    /// Those that are packed. Absent columns are padded, and absent rows left out.
    pub fn packed(&self, axis: usize) -> Positions {
        if axis == 0 { self.reach(axis) } else { self.present(axis) }
    }

    /// The positions in one of the boxes above.
    pub fn count(&self, region: fn(&Self, usize) -> Positions) -> usize {
        (0..self.axes.len()).map(|axis| region(self, axis).len()).product()
    }

    /// Makes the outputs those of a band, which is a tile but for its `width` on the first axis.
    pub fn move_to(&mut self, mut band: usize, width: usize) {
        for (axis, (place, span)) in self.axes.iter_mut().zip(&self.spans.axes).enumerate() {
            place.outputs =
                take_digit(&mut band, span.all(OUT), if axis == 0 { width } else { span.tile });
        }
    }

    /// Moves to the tile's first piece.
    pub fn first_piece(&mut self) {
        for (place, span) in self.axes.iter_mut().zip(&self.spans.axes) {
            place.taps = piece_from(0, span, &place.outputs, self.spans.border);
        }
    }

    /// Moves to the tile's next piece, if there is one.
    pub fn next_piece(&mut self) -> bool {
        let border = self.spans.border;
        self.axes.iter_mut().zip(&self.spans.axes).any(|(place, span)| {
            let next = piece_from(place.taps.end, span, &place.outputs, border);
            let exists = !next.is_empty();
            place.taps = if exists { next } else { piece_from(0, span, &place.outputs, border) };
            exists
        })
    }
}

/// The next piece's taps, from `first` on, among those that meet the signal from `outputs`.
fn piece_from(first: isize, span: &Span, outputs: &Positions, border: Border) -> Positions {
    let taps = span.taps_for(outputs, border);
    head(first.max(taps.start)..taps.end, span.taps)
}
