//! Blocks, tiles and prefetching. A fault in these costs speed alone, so no other test would see it.

use crate::layout::Geometry;
use crate::nest::plan::{Blocking, MAX_LISTED_PLANES};
use crate::nest::{Cut, Loop, Order, Plan};
use crate::plans::{at_zero, plan};
use triot_oracle::layout::count;
use triot_oracle::seeded::check;

/// A plan whose axes do not merge.
fn unmerged(shape: &[usize], order: Order) -> Plan<1> {
    let strides = Vec::from_iter((0..shape.len() as u32).rev().map(|depth| 99_isize.pow(depth)));
    plan(shape, [&strides], order)
}

#[test]
fn a_block_is_as_large_as_its_limits_allow() {
    check(3000, |c| {
        let shape = Vec::from_iter((0..c.below(6)).map(|_| c.pick(&[2, 2, 3, 4, 8, 16, 40, 70])));
        let plan = unmerged(&shape, c.pick(&[Order::Enumerated, Order::Counted, Order::RowMajor]));
        let (limit, prefetch) = (c.pick(&[1, 8, 16, 100, 1024, usize::MAX]), c.one_in(2));
        let blocking = Blocking::new(&plan, prefetch, limit);
        let Blocking { depth, chunk, volume, planes, .. } = blocking;
        let plane = plan.at(0).len * plan.at(1).len;
        assert_eq!(blocking.prefetch, prefetch);

        let prefetched = if plane <= 3 * 1536 { plane.max(1536) } else { 1536 };
        let limit = if prefetch { limit.min(prefetched) } else { limit };
        let max_planes = match plan.order() {
            Order::Enumerated => 1,
            _ => MAX_LISTED_PLANES.max(plan.at(2).len),
        };
        let fits = |elements: usize| elements <= limit && elements.div_ceil(plane) <= max_planes;
        assert_eq!(volume, (0..depth).map(|depth| plan.at(depth).len).product());
        assert_eq!((planes, blocking.columns), (volume.div_ceil(plane), 0));
        assert!(chunk > 0 && fits(chunk * volume), "{blocking:?} for {shape:?}");
        assert_eq!(blocking.covers(&plan), fits(count(&shape)), "{blocking:?} for {shape:?}");
        let whole = chunk == plan.at(depth).len;
        let larger = if whole { 2 * chunk } else { chunk + 1 };
        assert!(blocking.covers(&plan) || !fits(larger * volume), "{blocking:?} for {shape:?}");
        let is_plain = fits(count(&shape)) && plan.loops().len() <= 3 && !plan.needs_prefetching();
        assert!(is_plain || !plan.is_one_plain_block(limit), "{blocking:?} for {shape:?}");
        let (len, rows) = blocking.plane(&plan);
        assert_eq!((len, len * rows), (plan.at(0).len.min(limit), plane.min(chunk * volume)));
    });
}

#[test]
fn small_plans_of_few_axes_are_one_plain_block() {
    let is_plain = |shape: &[usize], order, limit| unmerged(shape, order).is_one_plain_block(limit);
    assert_eq!([23, 24].map(|limit| is_plain(&[2, 3, 4], Order::RowMajor, limit)), [false, true]);
    assert!(is_plain(&[2, 3], Order::Enumerated, 99) && !is_plain(&[2; 3], Order::Enumerated, 99));
    assert!(!is_plain(&[2; 4], Order::RowMajor, 99));
    assert!(!is_plain(&[1 << 20], Order::RowMajor, usize::MAX));
    assert!(!plan(&[32; 2], [&[32, 1], &[1, 32]], Order::Any).is_one_plain_block(usize::MAX));
}

#[test]
fn only_large_transpositions_are_tiled() {
    let tile = |plan: Plan<2>| {
        let blocking = Blocking::new(&plan, false, usize::MAX);
        assert!(blocking.columns == 0 || !blocking.covers(&plan));
        (blocking.columns > 0).then(|| (blocking.plane(&plan), plan.at(1).strides[1]))
    };
    let turned =
        |side: usize, order| plan(&[side; 2], [&[side as isize, 1], &[1, side as isize]], order);
    assert_eq!(tile(turned(100, Order::Any)), Some(((8, 64), 8)));
    assert_eq!(tile(turned(32, Order::Any)), Some(((8, 32), 8)));
    assert_eq!(tile(turned(31, Order::Any)), None);
    assert_eq!(tile(turned(100, Order::RowMajor)), None);
    let cube = |strides: &[isize]| tile(plan(&[20; 3], [&[400, 20, 1], strides], Order::Any));
    assert_eq!(cube(&[7, 0, 8]), Some(((8, 20), 56)));
    assert_eq!((cube(&[8, 200, 9]), cube(&[1, 200, 7])), (None, None));

    let (shape, mut bytes) = (&[200; 2], Plan::<2>::new());
    let operands = [&[200, 1], &[1, 200]]
        .map(|strides| at_zero(Geometry { shape, strides, unit: 1, size: 1 }));
    bytes.build(shape, &operands, Order::Any);
    assert_eq!(tile(bytes), Some(((32, 128), 1)));
}

#[test]
fn short_axes_of_two_operands_take_turns() {
    let loops = |len: usize, last: isize| {
        let strides: [&[isize]; 2] = [&[4000, 400, 20, 1], &[1, 20, last, 4000]];
        let plan = plan(&[len; 4], strides, Order::Any);
        Vec::from_iter(plan.loops().iter().map(|axis| axis.strides[0] / 8))
    };
    assert_eq!([loops(7, 400), loops(7, 0)], [[1, 4000, 20, 400]; 2]);
    assert_eq!([loops(7, 3), loops(7, -30)], [[1, 4000, 20, 400]; 2]);
    let tiled = |len| plan(&[len; 4], [&[4000, 400, 20, 1], &[1, 20, 400, 4000]], Order::Any);
    assert_eq!([7, 8].map(|len| Blocking::new(&tiled(len), false, usize::MAX).columns), [0, 8]);
}

#[test]
fn chunks_cover_their_axis() {
    assert_eq!([31, 32, 49, 50].map(|limit| Cut::new(50, limit).chunk), [31, 32, 48, 50]);
    let led = Cut { lead: 3, ..Cut::new(10, 4) };
    assert_eq!(led.outer(&Loop { len: 10, strides: [8] }), Loop { len: 4, strides: [32] });
    assert_eq!([0, 1, 2, 3].map(|chunk| led.len_of(chunk)), [1, 4, 4, 1]);
}

#[test]
fn prefetching_is_only_for_long_jobs_that_jump() {
    let rows = |rows, len, pitch| plan(&[rows, len], [&[pitch, 1]], Order::RowMajor);
    let fetches = |len, pitch| rows(1 << 20, len, pitch).needs_prefetching();
    assert!(!fetches(15, 23) && fetches(15, 24) && fetches(15, -24) && fetches(1, 513));
    assert!(!fetches(16, 512) && fetches(16, 513));
    assert!(fetches(255, 1 << 17) && !fetches(256, 1 << 17));
    assert!(!plan(&[1 << 20, 1], [&[1, 1 << 20]], Order::Enumerated).needs_prefetching());
    assert_eq!([65535, 65536].map(|n| rows(n, 16, 600).needs_prefetching()), [false, true]);

    let matrix = |rows, pitch| plan(&[rows, 16], [&[pitch, 1], &[16, 1]], Order::RowMajor);
    assert!(!matrix(1 << 10, 600).needs_prefetching() && !matrix(1 << 20, 33).needs_prefetching());
    assert!(matrix(1 << 20, 600).needs_prefetching());
}
