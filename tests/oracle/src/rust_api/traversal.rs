//! Closures over three operands of mixed types, each at least as large as the iteration shape.

#![forbid(unsafe_code)]

use super::workers;
use crate::array::{Array, assert_same};
use crate::case::Crew;
use crate::choices::Choices;
use crate::dtype::Dtype;
use crate::layout::{count, flat};
use std::ops::ControlFlow::{Break, Continue};
use triot_core::over;

/// Checks which elements meet, how often, and in what order.
pub fn traversal(c: &mut Choices) {
    let shape = &c.shape();
    let mut x = Array::covering(c, Dtype::F64, shape, false);
    let (y, z) =
        (Array::covering(c, Dtype::F32, shape, true), Array::covering(c, Dtype::I16, shape, true));
    let [xs, ys, zs] = [&x, &y, &z].map(|array| array.layout.offsets_in(shape));
    let (kind, parts, crew) = (c.below(8), 1 + c.below(7), Crew::random(c));
    let stop = if kind == 2 { c.below(2 * count(shape) + 1) } else { usize::MAX };
    let case = format!("kind {kind}, {shape:?}, {parts} parts, {crew:?}, {:?}", [&x, &y, &z]);

    let mut wanted = x.contents();
    for i in 0..count(shape).min(stop) {
        let (x, number) = (&mut wanted[xs[i]], if (2..6).contains(&kind) { i as f64 } else { 0.0 });
        *x += y.get(ys[i]) * *x - z.get(zs[i]) + number;
    }
    let update = |(x, y, z): (&mut f64, &f32, &i16), number: usize| {
        *x += f64::from(*y) * *x - f64::from(*z) + number as f64;
    };
    let whole = over(shape, (x.view_mut(), y.view(), z.view())).unwrap();
    assert_eq!((whole.len(), whole.is_empty()), (count(shape), count(shape) == 0));
    match kind {
        0 => whole.any_order().for_each(|items| update(items, 0)),
        1 => whole.any_order().parallel(workers(crew)).for_each(|items| update(items, 0)),
        2 => {
            let flow = whole.try_fold(0, |number, items| {
                if number == stop {
                    return Break(number);
                }
                update(items, number);
                Continue(number + 1)
            });
            assert_eq!(
                flow,
                if stop < count(shape) { Break(stop) } else { Continue(count(shape)) }
            );
        }
        3 | 4 => {
            let mut next = 0;
            for (which, part) in whole.split(parts).unwrap().enumerate() {
                assert!(part.len().abs_diff(count(shape) / parts) <= 1, "{case}");
                // Parts must stay disjoint, however differently they are run.
                next = match (kind + which) % 2 {
                    1 if parts > 1 => part.any_order().fold(next, |number, items| {
                        update(items, number);
                        number + 1
                    }),
                    _ => part.enumerate_fold(next, |number, index, items| {
                        assert!(index.len() == shape.len() && flat(index, shape) == number);
                        update(items, number);
                        number + 1
                    }),
                };
            }
        }
        6 => {
            let visit = |visits, items| (update(items, 0), visits + 1_u32).1;
            assert_eq!(whole.fold_unordered(0, visit, |a, b| a + b) as usize, count(shape));
        }
        7 => {
            let visit = |visits, items| (update(items, 0), visits + 1).1;
            let parts = whole.parallel(workers(crew));
            assert_eq!(parts.fold_unordered(0, visit, |a, b| a + b), count(shape));
        }
        _ => whole
            .parallel(workers(crew))
            .enumerate(|index, items| update(items, flat(index, shape))),
    }
    assert_same(&x.contents(), &wanted, 0.0, &case);
}
