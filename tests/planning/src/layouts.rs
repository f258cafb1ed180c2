//! Layouts and their sizes.

use crate::error::{ErrorKind, Result};
use crate::layout::{Geometry, Layout, Reach, element_count, intersect, start_in_other};
use triot_oracle::layout::{self as model, for_each_tuple};
use triot_oracle::seeded::check;
use triot_oracle::view_model::{Model, Step};

fn apply(layout: &mut Layout, step: &Step) -> Result<isize> {
    match *step {
        Step::Window { ref start, ref shape } => layout.window(start, shape),
        Step::Slice { axis, start, len, step } => layout.slice(axis, start, len, step),
        Step::Select { axis, index } => layout.select(axis, index),
        Step::Permute(ref axes) => layout.permute(axes),
        Step::Flip(axis) => layout.flip(axis),
        Step::Broadcast(ref shape) => layout.broadcast(shape, 1),
        Step::InsertAxis(axis) => layout.insert_axis(axis),
        Step::RemoveAxis(axis) => layout.remove_axis(axis),
        Step::Reshape(ref shape) => layout.reshape(shape),
        Step::Split { axis, index, keep_onwards: true } => layout.onwards(axis, index),
        Step::Split { axis, index, .. } => layout.before(axis, index),
        Step::Transpose | Step::Squeeze => {
            if let Step::Squeeze = step {
                layout.squeeze()
            } else {
                layout.transpose()
            }
            Ok(0)
        }
    }
}

#[test]
fn each_operation_keeps_the_right_elements() {
    check(10_000, |c| {
        let rank = if c.one_in(10) { 30 + c.below(3) } else { c.below(5) };
        let shape = c.shape_of_rank(rank, 48);
        let (old, step, mut layout) =
            (model::Layout::random(c, &shape, true), Step::random(c, &shape), Layout::scalar());
        if step.is_too_large(1) {
            return;
        }
        layout.set_strided(&old.shape, &old.strides).unwrap();
        let got = apply(&mut layout, &step).ok().map(|moved| {
            assert!(moved == 0 || !layout.geometry::<u8>().is_empty());
            let (first, mut offsets) = (old.offset.wrapping_add_signed(moved), Vec::new());
            for_each_tuple(layout.shape(), |tuple| {
                offsets.push(first.wrapping_add_signed(layout.offset_of(tuple).unwrap()));
            });
            assert!(layout.offset_of(layout.shape()).is_err() || layout.rank() == 0);
            Model { shape: layout.shape().into(), offsets }
        });
        assert_eq!(got, Model::from(&old).apply(&step), "{step:?} on {old:?}");
    });
}

#[test]
fn lists_of_the_wrong_length_are_refused() {
    let mut layout = Layout::scalar();
    assert_eq!(layout.set_row_major(&[2, 3], 8), Ok(6));
    assert_eq!(layout.strides(), [3, 1]);
    assert!(layout.window(&[0], &[1, 1]).is_err() && layout.window(&[0, 0], &[1]).is_err());
    assert!(layout.permute(&[0]).is_err() && layout.offset_of(&[0]).is_err());
    assert!(layout.broadcast(&[3], 1).is_err() && layout.broadcast(&[2, 4], 1).is_err());
    assert!(
        layout.set_strided(&[1], &[]).is_err() && layout.set_strided(&[1; 33], &[0; 33]).is_err()
    );
}

#[test]
fn windows_and_slices_end_with_their_axis() {
    let line = || {
        let mut layout = Layout::scalar();
        layout.set_row_major(&[4], 1).unwrap();
        layout
    };
    let window = |start, len| line().window(&[start], &[len]).ok();
    assert_eq!([window(1, 3), window(1, 4), window(1, 0)], [Some(1), None, Some(0)]);
    let slice = |start, len, step| line().slice(0, start, len, step).ok();
    assert_eq!([slice(1, 3, 1), slice(1, 4, 1)], [Some(1), None]);
    assert_eq!([slice(3, 4, -1), slice(3, 5, -1), slice(4, 1, -1)], [Some(3), None, None]);
}

