//! The forms that a traversal takes. `properties` checks which elements it visits.

use crate::{counting, view};
use std::ops::ControlFlow::{Break, Continue};
use triot_core::ops::{ConvolveMode, owned};
use triot_core::{Error, MAX_RANK, Tensor, index, over};

#[test]
fn eight_operands_of_mixed_types() -> Result<(), Error> {
    let (mut first, mut last) = (Tensor::<i64>::zeros(&[3])?, Tensor::filled(&[3], String::new())?);
    let operands = (
        &mut first,
        view(&[1_u8, 2, 3], &[3]),
        view(&[10_i16, 20, 30, 40], &[4]),
        view(&[0.5_f32, 1.5, 2.5], &[3]).flip(0)?,
        view(&[true], &[1]).broadcast(&[3])?,
        view(&['a', 'b', 'c'], &[3]),
        &view(&[[1_u8; 3]; 3], &[3]),
        &mut last,
    );
    over(&[3], operands)?.for_each(|(sum, a, b, c, d, e, f, text)| {
        *sum = i64::from(*a) + i64::from(*b) + i64::from(f[2]);
        *text = format!("{c}{d}{e}");
    });
    assert_eq!(
        (first.as_slice(), last.as_slice().join(" ")),
        (&[12, 23, 34][..], "2.5truea 1.5trueb 0.5truec".into())
    );
    Ok(())
}

#[test]
fn every_rank_enumerates_and_breaks() -> Result<(), Error> {
    for rank in 0..=MAX_RANK {
        let shape: Vec<_> = (0..rank)
            .map(|axis| {
                1 + usize::from((rank - axis) % 3 != 0 && (rank - axis < 6 || axis % 4 == 0))
            })
            .collect();
        let (mut wanted, mut more) = (vec![0; rank], true);
        let flow = over(&shape, ())?.try_enumerate(|index, ()| {
            assert_eq!((index, more), (&wanted[..], true));
            more = index::advance(&mut wanted, &shape);
            if more { Continue(()) } else { Break(index.to_vec()) }
        });
        assert_eq!(flow, Break(shape.iter().map(|len| len - 1).collect()));
    }
    Ok(())
}

/// Heyl and Serang's algorithm 15.
#[test]
fn traversals_nest() -> Result<(), Error> {
    let (a, b) = (counting(&[3, 2, 9]), counting(&[2, 4, 10]));
    let mut full = Tensor::zeros(&[4, 5, 18])?;
    over(a.shape(), (&a,))?.enumerate(|i, (x,)| {
        let mut window = full.view_mut().window(i, b.shape()).unwrap();
        over(b.shape(), (&mut window, &b)).unwrap().for_each(|(sum, y)| *sum += x * y);
    });
    assert_eq!(full, owned::convolve(&a, &b, ConvolveMode::Full)?);
    Ok(())
}

#[test]
fn parts_are_balanced_and_split_again() -> Result<(), Error> {
    let mut parts = over(&[1, 2, 5], ())?.split(3)?;
    assert_eq!(parts.len(), 3);
    let lengths = Vec::from_iter(parts.nth(1).unwrap().split(4)?.map(|part| part.len()));
    assert_eq!((lengths, parts.len()), (vec![1, 1, 1, 0], 1));
    Ok(())
}

#[test]
fn dense_rows_of_every_length_come_in_order() -> Result<(), Error> {
    for len in 1..=70 {
        let (shape, table) = ([2, 2, 2, len], counting(&[2, 3, 3, len + 1]));
        let mut wanted = Vec::new();
        over(&shape, (&table,))?.enumerate(|index, _| wanted.push(*table.get(index).unwrap()));
        let mut seen = Vec::new();
        over(&shape, (&table,))?.for_each(|(x,)| seen.push(*x));
        assert_eq!(seen, wanted);
    }
    Ok(())
}

#[test]
fn an_unordered_fold_takes_each_element_once_for_states_of_any_size() -> Result<(), Error> {
    fn sum<const W: usize>(table: &Tensor<f64>, shape: &[usize]) -> Result<u32, Error> {
        let add = |a: [u32; W], b: [u32; W]| std::array::from_fn(|k| a[k] + b[k]);
        let step = |sums, (x,): (&f64,)| add(sums, [*x as u32; W]);
        Ok(over(shape, (table,))?.fold_unordered([0; W], step, add)[W - 1])
    }
    for len in 0..=70 {
        let (shape, table) = ([3, len], counting(&[3, 71]));
        let wanted = over(&shape, (&table,))?.fold(0, |sum, (x,)| sum + *x as u32);
        for sum in [sum::<1>, sum::<2>, sum::<4>, sum::<9>] {
            assert_eq!(sum(&table, &shape)?, wanted);
        }
    }
    Ok(())
}

#[cfg(feature = "rayon")]
#[test]
fn an_unordered_fold_has_the_same_bits_for_any_threads() -> Result<(), Error> {
    let values = Vec::from_iter((0..3_000_000).map(|i| 1.0 / (i % 1013 + 1) as f32));
    for (shape, whole) in [([6000, 401], [6000, 500]), ([60_000, 37], [60_000, 50])] {
        let table = view(&values, &whole);
        let bits = |threads| -> Result<_, Error> {
            let parts = over(&shape, (&table,))?.parallel(triot_core::Workers::threads(threads));
            let alone = over(&shape, (&table,))?.fold_unordered(0.0, |s, (x,)| s + x, |a, b| a + b);
            Ok([alone, parts.fold_unordered(0.0, |s, (x,)| s + x, |a, b| a + b)].map(f32::to_bits))
        };
        assert_eq!(bits(1)?, bits(3)?);
    }
    Ok(())
}
