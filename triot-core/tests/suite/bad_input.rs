//! Each refusal names its cause, operand and axis, and writes nothing.

use crate::{counting, repeated, view, view_mut};
use triot_core::ErrorKind::{self, *};
use triot_core::ops::{self, ConvolveMode, Reduction};
use triot_core::{Error, Shape, Tensor, View, ViewMut, common_shape, over};

#[track_caller]
fn refused<T>(
    outcome: Result<T, Error>,
    kind: ErrorKind,
    operand: Option<usize>,
    axis: Option<usize>,
) {
    let error = outcome.err().expect("the call was accepted");
    assert_eq!((error.kind(), error.operand(), error.axis()), (kind, operand, axis));
}

#[test]
fn sizes_that_overflow() {
    let half = 1 << (usize::BITS / 2 - 1);
    refused(View::<f64>::new(&[], &[half, half]), SizeOverflow, None, None);
    refused(View::<()>::new(&[], &[usize::MAX, 2]), SizeOverflow, None, None);
    refused(repeated(&0.0, &[]).broadcast(&[half, half]), SizeOverflow, None, None);
    refused(View::strided(&[0.0], 0, &[2], &[isize::MIN]), SizeOverflow, None, None);
    refused(View::strided(&[0_u8], 0, &[2], &[isize::MAX]), SizeOverflow, None, None);
    refused(View::strided(&[0_u8], 0, &[2], &[isize::MAX - 1]), BufferTooSmall, None, None);
    refused(over(&[usize::MAX, 2], ()), SizeOverflow, None, None);
    refused(Tensor::<f64>::zeros(&[half, half]), SizeOverflow, None, None);
    // A 32-bit process may well get 2 GiB.
    #[cfg(target_pointer_width = "64")]
    refused(Tensor::<u8>::zeros(&[isize::MAX as usize]), OutOfMemory, None, None);
    refused(
        ops::convolve_shape(&[usize::MAX], &[2], ConvolveMode::Full),
        SizeOverflow,
        None,
        Some(0),
    );
}

#[test]
fn ranks_above_the_limit() {
    let error = View::new(&[0.0], &[1; 33]).unwrap_err();
    assert_eq!(error.to_string(), "the rank is above the limit of 32");
    refused(over(&[1; 33], ()), RankLimit, None, None);
    refused(view(&[0], &[1; 32]).insert_axis(0), RankLimit, None, None);
    refused(Shape::new(&[1; 33]), RankLimit, None, None);
    refused(Shape::new(&[1; 32]).unwrap().push(1), RankLimit, None, None);
}

#[test]
fn views_and_their_operations() {
    let matrix = view(&[0; 12], &[3, 4]);
    refused(View::new(&[0; 11], &[3, 4]), BufferTooSmall, None, None);
    refused(ViewMut::new(&mut [0; 11], &[3, 4]), BufferTooSmall, None, None);
    refused(View::strided(&[0; 4], 0, &[2], &[1, 1]), RankMismatch, None, None);
    refused(ViewMut::strided(&mut [0; 4], 0, &[2, 2], &[0, 1]), Overlap, None, None);
    refused(matrix.window(&[0, usize::MAX], &[1, 2]), OutOfBounds, None, Some(1));
    refused(matrix.window(&[0], &[1, 2]), RankMismatch, None, None);
    refused(matrix.window(&[0, 0], &[1]), RankMismatch, None, None);
    refused(matrix.slice(0, 0, 2, 0), InvalidArgument, None, Some(0));
    refused(matrix.slice(1, 1, 2, isize::MIN), OutOfBounds, None, Some(1));
    refused(matrix.select(2, 0), InvalidAxis, None, Some(2));
    refused(matrix.permute(&[1, 1]), InvalidAxis, None, Some(1));
    refused(matrix.permute(&[0]), RankMismatch, None, None);
    refused(matrix.broadcast(&[3, 5]), ShapeMismatch, None, Some(1));
    refused(matrix.broadcast(&[4]), RankMismatch, None, None);
    refused(matrix.remove_axis(0), ShapeMismatch, None, Some(0));
    refused(matrix.reshape(&[5, 2]), ShapeMismatch, None, None);
    refused(matrix.transpose().reshape(&[12]), NeedsCopy, None, Some(0));
    refused(matrix.split_at(1, 5), OutOfBounds, None, Some(1));
    let mut views = [matrix.clone(), matrix.clone(), view(&[0; 4], &[4])];
    refused(View::intersect(&mut views[..2], &[&[0, 1], &[0]]), RankMismatch, Some(1), None);
    refused(View::intersect(&mut views[..1], &[&[0]]), RankMismatch, Some(0), None);
    refused(View::intersect(&mut views, &[&[0, 1], &[0, 0], &[0, 0]]), RankMismatch, Some(2), None);
    refused(View::intersect(&mut views, &[&[0, 0]]), InvalidArgument, None, None);
    refused(View::intersect(&mut views[..0], &[]), InvalidArgument, None, None);
    assert_eq!(views[0].shape(), [3, 4]);
    refused(common_shape(&[]), InvalidArgument, None, None);
    refused(common_shape(&[&[1], &[1, 2]]), RankMismatch, Some(1), None);
}

