//! Index arithmetic, shapes and intersections.

use crate::{counting, view};
use triot_core::index::{advance, reindex, to_flat, to_tuple};
use triot_core::ops::{owned, reduce_shape};
use triot_core::{Shape, View, common_shape};
use triot_oracle::layout::{count, flat, for_each_tuple};
use triot_oracle::property::check;

#[test]
fn index_helpers_agree_with_counting() {
    check(100, |c| {
        let rank = c.below(6);
        let (shape, other) = (c.shape_of_rank(rank, 200), c.shape_of_rank(rank, 200));
        let mut stepped = vec![0; rank];
        for_each_tuple(&shape, |tuple| {
            let (number, inside) =
                (flat(tuple, &shape), tuple.iter().zip(&other).all(|(i, len)| i < len));
            assert_eq!((to_flat(tuple, &shape), &stepped[..]), (Some(number), tuple));
            assert_eq!(to_tuple(number, &shape).unwrap(), *tuple);
            assert_eq!(reindex(number, &shape, &other), inside.then(|| flat(tuple, &other)));
            assert_eq!(advance(&mut stepped, &shape), number + 1 < count(&shape));
        });
        assert_eq!((to_tuple(count(&shape), &shape), stepped), (None, vec![0; rank]));
    });
}

#[test]
fn index_helpers_refuse_what_does_not_fit() {
    assert_eq!(to_flat(&[0], &[2, 2]), None);
    assert_eq!(to_flat(&[2, 1], &[3, usize::MAX]), None);
    assert_eq!(to_tuple(0, &[1; 33]), None);
    let mut tuple = [0];
    assert!(!advance(&mut tuple, &[2, 2]) && tuple == [0]);
}

#[test]
fn shapes_behave_as_slices() {
    let mut shape = Shape::new(&[4, 3]).unwrap();
    shape.push(2).unwrap();
    shape[0] = 5;
    assert_eq!((shape.as_ref(), format!("{shape:?}")), (&[5, 3, 2][..], "[5, 3, 2]".into()));
    assert!(shape == [5, 3, 2] && shape != [5, 3, 1] && shape != [5, 3][..]);
    assert_eq!(common_shape(&[&shape, &[1, 9, 2], &[2, 2, 7]]).unwrap(), [1, 2, 2]);
    assert_eq!(reduce_shape(&shape, &[2, 0]).unwrap(), [1, 3, 1]);
}

#[test]
fn intersections_hold_the_coordinates_that_all_share() {
    check(300, |c| {
        let base = c.pick(&[0, isize::MIN, isize::MAX - 4]);
        let arrays = [(); 3].map(|()| counting(&[1 + c.below(6), 1 + c.below(6)]));
        let origins = [(); 3].map(|()| [base + c.below(4) as isize, c.below(5) as isize - 2]);
        let views = arrays.each_ref().map(|array| array.view());
        let parts = View::intersect([0, 1, 2].map(|k| (&views[k], &origins[k][..]))).unwrap();
        for k in 0..3 {
            let mut shared = Vec::new();
            for_each_tuple(views[k].shape(), |tuple| {
                let inside = |j: usize, axis: usize| {
                    let at = tuple[axis] as isize + (origins[k][axis] - origins[j][axis]);
                    (0..views[j].shape()[axis] as isize).contains(&at)
                };
                shared.extend(views[k].get(tuple).filter(|_| (0..6).all(|n| inside(n / 2, n % 2))));
            });
            assert_eq!(
                (owned::copy(&parts[k]).unwrap().into_vec(), parts[k].shape()),
                (shared, parts[0].shape())
            );
        }
    });
    let line = view(&[1, 2], &[2]);
    assert!(
        View::intersect([(&line, &[isize::MIN]), (&line, &[isize::MAX])]).unwrap()[0].is_empty()
    );
}
