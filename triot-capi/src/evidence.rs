//! The arguments of a call that has failed, from which its error is explained.
//!
//! A `triot_error` has no room for details, so they are found again from the arguments. A call that
//! succeeds pays nothing for them, and neither does firmware that prints no message.

use crate::pointer::{list, per_axis, string};
use crate::view::{Checked, triot_view};
use core::ffi::{c_char, c_void};
use core::ptr::null;
use triot_core::__internal::ops::{fault_of_labels, fault_of_text};
use triot_core::__internal::{Geometry, RawView};
use triot_core::{Error, MAX_OPERANDS, MAX_RANK};

/// The arguments of a call that has failed, for `triot_error_describe`. Start from
/// `TRIOT_EVIDENCE_INIT`, and set those that the call had. Later releases may add fields at the end.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct triot_evidence {
    /// The size of this struct, as the caller was compiled.
    pub size: usize,
    /// A view that comes before `views`, as the destination of a contraction does.
    pub dst: *const triot_view,
    /// The number of `views`.
    pub count: usize,
    /// The call's views, in the order of its arguments.
    pub views: *const triot_view,
    /// The number of entries in `shape`.
    pub rank: usize,
    /// The shape of a verb or a plan, or the new one of a reshape or a broadcast.
    pub shape: *const usize,
    /// The labels of `triot_einsum`.
    pub text: *const c_char,
    /// The labels of the destination of `triot_contract`.
    pub dst_labels: *const i32,
    /// The labels of its sources.
    pub source_labels: *const i32,
    /// The buffer of `triot_view_check_bounds`.
    pub buffer: *const c_void,
    /// The bytes in that buffer.
    pub buffer_size: usize,
}

impl triot_evidence {
    /// What `TRIOT_EVIDENCE_INIT` is in C.
    ///
    /// cbindgen:ignore
    pub const INIT: Self = Self {
        size: size_of::<Self>(),
        dst: null(),
        count: 0,
        views: null(),
        rank: 0,
        shape: null(),
        text: null(),
        dst_labels: null(),
        source_labels: null(),
        buffer: null(),
        buffer_size: 0,
    };
}

/// A contraction has the most views.
const MOST_VIEWS: usize = 1 + MAX_OPERANDS;

/// Evidence whose pointers are valid or NULL. Whatever else is wrong with it counts as missing.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a>(&'a triot_evidence);

/// How a view reaches outside its buffer, in elements.
pub(crate) enum Overreach {
    Before(usize),
    After { needed: usize, held: usize },
}

impl<'a> Evidence<'a> {
    /// # Safety
    ///
    /// `given` and the pointers in it must be valid or NULL during `'a`.
    pub unsafe fn new(given: *const triot_evidence) -> Self {
        // SAFETY: the size comes first, and vouches for the rest.
        unsafe {
            let is_whole = !given.is_null() && (*given).size >= size_of::<triot_evidence>();
            Self(if is_whole { &*given } else { const { &triot_evidence::INIT } })
        }
    }

    fn views(self) -> impl Iterator<Item = &'a triot_view> + Clone {
        let count = if self.0.count <= MOST_VIEWS { self.0.count } else { 0 };
        // SAFETY: the pointers are valid or NULL, by `new`.
        let (dst, views) = unsafe { (self.0.dst.as_ref(), list(self.0.views, count)) };
        dst.into_iter().chain(views.unwrap_or_default())
    }

    /// The shape of each view.
    pub fn shapes(self) -> impl Iterator<Item = &'a [usize]> + Clone {
        self.views().filter_map(raw).map(|view| view.shape())
    }

    /// The shape that is not that of a view.
    pub fn shape(self) -> Option<&'a [usize]> {
        // SAFETY: the pointer is valid or NULL, by `new`.
        unsafe { per_axis(self.0.shape, self.0.rank) }.ok().filter(|_| !self.0.shape.is_null())
    }

    /// The size of the first view's elements, and how far it reaches outside the buffer.
    pub fn overreach(self) -> Option<(usize, Overreach)> {
        // SAFETY: a reference is valid.
        let view = unsafe { Checked::load(self.views().next()?) }.ok()?;
        let (size, start) = (view.raw().geometry.size.max(1), self.0.buffer.addr());
        if start == 0 || view.end == 0 {
            return None;
        }
        if view.low < start {
            return Some((size, Overreach::Before((start - view.low).div_ceil(size))));
        }
        let (needed, held) = ((view.end - start).div_ceil(size), self.0.buffer_size / size);
        (view.end - start > self.0.buffer_size).then_some((size, Overreach::After { needed, held }))
    }

    /// What is wrong with the labels of a contraction, and the label at fault if it is a number.
    pub fn fault_of_labels(self) -> Option<(Error, Option<i32>)> {
        let nothing = RawView { data: core::ptr::null_mut(), geometry: Geometry::repeated(1) };
        let (mut views, mut count) = ([nothing; MOST_VIEWS], 0);
        for view in self.views() {
            *views.get_mut(count)? = raw(view)?;
            count += 1;
        }
        let (dst, sources) = views.get(..count)?.split_first()?;
        // SAFETY: the pointer is valid or NULL, by `new`.
        if let Ok(text) = unsafe { string(self.0.text) } {
            return Some((fault_of_text(dst, sources, text)?, None));
        }
        let rank = |views: &[RawView]| views.iter().map(|view| view.shape().len()).sum();
        // SAFETY: as in the call that failed, each list is NULL or has a label for each axis.
        let (of_dst, of_sources) = unsafe {
            let of_dst = list(self.0.dst_labels, dst.shape().len()).ok()?;
            (of_dst, list(self.0.source_labels, rank(sources)).ok()?)
        };
        let labels = |operand: usize| match sources.get(..operand) {
            Some([before @ .., own]) => {
                let rest = of_sources.get(rank(before)..).unwrap_or_default();
                rest.get(..own.shape().len()).unwrap_or_default()
            }
            _ => of_dst,
        };
        let error = fault_of_labels(dst, sources, labels)?;
        let place = error.operand().zip(error.axis());
        Some((error, place.and_then(|(operand, axis)| labels(operand).get(axis).copied())))
    }
}

fn raw(view: &triot_view) -> Option<RawView<'_>> {
    // SAFETY: the rank is allowed.
    (view.rank <= MAX_RANK).then(|| unsafe { view.raw() })
}
