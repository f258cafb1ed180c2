//! Arithmetic on index tuples, in row-major order.
//!
//! These are the helpers of Heyl and Serang's algorithms 2 to 5. They are inlined, so inside an
//! [enumerating kernel](crate::Traversal::enumerate) their loops unroll.

use super::Shape;

/// The flat index of `tuple` in an array of `shape`, or `None` if it is outside.
///
/// ```
/// assert_eq!(triot_core::index::to_flat(&[2, 0, 4, 1], &[4, 9, 7, 5]), Some(651));
/// ```
#[inline(always)]
pub fn to_flat(tuple: &[usize], shape: &[usize]) -> Option<usize> {
    if tuple.len() != shape.len() {
        return None;
    }
    let mut flat = 0_usize;
    for (&i, &len) in tuple.iter().zip(shape) {
        if i >= len {
            return None;
        }
        flat = flat.checked_mul(len)?.checked_add(i)?;
    }
    Some(flat)
}

/// The tuple at index `flat` of an array of `shape`, or `None` if it is outside or the rank is
/// above the limit.
///
/// ```
/// assert_eq!(triot_core::index::to_tuple(651, &[4, 9, 7, 5]).unwrap(), [2, 0, 4, 1]);
/// ```
#[inline]
pub fn to_tuple(mut flat: usize, shape: &[usize]) -> Option<Shape> {
    let mut tuple = Shape::new(shape).ok()?;
    for entry in tuple.iter_mut().rev() {
        (flat, *entry) = (flat.checked_div(*entry)?, flat.checked_rem(*entry)?);
    }
    (flat == 0).then_some(tuple)
}

/// Steps `tuple` to the next one in `shape`. After the last it becomes all zeros, and the result
/// is `false`. So it is, with no change, when the two lengths differ.
///
/// ```
/// let mut tuple = [0, 2];
/// assert!(triot_core::index::advance(&mut tuple, &[2, 3]));
/// assert_eq!(tuple, [1, 0]);
/// ```
#[inline]
pub fn advance(tuple: &mut [usize], shape: &[usize]) -> bool {
    if tuple.len() != shape.len() {
        return false;
    }
    for (i, &len) in tuple.iter_mut().zip(shape).rev() {
        if *i < len.saturating_sub(1) {
            *i += 1;
            return true;
        }
        *i = 0;
    }
    false
}

/// The flat index in `new_shape` of the tuple that has index `flat` in `shape`, or `None` if that
/// tuple is outside either.
///
/// ```
/// assert_eq!(triot_core::index::reindex(4, &[2, 3], &[5, 10]), Some(11));
/// ```
#[inline]
pub fn reindex(flat: usize, shape: &[usize], new_shape: &[usize]) -> Option<usize> {
    to_flat(&to_tuple(flat, shape)?, new_shape)
}
