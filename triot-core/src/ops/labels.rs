//! Lines the axes of labelled tables up as loops, and reads labels that are written as in NumPy.

#![forbid(unsafe_code)]

use crate::engine::reduce::{DST, Loop, Loops};
use crate::error::{Error, ErrorKind, Result, check_len, check_rank, ensure};
use crate::explanation::Fault;
use crate::layout::{PerAxis, append, entry, set_entry};
use crate::limits::MAX_OPERANDS;
use crate::profile::DETAILED_ERRORS;
use crate::view::RawView;
use core::mem::replace;

/// Errors count the destination as operand 0, and the sources from 1.
#[inline]
pub(super) fn check_count(sources: usize) -> Result<()> {
    ensure(sources > 0, ErrorKind::InvalidArgument)?;
    ensure(sources <= MAX_OPERANDS, ErrorKind::OperandLimit)
}

/// The error for labels that have not one term for each source.
#[inline(always)]
pub(super) fn miscounted(error: impl Into<Error>, terms: usize, sources: usize) -> Error {
    error.into().with_lengths(terms, sources).with_fault(Fault::TermCount)
}

/// What a contraction would find wrong with these labels. C asks so as to explain an error, since
/// its own has no room for details.
pub fn fault_of_labels<'a, L: PartialEq + 'a>(
    dst: &RawView,
    sources: &[RawView],
    labels: impl Fn(usize) -> &'a [L],
) -> Option<Error> {
    if !DETAILED_ERRORS || check_count(sources.len()).is_err() {
        return None;
    }
    add_loops(&mut Loops::new(sources.len()), dst, sources, labels).err()
}

/// As [`fault_of_labels`], for those in a string.
pub fn fault_of_text(dst: &RawView, sources: &[RawView], text: &[u8]) -> Option<Error> {
    if !DETAILED_ERRORS {
        return None;
    }
    let mut subscripts = Subscripts::new();
    subscripts.read(text, sources).err().or_else(|| {
        let error = fault_of_labels(dst, sources, |operand| subscripts.of(operand))?;
        Some(subscripts.name_label(error, error.operand()))
    })
}

/// Adds a loop for each label, of any length. `labels` gives those of an operand.
#[inline(always)]
pub(super) fn add_loops<'a, L: PartialEq + 'a>(
    loops: &mut Loops,
    dst: &RawView,
    sources: &[RawView],
    labels: impl Fn(usize) -> &'a [L],
) -> Result<()> {
    let mut seen = PerAxis::<&L>::new();
    let operands =
        sources.iter().enumerate().map(|(k, view)| (k + 1, k, view)).chain([(0, DST, dst)]);
    for (operand, slot, view) in operands {
        let (labels, geometry) = (labels(operand), &view.geometry);
        check_rank(operand, geometry.shape.len(), labels.len())
            .map_err(|error| error.with_fault(Fault::LabelCount))?;
        set_entry(&mut loops.data, slot, view.data);
        let mut taken = 0_u32;
        for (axis, (label, &len)) in labels.iter().zip(geometry.shape).enumerate() {
            let error = |kind: ErrorKind| kind.on_axis(axis).in_operand(operand);
            let number = seen.iter().position(|&other| other == label).unwrap_or(seen.len());
            if slot == DST {
                let is_known = number < seen.len();
                let fault = if is_known { Fault::LabelRepeated } else { Fault::LabelInNoSource };
                ensure(
                    is_known && taken >> number & 1 == 0,
                    error(ErrorKind::InvalidLabel).with_fault(fault),
                )?;
                taken |= 1 << number;
            } else if number == seen.len() {
                seen.push(label).map_err(|_| too_many(error(ErrorKind::RankLimit)))?;
                append(&mut loops.axes, Loop { len, ..Loop::UNIT });
            }
            let along = loops.axes.get_mut(number).ok_or(error(ErrorKind::ShapeMismatch))?;
            check_len((operand, axis), len, along.len)
                .map_err(|error| error.with_fault(Fault::LabelLength))?;
            // Twice in one source, a label runs along the diagonal.
            let stride = entry(&along.strides, slot).wrapping_add(geometry.byte_stride(axis));
            set_entry(&mut along.strides, slot, stride);
        }
    }
    Ok(())
}

#[inline(always)]
fn too_many(error: impl Into<Error>) -> Error {
    error.into().with_fault(Fault::TooManyLabels)
}

#[inline(always)]
fn stray(error: Error, byte: Option<u8>) -> Error {
    error.with_fault(Fault::Stray).with_letter(byte)
}

/// The labels of the destination, and then of each source.
pub(super) struct Subscripts([PerAxis<u8>; MAX_OPERANDS + 1]);

/// The label of the last axis that `...` stands for. Those before it count up, beyond the letters.
const LAST_UNNAMED: u8 = 128;

