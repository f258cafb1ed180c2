//! The built-in operations, called through their typed Rust forms.

#![forbid(unsafe_code)]
#![allow(clippy::unnecessary_cast, reason = "one of the types is `f64`")]

use super::workers;
use crate::case::Case;
use crate::dtype::{Dtype, with_type};
use crate::naive::Operation::*;
use crate::naive::located_shapes;
use triot_core::ops::Reduction;
use triot_core::{Error, ErrorKind, Tensor};

type Outcome = Result<Vec<f64>, Error>;

fn numbers<'a>(entries: impl IntoIterator<Item = &'a usize>) -> Vec<f64> {
    entries.into_iter().map(|&entry| entry as f64).collect()
}

/// The Rust interface.
pub fn call(case: &mut Case) -> Option<Vec<f64>> {
    let dtype = case.sources.first().or(case.dst.as_ref()).unwrap().dtype;
    let outcome = match (&case.operation, dtype) {
        (Copy | Fill(_) | Embed(..), Dtype::Opaque(size)) => match size {
            3 => move_elements(case, |bytes| <[u8; 3]>::try_from(bytes).unwrap()),
            8 => move_elements(case, |bytes| <[u8; 8]>::try_from(bytes).unwrap()),
            16 => move_elements(case, |bytes| <[u8; 16]>::try_from(bytes).unwrap()),
            24 => move_elements(case, |bytes| <[u8; 24]>::try_from(bytes).unwrap()),
            _ => move_elements(case, |bytes| <[u8; 100]>::try_from(bytes).unwrap()),
        },
        (Copy | Fill(_) | Embed(..), _) => with_type!(reals, dtype, |T| {
            move_elements(case, |bytes| T::from_ne_bytes(bytes.try_into().unwrap()))
        }),
        (Convert, _) => convert(case),
        (Min | Max | ArgMin | ArgMax | BoundingBox(_), _) => search(case),
        (Locate { .. }, _) => locate(case),
        (Reduce(Reduction::Sum) | Sum | Dot, _) if !dtype.is_float() => sum_integers(case),
        (Reduce(_) | ExpectedIndex, _) => reduce(case),
        (Normalize(_), _) if !dtype.is_float() => Err(ErrorKind::InvalidArgument.into()),
        _ => calculate(case),
    };
    outcome.ok()
}

fn move_elements<T: core::marker::Copy + Send + Sync>(
    case: &mut Case,
    decode: fn(&[u8]) -> T,
) -> Outcome {
    let (workers, dst) = (workers(case.crew), case.dst.as_mut().unwrap());
    let (dtype, dst) = (dst.dtype, &mut dst.view_mut());
    let element = |value: f64| {
        let mut bytes = vec![0; dtype.size()];
        dtype.write(&mut bytes, value);
        decode(&bytes)
    };
    match case.operation {
        Fill(value) => workers.fill(dst, element(value)),
        Embed(ref start, padding) => {
            workers.embed(dst, &case.sources[0].view(), start, element(padding))?;
        }
        _ => workers.copy(dst, &case.sources[0].view())?,
    }
    Ok(Vec::new())
}

fn convert(case: &mut Case) -> Outcome {
    let (workers, dst, src) = (workers(case.crew), case.dst.as_mut().unwrap(), &case.sources[0]);
    with_type!(reals, dst.dtype, |To| with_type!(reals, src.dtype, |From| {
        workers.convert::<To, From>(&mut dst.view_mut(), &src.view())?;
    }));
    Ok(Vec::new())
}

fn search(case: &Case) -> Outcome {
    let workers = workers(case.crew);
    with_type!(reals, case.sources[0].dtype, |T| {
        let src = &case.sources[0].view::<T>();
        Ok(match case.operation {
            Min => vec![workers.min(src)? as f64],
            Max => vec![workers.max(src)? as f64],
            ArgMin => numbers(workers.argmin(src)?.iter()),
            BoundingBox(threshold) => (workers.bounding_box(src, threshold)?)
                .map_or(Vec::new(), |w| numbers(w.start.iter().chain(&*w.shape).chain(&[1]))),
            _ => numbers(workers.argmax(src)?.iter()),
        })
    })
}

