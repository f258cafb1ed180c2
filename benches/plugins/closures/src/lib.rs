//! triot from Rust, as a user would write each task of `problem.h`. Every call makes its views.

#[macro_use]
#[path = "../../problem.rs"]
mod problem;

mod along;

use problem::Problem;
use triot_core::cpu::{self, Level};
use triot_core::{Error, MAX_RANK, View, ViewMut, Workers, ops, over};

/// This library has a triot of its own, whose level is numbered as in C.
#[unsafe(no_mangle)]
extern "C" fn set_level(level: usize) {
    cpu::set_level(Level::ALL[level]).expect("the processor has the level");
}

#[inline(always)]
fn source<T>(p: &Problem, array: usize) -> Result<View<'_, T>, Error> {
    let (data, shape) = p.read(array);
    View::new(data, shape)
}

#[inline(always)]
fn target<T>(p: &Problem) -> Result<ViewMut<'_, T>, Error> {
    let (data, shape) = p.write(0);
    ViewMut::new(data, shape)
}

/// Defines contenders that run a traversal over arrays 0, 1, ... of the given types.
macro_rules! traversals {
    ($($name:ident($p:ident, $X:ty $(, $k:literal: $T:ty)*) $(.$method:ident($($with:tt)*))+;)*) => {
        contenders! {$(
            $name = |$p| checked(|| {
                let operands = (&mut target::<$X>($p)?, $(&source::<$T>($p, $k)?),*);
                over($p.over(), operands)?$(.$method($($with)*))+;
                Ok(0.0)
            });
        )*}
    };
}

#[inline(always)]
fn checked(task: impl FnOnce() -> Result<f64, Error>) -> f64 {
    task().expect("the problem is valid")
}

traversals! {
    closure_copy(p, f64, 1: f64).for_each(|(x, y)| *x = *y);
    closure_update(p, f64, 1: f64, 2: f64).for_each(|(x, y, z)| *x += y * *x - z);
    closure_update_f32(p, f32, 1: f32, 2: f32).for_each(|(x, y, z)| *x += y * *x - z);
    closure_hash(p, u32, 1: u32, 2: u32).for_each(|(x, y, z)| *x = (*x ^ y).wrapping_add(*z));
    closure_calibrate(p, f32, 1: u8, 2: i16)
        .for_each(|(x, &y, &z)| *x = f32::from(y) * 0.25 + f32::from(z));
    closure_decay(p, f64).for_each(|(x,)| *x = *x * 0.5 + 1.0);
    closure_mix(p, f64, 1: f64, 2: f64, 3: f64, 4: f64, 5: f64, 6: f64, 7: f64)
        .for_each(|(x, a, b, c, d, e, f, g)| *x = a * b + c * d + e * f + g);
    parallel_copy(p, f64, 1: f64).parallel(Workers::threads(p.threads)).for_each(|(x, y)| *x = *y);
    parallel_update(p, f64, 1: f64, 2: f64)
        .parallel(Workers::threads(p.threads))
        .for_each(|(x, y, z)| *x += y * *x - z);
}

contenders! {
    closure_dot = |p| checked(|| dot(p));
    parallel_dot = |p| checked(|| parallel_dot_of(p));
    closure_convolve = |p| checked(|| convolve(p));
    closure_expect = |p| checked(|| expect(p));
    closure_reverse = |p| checked(|| reverse(p));
    rust_builtin_copy = |p| checked(|| builtin_copy(p));
}

fn dot(p: &Problem) -> Result<f64, Error> {
    let (x, y) = (source::<f64>(p, 0)?, source::<f64>(p, 1)?);
    Ok(over(p.over(), (&x, &y))?.fold_unordered(0.0, |sum, (x, y)| sum + x * y, |a, b| a + b))
}

fn parallel_dot_of(p: &Problem) -> Result<f64, Error> {
    let (x, y) = (source::<f64>(p, 0)?, source::<f64>(p, 1)?);
    let parts = over(p.over(), (&x, &y))?.parallel(Workers::threads(p.threads));
    Ok(parts.fold_unordered(0.0, |sum, (x, y)| sum + x * y, |a, b| a + b))
}

fn convolve(p: &Problem) -> Result<f64, Error> {
    let ((out, shape), a, b) = (p.write::<f64>(0), source::<f64>(p, 1)?, source::<f64>(p, 2)?);
    out.fill(0.0);
    over(a.shape(), (&a,))?.enumerate(|i, (&x,)| {
        let out = &mut *out;
        over(b.shape(), (&b,)).unwrap().enumerate(move |j, (y,)| {
            let (i, shape) = (&i[..j.len()], &shape[..j.len()]);
            out[(0..j.len()).fold(0, |flat, k| flat * shape[k] + i[k] + j[k])] += x * y;
        });
    });
    Ok(0.0)
}

fn expect(p: &Problem) -> Result<f64, Error> {
    let mut mean = [0.0; MAX_RANK];
    over(p.over(), (&source::<f64>(p, 0)?,))?.enumerate(|index, (&weight,)| {
        mean.iter_mut().zip(index).for_each(|(mean, &i)| *mean += i as f64 * weight);
    });
    p.write(1).0.copy_from_slice(&mean[..p.over().len()]);
    Ok(0.0)
}

fn reverse(p: &Problem) -> Result<f64, Error> {
    let (mut x, y) = (target::<f64>(p)?, source::<f64>(p, 1)?.transpose());
    over(p.over(), (&mut x, &y))?.any_order().for_each(|(x, y)| *x = *y);
    Ok(0.0)
}

fn builtin_copy(p: &Problem) -> Result<f64, Error> {
    let corner = source::<f64>(p, 1)?.window(&[0; MAX_RANK][..p.over().len()], p.over())?;
    ops::copy(&mut target(p)?, &corner).map(|()| 0.0)
}
