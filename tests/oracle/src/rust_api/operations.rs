//! The built-in operations, called through their typed Rust forms.

#![forbid(unsafe_code)]
#![allow(clippy::unnecessary_cast, reason = "one of the types is `f64`")]

use super::workers;
use crate::case::Case;
use crate::dtype::{Dtype, with_type};
use crate::naive::Operation::*;
use triot_core::Error;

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

fn calculate(case: &mut Case) -> Outcome {
    let workers = workers(case.crew);
    with_type!([F32 f32 F64 f64], case.sources[0].dtype, |T| {
        let sources: Vec<_> = case.sources.iter().map(|source| source.view::<T>()).collect();
        let (a, b) = (&sources[0], &sources[sources.len() - 1]);
        let Some(dst) = &mut case.dst.as_mut().map(|dst| dst.view_mut::<T>()) else {
            let mut mean = vec![f64::NAN; a.rank()];
            return match case.operation {
                Sum => Ok(vec![workers.sum(a) as f64]),
                Dot => Ok(vec![workers.dot(a, b)? as f64]),
                _ => workers.expected_index(&mut mean, &sources).map(|()| mean),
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
            Reduce(how) => workers.reduce(dst, a, how),
            Convolve(mode) => workers.convolve(dst, a, b, mode),
            Correlate(mode) => workers.correlate(dst, a, b, mode),
            MaxConvolve(mode) => workers.max_convolve(dst, a, b, mode),
            ref other => unreachable!("{other:?}"),
        }
        .map(|()| Vec::new())
    })
}
