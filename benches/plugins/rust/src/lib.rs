//! The competitors that are written in Rust, behind the interface of `problem.h`.

#[path = "../../../src/problem.rs"]
#[allow(dead_code, reason = "shared with the harness")]
mod problem;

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

mod with_ndarray;
#[cfg(feature = "strided-kernel")]
mod with_strided;