#[test]
fn traversals() {
    let (small, large) = (counting(&[2, 2]), counting(&[2, 3]));
    refused(over(&[2, 3], (&large, &small)), OperandTooSmall, Some(1), Some(1));
    refused(over(&[2], (&large,)), RankMismatch, Some(0), None);
    refused(over(&[0], (&large,)), RankMismatch, Some(0), None);
    refused(over(&[2], ()).unwrap().split(0), InvalidArgument, None, None);
    let message = over(&[2, 3], (&large, &small)).unwrap_err().to_string();
    assert_eq!(
        message,
        "an operand is smaller than the iteration shape (operand 1, axis 1): 2 where 3 is needed"
    );
}

#[test]
fn operations() {
    let (mut data, mut mean) = ([7.0; 4], [7.0; 2]);
    let dst = &mut view_mut(&mut data, &[2, 2]);
    let (square, wide, row) = (&counting(&[2, 2]), &counting(&[2, 3]), &counting(&[2]));
    refused(ops::copy(dst, wide), ShapeMismatch, Some(1), Some(1));
    refused(ops::copy(dst, row), RankMismatch, Some(1), None);
    refused(ops::add(dst, square, wide), ShapeMismatch, Some(2), Some(1));
    refused(ops::add_assign(dst, wide), ShapeMismatch, Some(1), Some(1));
    refused(ops::dot(square, wide), ShapeMismatch, Some(1), Some(1));
    refused(ops::embed(dst, square, &[0, usize::MAX], 0.0), OutOfBounds, Some(1), Some(1));
    refused(ops::embed(dst, square, &[0], 0.0), RankMismatch, None, None);
    refused(ops::reduce(dst, wide, Reduction::Sum), ShapeMismatch, Some(0), Some(1));
    refused(ops::reduce(dst, square, Reduction::Norm(0.5)), InvalidArgument, None, None);
    refused(ops::reduce(dst, square, Reduction::Norm(f64::NAN)), InvalidArgument, None, None);
    refused(ops::reduce_shape(&[2, 2], &[1, 1]), InvalidAxis, None, Some(1));
    refused(
        ops::convolve(dst, square, square, ConvolveMode::Full),
        ShapeMismatch,
        Some(0),
        Some(0),
    );
    refused(ops::convolve(dst, square, row, ConvolveMode::Same), RankMismatch, Some(2), None);
    refused(
        ops::convolve_shape(&[2, 3], &[3, 2], ConvolveMode::Valid),
        ShapeMismatch,
        None,
        Some(1),
    );
    refused(
        ops::max_convolve(dst, square, &counting(&[0, 1]), ConvolveMode::Same),
        Empty,
        Some(2),
        None,
    );
    refused(ops::bounding_box(square, f64::NAN), InvalidArgument, None, None);
    refused(ops::argmin(&counting(&[2, 0])), Empty, Some(0), Some(1));
    refused(ops::expected_index(&mut mean, &[square; 9]), OperandLimit, None, None);
    refused(ops::expected_index(&mut mean, &[square; 0]), InvalidArgument, None, None);
    refused(ops::expected_index(&mut mean, &[row]), RankMismatch, None, None);
    assert_eq!((data, mean), ([7.0; 4], [7.0; 2]));
}

