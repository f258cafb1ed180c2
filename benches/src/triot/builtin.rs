//! Built-in operations.

use super::{Contender, workers};
use crate::cases::Task;
use triot_core::ops::{ConvolveMode, Reduction};
use triot_core::{MAX_RANK, View, ViewMut};

const ORIGIN: &[usize] = &[0; MAX_RANK];

/// A contender that has array 0 as `$x`, and views of arrays 1 and 2 as it names them.
macro_rules! with_views {
    (|$workers:ident, $x:ident: $T:ty, $y:ident $(, $z:ident)?| $call:expr) => {
        |problem| {
            let ($workers, arrays) = (workers(problem), problem.arrays::<$T>());
            let $x = &mut ViewMut::new(arrays.0.0, arrays.0.1)?;
            let $y = &View::new(arrays.1.0, arrays.1.1)?;
            $(let $z = &View::new(arrays.2.0, arrays.2.1)?;)?
            $call
        }
    };
}

fn nothing((): ()) -> f64 {
    0.0
}

pub fn contender(task: Task) -> Option<Contender> {
    Some(match task {
        Task::Copy => with_views!(|workers, x: f64, y| {
            workers.copy(x, &y.window(&ORIGIN[..x.rank()], x.shape())?).map(nothing)
        }),
        Task::Dot => with_views!(|workers, x: f64, y| {
            workers.dot(x, &y.window(&ORIGIN[..x.rank()], x.shape())?)
        }),
        Task::Convolve => with_views!(|workers, x: f64, a, b| {
            workers.convolve(x, a, b, ConvolveMode::Full).map(nothing)
        }),
        Task::Filter => with_views!(|workers, x: f32, a, b| {
            workers.convolve(x, a, b, ConvolveMode::Same).map(nothing)
        }),
        Task::Reverse => {
            with_views!(|workers, x: f64, y| workers.copy(x, &y.transpose()).map(nothing))
        }
        Task::Planar => with_views!(|workers, x: u8, y| {
            workers.copy(x, &y.permute(&[2, 0, 1])?).map(nothing)
        }),
        Task::Marginal => {
            with_views!(|workers, x: f64, y| workers.reduce(x, y, Reduction::Sum).map(nothing))
        }
        Task::Expect => |problem| {
            let (workers, ((weights, shape), mean)) =
                (workers(problem), problem.weights_and_mean());
            workers.expected_index(mean, &[View::new(weights, shape)?]).map(nothing)
        },
        Task::Update => return None,
    })
}
