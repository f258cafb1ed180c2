//! Closures over lanes, and an accumulation.

use crate::problem::Problem;
use crate::{checked, source, target};
use triot_core::{Error, Lane, ViewMut, Workers, lanes, zip};

/// Defines contenders that run a function on the lanes of arrays 0 and 1.
macro_rules! on_lanes {
    ($($name:ident($p:ident) $(.$method:ident($($with:tt)*))+;)*) => {
        contenders! {$(
            $name = |$p| checked(|| {
                lanes($p.axis(), (&mut target($p)?, &source($p, 1)?))?$(.$method($($with)*))+;
                Ok(0.0)
            });
        )*}
    };
}

on_lanes! {
    closure_running_sum(p).for_each(running_sum);
    closure_normalize(p).for_each(normalize);
    parallel_running_sum(p).parallel(Workers::threads(p.threads)).for_each(running_sum);
    parallel_normalize(p).parallel(Workers::threads(p.threads)).for_each(normalize);
}

contenders! {
    closure_count_positive = |p| checked(|| {
        zip((&source(p, 1)?,))?.accumulate(&mut zero_counts(p)?, &[p.axis()], count_positive)?;
        Ok(0.0)
    });
    parallel_count_positive = |p| checked(|| {
        let y = source(p, 1)?;
        let parts = zip((&y,))?.parallel(Workers::threads(p.threads));
        parts.accumulate(&mut zero_counts(p)?, &[p.axis()], count_positive)?;
        Ok(0.0)
    });
}

#[inline(always)]
fn running_sum((x, y): (Lane<&mut f64>, Lane<&f64>)) {
    let mut sum = 0.0;
    for (x, y) in x.into_iter().zip(y) {
        sum += y;
        *x = sum;
    }
}

#[inline(always)]
fn normalize((x, y): (Lane<&mut f64>, Lane<&f64>)) {
    let factor = y.iter().sum::<f64>().recip();
    x.into_iter().zip(y).for_each(|(x, y)| *x = y * factor);
}

#[inline(always)]
fn count_positive(count: &mut u32, (&y,): (&f32,)) {
    *count += u32::from(y > 0.0);
}

fn zero_counts(p: &Problem) -> Result<ViewMut<'_, u32>, Error> {
    let (counts, shape) = p.write(0);
    counts.fill(0);
    ViewMut::new(counts, shape)
}
