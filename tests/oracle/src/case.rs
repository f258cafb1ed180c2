//! One call of a built-in operation, for either interface to make.

#![forbid(unsafe_code)]

use crate::array::{Array, assert_same};
use crate::choices::{Choices, noise};
use crate::dtype::Dtype;
use crate::layout::count;
use crate::naive::{self, Operation, kept_by};
use triot_core::ops::{ConvolveMode, Reduction};

/// Who does the work. Parts are as small as they can be.
#[derive(Clone, Copy, Debug)]
pub enum Crew {
    Alone,
    Threads(usize),
    /// An executor that runs its parts last to first.
    Backwards(usize),
}

impl Crew {
    pub fn random(c: &mut Choices) -> Self {
        match c.below(6) {
            4 => Self::Threads(2 + c.below(6)),
            5 => Self::Backwards(2 + c.below(40)),
            _ => Self::Alone,
        }
    }
}

/// The operations that share their kind of element types and shapes.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    Move,
    Convert,
    Arithmetic,
    Reduce,
    Total,
    Search,
    Convolve,
}

impl Family {
    #[rustfmt::skip]
    pub const ALL: &[Self] = &[
        Self::Move, Self::Convert, Self::Arithmetic, Self::Reduce, Self::Total, Self::Search,
        Self::Convolve,
    ];

    pub fn dtypes(self) -> &'static [Dtype] {
        match self {
            Self::Move => Dtype::SIZES,
            Self::Convert | Self::Search => Dtype::REALS,
            _ => Dtype::FLOATS,
        }
    }
}

#[derive(Debug)]
pub struct Case {
    pub operation: Operation,
    pub dst: Option<Array>,
    pub sources: Vec<Array>,
    pub crew: Crew,
}

/// Makes a call. Gives what it returned, which may be nothing, or `None` for an error.
pub type Interface = fn(&mut Case) -> Option<Vec<f64>>;

impl Case {
    pub fn random(c: &mut Choices, family: Family) -> Self {
        let (dtype, shape) = (c.pick(family.dtypes()), c.shape());
        let first = Array::random(c, dtype, &shape, true);
        Self::around(c, family, first)
    }

    /// A call whose first source is given. Now and then the destination's shape is wrong.
    pub fn around(c: &mut Choices, family: Family, first: Array) -> Self {
        let (dtype, shape) = (first.dtype, first.layout.shape.clone());
        let (operation, mut dst, others) = choose(c, family, &shape);
        if let Some(shape) = dst.as_mut().filter(|shape| !shape.is_empty() && c.one_in(30)) {
            let axis = c.below(shape.len());
            shape[axis] += 1;
        }
        let to = if operation == Operation::Convert { c.pick(Dtype::REALS) } else { dtype };
        let dst = dst.map(|shape| Array::random(c, to, &shape, false));
        let mut sources = if let Operation::Fill(_) = operation { vec![] } else { vec![first] };
        sources.extend(others.iter().map(|shape| Array::random(c, dtype, shape, true)));
        if operation == Operation::Convert {
            for offset in 0..sources[0].buffer_len().min(8) {
                let limit = c.pick(&[0.0, 127.0, 255.0, 32767.0, 65535.0, 2e9, 4.3e9, 1e19, 1e300]);
                sources[0]
                    .set(offset, (limit + c.pick(&[0.0, 0.75, 1.0, 2.0])) * c.pick(&[1.0, -1.0]));
            }
        }
        Self { operation, dst, sources, crew: Crew::random(c) }
    }

    /// Checks the result, and that nothing else in the destination's buffer has changed.
    pub fn check(&mut self, interface: Interface) {
        let sources: Vec<_> = self.sources.iter().map(Array::dense).collect();
        let old = self.dst.as_ref().map_or_else(|| sources[0].clone(), Array::dense);
        let (wanted, before) =
            (naive::run(&self.operation, &old, &sources), self.dst.as_ref().map(Array::contents));
        let got = interface(self);
        assert_eq!(got.is_some(), wanted.is_some(), "success of {self:?}");
        let (got, wanted) = (got.unwrap_or_default(), wanted.unwrap_or_default());
        let (Some(dst), Some(mut contents)) = (&self.dst, before) else {
            return assert_same(&got, &wanted, 0.0, self);
        };
        let mut bytes = vec![0; dst.dtype.size()];
        for (offset, value) in dst.layout.offsets().into_iter().zip(wanted) {
            dst.dtype.write(&mut bytes, value);
            contents[offset] = dst.dtype.read(&bytes);
        }
        let tolerance = match (&self.operation, dst.dtype) {
            (Operation::Reduce(Reduction::Norm(_)), Dtype::F32) => 2e-7,
            (Operation::Reduce(Reduction::Norm(_)), _) => 1e-11,
            _ => 0.0,
        };
        assert_same(&dst.contents(), &contents, tolerance, self);
    }

