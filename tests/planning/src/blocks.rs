//! Blocks, tiles and prefetching. A fault in these costs speed alone, so no other test would see it.

use crate::layout::Geometry;
use crate::plan::{Axis, Blocking, Cut, MAX_PLANES, Order, Plan, Tile, is_cached, jumps};
use crate::plans::{plan, visits};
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
        let shape = Vec::from_iter((0..c.below(6)).map(|_| c.pick(&[2, 2, 3, 4, 8, 16, 40])));
        let plan = unmerged(&shape, c.pick(&[Order::Enumerated, Order::RowMajor, Order::RowMajor]));
        let (limit, prefetch) = (c.pick(&[1, 8, 16, 100, 1024, usize::MAX]), c.one_in(2));
        let blocking = Blocking::new(&plan, prefetch, limit);
        let Blocking { depth, chunk, volume, planes, .. } = blocking;
        let plane = plan.axis(0).len * plan.axis(1).len;
        assert_eq!(blocking.prefetch, prefetch && plane >= 16);

        let limit = if blocking.prefetch { limit.min(512) } else { limit };
        let max_planes = if plan.order() == Order::Enumerated { 1 } else { MAX_PLANES };
        let fits = |elements: usize| elements <= limit && elements.div_ceil(plane) <= max_planes;
        assert_eq!(volume, (0..depth).map(|depth| plan.axis(depth).len).product());
        assert_eq!((planes, blocking.columns), (volume.div_ceil(plane), 0));
        assert!(chunk > 0 && fits(chunk * volume), "{blocking:?} for {shape:?}");
        assert_eq!(blocking.covers(&plan), fits(count(&shape)), "{blocking:?} for {shape:?}");
        let whole = chunk == plan.axis(depth).len;
        assert!(if whole { blocking.covers(&plan) } else { !fits((chunk + 1) * volume) });
        let (len, rows) = blocking.plane(&plan);
        assert_eq!((len, len * rows), (plan.axis(0).len.min(limit), plane.min(chunk * volume)));
    });
}

#[test]
fn only_large_transpositions_are_tiled() {
    let tile = |plan: Plan<2>| {
        let blocking = Blocking::new(&plan, false, usize::MAX);
        assert!(blocking.columns == 0 || !blocking.covers(&plan));
        (blocking.columns > 0).then(|| (blocking.plane(&plan), plan.axis(1).strides[1]))
    };
    let turned =
        |side: usize, order| plan(&[side; 2], [&[side as isize, 1], &[1, side as isize]], order);
    assert_eq!(tile(turned(100, Order::Any)), Some(((8, 64), 8)));
    assert_eq!(tile(turned(32, Order::Any)), Some(((8, 32), 8)));
    assert_eq!(tile(turned(31, Order::Any)), None);
    assert_eq!(tile(turned(100, Order::Memory)), None);
    let cube = |strides: &[isize]| tile(plan(&[20; 3], [&[400, 20, 1], strides], Order::Any));
    assert_eq!(cube(&[7, 0, 8]), Some(((8, 20), 56)));
    assert_eq!((cube(&[8, 200, 9]), cube(&[1, 200, 7])), (None, None));

    let (shape, mut bytes) = (&[200; 2], Plan::<2>::new());
    let operands =
        [&[200, 1], &[1, 200]].map(|strides| Geometry { shape, strides, unit: 1, size: 1 });
    bytes.build(shape, &operands, Order::Any);
    assert_eq!(tile(bytes), Some(((32, 128), 1)));
}

#[test]
fn short_axes_of_two_operands_take_turns() {
    let loops = |len: usize, last: isize| {
        let strides: [&[isize]; 2] = [&[4000, 400, 20, 1], &[1, 20, last, 4000]];
        let plan = plan(&[len; 4], strides, Order::Any);
        Vec::from_iter(plan.axes().iter().map(|axis| axis.strides[0] / 8))
    };
    assert_eq!([loops(7, 400), loops(7, 0)], [[1, 4000, 20, 400]; 2]);
    assert_eq!([loops(7, 3), loops(7, -30)], [[1, 4000, 20, 400]; 2]);
    let tiled = |len| plan(&[len; 4], [&[4000, 400, 20, 1], &[1, 20, 400, 4000]], Order::Any);
    assert_eq!([7, 8].map(|len| Blocking::new(&tiled(len), false, usize::MAX).columns), [0, 8]);
}

#[test]
fn tiles_cover_their_axes() {
    check(1000, |c| {
        let rank = c.below(4);
        let shape = Vec::from_iter((0..rank).map(|_| c.pick(&[2, 3, 4, 7, 50])));
        let (plan, limit) =
            (unmerged(&shape, Order::RowMajor), c.pick(&[1, 4, 12, 31, 32, 49, 50, 99]));
        let (axes, tile) = (plan.axes(), Tile::new(plan.axes(), limit));
        let (inner, outer) = (Vec::from_iter(tile.inner(axes)), Vec::from_iter(tile.outer(axes)));
        let chunks = outer.first().map_or(1, |axis| axis.len);
        let mut covered = Vec::new();
        for (number, first) in visits([0], &outer).into_iter().enumerate() {
            covered.extend_from_slice(&visits(first, &inner)[..tile.len_of(number % chunks)]);
        }
        assert_eq!(visits([0], axes), covered, "{tile:?} of {shape:?}");
        assert_eq!(tile.len(), visits([0], &inner).len());
        assert!(tile.len() <= limit && 2 * tile.len() > limit.min(count(&shape)), "{tile:?}");
        assert!(tile.cut.chunk < tile.cut.len || tile.whole_axes + 1 >= rank);
    });
    assert_eq!([31, 32, 49, 50].map(|limit| Cut::new(50, limit).chunk), [31, 32, 48, 50]);
    let led = Cut { lead: 3, ..Cut::new(10, 4) };
    assert_eq!(led.outer(&Axis { len: 10, strides: [8] }), Axis { len: 4, strides: [32] });
    assert_eq!([0, 1, 2, 3].map(|chunk| led.len_of(chunk)), [1, 4, 4, 1]);
}

#[test]
fn only_jumps_through_main_memory_are_prefetched() {
    let rows = |len, stride| [Axis { len, strides: [8] }, Axis { len: 2, strides: [stride] }];
    let jumping = |len, stride| jumps(&[8], rows(len, stride).into_iter());
    assert!(!jumping(32, 448) && jumping(32, 456) && jumping(32, -456) && jumping(1, 456));
    assert!(jumping(2047, 1 << 20) && !jumping(2048, 1 << 20));
    assert!(!jumps(&[8], [Axis { len: 1, strides: [1 << 20] }].into_iter()));
    assert!(is_cached((12 << 20) - 1) && !is_cached(12 << 20));

    let matrix = |rows, pitch| plan(&[rows, 32], [&[pitch, 1], &[32, 1]], Order::RowMajor);
    assert!(!matrix(1 << 10, 256).needs_prefetching() && !matrix(1 << 20, 33).needs_prefetching());
    let mut large = matrix(1 << 20, 256);
    assert!(large.needs_prefetching());
    assert_eq!([0, 1, 2].map(|k| large.prefetches(k)), [true, true, false]);
    (0..2).for_each(|_| large.never_prefetch(1));
    assert_eq!([0, 1].map(|k| large.prefetches(k)), [true, false]);
}
