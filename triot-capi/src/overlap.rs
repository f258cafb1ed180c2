//! The rule on overlap: a written operand is either another's very elements, or disjoint from it.

use crate::options::{Options, TRIOT_ALLOW_UNDECIDED_OVERLAP};
use crate::pointer::Out;
use crate::status::*;
use crate::view::{Checked, TRIOT_READ_ONLY, triot_view};
use triot_core::__internal::{Footprint, RawView};
use triot_core::ErrorKind;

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

/// What the core's test has found.
type Verdict = core::result::Result<(), ErrorKind>;

/// The overlap that one call accepts.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub in_place: bool,
    allow_undecided: bool,
}

impl Rule {
    #[inline]
    pub fn new(options: Options) -> Self {
        Self { in_place: true, allow_undecided: options.has(TRIOT_ALLOW_UNDECIDED_OVERLAP) }
    }

    #[inline]
    pub fn check_distinct(self, written: &Footprint) -> Result<()> {
        self.judge(written.check_distinct())
    }

    #[inline]
    pub fn check_pair(self, written: &Footprint, other: &Footprint) -> Result<()> {
        self.judge(self.compare(written, other))
    }

    /// Checks all of a call's views, of which the first `written` are written. The call touches
    /// the first `part` elements on each axis, or else all.
    #[inline(always)]
    pub fn check_all<'a>(
        self,
        views: &[Checked<'a>],
        written: usize,
        part: Option<&'a [usize]>,
    ) -> Result<()> {
        for k in 0..written.min(views.len()) {
            for j in k..views.len() {
                self.check_one(&views[k], &views[j], &part)
                    .map_err(|failure| failure.in_operand(j))?;
            }
        }
        Ok(())
    }

    /// Checks a written view against a later one, or against itself.
    #[inline(never)]
    fn check_one<'a>(
        self,
        view: &Checked<'a>,
        other: &Checked<'a>,
        part: &Option<&'a [usize]>,
    ) -> Result<()> {
        let touched =
            |view: &Checked<'a>| footprint(&view.raw(), part.unwrap_or(view.raw().shape()));
        let own = touched(view);
        let verdict = if core::ptr::eq(view, other) {
            ensure(view.flags & TRIOT_READ_ONLY == 0, TRIOT_ERROR_READ_ONLY)?;
            own.check_distinct()
        } else if other.low < view.end && view.low < other.end {
            self.compare(&own, &touched(other))
        } else {
            Ok(())
        };
        self.judge(verdict)
    }

    #[inline(always)]
    fn compare(self, written: &Footprint, other: &Footprint) -> Verdict {
        if self.in_place && written.coincides(other) {
            Ok(())
        } else {
            written.check_disjoint(other)
        }
    }

    #[inline(always)]
    fn judge(self, outcome: Verdict) -> Result<()> {
        match outcome {
            Ok(()) => Ok(()),
            Err(ErrorKind::Overlap) => Err(failure(TRIOT_ERROR_OVERLAP)),
            Err(_) => ensure(self.allow_undecided, TRIOT_ERROR_OVERLAP_UNDECIDED),
        }
    }
}

/// Whether the test found overlap. Being undecided stays an error.
fn found(outcome: Verdict) -> Result<bool> {
    match outcome {
        Ok(()) => Ok(false),
        Err(ErrorKind::Overlap) => Ok(true),
        Err(_) => Err(failure(TRIOT_ERROR_OVERLAP_UNDECIDED)),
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
