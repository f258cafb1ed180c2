//! The `problem` of `problem.h`, for both Rust plug-ins.

#![allow(dead_code, reason = "each plug-in uses a part")]

use std::slice;

/// Row-major elements, and their shape.
pub type Flat<'a, D> = (D, &'a [usize]);

/// An array to write, and two to read.
type Arrays<'a, T> = (Flat<'a, &'a mut [T]>, Flat<'a, &'a [T]>, Flat<'a, &'a [T]>);

/// Its arrays are disjoint, and of the types that the task states. Those that the task lacks are
/// empty, with aligned pointers.
#[repr(C)]
pub struct Problem {
    rank: usize,
    shape: [[usize; 32]; 8],
    data: [*mut u8; 8],
    over: [usize; 32],
    pub threads: usize,
}

impl Problem {
    #[inline(always)]
    pub fn over(&self) -> &[usize] {
        &self.over[..self.rank]
    }

    /// The axis that a task works along.
    #[inline(always)]
    pub fn axis(&self) -> usize {
        self.over().iter().take_while(|&&len| len != 1).count()
    }

    #[inline(always)]
    pub fn read<T>(&self, array: usize) -> Flat<'_, &[T]> {
        let shape = &self.shape[array][..self.rank];
        // SAFETY: the benchmark lends an array of this shape and type.
        (unsafe { slice::from_raw_parts(self.data[array].cast(), shape.iter().product()) }, shape)
    }

    /// A contender takes each array once, either to read or to write.
    #[inline(always)]
    #[allow(clippy::mut_from_ref, reason = "the arrays lie outside the problem")]
    pub fn write<T>(&self, array: usize) -> Flat<'_, &mut [T]> {
        let shape = &self.shape[array][..self.rank];
        let len = shape.iter().product();
        // SAFETY: as above, and nothing else refers to the array.
        (unsafe { slice::from_raw_parts_mut(self.data[array].cast(), len) }, shape)
    }

    #[inline(always)]
    pub fn arrays<T>(&mut self) -> Arrays<'_, T> {
        (self.write(0), self.read(1), self.read(2))
    }
}

/// Defines exported contenders.
macro_rules! contenders {
    ($($name:ident = $body:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(problem: &mut Problem) -> f64 {
            let body: fn(&mut Problem) -> f64 = $body;
            body(problem)
        }
    )*};
}