impl Subscripts {
    #[inline(always)]
    pub fn new() -> Self {
        Self([const { PerAxis::new() }; MAX_OPERANDS + 1])
    }

    pub fn of(&self, operand: usize) -> &[u8] {
        self.0.get(operand).map_or(&[], |labels| labels)
    }

    /// Adds the letter at fault to an error of the contraction. `operand` counts from the destination.
    #[inline(always)]
    pub fn name_label(&self, error: Error, operand: Option<usize>) -> Error {
        let place = operand.zip(error.axis());
        error.with_letter(place.and_then(|(operand, axis)| self.of(operand).get(axis).copied()))
    }

    /// Reads labels such as `ab,bc->ac` for these sources.
    pub fn read(&mut self, text: &[u8], sources: &[RawView]) -> Result<()> {
        let mut text = Text(text);
        let whole = text;
        check_count(sources.len()).map_err(|error| whole.blame(error, sources.len()))?;
        let misplaced =
            |operand| whole.blame(ErrorKind::InvalidLabel.in_operand(operand), sources.len());
        let (mut unnamed, [result, terms @ ..]) = (0, &mut self.0);
        for (operand, (labels, source)) in (1..).zip(terms.iter_mut().zip(sources)) {
            if operand > 1 && !text.take(b",") {
                return Err(misplaced(operand));
            }
            let rank = source.shape().len();
            let axes = text
                .term(labels, |named| rank.saturating_sub(named))
                .map_err(|error| error.in_operand(operand))?;
            unnamed = unnamed.max(axes.unwrap_or(0));
        }
        if text.take(b"->") {
            let axes = text.term(result, |_| unnamed).map_err(|error| error.in_operand(0))?;
            let (error, rest) = (ErrorKind::InvalidLabel.in_operand(0), text.next());
            ensure(rest.is_none(), stray(error, rest))?;
            // As in NumPy, axes without names are never summed out in silence.
            return ensure(axes.unwrap_or(0) == unnamed, error.with_fault(Fault::NoDots));
        }
        if text.next().is_some() {
            return Err(misplaced(sources.len()));
        }
        let once =
            |letter: &u8| terms.iter().flatten().filter(|&label| label == letter).count() == 1;
        for label in
            (LAST_UNNAMED..LAST_UNNAMED + unnamed as u8).rev().chain((b'A'..=b'z').filter(once))
        {
            result.push(label).map_err(|_| too_many(ErrorKind::RankLimit.in_operand(0)))?;
        }
        Ok(())
    }
}

/// What is left to read. Spaces count for nothing.
#[derive(Clone, Copy)]
struct Text<'a>(&'a [u8]);

impl Text<'_> {
    fn next(&mut self) -> Option<u8> {
        let (&first, rest) = self.0.trim_ascii_start().split_first()?;
        self.0 = rest;
        Some(first)
    }

    /// Says why these labels' terms end too soon or too late for so many sources.
    #[inline(always)]
    fn blame(mut self, error: Error, sources: usize) -> Error {
        if !DETAILED_ERRORS || error.kind() == ErrorKind::OperandLimit {
            return error;
        }
        let mut terms = 1;
        while !self.take(b"->") {
            match self.next() {
                Some(b'-') if sources > 0 => return stray(error, Some(b'-')),
                Some(byte) => terms += usize::from(byte == b','),
                None => break,
            }
        }
        miscounted(error, terms, sources)
    }

    /// Reads `word`, if that comes next.
    fn take(&mut self, word: &[u8]) -> bool {
        let mut ahead = *self;
        let found = word.iter().all(|&byte| ahead.next() == Some(byte));
        if found {
            *self = ahead;
        }
        found
    }

    /// Reads one operand's labels. If `...` is among them, gives the number of axes that it stands
    /// for, which `unnamed` works out from that of the letters.
    fn term(
        &mut self,
        labels: &mut PerAxis<u8>,
        unnamed: impl Fn(usize) -> usize,
    ) -> Result<Option<usize>> {
        let mut dots = None;
        loop {
            let mut ahead = *self;
            match ahead.next() {
                None | Some(b',' | b'-') => break,
                Some(letter) if letter.is_ascii_alphabetic() => {
                    labels
                        .push(letter)
                        .map_err(|_| too_many(ErrorKind::RankLimit.on_axis(labels.len())))?;
                    *self = ahead;
                }
                _ if dots.is_none() && self.take(b"...") => dots = Some(labels.len()),
                byte => return Err(stray(ErrorKind::InvalidLabel.on_axis(labels.len()), byte)),
            }
        }
        let Some(at) = dots else { return Ok(None) };
        let count = unnamed(labels.len());
        for label in (LAST_UNNAMED..).take(count) {
            let last = labels.iter_mut().skip(at).fold(label, |moved, next| replace(next, moved));
            labels.push(last).map_err(|_| too_many(ErrorKind::RankLimit))?;
        }
        Ok(Some(count))
    }
}
