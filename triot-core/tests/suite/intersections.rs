//! The common part of arrays with different origins.

use crate::{counting, view};
use triot_core::View;
use triot_core::ops::owned;
use triot_oracle::layout::for_each_tuple;
use triot_oracle::seeded::check;

#[test]
fn intersections_hold_the_coordinates_that_all_share() {
    check(300, |c| {
        let base = c.pick(&[0, isize::MIN, isize::MAX - 4]);
        let arrays = [(); 3].map(|()| counting(&[1 + c.below(6), 1 + c.below(6)]));
        let origins = [(); 3].map(|()| [base + c.below(4) as isize, c.below(5) as isize - 2]);
        let views = arrays.each_ref().map(|array| array.view());
        let mut parts = views.clone();
        View::intersect(&mut parts, &origins.each_ref().map(|origin| &origin[..])).unwrap();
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
    let mut lines = [view(&[1, 2], &[2]), view(&[1, 2], &[2])];
    View::intersect(&mut lines, &[&[isize::MIN], &[isize::MAX]]).unwrap();
    assert!(lines.iter().all(View::is_empty));
}
