//! The checks that are made once per call, before anything is written.

use crate::error::{Error, ErrorKind, Result, check_len, check_rank};
use crate::layout::{Geometry, element_count};
use crate::profile::outlined_if_small;

/// Checks that each operand has the rank of the iteration shape and is at least as large, and
/// returns the number of visits. An empty shape visits nothing, so it fits any operand of its rank.
#[inline(always)]
pub fn check_operands<'a>(
    shape: &[usize],
    operands: impl IntoIterator<Item = &'a [usize]>,
) -> Result<usize> {
    let count = element_count(shape, 1)?;
    for (operand, lengths) in operands.into_iter().enumerate() {
        check_rank(operand, lengths.len(), shape.len())?;
        for (axis, (len, needed)) in lengths.iter().zip(shape).enumerate() {
            if len < needed && count > 0 {
                let error = ErrorKind::OperandTooSmall.on_axis(axis).in_operand(operand);
                return Err(error.with_lengths(*len, *needed));
            }
        }
    }
    Ok(count)
}

/// Checks that every operand has the shape of the first.
#[inline(always)]
pub fn check_same_shapes(operands: &[Geometry]) -> Result<()> {
    outlined_if_small(
        #[inline(always)]
        move || compare_shapes(operands),
    )
}

#[inline(always)]
fn compare_shapes(operands: &[Geometry]) -> Result<()> {
    let Some((first, others)) = operands.split_first() else { return Ok(()) };
    for (operand, other) in (1..).zip(others) {
        let hint = |error: Error| error.suggest_broadcast(other.shape, first.shape);
        check_rank(operand, other.shape.len(), first.shape.len()).map_err(hint)?;
        for (axis, (&len, &needed)) in other.shape.iter().zip(first.shape).enumerate() {
            check_len((operand, axis), len, needed).map_err(hint)?;
        }
    }
    Ok(())
}
