//! The arrays' contents, and the right answer to each task, as one number.

#![forbid(unsafe_code)]

use crate::cases::{Case, Task};
use crate::problem::Problem;
use triot_core::index::advance;

pub fn set_up(case: &Case) -> Problem {
    let size = match case.task {
        Task::Planar => 1,
        Task::Filter => 4,
        _ => 8,
    };
    let mut problem = Problem::new(&case.shapes, size);
    (0..3).for_each(|array| fill(&mut problem, case.task, array));
    problem
}

/// Element `i` of an array. Floats lie between -1 and 0, where repeated updates settle.
fn value(task: Task, array: usize, i: usize) -> f64 {
    let digit = ((i + 17 * array) % 61) as f64;
    if task == Task::Planar { digit } else { -(1.0 + digit) / 64.0 }
}

fn fill(problem: &mut Problem, task: Task, array: usize) {
    let values = (0..).map(|i| value(task, array, i));
    match task {
        Task::Planar => {
            problem.values(array).iter_mut().zip(values).for_each(|(x, v)| *x = v as u8)
        }
        Task::Filter => {
            problem.values(array).iter_mut().zip(values).for_each(|(x, v)| *x = v as f32)
        }
        _ => problem.values(array).iter_mut().zip(values).for_each(|(x, v)| *x = v),
    }
}

/// The weight of output `i` in a digest, so that the digest depends on where each value is.
fn weight(i: usize) -> f64 {
    (1 + i % 13) as f64
}

/// Runs a contender on fresh contents, and digests its result.
pub fn digest_of(problem: &mut Problem, task: Task, run: impl FnOnce(&mut Problem) -> f64) -> f64 {
    fn digest<T: Copy + Into<f64>>(values: &[T]) -> f64 {
        values.iter().enumerate().map(|(i, &value)| weight(i) * value.into()).sum()
    }
    let written = usize::from(task == Task::Expect);
    fill(problem, task, written);
    let returned = run(problem);
    match task {
        Task::Dot => returned,
        Task::Planar => digest::<u8>(problem.values(written)),
        Task::Filter => digest::<f32>(problem.values(written)),
        _ => digest::<f64>(problem.values(written)),
    }
}

fn sum_over(shape: &[usize], mut term: impl FnMut(usize, &[usize]) -> f64) -> f64 {
    let (mut tuple, mut sum) = (vec![0; shape.len()], 0.0);
    for flat in 0..shape.iter().product() {
        sum += term(flat, &tuple);
        advance(&mut tuple, shape);
    }
    sum
}

/// The digest of the right result, from the task's definition.
pub fn right_digest(Case { task, shapes, .. }: &Case) -> f64 {
    let flat = |array: usize, entry: &dyn Fn(usize) -> usize| {
        shapes[array].iter().enumerate().fold(0, |flat, (k, len)| flat * len + entry(k))
    };
    let (rank, own) = (shapes[0].len(), |array: usize, i: usize| value(*task, array, i));
    let at = |array: usize, entry: &dyn Fn(usize) -> usize| own(array, flat(array, entry));
    match task {
        Task::Copy => sum_over(&shapes[0], |i, t| weight(i) * at(1, &|k| t[k])),
        Task::Dot => sum_over(&shapes[0], |i, t| own(0, i) * at(1, &|k| t[k])),
        Task::Update => sum_over(&shapes[0], |i, t| {
            weight(i) * (own(0, i) * (1.0 + at(1, &|k| t[k])) - at(2, &|k| t[k]))
        }),
        Task::Expect => sum_over(&shapes[0], |i, t| {
            own(0, i) * (0..rank).map(|k| weight(k) * t[k] as f64).sum::<f64>()
        }),
        Task::Reverse => sum_over(&shapes[0], |i, t| weight(i) * at(1, &|k| t[rank - 1 - k])),
        Task::Planar => sum_over(&shapes[0], |i, t| weight(i) * at(1, &|k| t[(k + 1) % rank])),
        Task::Marginal => {
            sum_over(&shapes[1], |i, t| weight(flat(0, &|k| t[k] % shapes[0][k])) * own(1, i))
        }
        Task::Convolve | Task::Filter => sum_over(&shapes[2], |j, u| {
            // The output is the middle of the full result, or all of it.
            let cut = |k: usize| (shapes[1][k] + shapes[2][k] - 1 - shapes[0][k]) / 2;
            let cuts: Vec<_> = (0..rank).map(cut).collect();
            let term = |i, t: &[usize]| {
                let place = (0..rank).try_fold(0, |flat, k| {
                    let at = (t[k] + u[k]).checked_sub(cuts[k]).filter(|&at| at < shapes[0][k])?;
                    Some(flat * shapes[0][k] + at)
                });
                place.map_or(0.0, |place| weight(place) * own(1, i))
            };
            own(2, j) * sum_over(&shapes[1], term)
        }),
    }
}
