//! Closures.

use super::{Contender, workers};
use crate::cases::Task;
use triot_core::{View, ViewMut, over};

pub fn on_one_thread(task: Task) -> Option<Contender> {
    Some(match task {
        Task::Copy => |problem| {
            let ((x, shape), y, _) = problem.arrays::<f64>();
            let (mut x, y) = (ViewMut::new(x, shape)?, View::new(y.0, y.1)?);
            over(shape, (&mut x, &y))?.for_each(|(x, y)| *x = *y);
            Ok(0.0)
        },
        Task::Dot => |problem| {
            let ((x, shape), y, _) = problem.arrays::<f64>();
            let (x, y) = (View::new(x, shape)?, View::new(y.0, y.1)?);
            Ok(over(shape, (&x, &y))?.fold(0.0, |sum, (x, y)| sum + x * y))
        },
        Task::Update => |problem| {
            let ((x, shape), y, z) = problem.arrays::<f64>();
            let (mut x, y, z) =
                (ViewMut::new(x, shape)?, View::new(y.0, y.1)?, View::new(z.0, z.1)?);
            over(shape, (&mut x, &y, &z))?.for_each(|(x, y, z)| *x += y * *x - z);
            Ok(0.0)
        },
        Task::Convolve => |problem| {
            let ((out, shape), a, b) = problem.arrays::<f64>();
            let (a, b) = (View::new(a.0, a.1)?, View::new(b.0, b.1)?);
            out.fill(0.0);
            over(a.shape(), (&a,))?.enumerate(|i, (&x,)| {
                let out = &mut *out;
                over(b.shape(), (&b,)).unwrap().enumerate(move |j, (y,)| {
                    let (i, shape) = (&i[..j.len()], &shape[..j.len()]);
                    out[(0..j.len()).fold(0, |flat, k| flat * shape[k] + i[k] + j[k])] += x * y;
                });
            });
            Ok(0.0)
        },
        Task::Expect => |problem| {
            let ((weights, shape), out) = problem.weights_and_mean();
            let mut mean = [0.0; triot_core::MAX_RANK];
            over(shape, (&View::new(weights, shape)?,))?.enumerate(|index, (&weight,)| {
                mean.iter_mut().zip(index).for_each(|(mean, &i)| *mean += i as f64 * weight);
            });
            out.copy_from_slice(&mean[..shape.len()]);
            Ok(0.0)
        },
        Task::Reverse => |problem| {
            let ((x, shape), y, _) = problem.arrays::<f64>();
            let (mut x, y) = (ViewMut::new(x, shape)?, View::new(y.0, y.1)?.transpose());
            over(shape, (&mut x, &y))?.any_order().for_each(|(x, y)| *x = *y);
            Ok(0.0)
        },
        _ => return None,
    })
}

pub fn in_parallel(task: Task) -> Option<Contender> {
    Some(match task {
        Task::Copy => |problem| {
            let (workers, ((x, shape), y, _)) = (workers(problem), problem.arrays::<f64>());
            let (mut x, y) = (ViewMut::new(x, shape)?, View::new(y.0, y.1)?);
            over(shape, (&mut x, &y))?.parallel(workers).for_each(|(x, y)| *x = *y);
            Ok(0.0)
        },
        Task::Dot => |problem| {
            let (workers, ((x, shape), y, _)) = (workers(problem), problem.arrays::<f64>());
            let (x, y) = (View::new(x, shape)?, View::new(y.0, y.1)?);
            let parts = over(shape, (&x, &y))?.parallel(workers);
            Ok(parts.fold(|| 0.0, |sum, (x, y)| sum + x * y, |a, b| a + b))
        },
        Task::Update => |problem| {
            let (workers, ((x, shape), y, z)) = (workers(problem), problem.arrays::<f64>());
            let (mut x, y, z) =
                (ViewMut::new(x, shape)?, View::new(y.0, y.1)?, View::new(z.0, z.1)?);
            over(shape, (&mut x, &y, &z))?.parallel(workers).for_each(|(x, y, z)| *x += y * *x - z);
            Ok(0.0)
        },
        _ => return None,
    })
}
