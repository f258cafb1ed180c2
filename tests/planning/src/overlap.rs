//! The overlap test against brute force.

use crate::error::ErrorKind;
use crate::error::ErrorKind::{Overlap, OverlapUndecided};
use crate::layout::overlap::Footprint;
use std::cell::Cell;
use std::collections::HashSet;
use triot_oracle::choices::{Choices, noise};
use triot_oracle::layout::{Layout, all_distinct};
use triot_oracle::seeded::check;

fn scattered(c: &mut Choices) -> (Layout, usize) {
    let (size, range) = (c.pick(&[1, 1, 2, 3, 8]), c.pick(&[6, 40, 300, 3000]));
    let shape: Vec<_> = (0..c.below(5)).map(|_| c.below(5) + usize::from(!c.one_in(30))).collect();
    let unit = c.pick(&[1, size]);
    let strides =
        shape.iter().map(|_| (unit * c.below(range)) as isize * c.pick(&[1, -1])).collect();
    (Layout { offset: (1 << 20) + unit * c.below(range), shape, strides }, size)
}

fn footprint((layout, size): &(Layout, usize)) -> Footprint<'_> {
    Footprint {
        address: layout.offset,
        size: *size,
        shape: &layout.shape,
        strides: &layout.strides,
    }
}

fn bytes((layout, size): &(Layout, usize)) -> Vec<usize> {
    layout.offsets().into_iter().flat_map(|first| first..first + size).collect()
}

fn verdict(outcome: Result<(), ErrorKind>) -> Option<ErrorKind> {
    outcome.err()
}

/// So no harmful overlap is accepted, and no harmless one refused.
#[test]
fn small_layouts_are_judged_exactly() {
    let (cases, interleaved) = (Cell::new(0), Cell::new(0));
    check(8000, |c| {
        let (a, b) = (scattered(c), scattered(c));
        let (own, other) = (bytes(&a), HashSet::<_>::from_iter(bytes(&b)));
        let shared = own.iter().any(|byte| other.contains(byte));
        assert_eq!(
            verdict(footprint(&a).check_distinct()),
            (!all_distinct(&own)).then_some(Overlap),
            "{a:?}"
        );
        assert_eq!(
            verdict(footprint(&a).check_disjoint(&footprint(&b))),
            shared.then_some(Overlap),
            "{a:?} {b:?}"
        );
        let spans_meet =
            own.iter().min() < other.iter().max() && other.iter().min() < own.iter().max();
        cases.set(cases.get() + 1);
        interleaved.set(interleaved.get() + usize::from(spans_meet && !shared));
    });
    assert!(cases.get() < 100 || interleaved.get() > cases.get() / 10, "the cases are too easy");
}

#[test]
fn the_edges_of_overlap() {
    let byte = Footprint { address: 64, size: 1, shape: &[], strides: &[] };
    assert_eq!(verdict(byte.check_disjoint(&byte)), Some(Overlap));
    let empty = Footprint { shape: &[0, 2], strides: &[0, 0], ..byte };
    assert_eq!((empty.check_distinct(), empty.check_disjoint(&byte)), (Ok(()), Ok(())));
    let woven = |shape| Footprint { shape, strides: &[3, 2], ..byte }.check_distinct();
    assert_eq!([woven(&[2, 4]), woven(&[3, 4])].map(verdict), [None, Some(Overlap)]);
}

#[test]
fn the_same_elements_coincide() {
    let own = Footprint { address: 64, size: 8, shape: &[2, 1, 3], strides: &[24, 5, 8] };
    assert!(own.coincides(&Footprint { strides: &[24, 0, 8], ..own }));
    assert!(!own.coincides(&Footprint { strides: &[8, 5, 16], ..own }));
    assert!(!own.coincides(&Footprint { shape: &[2, 1, 2], ..own }));
    assert!(
        !own.coincides(&Footprint { address: 72, ..own })
            && !own.coincides(&Footprint { size: 4, ..own })
    );
}

#[test]
fn views_of_one_array_are_decided_at_any_size() {
    let shape = [2; 32];
    let strides: Vec<_> = (0..32).rev().map(|axis| 3_isize.pow(axis) * 2).collect();
    let even = Footprint { address: 8, size: 1, shape: &shape, strides: &strides };
    assert_eq!(verdict(even.check_disjoint(&Footprint { address: 9, ..even })), None);
    assert_eq!(verdict(even.check_disjoint(&Footprint { address: 10, ..even })), Some(Overlap));

    let rows =
        Footprint { address: 8, size: 8, shape: &[1 << 24, 1 << 24], strides: &[16 << 24, 8] };
    assert_eq!(verdict(rows.check_disjoint(&Footprint { address: 8 + (8 << 24), ..rows })), None);
}

/// These are subset-sum problems with 2^32 and 2^64 candidates: only the work limit ends them.
#[test]
fn the_worst_case_at_rank_32_ends_undecided() {
    let mut next = noise(1);
    let strides: Vec<_> =
        (0..64).map(|_| (1 << 55) + ((next() as isize) << 22) + next() as isize).collect();
    let a = Footprint { address: 8, size: 1, shape: &[2; 32], strides: &strides[..32] };
    let b = Footprint { address: 9, strides: &strides[32..], ..a };
    assert_eq!(verdict(a.check_distinct()), Some(OverlapUndecided));
    assert_eq!(verdict(a.check_disjoint(&b)), Some(OverlapUndecided));
}

#[test]
fn a_plain_repeat_is_found_before_a_hard_search_takes_all_the_work() {
    let (shape, strides) = (&[200, 200, 200, 200, 2], &[2637296, 1356471, 1837848, 1881743, 0]);
    let array = Footprint { address: 8, size: 1, shape, strides };
    assert_eq!(verdict(array.check_distinct()), Some(Overlap));
}
