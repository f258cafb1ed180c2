//! The ratios that triot is meant to reach.

#![forbid(unsafe_code)]

#[derive(Clone, Copy, Debug)]
pub enum Bound {
    /// At least so many times as fast as the rival.
    Speed(f64),
    /// At most so many times the rival's time.
    Time(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub method: &'static str,
    pub rival: &'static str,
    pub bound: Bound,
}

impl Target {
    /// The ratio as the bound states it, and whether it is within the bound.
    pub fn judge(&self, own_seconds: f64, rival_seconds: f64) -> (f64, bool) {
        match self.bound {
            Bound::Speed(least) => {
                (rival_seconds / own_seconds, rival_seconds >= least * own_seconds)
            }
            Bound::Time(most) => (own_seconds / rival_seconds, own_seconds <= most * rival_seconds),
        }
    }
}

pub fn of(case: &str) -> Vec<Target> {
    use Bound::*;
    const KERNELS: &[&str] = &["Rust closure", "C macro"];
    const BUILT_IN: &[&str] = &["built-in"];
    const BINDINGS: &[&str] = &["built-in from Fortran", "built-in from Go"];
    const THREADS: &[&str] = &["built-in (2 threads)"];
    let table: &[(&[&str], &[&str], &str, Bound)] = &[
        (&["B1"], KERNELS, "C loops", Speed(1.05)),
        (&["B1"], BUILT_IN, "C loops", Speed(1.3)),
        (&["B2"], KERNELS, "C loops", Speed(1.0)),
        (&["B2"], BUILT_IN, "C loops", Speed(1.15)),
        (&["B3"], KERNELS, "C loops", Speed(1.5)),
        (&["B3"], &["Fortran kernel"], "gfortran", Speed(1.0)),
        (&["B3"], &["Go kernel"], "Go loops", Speed(1.0)),
        (&["B4"], KERNELS, "tuple iteration", Speed(3.0)),
        (&["B4"], BUILT_IN, "C loops", Speed(12.0)),
        (&["W"], &["Rust closure", "C macro", "built-in"], "ndarray IxDyn", Speed(5.0)),
        (&["E"], KERNELS, "ndarray IxDyn", Speed(8.0)),
        (&["E", "M1"], BUILT_IN, "flat sum", Time(3.0)),
        (&["S"], &["Rust closure", "C macro", "built-in"], "ndarray IxDyn", Speed(4.0)),
        (&["T1"], KERNELS, "strided-kernel", Speed(1.5)),
        (&["T1", "T3"], BUILT_IN, "memcpy", Time(2.0)),
        (&["T2a", "T2b"], BUILT_IN, "memcpy", Time(4.0)),
        (&["M2a", "M2b"], BUILT_IN, "flat sum", Time(2.5)),
        (&["C2a", "C2b"], BUILT_IN, "scipy.ndimage", Speed(10.0)),
        (&["B1", "B2", "B4"], BINDINGS, "built-in from C", Time(1.05)),
        (&["B1", "B2", "B4", "T1", "M1"], THREADS, "built-in", Speed(1.6)),
        (&["S"], THREADS, "built-in", Time(1.05)),
        (&["S"], &["Rust closure (2 threads)"], "Rust closure", Time(1.05)),
        (&["S"], &["C macro (2 threads)"], "C macro", Time(1.05)),
    ];
    (table.iter().filter(|row| row.0.contains(&case)))
        .flat_map(|&(_, methods, rival, bound)| {
            methods.iter().map(move |&method| Target { method, rival, bound })
        })
        .collect()
}
