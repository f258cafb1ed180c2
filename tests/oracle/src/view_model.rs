//! The view operations, on a plain list of each element's place.

#![forbid(unsafe_code)]

use crate::choices::Choices;
use crate::layout::{Layout, count, flat, for_each_tuple};

#[derive(Clone, Debug)]
pub enum Step {
    Window { start: Vec<usize>, shape: Vec<usize> },
    Slice { axis: usize, start: usize, len: usize, step: isize },
    Select { axis: usize, index: usize },
    Permute(Vec<usize>),
    Transpose,
    Flip(usize),
    Broadcast(Vec<usize>),
    InsertAxis(usize),
    RemoveAxis(usize),
    Squeeze,
    Reshape(Vec<usize>),
    Split { axis: usize, index: usize, keep_onwards: bool },
}

impl Step {
    /// A step for a view of `shape`. Its arguments are sometimes wrong, and sometimes extreme.
    pub fn random(c: &mut Choices, shape: &[usize]) -> Self {
        let (rank, axis) = (shape.len(), c.wild(shape.len().saturating_sub(1)));
        let len = shape.get(axis).copied().unwrap_or(2);
        match c.below(12) {
            0 => {
                let start: Vec<_> = shape.iter().map(|&len| c.wild(len / 2)).collect();
                let rest = shape.iter().zip(&start).map(|(len, &start)| len.saturating_sub(start));
                Self::Window { shape: rest.map(|len| len ^ c.wild(0)).collect(), start }
            }
            1 => Self::Slice {
                axis,
                start: c.wild(len),
                len: c.wild(len / 2),
                step: c.wild_signed(3),
            },
            2 => Self::Select { axis, index: c.wild(len) },
            3 => Self::Permute(c.permutation(rank).iter().map(|axis| axis ^ c.wild(0)).collect()),
            4 => Self::Transpose,
            5 => Self::Flip(axis),
            6 => {
                let lengths = std::iter::repeat_n(&1, c.below(3)).chain(shape);
                Self::Broadcast(
                    lengths.map(|&len| if len == 1 { c.wild(3) } else { len }).collect(),
                )
            }
            7 => Self::InsertAxis(c.wild(rank)),
            8 => Self::RemoveAxis(axis),
            9 => Self::Squeeze,
            10 => {
                let (mut left, mut new) = (count(shape), Vec::new());
                for _ in 0..c.below(5) {
                    let len = (1..=1 + c.below(8)).rfind(|len| left % len == 0).unwrap_or(1);
                    new.insert(0, len);
                    left /= len;
                }
                new.insert(0, left ^ c.wild(0));
                Self::Reshape(new)
            }
            _ => Self::Split { axis, index: c.wild(len), keep_onwards: c.one_in(2) },
        }
    }

    /// Whether the result, though valid, would have too many elements to list.
    pub fn is_too_large(&self, element_size: usize) -> bool {
        matches!(self, Self::Broadcast(shape)
            if (100_000..=isize::MAX as usize / element_size).contains(&count(shape)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub shape: Vec<usize>,
    pub offsets: Vec<usize>,
}

impl From<&Layout> for Model {
    fn from(layout: &Layout) -> Self {
        Self { shape: layout.shape.clone(), offsets: layout.offsets() }
    }
}

impl Model {
    /// The result of a step, or `None` if triot must refuse it.
    pub fn apply(&self, step: &Step) -> Option<Self> {
        let (old, rank) = (&self.shape, self.shape.len());
        let len_of = |axis: usize| old.get(axis).copied();
        match *step {
            Step::Window { ref start, ref shape } => {
                (0..rank).try_fold(self.clone(), |model, k| model.slice(k, start[k], shape[k], 1))
            }
            Step::Slice { axis, start, len, step } => self.slice(axis, start, len, step),
            Step::Select { axis, index } => {
                self.slice(axis, index, 1, 1)?.apply(&Step::RemoveAxis(axis))
            }
            Step::Permute(ref axes) => {
                let places = (0..rank).map(|k| axes.iter().position(|&axis| axis == k));
                let places = places.collect::<Option<Vec<_>>>()?;
                self.gather(axes.iter().map(|&axis| old[axis]).collect(), |t, k| t[places[k]])
            }
            Step::Transpose => self.apply(&Step::Permute((0..rank).rev().collect())),
            Step::Flip(axis) => len_of(axis).and_then(|len| {
                self.gather(old.clone(), |t, k| if k == axis { len - 1 - t[k] } else { t[k] })
            }),
            Step::Broadcast(ref shape) => {
                let added = shape.len() - rank;
                let pick = |t: &[usize], k: usize| if old[k] == 1 { 0 } else { t[added + k] };
                (count(shape) < 100_000).then(|| self.gather(shape.clone(), pick))?
            }
            Step::InsertAxis(axis) if axis <= rank => {
                self.renamed([&old[..axis], &[1], &old[axis..]].concat())
            }
            Step::RemoveAxis(axis) if len_of(axis) == Some(1) => {
                self.renamed([&old[..axis], &old[axis + 1..]].concat())
            }
            Step::InsertAxis(_) | Step::RemoveAxis(_) => None,
            Step::Squeeze => self.renamed(old.iter().copied().filter(|&len| len != 1).collect()),
            Step::Reshape(ref shape) => self.renamed(shape.clone()).filter(Self::has_strides),
            Step::Split { axis, index, keep_onwards } => {
                let rest = len_of(axis)?.checked_sub(index)?;
                let (start, len) = if keep_onwards { (index, rest) } else { (0, index) };
                self.slice(axis, start, len, 1)
            }
        }
    }

    fn slice(&self, axis: usize, start: usize, len: usize, step: isize) -> Option<Self> {
        let (mut shape, at) =
            (self.shape.clone(), |i: usize| start as i128 + i as i128 * step as i128);
        let old = 0..std::mem::replace(shape.get_mut(axis)?, len) as i128;
        let inside = match len {
            0 => start as i128 <= old.end,
            _ => len as i128 <= old.end && old.contains(&at(0)) && old.contains(&at(len - 1)),
        };
        let pick = |t: &[usize], k: usize| if k == axis { at(t[k]) as usize } else { t[k] };
        (inside && step != 0).then(|| self.gather(shape, pick))?
    }

    /// The view of `shape` whose tuple `t` is the old tuple with entries `pick(t, k)`.
    fn gather(&self, shape: Vec<usize>, pick: impl Fn(&[usize], usize) -> usize) -> Option<Self> {
        let mut offsets = Vec::new();
        for_each_tuple(&shape, |tuple| {
            let old: Vec<_> = (0..self.shape.len()).map(|k| pick(tuple, k)).collect();
            offsets.push(self.offsets[flat(&old, &self.shape)]);
        });
        (shape.len() <= 32).then_some(Self { shape, offsets })
    }

    fn renamed(&self, shape: Vec<usize>) -> Option<Self> {
        let fits = shape.len() <= 32 && count(&shape) == self.offsets.len();
        fits.then(|| Self { shape, offsets: self.offsets.clone() })
    }

    fn has_strides(&self) -> bool {
        let Some(&offset) = self.offsets.first() else { return true };
        let stride = |axis: usize| {
            let neighbour = self.offsets.get(count(&self.shape[axis + 1..]));
            neighbour.map_or(0, |&at| at as isize - offset as isize)
        };
        let strides = (0..self.shape.len()).map(stride).collect();
        Layout { offset, shape: self.shape.clone(), strides }.offsets() == self.offsets
    }
}
