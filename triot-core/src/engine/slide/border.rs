//! What lies beyond the ends of an array.

#![forbid(unsafe_code)]

/// How an array continues beyond its ends, on every axis and as far as needed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Border {
    /// Not at all: only elements that exist make terms.
    #[default]
    None,
    /// `c d | a b c d | a b`
    Wrap,
    /// `a a | a b c d | d d`
    Nearest,
    /// `b a | a b c d | d c`
    Reflect,
    /// `c b | a b c d | c b`
    Mirror,
}

/// Neighbouring positions of a continued axis, which hold the elements from `first` on in steps
/// of `step`, or none.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Run {
    pub first: Option<isize>,
    pub step: isize,
    pub len: isize,
}

impl Border {
    /// The run from `position` on, of at most `most` positions, on an axis of `len` elements.
    #[inline]
    pub(super) fn run(self, position: isize, most: isize, len: isize) -> Run {
        if (0..len).contains(&position) {
            return Run { first: Some(position), step: 1, len: most.min(len - position) };
        }
        self.run_outside(position, most, len)
    }

    #[inline(never)]
    fn run_outside(self, position: isize, most: isize, len: isize) -> Run {
        let (end, until_inside) =
            if position < 0 { (0, most.min(-position)) } else { (len - 1, most) };
        // A period is the array, and then these elements backwards.
        let (turn, back) = match self {
            Self::None => return Run { first: None, step: 0, len: until_inside },
            Self::Reflect if len > 1 => (len - 1, len),
            Self::Mirror if len > 1 => (len - 2, len - 2),
            Self::Wrap if len > 1 => (0, 0),
            _ => return Run { first: Some(end), step: 0, len: until_inside },
        };
        let phase = position.checked_rem_euclid(len + back).unwrap_or(0);
        let (first, step, left) = match phase - len {
            ..0 => (phase, 1, len - phase),
            beyond => (turn - beyond, -1, back - beyond),
        };
        Run { first: Some(first), step, len: most.min(left) }
    }
}