    /// Checks that sums which do round have the same bits for every crew.
    pub fn check_reproducible(&mut self, interface: Interface) {
        let mut next = noise(self.sources.len());
        for source in &mut self.sources {
            (0..source.buffer_len()).for_each(|at| source.set(at, f64::from(next()) / 1e9 - 1.0));
        }
        let results =
            [Crew::Alone, Crew::Threads(2), Crew::Threads(7), Crew::Backwards(5)].map(|crew| {
                self.crew = crew;
                let returned = interface(self).unwrap_or_default();
                [returned, self.dst.as_ref().map_or(Vec::new(), Array::contents)].concat()
            });
        results.iter().for_each(|result| assert_same(result, &results[0], 0.0, self));
    }
}

type Shape = Vec<usize>;

/// An operation, the shape of its destination, and those of its further sources.
fn choose(
    c: &mut Choices,
    family: Family,
    shape: &[usize],
) -> (Operation, Option<Shape>, Vec<Shape>) {
    use Operation::*;
    let (same, number) = (|| shape.to_vec(), c.below(9) as f64 - 4.0);
    match (family, c.below(6)) {
        (Family::Move, 0) => (Fill(number), Some(same()), vec![]),
        (Family::Move, 1) if shape.len() <= 6 => {
            let start: Shape = shape.iter().map(|_| c.below(2)).collect();
            let outer = shape.iter().zip(&start).map(|(len, at)| len + at + c.below(2));
            (Embed(start.clone(), number), Some(outer.collect()), vec![])
        }
        (Family::Move, _) => (Copy, Some(same()), vec![]),
        (Family::Convert, _) => (Convert, Some(same()), vec![]),
        (Family::Arithmetic, 0) => (Scale(number), Some(same()), vec![]),
        (Family::Arithmetic, 1) => (Axpy(number), Some(same()), vec![]),
        (Family::Arithmetic, _) => {
            let operators = [Add, Subtract, Multiply, Divide, DivideOrZero];
            (operators[c.below(operators.len())].clone(), Some(same()), vec![same()])
        }
        (Family::Reduce, n) => {
            let norm = Reduction::Norm(c.pick(&[1.0, 2.0, 2.5, f64::INFINITY]));
            let how =
                [Reduction::Min, Reduction::Max, norm].get(n).copied().unwrap_or(Reduction::Sum);
            (Reduce(how), Some(shape.iter().map(|&len| c.pick(&[len, 1])).collect()), vec![])
        }
        (Family::Total, 0) => (Sum, None, vec![]),
        (Family::Total, 1 | 2) => (Dot, None, vec![same()]),
        (Family::Total, _) => (ExpectedIndex, None, vec![same(); c.pick(&[0, 0, 1, 2, 7])]),
        (Family::Search, n @ 0..4) => ([Min, Max, ArgMin, ArgMax][n].clone(), None, vec![]),
        (Family::Search, _) => (
            BoundingBox(c.pick(&[0.0, 0.0, 6.5, 7.0, -1.0, f64::INFINITY, f64::NAN])),
            None,
            vec![],
        ),
        (Family::Convolve, n) => {
            let mode = c.pick(&[ConvolveMode::Full, ConvolveMode::Same, ConvolveMode::Valid]);
            let budget = (c.large.max(150_000) / count(shape).max(1)).clamp(4, 5000);
            let mut other = c.shape_of_rank(shape.len(), budget);
            if mode == ConvolveMode::Valid && !c.one_in(4) {
                other.iter_mut().zip(shape).for_each(|(len, &limit)| *len = limit.min(*len));
            }
            let kept = kept_by(mode, shape, &other).map(|kept| kept.iter().map(|k| k.1).collect());
            let how =
                [Correlate(mode), MaxConvolve(mode)].get(n).cloned().unwrap_or(Convolve(mode));
            (how, kept.or(Some(same())), vec![other])
        }
    }
}
