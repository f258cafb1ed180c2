//! Floats at the ends of their range, chosen so that sums stay exact in any order.

#![forbid(unsafe_code)]

use crate::array::Array;
use crate::choices::Choices;
use crate::dtype::Dtype;
use crate::naive::Operation::{self, *};
use triot_core::ops::{Reduction, Semiring};

/// Changes sources that hold small whole numbers.
pub fn draw(c: &mut Choices, operation: &Operation, sources: &mut [Array]) {
    let Some(dtype) = sources.first().map(|source| source.dtype).filter(|dtype| dtype.is_float())
    else {
        return;
    };
    // The least subnormal number, and the greatest power of two whose sevenfold is finite.
    let [tiny, huge] = match dtype {
        Dtype::F32 => [f32::from_bits(1).into(), 2_f64.powi(125)],
        _ => [f64::from_bits(1), 2_f64.powi(1021)],
    };
    let mut change = |number: usize, how: &dyn Fn(f64) -> f64| {
        let source = &mut sources[number];
        (0..source.buffer_len()).for_each(|at| source.set(at, how(source.get(at))));
    };
    let either = c.pick(&[tiny, huge]);
    match (operation, operation.semiring()) {
        // All but the greatest terms are far too small to change 1.
        (Reduce(_), Some(Semiring::LogSumExp)) => {
            change(0, &|x| if x == 7.0 { 0.0 } else { 4.0 * x - 48.0 })
        }
        (_, Some(Semiring::LogSumExp)) | (ExpectedIndex | Convert, _) => {}
        (Convolve(_) | Correlate(_) | ConvolveWith(_), Some(Semiring::SumProduct)) => {
            let first = c.below(2);
            change(first, &|x| x * tiny);
            change(1 - first, &|x| x * huge);
        }
        // Weights that leave their places out.
        (ConvolveWith(_), Some(semiring @ (Semiring::MaxPlus | Semiring::MinPlus))) => {
            let never =
                if semiring == Semiring::MaxPlus { f64::NEG_INFINITY } else { f64::INFINITY };
            change(0, &|x| {
                if x == 7.0 {
                    -never
                } else if x == -7.0 {
                    never
                } else {
                    x
                }
            });
            change(1, &|x| if x < 0.0 { never } else { x });
        }
        (
            Reduce(Reduction::Sum)
            | Sum
            | Dot
            | Axpy(_)
            | Contract(_)
            | ConvolveWith(_)
            | MaxConvolve(_),
            _,
        ) => {
            if matches!(operation.semiring(), Some(Semiring::MaxPlus | Semiring::MinPlus)) {
                return change(0, &|x| if x == 1.0 { -0.0 } else { x });
            }
            change(0, &|x| x * tiny);
        }
        // A sum that has stopped at the greatest float must not come back from there.
        (Normalize(_), _) => change(0, &|x| x.abs() * either),
        // A norm's last place is relative, unless it is subnormal.
        (Reduce(Reduction::Norm(_)), _) => {
            let scale = if either == tiny { tiny * 2_f64.powi(60) } else { huge / 2_f64.powi(24) };
            change(0, &|x| x * scale);
        }
        _ => change(0, &|x| x * either),
    }
}
