//! What "sum" and "product" mean in a contraction or a convolution.

use crate::status::{Result, TRIOT_ERROR_INVALID_ARGUMENT, failure};
use triot_core::ops::Semiring;

/// What "sum" and "product" mean in a contraction or a convolution.
pub type triot_semiring = i32;
/// The sum of products: marginal probabilities, and matrix products.
pub const TRIOT_SUM_PRODUCT: triot_semiring = 0;
/// The greatest product: the most probable assignment.
pub const TRIOT_MAX_PRODUCT: triot_semiring = 1;
/// The greatest sum: the same on logarithms, and grey-scale dilation. In a convolution, a weight of
/// `-INFINITY` leaves its place out.
pub const TRIOT_MAX_PLUS: triot_semiring = 2;
/// The least sum: shortest paths, and grey-scale erosion. In a convolution, a weight of `INFINITY`
/// leaves its place out.
pub const TRIOT_MIN_PLUS: triot_semiring = 3;
/// The logarithm of the sum of the exponentials of sums: sum-product on logarithms.
pub const TRIOT_LOG_SUM_EXP: triot_semiring = 4;

#[inline]
pub(crate) fn core_semiring(semiring: triot_semiring) -> Result<Semiring> {
    match semiring {
        TRIOT_SUM_PRODUCT => Ok(Semiring::SumProduct),
        TRIOT_MAX_PRODUCT => Ok(Semiring::MaxProduct),
        TRIOT_MAX_PLUS => Ok(Semiring::MaxPlus),
        TRIOT_MIN_PLUS => Ok(Semiring::MinPlus),
        TRIOT_LOG_SUM_EXP => Ok(Semiring::LogSumExp),
        _ => Err(failure(TRIOT_ERROR_INVALID_ARGUMENT)),
    }
}
