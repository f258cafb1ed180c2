//! One call of a built-in operation, for either interface to make.

#![forbid(unsafe_code)]

use crate::array::{Array, Dense, assert_same};
use crate::choices::{Choices, noise};
use crate::contraction::Contraction;
use crate::convolution::{Convolution, MODES};
use crate::dtype::Dtype;
use crate::float_mode::{Flags, Rounding};
use crate::layout::count;
use crate::naive::{self, Operation, located_shapes};
use crate::special;
use triot_core::ops::{ConvolveMode, Reduction, Semiring};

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
    Contract,
}

impl Family {
    #[rustfmt::skip]
    pub const ALL: &[Self] = &[
        Self::Move, Self::Convert, Self::Arithmetic, Self::Reduce, Self::Total, Self::Search,
        Self::Convolve, Self::Contract,
    ];

    pub fn dtypes(self) -> &'static [Dtype] {
        match self {
            Self::Move => Dtype::SIZES,
            Self::Convert | Self::Search => Dtype::REALS,
            Self::Reduce | Self::Total => Dtype::OFTEN_FLOATS,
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
    pub rounding: Rounding,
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
        let (mut operation, mut dst, others) = choose(c, family, &shape);
        // On some processors our own cast of a negative value to these types would raise a flag.
        if let Operation::Fill(value) | Operation::Embed(_, value) = &mut operation
            && matches!(dtype, Dtype::U8 | Dtype::U16 | Dtype::U32 | Dtype::U64 | Dtype::Opaque(_))
        {
            *value = value.abs();
        }
        if let Some(shape) = dst.as_mut().filter(|shape| !shape.is_empty() && c.one_in(30)) {
            let axis = c.below(shape.len());
            shape[axis] += 1;
        }
        let to = match operation {
            Operation::Convert => c.pick(Dtype::REALS),
            Operation::Reduce(Reduction::Sum) if !dtype.is_float() => c.pick(Dtype::REALS),
            Operation::Locate { indices: true, .. } if usize::BITS == 32 => Dtype::U32,
            Operation::Locate { indices: true, .. } => Dtype::U64,
            _ => dtype,
        };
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
        for (number, source) in sources.iter_mut().enumerate() {
            adapt_values(c, family, number, source);
        }
        Self::in_any_setting(c, operation, dst, sources)
    }

    /// Draws the crew, and now and then special values or another rounding mode.
    pub fn in_any_setting(
        c: &mut Choices,
        operation: Operation,
        dst: Option<Array>,
        mut sources: Vec<Array>,
    ) -> Self {
        if c.one_in(5) {
            special::draw(c, &operation, &mut sources);
        }
        let rounding = if c.one_in(5) { c.pick(&Rounding::DIRECTED) } else { Rounding::Nearest };
        Self { operation, dst, sources, crew: Crew::random(c), rounding }
    }

    /// Checks the result and the exception flags, and that nothing else in the destination's buffer
    /// has changed.
    pub fn check(&mut self, interface: Interface) {
        self.rounding.during(|| self.check_in_this_mode(interface));
    }

    fn check_in_this_mode(&mut self, interface: Interface) {
        let sources: Vec<_> = self.sources.iter().map(Array::dense).collect();
        let old = self.dst.as_ref().map_or_else(|| sources[0].clone(), Array::dense);
        let (wanted, before) =
            (naive::run(&self.operation, &old, &sources), self.dst.as_ref().map(Array::contents));
        let wanted = wanted.filter(|values| self.suits_the_types(values));
        let (got, flags) = Flags::raised_by(|| interface(self));
        assert_eq!(got.is_some(), wanted.is_some(), "success of {self:?}");
        let (got, wanted) = (got.unwrap_or_default(), wanted.unwrap_or_default());
        assert!(flags.are_among(self.allowed_flags(&sources, &wanted)), "{flags:?} in {self:?}");
        if let (Some(dst), false) = (&self.dst, wanted.is_empty()) {
            self.check_logarithms(&dst.dense(), &wanted, &sources);
        }
        let (Some(dst), Some(mut contents)) = (&self.dst, before) else {
            return self.compare(&got, &wanted);
        };
        let mut bytes = vec![0; dst.dtype.size()];
        for (offset, value) in dst.layout.offsets().into_iter().zip(wanted) {
            dst.dtype.write(&mut bytes, value);
            contents[offset] = dst.dtype.read(&bytes);
        }
        if let Operation::ConvolveWith(how) = self.operation {
            let fault = how.compare(&dst.contents(), &contents, dst.dtype, &sources, self.slack());
            return assert_eq!(fault, None, "in {self:?}");
        }
        self.compare(&dst.contents(), &contents);
    }

