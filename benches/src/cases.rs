//! What is measured.

#![forbid(unsafe_code)]

/// `plugins/problem.h` defines the tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Copy,
    Dot,
    Update,
    Convolve,
    Expect,
    Reverse,
    Planar,
    Marginal,
    Filter,
}

impl Task {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Clone, Debug)]
pub struct Case {
    /// A point of a sweep is named `sweep/task/position`.
    pub name: String,
    pub task: Task,
    /// An array that the task does not have has no axes.
    pub shapes: [Vec<usize>; 3],
}

impl Case {
    pub fn new(name: impl Into<String>, task: Task, shapes: &[&[usize]]) -> Self {
        let shapes =
            std::array::from_fn(|k| shapes.get(k).map_or(Vec::new(), |shape| shape.to_vec()));
        Self { name: name.into(), task, shapes }
    }

    /// Contenders of fixed rank are written for these alone.
    pub fn is_from_the_paper(&self) -> bool {
        ["B1", "B2", "B3", "B4"].contains(&&*self.name)
    }

    pub fn is_in_a_sweep(&self) -> bool {
        self.name.contains('/')
    }
}

/// The cases that have targets.
pub fn named() -> Vec<Case> {
    use Task::*;
    let (small, large): (&[usize], &[usize]) = (&[512, 512, 32], &[1024, 512, 256]);
    let alternate: Vec<_> = (0..22).map(|axis| 2 - axis % 2).collect();
    vec![
        Case::new("B1", Copy, &[small, large]),
        Case::new("B2", Dot, &[small, large]),
        Case::new("B3", Update, &[&[129, 32, 13, 16], &[253, 64, 64, 23], &[256, 39, 64, 33]]),
        Case::new("B4", Convolve, &[&[511, 15], &[256, 8], &[256, 8]]),
        Case::new("W", Copy, &[&[2; 13], &[3; 13]]),
        Case::new("E", Expect, &[&[2; 22], &[22]]),
        Case::new("S", Copy, &[&[2, 3, 4], &[3, 4, 5]]),
        Case::new("T1", Reverse, &[&[4096; 2], &[4096; 2]]),
        Case::new("T2a", Reverse, &[&[4; 11], &[4; 11]]),
        Case::new("T2b", Reverse, &[&[2; 22], &[2; 22]]),
        Case::new("T3", Planar, &[&[3, 2160, 3840], &[2160, 3840, 3]]),
        Case::new("M1", Marginal, &[&alternate, &[2; 22]]),
        Case::new("M2a", Marginal, &[&[1, 3], &[2097152, 3]]),
        Case::new("M2b", Marginal, &[&[2097152, 1], &[2097152, 3]]),
        Case::new("C2a", Filter, &[&[1080, 1920], &[1080, 1920], &[5, 5]]),
        Case::new("C2b", Filter, &[&[96; 3], &[96; 3], &[3; 3]]),
    ]
}

/// Three tasks over rank, row length and size, and convolution over the size of its kernel.
pub fn sweeps() -> Vec<Case> {
    let mut cases = Vec::new();
    for task in [Task::Copy, Task::Dot, Task::Update] {
        let mut add = |sweep: &str, position: usize, shape: &[usize], larger: &[usize]| {
            let shapes = &[shape, larger, larger][..if task == Task::Update { 3 } else { 2 }];
            cases.push(Case::new(format!("{sweep}/{}/{position}", task.name()), task, shapes));
        };
        for rank in [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24] {
            // 2^18 elements, spread evenly. The sources are longer on every third axis.
            let shape: Vec<usize> = (0..rank).map(|axis| 1 << ((18 + axis) / rank)).collect();
            let padded = |(axis, len)| len + usize::from((rank - axis) % 3 == 1);
            add("rank", rank, &shape, &Vec::from_iter(shape.iter().enumerate().map(padded)));
        }
        for len in [1, 2, 3, 4, 6, 8, 12, 16, 23, 32, 48, 64, 100, 128, 256, 512] {
            let planes = (1 << 18) / (32 * len);
            add("row", len, &[planes, 32, len], &[planes, 33, len + 3]);
        }
        for bits in (9..=25).step_by(2) {
            let planes = (1 << bits) / 512;
            add("size", 1 << bits, &[planes, 16, 32], &[planes, 17, 35]);
        }
    }
    for side in [3, 5, 9, 13, 17, 21, 27, 35] {
        let shapes: [&[usize]; 3] = [&[512; 2], &[512; 2], &[side; 2]];
        cases.push(Case::new(format!("kernel/filter/{side}"), Task::Filter, &shapes));
    }
    cases
}