// These names have `errors_give_the_lengths` in them, by which the small profile skips them.

#[test]
fn errors_give_the_lengths_of_a_view_and_its_buffer() {
    let five = &mut [0; 5];
    let errors = [
        View::new(five, &[2, 3]).unwrap_err(),
        ViewMut::new(five, &[2, 3]).unwrap_err(),
        View::strided(five, 1, &[3], &[2]).unwrap_err(),
        ViewMut::strided(five, 0, &[2, 3], &[1, 2]).unwrap_err(),
        Tensor::from_vec(five.to_vec(), &[2, 3]).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.lengths(), Some((5, 6)), "{error}");
    }
    assert_eq!(view(five, &[5]).reshape(&[2, 3]).unwrap_err().lengths(), Some((6, 5)));
    let early = View::strided(five, 1, &[3], &[-2]).unwrap_err();
    assert_eq!((early.kind(), early.lengths()), (BufferTooSmall, Some((1, 4))));
    assert!(early.to_string().contains("offset"), "{early}");
}

#[test]
fn errors_give_the_lengths_and_letters_of_labels() {
    let (sources, sum) = ([counting(&[2, 3]), counting(&[3, 4])], ops::Semiring::SumProduct);
    let (mut dst, long) = (counting(&[2, 4]), "a".repeat(33));
    let cases = [
        ("ab,bc->ac", 1, InvalidLabel, "2 terms for 1 source"),
        ("ab,bc,d", 2, InvalidLabel, "3 terms for 2 sources"),
        ("ab->a", 2, InvalidLabel, "1 term for 2 sources"),
        ("ab,bc", 0, InvalidArgument, "2 terms for 0 sources"),
        ("ab,bc->az", 2, InvalidLabel, "no source has the label `z`"),
        ("ab,bc->aa", 2, InvalidLabel, "repeats the label `a`"),
        ("ab,b1", 2, InvalidLabel, "`1` is not a letter"),
        ("ab,bγ", 2, InvalidLabel, "ASCII"),
        ("a..,bc", 2, InvalidLabel, "dots"),
        ("ab,bc-ac", 2, InvalidLabel, "arrow"),
        ("ab,bc->a->c", 2, InvalidLabel, "arrow"),
        ("ab,bc->a,c", 2, InvalidLabel, "one term"),
        ("...b,bc->c", 2, InvalidLabel, "needs `...`"),
        ("abd,bc->ac", 2, RankMismatch, "3 labels for 2 axes"),
        ("ab,cb->ac", 2, ShapeMismatch, "4 where 3 is needed for the label `b`"),
        ("...b,...c", 2, ShapeMismatch, "an axis of `...`"),
        (&long, 1, RankLimit, "too many labels"),
    ];
    for (text, count, kind, words) in cases {
        let written = ops::einsum(&mut dst, text, &sources[..count], sum).unwrap_err();
        let owned = ops::owned::einsum(text, &sources[..count], sum).unwrap_err();
        for error in [written, owned] {
            assert!(error.kind() == kind && error.to_string().contains(words), "{text}: {error}");
        }
    }
    let pair: &[&[u8]] = &[&[0, 1], &[1, 2]];
    let cases = [
        ([0, 9], pair, "no source has the label"),
        ([0, 0], pair, "repeats the label"),
        ([0, 2], &pair[..1], "1 term for 2 sources"),
        ([0, 2], &[&[0, 1], &[1]], "1 label for 2 axes"),
    ];
    for (kept, labels, words) in cases {
        let error = ops::contract(&mut dst, &kept, &sources, labels, sum).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    assert_eq!(dst, counting(&[2, 4]));
}
