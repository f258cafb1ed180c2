//! Where the direct method stands: the current tile of outputs, and the current piece of the kernel.

#![forbid(unsafe_code)]

use super::border::Border;
use super::spans::{Axes, KERNEL, OUT, Positions, SIGNAL, Spans, common, head, take_digit};
use crate::layout::append;
use crate::nest::{Loop, PerLoop, Position};

/// The tile and the piece on one axis.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Place {
    pub outputs: Positions,
    pub taps: Positions,
}

pub(in crate::engine) struct Places<'a> {
    pub spans: &'a Spans<'a>,
    pub axes: Axes<Place>,
    /// The pieces that meet the signal from the tile, and the current one.
    pieces: PerLoop<Loop<0>>,
    piece: Position<0>,
}

impl<'a> Places<'a> {
    #[inline(always)]
    pub fn new(spans: &'a Spans<'a>) -> Self {
        Self { spans, axes: Axes::new(), pieces: PerLoop::new(), piece: Position::new([]) }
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

    /// Moves to the tile's first piece. Those of the tile before must have run out.
    pub fn first_piece(&mut self) {
        self.pieces.clear();
        for (place, span) in self.axes.iter().zip(&self.spans.axes) {
            let taps = span.taps_for(&place.outputs, self.spans.border).len();
            append(&mut self.pieces, Loop { len: taps.div_ceil(span.taps.max(1)), strides: [] });
        }
        self.find_taps();
    }

    /// Moves to the tile's next piece, if there is one.
    pub fn next_piece(&mut self) -> bool {
        let exists = self.piece.next(&self.pieces);
        self.find_taps();
        exists
    }

    fn find_taps(&mut self) {
        for (axis, (place, span)) in self.axes.iter_mut().zip(&self.spans.axes).enumerate() {
            let taps = span.taps_for(&place.outputs, self.spans.border);
            let first = taps.start + (self.piece.counter(axis) * span.taps) as isize;
            place.taps = head(first..taps.end, span.taps);
        }
    }
}
