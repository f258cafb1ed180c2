//! Plans visit the right elements, in as few and as good loops as they can.

use crate::error::ErrorKind;
use crate::layout::{Geometry, RawView, check_operands, check_same_shapes};
use crate::nest::{Loop, Nest, Order, Plan, part_of};
use triot_oracle::layout::{Layout, count, for_each_tuple};
use triot_oracle::seeded::check;

/// An array at address 0, so that addresses are offsets.
pub fn at_zero(geometry: Geometry) -> RawView {
    RawView { data: std::ptr::null_mut(), geometry }
}

/// The plan for arrays of doubles, whose strides count elements.
pub fn plan<const N: usize>(shape: &[usize], strides: [&[isize]; N], order: Order) -> Plan<N> {
    let mut plan = Plan::new();
    plan.build(
        shape,
        &strides.map(|strides| at_zero(Geometry { shape, strides, unit: 8, size: 8 })),
        order,
    );
    plan
}

/// Each operand's offset at each visit of these loops.
pub fn visits<const N: usize>(origin: [isize; N], axes: &[Loop<N>]) -> Vec<[isize; N]> {
    let mut visits = Vec::new();
    for_each_tuple(&Vec::from_iter(axes.iter().rev().map(|axis| axis.len)), |tuple| {
        let steps = |k: usize| {
            tuple.iter().rev().zip(axes).map(move |(&i, axis)| i as isize * axis.strides[k])
        };
        visits.push(std::array::from_fn(|k| origin[k] + steps(k).sum::<isize>()));
    });
    visits
}

#[test]
fn every_order_visits_each_position_once() {
    check(3000, |c| {
        let rank = c.below(6);
        let shape = c.shape_of_rank(rank, 60);
        let [a, b] = [(); 2].map(|()| Layout::random(c, &shape, true));
        let order = c.pick(&[Order::Enumerated, Order::RowMajor, Order::Any]);
        let plan = plan(&shape, [&a.strides, &b.strides], order);
        let totals = (plan.count(), plan.traffic(), plan.order(), plan.operands(), plan.sizes());
        assert_eq!(totals, (count(&shape), 16 * count(&shape), order, 2, &[8, 8]));
        if plan.count() == 0 {
            return;
        }
        let bytes = |layout: &Layout, at: usize| 8 * (at as isize - layout.offset as isize);
        let pairs = a.offsets().into_iter().zip(b.offsets());
        let mut wanted = Vec::from_iter(pairs.map(|(i, j)| [bytes(&a, i), bytes(&b, j)]));
        let (axes, mut got) =
            (plan.loops(), visits(plan.start.map(|start| start.addr() as isize), plan.loops()));
        if order == Order::Any {
            let leading = |axis: &Loop<2>| axis.strides[usize::from(axis.strides[0] == 0)];
            assert!([0].into_iter().chain(axes.iter().map(leading)).is_sorted(), "{plan:?}");
            got.sort_unstable();
            wanted.sort_unstable();
        }
        assert_eq!(got, wanted, "{plan:?}");
        let merge =
            |pair: &[Loop<2>]| pair[0].strides.map(|s| s * pair[0].len as isize) == pair[1].strides;
        match order {
            Order::Enumerated => assert_eq!(axes.len(), rank),
            _ => assert!(
                axes.iter().all(|axis| axis.len > 1) && !axes.windows(2).any(merge),
                "{plan:?}"
            ),
        }
    });
}

#[test]
fn the_widest_plan_takes_fewer_operands() {
    let mut plan = Plan::<8>::new();
    plan.build(&[5], &[at_zero(Geometry::repeated(4)); 3], Order::Any);
    assert_eq!((plan.operands(), plan.traffic(), plan.at(1).len), (3, 60, 1));
}