#[test]
fn a_description_fits_its_buffer_or_is_refused() {
    check(5000, |c| {
        let (len, size) = (c.below(60), c.pick(&[1, 8]));
        let wild = model::Layout::wild(c, len);
        let geometry = Geometry { shape: &wild.shape, strides: &wild.strides, unit: size, size };
        assert_eq!(geometry.is_empty(), model::count(&wild.shape) == 0);
        let inside =
            |reach: Reach| reach.check_inside(wild.offset.saturating_mul(size), len * size);
        assert_eq!(geometry.reach().and_then(inside).is_ok(), wild.is_valid(len, size), "{wild:?}");
    });
    let most = isize::MAX as usize;
    assert_eq!(element_count(&[most / 8], 8), Ok(most / 8));
    assert_eq!(element_count(&[most / 8 + 1], 8), Err(ErrorKind::SizeOverflow.into()));
    let pair = |stride| Geometry { shape: &[2], strides: &[stride], unit: 1, size: 1 }.reach();
    assert!(pair(isize::MAX - 1).is_ok() && pair(isize::MAX).is_err());
}

#[test]
fn a_destination_gets_the_reduced_axes_that_it_lacks() {
    let widened = |shape: &[usize], strides: &[isize]| {
        let dst = Geometry { shape, strides, unit: 1, size: 1 };
        let mut layout = Layout::scalar();
        layout.set_row_major(&[7], 1)?;
        let outcome = layout.set_with_unit_axes((&dst, 0), &[2, 3, 4, 5, 6], &[3, 1]);
        outcome.map(|()| (layout.shape().to_vec(), layout.strides().to_vec()))
    };
    let shape = vec![2, 1, 4, 1, 6];
    assert_eq!(widened(&[2, 4, 6], &[24, 6, 1]), Ok((shape.clone(), vec![24, 0, 6, 0, 1])));
    assert_eq!(widened(&shape, &[24, 7, 6, 8, 1]), Ok((shape, vec![24, 7, 6, 8, 1])));
    assert_eq!(widened(&[2, 4], &[4, 1]), Err(ErrorKind::RankMismatch.in_operand(0)));
    assert_eq!(
        widened(&[2, 4, 5], &[0; 3]),
        Err(ErrorKind::ShapeMismatch.on_axis(2).in_operand(0))
    );
}

#[test]
fn windows_of_intersections() {
    check(1000, |c| {
        let shapes = [(); 3].map(|()| [c.below(7)]);
        let origins = [(); 3].map(|()| [c.below(7) as isize - 3]);
        let covers =
            |k: usize, at: isize| (0..shapes[k][0] as isize).contains(&(at - origins[k][0]));
        let shared = Vec::from_iter((-3..10).filter(|&at| (0..3).all(|k| covers(k, at))));
        let window = intersect(3, |k| (&shapes[k], &origins[k])).unwrap();
        assert!(!shared.is_empty() || window.start == [0]);
        let start = shared.first().map_or(0, |at| (at - origins[1][0]) as usize);
        assert_eq!(
            (start_in_other(&window, &origins[0], &origins[1])[0], window.shape[0]),
            (start, shared.len())
        );
    });
    let (line, point): (&[usize], &[usize]) = (&[2], &[]);
    assert!(intersect(2, |k| ([line, point][k], &[0])).is_err());
    assert!(intersect(2, |k| (line, &[0][k..])).is_err());
}

#[test]
fn no_broken_rule_ends_in_success() {
    use crate::layout::{List, append, entry, known, set_entry};
    let faults: [fn(); 4] = [
        || known(None),
        || append(&mut List::<u8, 1>::from_array([1]), 2),
        || _ = entry(&[1], 1),
        || set_entry(&mut [1], 1, 2),
    ];
    assert!(faults.iter().all(|fault| std::panic::catch_unwind(fault).is_err()));
}