fn locate(case: &mut Case) -> Outcome {
    let Locate { greatest, ref axes, indices } = case.operation else { unreachable!() };
    let (workers, dst, src) = (workers(case.crew), case.dst.as_mut().unwrap(), &case.sources[0]);
    let shapes = located_shapes(&src.layout.shape, axes);
    with_type!(reals, src.dtype, |T| {
        let mut dense = (Tensor::zeros(&shapes[0])?, Tensor::<T>::zeros(&shapes[1])?);
        let (mut tuples, mut values) = match indices {
            true => (dst.view_mut(), dense.1.view_mut()),
            false => (dense.0.view_mut(), dst.view_mut()),
        };
        let values = Some(&mut values).filter(|_| !indices || axes.len() % 2 == 0);
        match greatest {
            true => workers.reduce_argmax(&mut tuples, values, &src.view(), axes)?,
            false => workers.reduce_argmin(&mut tuples, values, &src.view(), axes)?,
        }
    });
    Ok(Vec::new())
}

fn sum_integers(case: &mut Case) -> Outcome {
    let (workers, dtype) = (workers(case.crew), case.sources[0].dtype);
    with_type!([I8 i8 I16 i16 I32 i32 I64 i64 U8 u8 U16 u16 U32 u32 U64 u64], dtype, |T| {
        let a = &case.sources[0].view::<T>();
        match (&mut case.dst, case.sources.get(1)) {
            (None, None) => return Ok(vec![workers.sum_as(a)?]),
            (None, Some(b)) => return Ok(vec![workers.dot_as(a, &b.view())?]),
            (Some(dst), _) if dst.dtype == dtype => workers.reduce(&mut dst.view_mut(), a, Reduction::Sum)?,
            (Some(dst), _) => with_type!(reals, dst.dtype, |To| workers.reduce_sum_as::<To, T>(&mut dst.view_mut(), a)?),
        }
    });
    Ok(Vec::new())
}

fn reduce(case: &mut Case) -> Outcome {
    let workers = workers(case.crew);
    with_type!(reals, case.sources[0].dtype, |T| {
        let sources: Vec<_> = case.sources.iter().map(|source| source.view::<T>()).collect();
        if let (Reduce(how), Some(dst)) = (&case.operation, &mut case.dst) {
            return workers.reduce(&mut dst.view_mut(), &sources[0], *how).map(|()| Vec::new());
        }
        let mut mean = vec![f64::NAN; sources[0].rank()];
        workers.expected_index(&mut mean, &sources).map(|()| mean)
    })
}

fn calculate(case: &mut Case) -> Outcome {
    let workers = workers(case.crew);
    with_type!([F32 f32 F64 f64], case.sources[0].dtype, |T| {
        let sources: Vec<_> = case.sources.iter().map(|source| source.view::<T>()).collect();
        let (a, b) = (&sources[0], &sources[sources.len() - 1]);
        let Some(dst) = &mut case.dst.as_mut().map(|dst| dst.view_mut::<T>()) else {
            return match case.operation {
                Sum => Ok(vec![workers.sum(a) as f64]),
                _ => Ok(vec![workers.dot(a, b)? as f64]),
            };
        };
        match case.operation {
            Add => workers.add(dst, a, b),
            Subtract => workers.subtract(dst, a, b),
            Multiply => workers.multiply(dst, a, b),
            Divide => workers.divide(dst, a, b),
            DivideOrZero => workers.divide_or_zero(dst, a, b),
            Scale(factor) => workers.scale(dst, a, factor as T),
            Axpy(alpha) => workers.axpy(dst, alpha as T, a),
            Normalize(ref shape) => workers.normalize(dst, &mut Tensor::zeros(shape)?, a),
            Contract(ref how) => match &how.text {
                Some(text) => workers.einsum(dst, text, &sources, how.semiring),
                None => {
                    let labels: Vec<_> = how.labels.iter().map(Vec::as_slice).collect();
                    workers.contract(dst, labels[0], &sources, &labels[1..], how.semiring)
                }
            },
            Convolve(mode) => workers.convolve(dst, a, b, mode),
            Correlate(mode) => workers.correlate(dst, a, b, mode),
            MaxConvolve(mode) => workers.max_convolve(dst, a, b, mode),
            ConvolveWith(how) => (if how.allows_fft { workers.allow_fft() } else { workers })
                .convolve_with(dst, a, b, how.mode, how.semiring, how.border),
            ref other => unreachable!("{other:?}"),
        }
        .map(|()| Vec::new())
    })
}
