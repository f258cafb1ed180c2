//! The rule on overlap: a written operand is either another's very elements, or disjoint from it.

use crate::options::{TRIOT_ALLOW_UNDECIDED_OVERLAP, triot_options};
use crate::pointer::Out;
use crate::status::*;
use crate::view::{Checked, TRIOT_READ_ONLY, triot_view};
use triot_core::__internal::{Footprint, RawView};
use triot_core::{Error, ErrorKind};

/// How two views lie in memory.
pub type triot_overlap = i32;
/// They have no byte in common, though they may interleave.
pub const TRIOT_DISJOINT: triot_overlap = 0;
/// They are the very same elements, position by position, so one can be written in place.
pub const TRIOT_IDENTICAL: triot_overlap = 1;
/// They share memory in some other way, so neither can be written while the other is used.
pub const TRIOT_OVERLAPPING: triot_overlap = 2;

/// The memory of the part of a C view that `shape` covers.
#[inline(always)]
pub(crate) fn footprint<'a>(view: &RawView<'a>, shape: &'a [usize]) -> Footprint<'a> {
    Footprint {
        address: view.data.addr(),
        size: view.geometry.size,
        shape,
        strides: view.geometry.strides,
    }
}

/// The overlap that one call accepts.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub in_place: bool,
    allow_undecided: bool,
}

impl Rule {
    #[inline]
    pub fn new(options: &triot_options) -> Self {
        Self { in_place: true, allow_undecided: options.has(TRIOT_ALLOW_UNDECIDED_OVERLAP) }
    }

    #[inline]
    pub fn check_distinct(self, written: &Footprint) -> Result<()> {
        self.judge(written.check_distinct())
    }

    #[inline]
    pub fn check_pair(self, written: &Footprint, other: &Footprint) -> Result<()> {
        if self.in_place && written.coincides(other) {
            Ok(())
        } else {
            self.judge(written.check_disjoint(other))
        }
    }

    /// Checks all of a call's views, of which the first `written` are written. The call touches
    /// the first `part` elements on each axis, or else all.
    pub fn check_all<'a>(
        self,
        views: &[Checked<'a>],
        written: usize,
        part: Option<&'a [usize]>,
    ) -> Result<()> {
        let touched =
            |view: &Checked<'a>| footprint(&view.raw(), part.unwrap_or(view.raw().shape()));
        for k in 0..written.min(views.len()) {
            let view = &views[k];
            if view.flags & TRIOT_READ_ONLY != 0 {
                return Err(failure(TRIOT_ERROR_READ_ONLY).in_operand(k));
            }
            let own = touched(view);
            self.check_distinct(&own).map_err(|failure| failure.in_operand(k))?;
            for (j, other) in (k + 1..).zip(&views[k + 1..]) {
                if other.low < view.end && view.low < other.end {
                    self.check_pair(&own, &touched(other))
                        .map_err(|failure| failure.in_operand(j))?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn judge(self, outcome: core::result::Result<(), Error>) -> Result<()> {
        match outcome.map_err(|error| error.kind()) {
            Ok(()) => Ok(()),
            Err(ErrorKind::Overlap) => Err(failure(TRIOT_ERROR_OVERLAP)),
            Err(_) => ensure(self.allow_undecided, TRIOT_ERROR_OVERLAP_UNDECIDED),
        }
    }
}

/// Whether the test found overlap. Being undecided stays an error.
fn found(outcome: core::result::Result<(), Error>) -> Result<bool> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Overlap => Ok(true),
        outcome => Ok(outcome.map(|()| false)?),
    }
}

/// Tells how two views lie in memory, by the exact test that every call which writes makes. It
/// returns `TRIOT_ERROR_OVERLAP_UNDECIDED` at its work limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_overlap(
    out: *mut triot_overlap,
    a: *const triot_view,
    b: *const triot_view,
) -> triot_status {
    status_of(|| {
        // SAFETY: the pointers are valid.
        let (out, a, b) =
            unsafe { (Out::new(out)?, Checked::load(a)?.raw(), Checked::load(b)?.raw()) };
        let (a, b) = (footprint(&a, a.shape()), footprint(&b, b.shape()));
        out.set(match a.coincides(&b) && !a.shape.contains(&0) {
            true => TRIOT_IDENTICAL,
            false if found(a.check_disjoint(&b))? => TRIOT_OVERLAPPING,
            false => TRIOT_DISJOINT,
        });
        Ok(())
    })
}

/// Tells whether two elements of a view share memory, in which case it cannot be written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_overlaps_itself(
    out: *mut bool,
    view: *const triot_view,
) -> triot_status {
    status_of(|| {
        // SAFETY: the pointers are valid.
        let (out, view) = unsafe { (Out::new(out)?, Checked::load(view)?.raw()) };
        out.set(found(footprint(&view, view.shape()).check_distinct())?);
        Ok(())
    })
}
