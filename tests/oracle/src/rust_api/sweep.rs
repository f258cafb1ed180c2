//! Closures over lanes, and accumulations, on three operands of mixed types.

#![forbid(unsafe_code)]

use super::{view_chain, wild_view, workers};
use crate::case::Crew;
use crate::choices::Choices;
use crate::sweep::{Along, Kernel, Language, Sweep, mix, stored};
use triot_core::{Error, Lane, lanes, over};

pub fn sweep(c: &mut Choices) {
    Sweep::random(c, Language::Rust, view_chain, wild_view)
        .check(|sweep, kernel| call(sweep, kernel).map_err(|error| error.kind()));
}

fn call(sweep: &mut Sweep, kernel: &Kernel) -> Result<(), Error> {
    let [x, y, z] = &mut sweep.arrays[..] else { unreachable!() };
    match &sweep.along {
        Along::Lanes(axis) => {
            let job = lanes(*axis, (x.view_mut(), y.view_mut(), z.view()))?;
            let job = if sweep.any_order { job.any_order() } else { job };
            let visit = |(x, y, z)| mix_lanes(kernel, x, y, z);
            match sweep.crew {
                Crew::Alone => job.for_each(visit),
                crew => job.parallel(workers(crew)).for_each(visit),
            }
            Ok(())
        }
        Along::Accumulation { axes, shape } => {
            let (dst, job) = (&mut x.view_mut(), over(shape, (y.view(), z.view()))?);
            let job = if sweep.any_order { job.any_order() } else { job };
            let visit = |x: &mut u32, (&y, &z): (&u64, &u16)| {
                *x = kernel.merge(*x, mix(mix(kernel.first_state(), z.into()), y as u32));
            };
            match sweep.crew {
                Crew::Alone => job.accumulate(dst, axes, visit),
                crew => job.parallel(workers(crew)).accumulate(dst, axes, visit),
            }
        }
    }
}

/// Reaches each lane's elements in another way.
fn mix_lanes(kernel: &Kernel, x: Lane<&mut u32>, mut y: Lane<&mut u64>, z: Lane<&u16>) {
    let mut state = kernel.first_state();
    let mut take = |value: u32| {
        state = mix(state, value);
        stored(state)
    };
    match z.as_slice() {
        Some(slice) => slice.iter().for_each(|&z| _ = take(z.into())),
        None => z.iter().for_each(|&z| _ = take(z.into())),
    }
    (0..y.len()).for_each(|i| y[i] = take(y[i] as u32).into());
    x.into_iter().for_each(|x| *x = take(*x).into());
    kernel.end_lanes(state);
}
