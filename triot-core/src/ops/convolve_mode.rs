//! Which part of a full convolution each mode keeps.

use crate::error::{Error, ErrorKind, Result, check_len, check_rank, ensure};
use crate::layout::Shape;

/// The part of a convolution to compute. Shapes and centring are those of `scipy.signal.convolve`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConvolveMode {
    /// Wherever the operands meet: `a + b - 1` on each axis.
    Full,
    /// The middle of the full result, with the shape of `a`.
    Same,
    /// Wherever one operand lies wholly inside the other, which must be at least as large on every
    /// axis: `|a - b| + 1`.
    Valid,
}

impl ConvolveMode {
    /// The first index of the full result that is kept, for lengths that are not 0.
    pub(super) fn start(self, a: usize, b: usize) -> usize {
        match self {
            Self::Full => 0,
            Self::Same => (b - 1) / 2,
            Self::Valid => a.min(b) - 1,
        }
    }
}

/// The shape of the convolution or correlation of arrays with shapes `a` and `b`. An empty axis in
/// either gives an empty axis, except that [`ConvolveMode::Same`] always gives `a`.
///
/// ```
/// use triot_core::ops::{ConvolveMode, convolve_shape};
///
/// assert_eq!(convolve_shape(&[10, 8], &[3, 3], ConvolveMode::Valid)?, [8, 6]);
/// # Ok::<(), triot_core::Error>(())
/// ```
pub fn convolve_shape(a: &[usize], b: &[usize], mode: ConvolveMode) -> Result<Shape> {
    let mut shape = Shape::new(a)?;
    ensure(
        a.len() == b.len(),
        Error::from(ErrorKind::RankMismatch).with_lengths(b.len(), a.len()),
    )?;
    let longer = |x: &[usize], y: &[usize]| x.iter().zip(y).position(|(x, y)| x > y);
    if let (ConvolveMode::Valid, Some(one), Some(other)) = (mode, longer(a, b), longer(b, a)) {
        ensure(a.contains(&0) || b.contains(&0), ErrorKind::ShapeMismatch.on_axis(one.max(other)))?;
    }
    for (axis, (len, &b)) in shape.iter_mut().zip(b).enumerate() {
        *len = match (mode, *len) {
            (ConvolveMode::Same, a) => a,
            (_, a) if a == 0 || b == 0 => 0,
            (ConvolveMode::Full, a) => {
                a.checked_add(b - 1).ok_or(ErrorKind::SizeOverflow.on_axis(axis))?
            }
            (ConvolveMode::Valid, a) => a.abs_diff(b) + 1,
        };
    }
    Ok(shape)
}

#[inline(never)]
pub(super) fn check(dst: &[usize], a: &[usize], b: &[usize], mode: ConvolveMode) -> Result<()> {
    let shape = convolve_shape(a, b, mode).map_err(|error| error.in_operand(2))?;
    check_rank(0, dst.len(), shape.len())?;
    let mut axes = dst.iter().zip(shape.iter()).enumerate();
    axes.try_for_each(|(axis, (&len, &needed))| check_len((0, axis), len, needed))
}