#[test]
fn operands_are_checked_against_the_shape() {
    let of = |shape| Geometry { shape, strides: &[0, 0], unit: 1, size: 1 };
    let operands = [of(&[3, 4]), of(&[2, 5])];
    let shapes = operands.map(|operand| operand.shape);
    assert_eq!((check_operands(&[2, 4], shapes), check_operands(&[0, 9], shapes)), (Ok(8), Ok(0)));
    assert_eq!(
        check_operands(&[3, 1], shapes),
        Err(ErrorKind::OperandTooSmall.on_axis(0).in_operand(1))
    );
    assert_eq!(check_operands(&[1], shapes), Err(ErrorKind::RankMismatch.in_operand(0)));
    assert_eq!(check_same_shapes(&[operands[0]; 3]), Ok(()));
    assert_eq!(
        check_same_shapes(&operands),
        Err(ErrorKind::ShapeMismatch.on_axis(0).in_operand(1))
    );
    assert_eq!(
        check_same_shapes(&[of(&[3]), of(&[3, 4])]),
        Err(ErrorKind::RankMismatch.in_operand(1))
    );
}

#[test]
fn a_broadcast_is_suggested_only_where_it_could_help() {
    let suggests = |lengths: [usize; 2]| {
        let of = |k: usize| Geometry { shape: &lengths[k..=k], strides: &[0], unit: 1, size: 1 };
        check_same_shapes(&[of(0), of(1)]).unwrap_err().to_string().contains("broadcast it")
    };
    assert_eq!([[1, 3], [3, 1], [2, 3]].map(suggests), [true, true, false]);
}

#[test]
fn memory_order_has_unit_axes_last() {
    let array = Geometry { shape: &[2, 1, 3, 4], strides: &[-4, 9, 8, 1], unit: 8, size: 8 };
    assert_eq!(array.memory_order(), [3, 0, 2, 1]);
    assert_eq!((array.byte_stride(0), array.byte_stride(1)), (-32, 0));
}

#[test]
fn parts_cover_their_range_evenly() {
    check(300, |c| {
        let (start, len, parts) = (c.below(9), c.below(30), 1 + c.below(9));
        let part = |part| part_of(&(start..start + len), part, parts);
        assert!((0..parts).flat_map(part).eq(start..start + len));
        assert!((0..parts).all(|k| (len / parts..=len.div_ceil(parts)).contains(&part(k).len())));
    });
}

#[test]
fn a_plan_is_the_same_however_its_loops_are_given() {
    let loops = [(4, [8, 8]), (1, [8, 24]), (3, [32, 32]), (2, [96, 200])];
    let first = |_| (std::ptr::null_mut(), 8);
    let (mut built, mut wrapped) = (Plan::<2>::new(), Nest::new());
    built.build_from(&[2, 3, 1, 4], 2, first, |k, axis| loops[3 - axis].1[k], Order::RowMajor);
    loops.into_iter().for_each(|(len, strides)| wrapped.wrap(&Loop { len, strides }));
    assert_eq!((built.loops(), built.traffic()), (&wrapped.loops[..], 24 * 16));
    assert_eq!(built.loops().len(), 2);
    // Kernels see the strides of an axis of length 1, which in a view may be anything.
    let mut unit = Plan::<1>::new();
    unit.build_from(&[1], 1, first, |_, _| 3, Order::Enumerated);
    assert_eq!(unit.loops(), [Loop { len: 1, strides: [0] }]);
}

#[test]
fn edited_loops_are_counted_and_merged_until_one_is_empty() {
    let axis = |len, stride| Loop { len, strides: [stride] };
    let mut plan = Plan::<1>::new();
    plan.edit(|nest| nest.loops.extend([axis(4, 8), axis(1, 5), axis(3, 32), axis(2, 200)]));
    assert_eq!((plan.loops(), plan.count()), (&[axis(12, 8), axis(2, 200)][..], 24));
    plan.edit(|nest| nest.loops[1].len = 0);
    plan.edit(|nest| nest.loops.extend([axis(4, 8)]));
    assert_eq!((plan.loops(), plan.count()), (&[][..], 0));
}