    /// Those that the plain expression may raise, going by what it gets and gives.
    fn allowed_flags(&self, sources: &[Dense], wanted: &[f64]) -> Flags {
        use Operation::*;
        let dtype = self.dst.as_ref().or(self.sources.first()).unwrap().dtype;
        let greatest = if dtype == Dtype::F32 { f32::MAX.into() } else { f64::MAX };
        let reaches_the_end = |x: &f64| x.abs() >= greatest;
        let has_infinity = dtype.is_float() && wanted.iter().any(reaches_the_end);
        let is_ordinary = |source: &Dense| {
            !source.values.iter().any(|x| {
                x.is_finite() && x.abs() > 1e30
                    || x.is_subnormal()
                    || (1e-50..1e-30).contains(&x.abs())
            })
        };
        let (divides, normalizes) = (
            matches!(self.operation, Divide | DivideOrZero),
            matches!(self.operation, Normalize(_)),
        );
        let all_values = sources.iter().flat_map(|source| &source.values).chain(wanted);
        let is_nan = matches!(self.operation, BoundingBox(threshold) if threshold.is_nan());
        Flags {
            invalid: is_nan || all_values.clone().any(|x| x.is_nan()),
            division: (divides || normalizes) && has_infinity,
            overflow: (has_infinity || normalizes) && !sources.iter().all(is_ordinary),
        }
    }

    /// The error of a log-sum-exp is relative to its greatest term and to what the others add.
    fn check_logarithms(&self, got: &Dense, wanted: &[f64], sources: &[Dense]) {
        let greatest = match self.operation.clone() {
            Operation::Reduce(Reduction::LogSumExp) => Operation::Reduce(Reduction::Max),
            Operation::Contract(how) if how.semiring == Semiring::LogSumExp => {
                Operation::Contract(Contraction { semiring: Semiring::MaxPlus, ..how })
            }
            _ => return,
        };
        let (tolerance, least) = match self.sources[0].dtype {
            Dtype::F32 => (2e-6 * self.slack(), 1e-36),
            _ => (1e-12 * self.slack(), 1e-300),
        };
        let tops = naive::run(&greatest, got, sources).unwrap_or_default();
        for ((got, wanted), top) in got.values.iter().zip(wanted).zip(tops) {
            let bound = tolerance * (top.abs() + wanted - top) + least;
            assert!(
                !top.is_finite() || (got - wanted).abs() <= bound,
                "{got}, not {wanted}, in {self:?}"
            );
        }
    }

    /// Errors that all have one sign add up.
    fn slack(&self) -> f64 {
        if self.rounding == Rounding::Nearest { 1.0 } else { 8.0 }
    }

    /// Whether the operation is defined for its types, and an integer sum fits its destination.
    fn suits_the_types(&self, values: &[f64]) -> bool {
        let (Some(dst), Some(src)) = (&self.dst, self.sources.first()) else { return true };
        let mut bytes = vec![0; dst.dtype.size()];
        match self.operation {
            _ if src.dtype.is_float() => true,
            Operation::Reduce(Reduction::Norm(_) | Reduction::LogSumExp)
            | Operation::Normalize(_) => false,
            Operation::Reduce(Reduction::Sum) => values.iter().all(|&value| {
                dst.dtype.write(&mut bytes, value);
                dst.dtype.read(&bytes) == value
            }),
            _ => true,
        }
    }

    fn compare(&self, got: &[f64], wanted: &[f64]) {
        use Operation::*;
        let single = self.dst.as_ref().is_some_and(|dst| dst.dtype == Dtype::F32);
        match self.operation {
            Reduce(Reduction::Norm(_)) => {
                assert_same(got, wanted, self.slack() * if single { 1e-6 } else { 1e-11 }, self)
            }
            Reduce(Reduction::LogSumExp)
            | Contract(Contraction { semiring: Semiring::LogSumExp, .. }) => {
                // A logarithm's error is absolute, also where it happens to be near 0.
                let [got, wanted] =
                    [got, wanted].map(|all| Vec::from_iter(all.iter().map(|x| x + 100.0)));
                assert_same(&got, &wanted, self.slack() * if single { 1e-7 } else { 1e-13 }, self);
            }
            Reduce(Reduction::Sum)
            | Contract(Contraction { semiring: Semiring::SumProduct, .. }) => {
                assert_same(got, wanted, 0.0, self)
            }
            // Integers have one zero, whichever sign it gets on its way here.
            Min | Max if !self.sources[0].dtype.is_float() => assert_same(got, wanted, 0.0, self),
            Convert | Min | Max | Reduce(_) | Locate { .. } | Contract(_) => {
                assert_same(got, wanted, 0.0, self);
                // The inverse tells the two zeros apart.
                let [got, wanted] =
                    [got, wanted].map(|all| Vec::from_iter(all.iter().map(|x| x.recip())));
                assert_same(&got, &wanted, 0.0, self);
            }
            ExpectedIndex => {
                let bound = self.rounding_of_moments();
                let near = |(&a, &b): (&f64, &f64)| if (a - b).abs() <= bound { b } else { a };
                assert_same(&Vec::from_iter(got.iter().zip(wanted).map(near)), wanted, 0.0, self)
            }
            _ => assert_same(got, wanted, 0.0, self),
        }
    }

