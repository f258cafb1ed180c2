//! The entry for labelled tables: their axes are lined up as loops, one for each label.

use super::nest::{DST, Loop, ReductionNest};
use super::terms::Terms;
use crate::element::Number;
use crate::error::{Error, ErrorKind, Result, check_len, check_rank, ensure};
use crate::explanation::Fault;
use crate::layout::{PerAxis, RawView, append, check_not_empty, entry, set_entry};
use crate::limits::MAX_OPERANDS;
use crate::view::{Input, Output};

impl<'a, T: Number> Terms<'a, T> {
    /// The products of `sources`, over each label that `dst` lacks. `labels` gives those of the
    /// destination for 0, and of the sources from 1 on. `of_nothing` is as for
    /// [`over_axes`](Self::over_axes).
    #[inline(always)]
    pub fn over_labels<'l, L: PartialEq + 'l>(
        room: &'a mut ReductionNest,
        dst: &'a mut Output<T>,
        sources: &[Input<'a, T>],
        labels: impl Fn(usize) -> &'l [L],
        of_nothing: Option<T>,
    ) -> Result<Option<Self>> {
        room.add_labels(dst, Input::views(sources), labels)?;
        let count = room.loops.iter().fold(1_usize, |count, one| count.saturating_mul(one.len));
        ensure(count <= isize::MAX as usize, ErrorKind::SizeOverflow)?;
        if count > 0 {
            if room.loops.iter().any(|one| one.len == 1) {
                room.tidy();
            }
            // SAFETY: each axis has one loop of its own length, whatever the labels' `eq` has
            // answered, and no two axes of the destination share one.
            return Ok(Some(unsafe { Self::new(room) }));
        }
        match &of_nothing {
            // SAFETY: they are an output and an input of one type.
            Some(value) => unsafe { room.fill(dst, Input::one(value).data) },
            None if dst.geometry.is_empty() => {}
            None => {
                (1..).zip(sources).try_for_each(|(k, source)| check_not_empty(k, source.shape()))?
            }
        }
        Ok(None)
    }
}

/// Errors count the destination as operand 0, and the sources from 1.
#[inline]
pub fn check_count(sources: usize) -> Result<()> {
    ensure(sources > 0, ErrorKind::InvalidArgument)?;
    ensure(sources <= MAX_OPERANDS, ErrorKind::OperandLimit)
}

impl ReductionNest {
    /// Adds a loop for each label, of any length. `labels` gives those of an operand.
    #[inline]
    pub fn add_labels<'a, L: PartialEq + 'a>(
        &mut self,
        dst: &RawView,
        sources: &[RawView],
        labels: impl Fn(usize) -> &'a [L],
    ) -> Result<()> {
        check_count(sources.len())?;
        self.loops.clear();
        self.sources = sources.len();
        let mut seen = PerAxis::<&L>::new();
        let operands =
            sources.iter().enumerate().map(|(k, view)| (k + 1, k, view)).chain([(0, DST, dst)]);
        for (operand, place, view) in operands {
            let (labels, geometry) = (labels(operand), &view.geometry);
            check_rank(operand, geometry.shape.len(), labels.len())
                .map_err(|error| error.with_fault(Fault::LabelCount))?;
            set_entry(&mut self.start, place, view.data);
            let mut taken = 0_u32;
            for (axis, (label, &len)) in labels.iter().zip(geometry.shape).enumerate() {
                let error = |kind: ErrorKind| kind.on_axis(axis).in_operand(operand);
                let number = seen.iter().position(|&other| other == label).unwrap_or(seen.len());
                if place == DST {
                    let is_known = number < seen.len();
                    let fault =
                        if is_known { Fault::LabelRepeated } else { Fault::LabelInNoSource };
                    ensure(
                        is_known && taken >> number & 1 == 0,
                        error(ErrorKind::InvalidLabel).with_fault(fault),
                    )?;
                    taken |= 1 << number;
                } else if number == seen.len() {
                    seen.push(label).map_err(|_| too_many(error(ErrorKind::RankLimit)))?;
                    append(&mut self.loops, Loop { len, ..Loop::UNIT });
                }
                let along = self.loops.get_mut(number).ok_or(error(ErrorKind::ShapeMismatch))?;
                check_len((operand, axis), len, along.len)
                    .map_err(|error| error.with_fault(Fault::LabelLength))?;
                // Twice in one source, a label runs along the diagonal.
                let stride = entry(&along.strides, place).wrapping_add(geometry.byte_stride(axis));
                set_entry(&mut along.strides, place, stride);
            }
        }
        Ok(())
    }
}

#[inline(always)]
pub fn too_many(error: impl Into<Error>) -> Error {
    error.into().with_fault(Fault::TooManyLabels)
}
