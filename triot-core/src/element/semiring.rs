//! The choice of a sum and a product that users make.

use crate::limits::SEMIRINGS;

/// What "sum" and "product" mean in a contraction or a convolution.
///
/// If `TRIOT_SEMIRINGS` in the build's environment lists some, any other is an invalid argument.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Semiring {
    /// The sum of products: marginal probabilities, and matrix products.
    #[default]
    SumProduct,
    /// The greatest product: the most probable assignment.
    MaxProduct,
    /// The greatest sum: the same on logarithms, and grey-scale dilation.
    MaxPlus,
    /// The least sum: shortest paths, and grey-scale erosion.
    MinPlus,
    /// The logarithm of the sum of the exponentials of sums: sum-product on logarithms.
    LogSumExp,
}

impl Semiring {
    /// Whether this build has its code.
    #[inline(always)]
    pub(crate) const fn is_built(self) -> bool {
        SEMIRINGS >> self as u32 & 1 == 1
    }

    /// The sum of no terms. A maximum or minimum has none.
    pub(crate) fn empty_sum<T: super::Float>(self) -> Option<T> {
        match self {
            Self::SumProduct => Some(T::ZERO),
            Self::LogSumExp => Some(T::LEAST),
            Self::MaxProduct | Self::MaxPlus | Self::MinPlus => None,
        }
    }
}
