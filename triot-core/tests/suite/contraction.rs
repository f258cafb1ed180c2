//! Contractions that are matrix products, whose blocks and special values random cases seldom reach.

use crate::{repeated, view};
use triot_core::ops::{Semiring, owned};
use triot_core::{ErrorKind, Tensor, Workers};
use triot_oracle::property::check;
use triot_oracle::terms::{product, sum};

const EXACT: [Semiring; 4] =
    [Semiring::SumProduct, Semiring::MaxProduct, Semiring::MaxPlus, Semiring::MinPlus];

#[test]
fn matrix_products_in_any_layout_with_any_values() {
    check(24, |c| {
        let [m, k, n] = [c.pick(&[7, 50, 250]), c.pick(&[3, 40, 200]), c.pick(&[13, 70, 140])]
            .map(|len| len + c.below(8));
        let semiring = c.pick(&EXACT);
        let special = c.pick(&[1.0, -0.0, f32::NAN, f32::INFINITY, f32::NEG_INFINITY]);
        let (seed, rarity) = (c.below(1000), c.pick(&[3, 997]));
        let digits = |len: usize| -> Vec<f32> {
            let mixed = (seed..seed + len).map(|i| i * i % 8191);
            mixed.map(|x| if x % rarity == 0 { special } else { (x % 9) as f32 - 6.0 }).collect()
        };
        let (a, b) = (digits(m * k), digits(k * n));
        let left = if c.one_in(2) { view(&a, &[m, k]) } else { view(&a, &[k, m]).transpose() };
        let right = if c.one_in(2) { view(&b, &[k, n]) } else { view(&b, &[n, k]).transpose() };
        let got = owned::einsum("ab,bc", &[&left, &right], semiring).unwrap();
        let [left, right] = [left, right.transpose()].map(|side| owned::copy(&side).unwrap());
        for (at, &got) in got.as_slice().iter().enumerate() {
            let factors =
                left.as_slice()[at / n * k..][..k].iter().zip(&right.as_slice()[at % n * k..]);
            let terms: Vec<_> = factors
                .map(|(&a, &b)| product(semiring, [a.into(), b.into()].into_iter()))
                .collect();
            let wanted = sum(semiring, &terms).unwrap() as f32;
            let same_sign = semiring == Semiring::SumProduct || got.to_bits() == wanted.to_bits();
            assert!(
                got == wanted && same_sign || got.is_nan() && wanted.is_nan(),
                "{got} {wanted}"
            );
        }
    });
}

#[test]
fn matrix_products_have_the_same_bits_for_any_workers() {
    let numbers: Vec<_> = (1..=500 * 150).map(|i| 1.0 / f64::from(i)).collect();
    let sources = [view(&numbers, &[500, 150]), view(&numbers[..150 * 90], &[150, 90])];
    let results = [1, 2, 7].map(|parts| {
        let mut dst = Tensor::zeros(&[500, 90]).unwrap();
        let workers = Workers::executor(&triot_oracle::rust_api::Backwards, parts).grain(1);
        workers.einsum(&mut dst, "ab,bc", &sources, Semiring::SumProduct).unwrap();
        dst
    });
    assert!(results.iter().all(|dst| dst.as_slice() == results[0].as_slice()));
}

#[test]
fn long_products_keep_their_accuracy() {
    for terms in [1000, 12_000, 100_000] {
        let sources = [repeated(&0.1_f32, &[8, terms]), repeated(&1.0, &[terms, 16])];
        let [a, b] = sources.map(|source| owned::copy(&source).unwrap());
        let got = owned::einsum("ab,bc", &[a, b], Semiring::SumProduct).unwrap().as_slice()[0];
        let error = (f64::from(got) / (f64::from(0.1_f32) * terms as f64) - 1.0).abs();
        assert!(error <= f64::from(f32::EPSILON) * f64::from(terms.ilog2()), "{terms}: {error}");
    }
}

#[test]
fn a_joint_table_too_large_to_count_is_an_error() {
    let long = repeated(&1.0, &[1 << (usize::BITS / 2 - 2)]);
    let error = owned::einsum("a,b,c->", &[&long, &long, &long], Semiring::SumProduct);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::SizeOverflow);
}
