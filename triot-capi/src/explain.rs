//! Errors in words, for C and for every language that goes through it.

use crate::evidence::{Evidence, Overreach, triot_evidence};
use crate::pointer::string;
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_char;
use core::mem::replace;
use core::ptr::null;
use triot_core::__internal::{BROADCAST_HINT, Words, broadcast_would_help, details};

/// Writes a sentence that names the cause, the operand and the axis. As `snprintf` does, it writes
/// at most `size` bytes, ends them with a zero, and returns the length of the whole sentence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_error_message(
    out: *mut c_char,
    size: usize,
    error: *const triot_error,
) -> usize {
    // SAFETY: the header asks for pointers that are valid or NULL.
    let (mut text, error) = unsafe { (Text::new(out, size), read(error)) };
    text.add(describe(error.status).to_bytes());
    text.add_place(error);
    text.len
}

/// As `triot_error_message`, and where ranks or lengths disagree, it adds the shapes.
///
/// Pass the `count` views of the call that failed, in the order of its arguments. For a verb or a
/// plan, also pass its `rank` and `shape`; otherwise 0 and NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_error_explain(
    out: *mut c_char,
    size: usize,
    error: *const triot_error,
    count: usize,
    views: *const triot_view,
    rank: usize,
    shape: *const usize,
) -> usize {
    let evidence = triot_evidence { count, views, rank, shape, ..triot_evidence::INIT };
    // SAFETY: each pointer of the evidence is NULL or an argument.
    unsafe { triot_error_describe(out, size, error, &evidence) }
}

/// As `triot_error_message`, and adds all that the call's arguments show: the shapes that disagree,
/// the sizes of a view and its buffer, or what is wrong with the labels. A build for bare metal says
/// nothing of labels. `evidence` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_error_describe(
    out: *mut c_char,
    size: usize,
    error: *const triot_error,
    evidence: *const triot_evidence,
) -> usize {
    // SAFETY: the cause may be NULL, and the other pointers are arguments.
    unsafe { triot_error_describe_(out, size, error, evidence, null(), false, true) }
}

/// For the bindings alone. As `triot_error_describe`, with their own `cause` unless that is NULL, and
/// with shapes as their language writes them. They may number the operand and the axis as they like.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_error_describe_(
    out: *mut c_char,
    size: usize,
    error: *const triot_error,
    evidence: *const triot_evidence,
    cause: *const c_char,
    reverses_shapes: bool,
    uses_commas: bool,
) -> usize {
    // SAFETY: the header asks for pointers that are valid or NULL.
    let (mut text, error, evidence, cause) =
        unsafe { (Text::new(out, size), read(error), Evidence::new(evidence), string(cause)) };
    text.add(cause.unwrap_or(describe(error.status).to_bytes()));
    text.add_place(error);
    Explanation { text: &mut text, evidence, reverses_shapes, uses_commas }.add(error.status);
    text.len
}

/// # Safety
///
/// The pointer must be valid or NULL.
unsafe fn read(error: *const triot_error) -> triot_error {
    // SAFETY: `as_ref` tells the two apart.
    unsafe { error.as_ref() }.map_or(failure(TRIOT_ERROR_NULL_POINTER).details(), |error| *error)
}

/// The end of a message, which the evidence gives.
struct Explanation<'a> {
    text: &'a mut Text,
    evidence: Evidence<'a>,
    reverses_shapes: bool,
    uses_commas: bool,
}

impl Explanation<'_> {
    fn add(&mut self, status: triot_status) {
        let is_about_shapes = matches!(
            status,
            TRIOT_ERROR_RANK_MISMATCH | TRIOT_ERROR_SHAPE_MISMATCH | TRIOT_ERROR_OPERAND_TOO_SMALL
        );
        if is_about_shapes {
            self.add_shapes();
        }
        if status == TRIOT_ERROR_BUFFER_TOO_SMALL {
            self.add_sizes();
        }
        // The labels may have a fault of their own, which the call did not get as far as.
        if let Some((error, number)) = self.evidence.fault_of_labels()
            && Failure::from(error).status() == status
            && let Some(details) = details(&error)
        {
            details.explain(self.text, number);
        }
        if is_about_shapes && self.broadcast_would_help() {
            self.text.add(BROADCAST_HINT);
        }
    }

    fn add_shapes(&mut self) {
        let mut before = &b": "[..];
        for shape in self.evidence.shapes() {
            self.add_shape(replace(&mut before, b" and "), shape);
        }
        if let Some(shape) = self.evidence.shape() {
            self.add_shape(b" over ", shape);
        }
    }

    fn add_shape(&mut self, before: &[u8], shape: &[usize]) {
        self.text.add(before);
        self.text.add(b"[");
        let (mut lengths, mut separator) = (shape.iter(), &b""[..]);
        while let Some(&len) =
            if self.reverses_shapes { lengths.next_back() } else { lengths.next() }
        {
            self.text.add(replace(&mut separator, if self.uses_commas { b", " } else { b" " }));
            self.text.add_number(len);
        }
        self.text.add(b"]");
    }

    fn add_sizes(&mut self) {
        let Some(((size, overreach), shape)) =
            self.evidence.overreach().zip(self.evidence.shapes().next())
        else {
            return;
        };
        self.add_shape(b": ", shape);
        let (Overreach::Before(needed) | Overreach::After { needed, .. }) = overreach;
        self.text.add(b" needs ");
        self.text.add_count(needed, b"element of ", b"elements of ");
        self.text.add_count(size, b"byte", b"bytes");
        if let Overreach::After { held, .. } = overreach {
            self.text.add(b", and the buffer holds ");
            self.text.add_number(held);
        } else {
            self.text.add(b" before the start of the buffer");
        }
    }

    fn broadcast_would_help(&self) -> bool {
        let targets = || self.evidence.shapes().chain(self.evidence.shape());
        // The first view is usually a destination, which cannot be repeated.
        let mut sources = self.evidence.shapes().skip(1);
        sources.any(|shape| targets().any(|other| broadcast_would_help(shape, other, false)))
    }
}

/// A C buffer of `size` bytes that keeps what fits.
struct Text {
    out: *mut u8,
    size: usize,
    len: usize,
}

impl Text {
    /// # Safety
    ///
    /// `out` must be NULL, or have room for `size` bytes while the text is in use.
    unsafe fn new(out: *mut c_char, size: usize) -> Self {
        let size = if out.is_null() { 0 } else { size };
        if size > 0 {
            // SAFETY: there is room for a byte.
            unsafe { out.write(0) };
        }
        Self { out: out.cast(), size, len: 0 }
    }

    fn add_place(&mut self, error: triot_error) {
        let mut separator = &b" ("[..];
        for (name, number) in [(&b"operand "[..], error.operand), (b"axis ", error.axis)] {
            if let Ok(number) = usize::try_from(number) {
                self.add(replace(&mut separator, b", "));
                self.add(name);
                self.add_number(number);
            }
        }
        if error.operand >= 0 || error.axis >= 0 {
            self.add(b")");
        }
    }
}

impl Words for Text {
    fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if self.len + 1 < self.size {
                // SAFETY: the byte and the zero after it lie inside the buffer.
                unsafe { self.out.add(self.len).cast::<[u8; 2]>().write([byte, 0]) };
            }
            self.len += 1;
        }
    }
}
