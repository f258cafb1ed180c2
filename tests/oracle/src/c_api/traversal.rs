//! Verbs, plans and cursors, with any number of operands: which elements meet, and in what order.

use super::{blank, options, view};
use crate::array::Array;
use crate::case::Crew;
use crate::choices::Choices;
use crate::dtype::Dtype;
use crate::layout::{count, flat};
use std::ffi::{c_int, c_void};
use std::sync::Mutex;
use triot_capi_rlib::*;

/// The address of each operand's element, and the tuple's number when enumerating.
type Visit = ([usize; TRIOT_MAX_OPERANDS], usize);

struct Log<'a> {
    shape: &'a [usize],
    visits: Mutex<Vec<Visit>>,
}

unsafe extern "C" fn record(block: *const triot_block, log: *mut c_void) -> c_int {
    // SAFETY: triot passes a block, and the scenario a log.
    let (block, log) = unsafe { (&*block, &*log.cast::<Log>()) };
    let mut tuple = vec![0, 0];
    // SAFETY: a block has `rank` entries in its index.
    tuple.extend((0..block.rank).map(|k| unsafe { *block.index.add(k) }));
    let (mut visits, corner) =
        (log.visits.lock().unwrap(), [tuple[block.rank], tuple[block.rank + 1]]);
    for (r, i) in (0..block.rows).flat_map(|r| (0..block.len).map(move |i| (r, i))) {
        tuple[block.rank..].copy_from_slice(&[corner[0] + r, corner[1] + i]);
        let offset = |k: usize| r as isize * block.row_stride[k] + i as isize * block.stride[k];
        let addresses =
            std::array::from_fn(|k| block.data[k].addr().wrapping_add_signed(offset(k)));
        visits.push((addresses, flat(&tuple[2..], log.shape)));
    }
    0
}

/// Traverses the shape of `last`, and up to eight other arrays before it, which is one too many.
pub fn traversal(c: &mut Choices, last: Array) {
    let shape = &last.layout.shape.clone();
    let mut arrays = Vec::new();
    for _ in 0..c.pick(&[0, 1, 1, 2, 2, 4, 7, 8]) {
        let dtype = c.pick(Dtype::SIZES);
        arrays.push(Array::covering(c, dtype, shape, !arrays.is_empty()));
    }
    let writes = !arrays.is_empty() && c.one_in(2);
    arrays.extend((!c.one_in(10)).then_some(last));
    let (views, enumerates) = (Vec::from_iter(arrays.iter().map(view)), c.one_in(2));
    let verb = if enumerates { TRIOT_VERB_ENUMERATE_FOR_EACH } else { TRIOT_VERB_FOR_EACH }
        + i32::from(writes);
    let (way, crew, flags) = (c.below(3), Crew::random(c), c.pick(&[0, TRIOT_ANY_ORDER]));
    let (parts, log) = (c.pick(&[1, 1, 2, 7]), Log { shape, visits: Mutex::default() });
    let case =
        format!("verb {verb}, way {way}, {parts} parts, {crew:?}, flags {flags}, {arrays:?}");

    for part in 0..parts {
        let o = &triot_options { flags, part, parts, ..options(crew) };
        let (context, rank, lengths) =
            ((&raw const log).cast_mut().cast(), shape.len(), shape.as_ptr());
        let (count, views, (mut plan, mut cursor, mut block)) =
            (views.len(), views.as_ptr(), blank());
        let verbs = [
            triot_for_each,
            triot_apply,
            triot_modify,
            triot_enumerate_for_each,
            triot_enumerate_apply,
        ];
        // SAFETY: the lists have their stated lengths, and the kernel touches no element.
        let status = unsafe {
            match way {
                0 => verbs[verb as usize](Some(record), context, rank, lengths, count, views, o),
                1 => match triot_plan_init(&mut plan, verb, rank, lengths, count, views, o) {
                    TRIOT_OK => triot_plan_run(Some(record), context, &plan, o),
                    error => error,
                },
                _ => {
                    let status =
                        triot_cursor_init(&mut cursor, verb, rank, lengths, count, views, o);
                    while triot_cursor_next(&mut block, &mut cursor) {
                        record(&block, context);
                    }
                    status
                }
            }
        };
        let too_many = count > TRIOT_MAX_OPERANDS;
        assert_eq!(status, if too_many { TRIOT_ERROR_OPERAND_LIMIT } else { TRIOT_OK }, "{case}");
    }

    let mut wanted = Vec::new();
    if arrays.len() <= TRIOT_MAX_OPERANDS {
        wanted.extend(
            (0..count(shape)).map(|i| ([0; TRIOT_MAX_OPERANDS], if enumerates { i } else { 0 })),
        );
        for (k, array) in arrays.iter().enumerate() {
            for (visit, offset) in wanted.iter_mut().zip(array.layout.offsets_in(shape)) {
                visit.0[k] = array.buffer.start().addr() + offset * array.dtype.size();
            }
        }
    }
    let mut visits = log.visits.into_inner().unwrap();
    if flags != 0 || !matches!(crew, Crew::Alone) {
        visits.sort_unstable();
        wanted.sort_unstable();
    }
    assert!(visits == wanted, "{case}");
}
