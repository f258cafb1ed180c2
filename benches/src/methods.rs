//! Every way of doing the tasks.

#![forbid(unsafe_code)]

use crate::cases::{Case, Task};
use crate::triot::{Contender, builtin, closure};
use Group::*;
use Home::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Triot,
    /// Another method that takes its rank at run time.
    AnyRank,
    FixedRank,
    /// No solution, but the hardware's speed on as much data.
    Limit,
}

#[derive(Clone, Copy)]
pub(crate) enum Home {
    Here(fn(Task) -> Option<Contender>),
    /// A shared library, and the prefix of the method's symbols.
    Plugin(&'static str, &'static str),
    Python(&'static str),
}

#[derive(Clone, Copy)]
pub struct Method {
    pub name: &'static str,
    pub group: Group,
    pub(crate) home: Home,
    pub(crate) threads: usize,
    pub(crate) avx2: bool,
    /// Whether it runs on cases other than the paper's, and whether in the sweeps.
    reach: [bool; 2],
}

const fn method(name: &'static str, group: Group, home: Home) -> Method {
    Method { name, group, home, threads: 1, avx2: false, reach: [!matches!(group, FixedRank); 2] }
}

impl Method {
    const fn paper_only(self) -> Self {
        Self { reach: [false; 2], ..self }
    }

    const fn no_sweeps(self) -> Self {
        Self { reach: [self.reach[0], false], ..self }
    }

    const fn two_threads(self) -> Self {
        Self { threads: 2, ..self.no_sweeps() }
    }

    const fn avx2(self) -> Self {
        Self { avx2: true, ..self.no_sweeps() }
    }

    pub fn applies_to(&self, case: &Case) -> bool {
        // Of the C kernels, only those of the paper's first three tasks can share their work.
        let shareable = matches!(case.task, Task::Copy | Task::Dot | Task::Update);
        let in_reach = case.is_from_the_paper() || self.reach[usize::from(case.is_in_a_sweep())];
        in_reach && (self.threads == 1 || shareable || matches!(self.home, Here(_)))
    }
}

pub(crate) const BASELINES: &str = "baselines";

pub const ALL: &[Method] = &[
    method("Rust closure", Triot, Here(closure::on_one_thread)),
    method("Rust closure (AVX2)", Triot, Here(closure::on_one_thread)).avx2(),
    method("Rust closure (2 threads)", Triot, Here(closure::in_parallel)).two_threads(),
    method("C macro", Triot, Plugin("triot", "c_macro")),
    method("C macro (AVX2)", Triot, Plugin("triot-avx2", "c_macro")).avx2(),
    method("C macro (2 threads)", Triot, Plugin("triot", "c_macro")).two_threads(),
    method("C callback per element", Triot, Plugin("triot", "c_callback")).paper_only(),
    method("Fortran kernel", Triot, Plugin("fortran", "fortran_kernel")).paper_only(),
    method("Go kernel", Triot, Plugin("go", "go_kernel")).paper_only(),
    method("built-in", Triot, Here(builtin::contender)),
    method("built-in (AVX2)", Triot, Here(builtin::contender)).avx2(),
    method("built-in (2 threads)", Triot, Here(builtin::contender)).two_threads(),
    method("built-in from C", Triot, Plugin("triot", "c_builtin")).no_sweeps(),
    method("built-in from Fortran", Triot, Plugin("fortran", "fortran_builtin")).paper_only(),
    method("built-in from Go", Triot, Plugin("go", "go_builtin")).paper_only(),
    method("C loops", FixedRank, Plugin(BASELINES, "loops")),
    method("C loops (constant extents)", FixedRank, Plugin(BASELINES, "constant")),
    method("tuple iteration (fixed rank)", FixedRank, Plugin(BASELINES, "fixed_tuple")),
    method("gfortran", FixedRank, Plugin("fortran", "gfortran")),
    method("Go loops", FixedRank, Plugin("go", "go_loops")),
    method("boost::multi_array", FixedRank, Plugin("boost", "boost")),
    method("Eigen Tensor", FixedRank, Plugin("eigen", "eigen")),
    method("ndarray (fixed rank)", FixedRank, Plugin("rust", "fixed_ndarray")),
    method("tuple iteration", AnyRank, Plugin(BASELINES, "tuple")).no_sweeps(),
    method("reindexing", AnyRank, Plugin(BASELINES, "reindex")).paper_only(),
    method("reindexing (powers of 2)", AnyRank, Plugin(BASELINES, "shifts")).paper_only(),
    method("ndarray IxDyn", AnyRank, Plugin("rust", "ndarray")),
    method("strided-kernel", AnyRank, Plugin("rust", "strided")),
    method("xtensor", AnyRank, Plugin("xtensor", "xtensor")),
    method("NumPy", AnyRank, Python("numpy")),
    method("SciPy direct", AnyRank, Python("direct")),
    method("SciPy FFT", AnyRank, Python("fft")),
    method("scipy.ndimage", AnyRank, Python("ndimage")).no_sweeps(),
    method("memcpy", Limit, Plugin(BASELINES, "memcpy")),
    method("flat sum", Limit, Plugin(BASELINES, "flat_sum")).no_sweeps(),
    method("peak multiply-add", Limit, Plugin(BASELINES, "peak")),
];