    /// How far an expected index may be off: not at all, unless the extremes of integer types take
    /// its sums past those that `f64` holds exactly.
    fn rounding_of_moments(&self) -> f64 {
        let mut sizes: Vec<_> = self.sources.iter().map(Array::dense).collect();
        sizes.iter_mut().flat_map(|size| &mut size.values).for_each(|value| *value = value.abs());
        let sums = naive::run(&self.operation, &sizes[0], &sizes).unwrap_or_default();
        let largest = sums.into_iter().filter(|sum| sum.is_finite()).fold(0.0, f64::max);
        if largest < 2_f64.powi(53) { 0.0 } else { 1e-13 * largest }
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
                let returned = self.rounding.during(|| interface(self)).unwrap_or_default();
                [returned, self.dst.as_ref().map_or(Vec::new(), Array::contents)].concat()
            });
        results.iter().for_each(|result| assert_same(result, &results[0], 0.0, self));
    }
}

/// Keeps sums exact in `f32`, and now and then makes the extreme a zero of either sign.
fn adapt_values(c: &mut Choices, family: Family, number: usize, source: &mut Array) {
    let has_extremes = matches!(family, Family::Reduce | Family::Search | Family::Contract);
    let (side, mut next) = (c.pick(&[0.0, 0.0, 0.0, 1.0, -1.0]), noise(number));
    for offset in 0..source.buffer_len() {
        let value = source.get(offset);
        let adapted = match family {
            Family::Reduce | Family::Total if !source.dtype.is_float() => {
                value.clamp(-127.0, 127.0)
            }
            Family::Contract if number > 1 && value.is_finite() => value.clamp(-1.0, 1.0),
            _ if !has_extremes || !source.dtype.is_float() => continue,
            _ if value * side > 0.0 => side * if next().is_multiple_of(64) { 0.0 } else { -0.0 },
            _ if value == 0.0 && side != 0.0 => side * -0.0,
            _ => continue,
        };
        source.set(offset, adapted);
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
            let kept = shape.iter().map(|&len| c.pick(&[len, 1])).collect();
            let norm = Reduction::Norm(c.pick(&[1.0, 2.0, 2.5, 3.0, 16.0, f64::INFINITY]));
            let how = [
                Reduction::Min,
                Reduction::Max,
                norm,
                c.pick(&[Reduction::LogSumExp, Reduction::Sum]),
            ];
            match c.one_in(10) {
                true => (Normalize(kept), Some(same()), vec![]),
                false => {
                    (Reduce(how.get(n).copied().unwrap_or(Reduction::Sum)), Some(kept), vec![])
                }
            }
        }
        (Family::Contract, _) => {
            let (contraction, mut shapes) = Contraction::random(c, shape);
            let others = shapes.split_off(2);
            (Contract(contraction), Some(shapes.swap_remove(0)), others)
        }
        (Family::Search, _) if shape.len() < 32 && c.one_in(3) => {
            let mut axes = c.permutation(shape.len());
            axes.retain(|_| c.one_in(2));
            let (greatest, indices) = (c.one_in(2), c.one_in(2));
            let dst = located_shapes(shape, &axes)[usize::from(!indices)].clone();
            (Locate { greatest, axes, indices }, Some(dst), vec![])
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
            let mode = c.pick(&MODES);
            let terms = c.large.max(c.room(150_000));
            let budget = (terms / count(shape).max(1)).clamp(4, 5000);
            let mut other = c.shape_of_rank(shape.len(), budget);
            if mode == ConvolveMode::Valid && !c.one_in(4) {
                other.iter_mut().zip(shape).for_each(|(len, &limit)| *len = limit.min(*len));
            }
            let how = Convolution::random(c, mode);
            let plain = [Correlate(mode), MaxConvolve(mode), Convolve(mode)].get(n).cloned();
            if plain.is_none() {
                how.limit(shape, &mut other, 4 * terms);
            }
            (plain.unwrap_or(ConvolveWith(how)), Some(how.shape(shape, &other)), vec![other])
        }
    }
}
