//! The checks that are made once per call, before anything is written.

use super::{Geometry, element_count};
use crate::error::{Error, ErrorKind, Result, check_len, check_rank};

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
#[inline]
pub fn check_same_shapes(operands: &[Geometry]) -> Result<()> {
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

/// Checks that each axis of `dst`, which is operand 0, has length 1 or that of `src`.
#[inline]
pub fn check_reduction(dst: &[usize], src: &[usize]) -> Result<()> {
    check_rank(1, src.len(), dst.len())?;
    let mut kept = dst.iter().zip(src).enumerate().filter(|(_, (to, _))| **to != 1);
    kept.try_for_each(|(axis, (&to, &from))| check_len((0, axis), to, from))
}

/// Checks that the array of some operand has an element.
#[inline(never)]
pub fn check_not_empty(operand: usize, shape: &[usize]) -> Result<()> {
    let empty_axis = shape.iter().position(|&len| len == 0);
    empty_axis.map_or(Ok(()), |axis| Err(ErrorKind::Empty.on_axis(axis).in_operand(operand)))
}
