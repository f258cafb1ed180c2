//! Copies that are large enough to bypass the caches.

use triot_core::{View, ViewMut, Workers};
use triot_oracle::layout::for_each_tuple;
use triot_oracle::property::check_large;

fn copy_a_permuted_window<T: Copy + Send + Sync + PartialEq>(
    shape: &[usize],
    axes: &[usize],
    lead: usize,
    workers: Workers,
    element: fn(usize) -> T,
) {
    let mut larger = shape.to_vec();
    *larger.last_mut().unwrap() += lead % 3;
    let data: Vec<_> = (0..larger.iter().product()).map(element).collect();
    let whole = View::new(&data, &larger).unwrap();
    let src = whole.window(&vec![0; shape.len()], shape).unwrap().permute(axes).unwrap();
    let mut copy = vec![element(0); lead + src.len() + 64];
    workers.copy(&mut ViewMut::new(&mut copy[lead..], src.shape()).unwrap(), &src).unwrap();
    let mut copied = copy[lead..].iter();
    for_each_tuple(src.shape(), |tuple| {
        assert!(copied.next() == src.get(tuple), "{tuple:?} of {shape:?} by {axes:?} at {lead}");
    });
    assert!(copied.chain(&copy[..lead]).all(|&outside| outside == element(0)));
}

#[test]
fn streamed_copies_and_permutations() {
    check_large(8, 0, |c| {
        let (size, rank) = (c.pick(&[1, 4, 8, 8, 8, 24]), 2 + c.below(3));
        let mut shape = c.shape_of_rank(rank, 5000);
        shape.iter_mut().for_each(|len| *len = (*len).max(2));
        while shape.iter().product::<usize>() * size < 13 << 20 {
            let len = &mut shape[c.below(rank)];
            *len += *len / 2 + 1;
        }
        let axes = if c.one_in(3) { (0..rank).collect() } else { c.permutation(rank) };
        let (lead, workers) = (c.below(64), Workers::threads(1 + c.below(3)));
        match size {
            1 => copy_a_permuted_window(&shape, &axes, lead, workers, |i| (i % 251) as u8),
            4 => copy_a_permuted_window(&shape, &axes, lead, workers, |i| i as u32),
            8 => copy_a_permuted_window(&shape, &axes, lead, workers, |i| i as f64),
            _ => copy_a_permuted_window(&shape, &axes, lead, workers, |i| [i as u64; 3]),
        }
    });
}
