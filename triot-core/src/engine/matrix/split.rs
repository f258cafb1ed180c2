//! Sees a contraction as a batch of matrix products.
//!
//! The sources are divided into a left and a right side. Kept axes of the left side alone number
//! the rows, those of the right alone the columns, and the other kept axes the batch.

#![forbid(unsafe_code)]

use super::kernel::{MAX_DEPTH, ROWS};
use crate::engine::reduce::nest::{DST, Loop, ReductionNest};
use crate::layout::sort_by_key;
use crate::limits::MAX_OPERANDS;

/// Each result is added to once per block of depth, and has no room for a cascade.
const MAX_TERMS: usize = 128 * MAX_DEPTH;

/// What a matrix product spends on each factor and on each result, beside the arithmetic; and what
/// it saves on each term that has two factors, and on each further factor. The unit is arbitrary.
const PER_FACTOR: f32 = 2.0;
const PER_RESULT: f32 = 0.8;
const SAVED_WITH_TWO: f32 = 0.17;
const SAVED_PER_FACTOR: f32 = 0.25;

/// The loops of each kind, innermost first.
#[derive(Clone, Copy)]
pub struct Split<'a> {
    /// One bit for each source of the left side.
    pub left: u32,
    pub depth: &'a [Loop],
    pub columns: &'a [Loop],
    pub rows: &'a [Loop],
    pub batch: &'a [Loop],
}

/// The division with the most use of each factor, as the left side's sources. None, if no division
/// makes matrices that are large enough to pay.
pub fn divide(nest: &ReductionNest) -> Option<u32> {
    let volume = |mut axes: u32| {
        let mut product = 1;
        while axes != 0 {
            product *= nest.loops[axes.trailing_zeros() as usize].len;
            axes &= axes - 1;
        }
        product
    };
    let mut moves = [0_u32; DST + 1];
    for (number, axis) in nest.loops.iter().enumerate() {
        for (axes, &stride) in moves.iter_mut().zip(&axis.strides) {
            *axes |= u32::from(stride != 0) << number;
        }
    }
    let (kept, all) = (moves[DST], (1 << nest.sources) - 1_u32);
    let terms = nest.count() / volume(kept);
    let saved =
        SAVED_WITH_TWO + SAVED_PER_FACTOR * (nest.sources as f32 - 2.0) - PER_RESULT / terms as f32;
    if terms > MAX_TERMS || saved <= 0.0 {
        return None;
    }
    let axes_of = |group: u32| {
        (0..MAX_OPERANDS).filter(|k| group >> k & 1 == 1).fold(0, |axes, k| axes | moves[k])
    };
    let sides = |left: u32| {
        let (ours, theirs) = (axes_of(left), axes_of(all ^ left));
        (kept & ours & !theirs, kept & theirs & !ours)
    };
    let (mut left, mut least) = (None, saved);
    for group in 1..=all / 2 {
        let (rows, columns) = sides(group);
        let (ours, theirs) = (group.count_ones() as f32, (all ^ group).count_ones() as f32);
        // The first factor of a side takes the most: the others only join it.
        let spent = PER_FACTOR
            * ((1.0 + ours) / volume(columns) as f32 + (1.0 + theirs) / volume(rows) as f32)
            / 2.0;
        if spent < least && rows != 0 && columns != 0 {
            (left, least) = (Some(group), spent);
        }
    }
    let left = left?;

    // Results are written row by row, so the columns should be the destination's denser side.
    let (rows, columns) = sides(left);
    let step = |axes: u32| {
        let steps = nest.loops.iter().enumerate().filter(|(number, _)| axes >> number & 1 == 1);
        let too_few = volume(axes) < ROWS;
        (too_few, steps.map(|(_, axis)| axis.strides[DST].unsigned_abs()).min())
    };
    Some(if step(columns) <= step(rows) { left } else { all ^ left })
}

impl<'a> Split<'a> {
    /// Sorts the loops by their kind.
    pub fn new(nest: &'a mut ReductionNest, left: u32) -> Self {
        let sources = nest.sources;
        let kind = |axis: &Loop| {
            let moves =
                |side: u32| (0..sources).any(|k| left >> k & 1 == side && axis.strides[k] != 0);
            match (moves(1), moves(0)) {
                _ if axis.is_reduced() => 0,
                (false, true) => 1,
                (true, false) => 2,
                _ => 3,
            }
        };
        sort_by_key(&mut nest.loops, |axis| axis.strides[DST].unsigned_abs());
        sort_by_key(&mut nest.loops, kind);
        let mut rest = &nest.loops[..];
        let [depth, columns, rows, batch] = [0, 1, 2, 3].map(|wanted| {
            let axes;
            (axes, rest) = rest.split_at(rest.partition_point(|axis| kind(axis) == wanted));
            axes
        });
        Self { left, depth, columns, rows, batch }
    }
}
