//! Index arithmetic and shapes.

use crate::layout::index::{advance, reindex, to_flat, to_tuple};
use crate::layout::{Shape, common_shape};
use triot_oracle::layout::{count, flat, for_each_tuple};
use triot_oracle::seeded::check;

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
    assert!(common_shape(&[&shape, &[1]]).is_err());
}
