//! Safe code that tries to break the unsafe code beneath it. What the compiler must refuse is in
//! `src/compile_fail.rs`.

use crate::{counting, repeated, view, view_mut};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use triot_core::{Tensor, View, ViewMut, ops, over};

#[test]
fn a_panic_in_a_closure_drops_everything_once() {
    let token = Rc::new(());
    let mut slots = Tensor::filled(&[5, 9], None).unwrap();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        over(&[5, 8], (&mut slots,)).unwrap().fold(vec![token.clone()], |mut state, (slot,)| {
            assert!(state.len() <= 20, "on purpose");
            *slot = Some(token.clone());
            state.push(token.clone());
            state
        })
    }));
    assert!(outcome.is_err());
    assert_eq!(Rc::strong_count(&token), 1 + 20);
    drop(slots);
    assert_eq!(Rc::strong_count(&token), 1);
}

#[test]
fn elements_that_own_memory_are_replaced_and_swapped() {
    let (mut a, mut b) = (vec![String::from("a"); 6], vec![String::from("b"); 6]);
    let operands = (view_mut(&mut a, &[2, 3]), view_mut(&mut b, &[3, 2]).transpose());
    over(&[2, 2], operands).unwrap().for_each(|(a, b)| *a = std::mem::take(b) + "!");
    assert_eq!((a.concat(), b.concat()), ("b!b!ab!b!a".into(), "bb".into()));
}

#[test]
fn elements_without_a_size() {
    let (mut units, mut visits) = ([(); 12], 0);
    let mut dst = view_mut(&mut units, &[3, 4]).flip(0).unwrap();
    over(&[3, 4], (&mut dst,)).unwrap().any_order().for_each(|_| visits += 1);
    ops::copy(&mut dst, &view(&[(); 12], &[4, 3]).transpose()).unwrap();
    ops::fill(&mut dst, ());
    ops::embed(&mut dst, &view(&[()], &[1, 1]), &[1, 1], ()).unwrap();
    assert_eq!((visits, dst.get(&[2, 3]), dst.get(&[3, 0])), (12, Some(&()), None));
    assert!(View::new(&[(); 11], &[3, 4]).is_err());
    assert!(ViewMut::strided(&mut units, 0, &[2], &[0]).is_err());
    let mut vast = [(); usize::MAX];
    let mut vast = view_mut(&mut vast, &[1 << 10, 1 << 10]).transpose();
    assert_eq!(
        over(&[1 << 10, 1 << 10], (&mut vast,)).unwrap().any_order().fold(0, |n, _| n + 1),
        1 << 20
    );
}

#[test]
fn references_kept_beyond_the_closure_stay_distinct() {
    let (mut table, mut kept) = (counting(&[4, 40]), Vec::new());
    over(&[4, 37], (&mut table,)).unwrap().for_each(|(x,)| {
        if let Some(earlier) = kept.last_mut() {
            let earlier: &mut &mut f64 = earlier;
            **earlier = *x;
        }
        kept.push(x);
    });
    kept.into_iter().for_each(|x| *x = -*x);
    assert_eq!(table.as_slice()[34..41], [-35.0, -36.0, -40.0, 37.0, 38.0, 39.0, -41.0]);
}

#[test]
fn cells_may_be_written_through_repeating_views() {
    let (total, terms) = (Cell::new(0.0), counting(&[100]));
    let totals = repeated(&total, &[100]);
    over(&[100], (&totals, &totals, &terms))
        .unwrap()
        .for_each(|(to, from, x)| to.set(from.get() + x));
    assert_eq!(total.get(), 4950.0);
}

#[test]
fn copies_keep_pointers_and_tolerate_padding() {
    let words: Vec<_> = (0..1600).map(|i| i.to_string()).collect();
    let pairs: Vec<_> = words.iter().map(|word| (7_u8, word)).collect();
    let turned = ops::owned::copy(&view(&pairs, &[40, 40]).transpose()).unwrap();
    assert_eq!(turned.get(&[2, 1]), Some(&(7, &String::from("42"))));
}

#[test]
fn views_are_covariant_where_references_are() {
    fn shorten<'a>(view: View<'static, &'static str>) -> View<'a, &'a str> {
        view
    }
    fn shorten_mut<'short, 'long: 'short>(view: ViewMut<'long, u8>) -> ViewMut<'short, u8> {
        view
    }
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    assert_eq!(shared(shorten(view(&["a"], &[]))).get(&[]), Some(&"a"));
    assert_eq!(shared(shorten_mut(view_mut(&mut [1], &[]))).get(&[]), Some(&1));
}
