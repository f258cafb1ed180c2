//! Two views of one buffer, against a list of the bytes that each touches.

use super::{blank, code};
use crate::choices::{Choices, noise};
use crate::dtype::Dtype;
use crate::layout::{Layout, all_distinct};
use crate::memory::Buffer;
use triot_capi_rlib::*;

/// Any strides, in bytes, and the bytes that the elements touch. Opaque elements may straddle.
fn placed(c: &mut Choices, shape: &[usize], size: usize) -> (Layout, Vec<usize>) {
    let (unit, range) = (c.pick(&[1, size, size]), c.pick(&[4, 12, 60]));
    let strides: Vec<_> =
        shape.iter().map(|_| (unit * c.below(range)) as isize * c.pick(&[1, -1])).collect();
    let below: isize =
        shape.iter().zip(&strides).map(|(&len, s)| (len as isize - 1) * s.min(&0)).sum();
    let layout = Layout {
        offset: below.unsigned_abs() + unit * c.below(range),
        shape: shape.into(),
        strides,
    };
    let bytes = layout.offsets().into_iter().flat_map(|first| first..first + size).collect();
    (layout, bytes)
}

/// Checks that a copy is refused exactly when it would be harmful, and is right otherwise.
pub fn shared_buffer(c: &mut Choices) {
    let (size, shape) =
        (c.pick(&[1, 2, 3, 8]), Vec::from_iter((0..c.below(5)).map(|_| 1 + c.below(4))));
    let (to, written) = placed(c, &shape, size);
    let (from, read) =
        if c.one_in(10) { (to.clone(), written.clone()) } else { placed(c, &shape, size) };
    let len = written.iter().chain(&read).max().unwrap() + 1;
    let (mut buffer, mut next) = (Buffer::new(len, c.one_in(2)), noise(len));
    buffer.bytes_mut().fill_with(|| next() as u8);

    let relation = match written.iter().any(|byte| read.contains(byte)) {
        true if written == read => TRIOT_IDENTICAL,
        true => TRIOT_OVERLAPPING,
        false => TRIOT_DISJOINT,
    };
    let harmless = all_distinct(&written) && relation != TRIOT_OVERLAPPING;
    let mut wanted = buffer.bytes().to_vec();
    if harmless {
        written.iter().zip(&read).for_each(|(&to, &from)| wanted[to] = buffer.bytes()[from]);
    }
    let (mut found, mut repeats) = (-1, false);
    // SAFETY: both views lie inside the buffer.
    let status = unsafe {
        let [dst, src] = [&to, &from].map(|Layout { offset, shape, strides }| {
            let (mut view, data, dtype) =
                (blank(), buffer.start().add(*offset), code(Dtype::Opaque(size)));
            triot_view_init_strided(
                &mut view,
                data.cast(),
                dtype,
                shape.len(),
                shape.as_ptr(),
                strides.as_ptr(),
            );
            view
        });
        triot_view_overlap(&mut found, &dst, &src);
        triot_view_overlaps_itself(&mut repeats, &dst);
        triot_copy(&dst, &src, std::ptr::null())
    };
    let right =
        (relation, !all_distinct(&written), if harmless { TRIOT_OK } else { TRIOT_ERROR_OVERLAP });
    assert_eq!((found, repeats, status), right, "{size} bytes, {to:?} from {from:?}");
    assert!(buffer.bytes() == wanted, "{size} bytes, {to:?} from {from:?}");
}
