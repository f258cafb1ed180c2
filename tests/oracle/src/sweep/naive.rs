//! What a sweep must refuse, and what it otherwise does, tuple by tuple.

use super::{Along, Contents, Kernel, Language, Sweep, mix, stored};
use crate::layout::{all_distinct, count, flat, for_each_tuple};
use triot_core::ErrorKind::{self, *};
use triot_core::MAX_OPERANDS;

/// A destination's two shapes: with length 1 on `axes`, and without them.
pub fn reduced_shapes(shape: &[usize], axes: &[usize]) -> [Vec<usize>; 2] {
    let lens = || shape.iter().enumerate().map(|(k, &len)| (!axes.contains(&k)).then_some(len));
    [lens().map(|len| len.unwrap_or(1)).collect(), lens().flatten().collect()]
}

fn mismatch(shape: &[usize], needed: &[usize]) -> Option<ErrorKind> {
    let kind = if shape.len() == needed.len() { ShapeMismatch } else { RankMismatch };
    (shape != needed).then_some(kind)
}

impl Sweep {
    /// All that is wrong with the call. An error may name any of it.
    pub(super) fn faults(&self) -> Vec<ErrorKind> {
        let mut written = self.arrays.iter().take(self.written);
        let overlaps = written.any(|array| !all_distinct(&array.layout.offsets()));
        let mut faults = match &self.along {
            Along::Lanes(axis) => self.faults_of_lanes(*axis),
            Along::Accumulation { axes, shape } => self.faults_of_accumulation(axes, shape),
        };
        faults.extend(overlaps.then_some(Overlap));
        faults.extend((self.arrays.len() > MAX_OPERANDS).then_some(OperandLimit));
        faults
    }

    fn shapes(&self) -> impl Iterator<Item = &[usize]> {
        self.arrays.iter().map(|array| &array.layout.shape[..])
    }

    fn faults_of_lanes(&self, axis: usize) -> Vec<ErrorKind> {
        let outer = Vec::from_iter(self.shapes().map(|s| reduced_shapes(s, &[axis])[0].clone()));
        let mut faults = Vec::from_iter(outer.iter().filter_map(|own| mismatch(own, &outer[0])));
        faults.extend(outer.iter().any(|own| axis >= own.len()).then_some(InvalidAxis));
        faults.extend((self.written > outer.len()).then_some(InvalidArgument));
        if self.language == Language::C {
            let mut lens = self.shapes().filter_map(|s| s.get(axis)).filter(|&&len| len != 1);
            let first = lens.next();
            faults.extend(lens.any(|len| Some(len) != first).then_some(ShapeMismatch));
        }
        faults
    }

    fn faults_of_accumulation(&self, axes: &[usize], shape: &[usize]) -> Vec<ErrorKind> {
        if !(1..self.arrays.len()).contains(&self.written) {
            return vec![InvalidArgument];
        }
        let of_source = |own: &[usize]| match mismatch(own, shape) {
            Some(ShapeMismatch) if self.language == Language::Rust => {
                let is_short = own.iter().zip(shape).any(|(len, needed)| len < needed);
                (is_short && count(shape) > 0).then_some(OperandTooSmall)
            }
            fault => fault,
        };
        let mut faults = Vec::from_iter(self.shapes().skip(self.written).filter_map(of_source));
        if !all_distinct(axes) || axes.iter().any(|&axis| axis >= shape.len()) {
            faults.push(InvalidAxis);
        } else {
            let forms = reduced_shapes(shape, axes);
            let of_dst =
                |own: &[usize]| mismatch(own, &forms[usize::from(own.len() != shape.len())]);
            faults.extend(self.shapes().take(self.written).filter_map(of_dst));
        }
        faults
    }

    /// Needs a call without faults.
    pub(super) fn run_naively(&self, kernel: &Kernel, contents: &mut Contents) {
        match &self.along {
            Along::Lanes(axis) => self.run_lanes(*axis, kernel, contents),
            Along::Accumulation { axes, shape } => self.accumulate(axes, shape, kernel, contents),
        }
    }

    fn run_lanes(&self, axis: usize, kernel: &Kernel, contents: &mut Contents) {
        if self.language == Language::C && self.shapes().any(|shape| count(shape) == 0) {
            return;
        }
        let offsets = Vec::from_iter(self.arrays.iter().map(|array| array.layout.offsets()));
        let [starts, _] = reduced_shapes(&self.arrays[0].layout.shape, &[axis]);
        let mut tuple = starts.clone();
        for_each_tuple(&starts, |start| {
            tuple.copy_from_slice(start);
            let mut state = kernel.first_state();
            for (k, array) in self.arrays.iter().enumerate().rev() {
                for i in 0..array.layout.shape[axis] {
                    tuple[axis] = i;
                    let element = &mut contents[k][offsets[k][flat(&tuple, &array.layout.shape)]];
                    state = mix(state, *element);
                    if k < self.written {
                        *element = stored(state).into();
                    }
                }
            }
            kernel.end_lanes(state);
        });
    }

    fn accumulate(&self, axes: &[usize], shape: &[usize], kernel: &Kernel, all: &mut Contents) {
        let offsets = Vec::from_iter(self.arrays.iter().enumerate().map(|(k, array)| {
            if k < self.written { array.layout.offsets() } else { array.layout.offsets_in(shape) }
        }));
        let kept = Vec::from_iter((0..shape.len()).filter(|axis| !axes.contains(axis)));
        for_each_tuple(shape, |tuple| {
            let (from, sources) = (flat(tuple, shape), (self.written..offsets.len()).rev());
            let state = sources.map(|k| all[k][offsets[k][from]]).fold(kernel.first_state(), mix);
            let into = kept.iter().fold(0, |flat, &axis| flat * shape[axis] + tuple[axis]);
            for k in 0..self.written {
                let element = &mut all[k][offsets[k][into]];
                *element = kernel.merge(*element, state);
            }
        });
    }
}
