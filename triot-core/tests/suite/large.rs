//! Results that are large enough to bypass the caches.

use triot_core::{View, ViewMut, Workers};
use triot_oracle::choices::Choices;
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

/// Has `run` write `rows` of `len` elements, somewhere in a buffer whose rest it must leave alone.
fn check_rows<T: Copy + Default + PartialEq>(
    c: &mut Choices,
    [rows, len]: [usize; 2],
    run: impl Fn(&Workers, &mut ViewMut<T>),
    wanted: impl Fn(usize, usize) -> T,
) {
    let (lead, pitch) = (c.pick(&[0, 1, 4, 16]), len + c.pick(&[0, 0, 4, 101]));
    let mut buffer = vec![T::default(); lead + rows * pitch + 64];
    let mut dst = ViewMut::strided(&mut buffer, lead, &[rows, len], &[pitch as isize, 1]).unwrap();
    run(&Workers::threads(1 + c.below(3)), &mut dst);
    let (before, rest) = buffer.split_at(lead);
    assert!(before.iter().all(|&outside| outside == T::default()));
    for (row, elements) in rest.chunks(pitch).enumerate() {
        for (i, &got) in elements.iter().enumerate() {
            let inside = row < rows && i < len;
            let wanted = if inside { wanted(row, i) } else { T::default() };
            assert!(got == wanted, "({row}, {i}) of ({rows}, {len}) at {lead}, {pitch} apart");
        }
    }
}

#[test]
fn results_streamed_through_a_stage() {
    check_large(2, 0, |c| {
        let channels = 1 + c.below(4);
        let width = 4 * (4100 / channels + c.below(500));
        let len = width * channels;
        let rows = (13 << 20) / len;
        let bytes: Vec<_> = (0..rows * len).map(|i| (i % 251) as u8).collect();
        let image = View::new(&bytes, &[rows, width, channels]).unwrap();
        let mirror = |workers: &Workers, dst: &mut ViewMut<u8>| {
            let mut pixels = dst.view_mut().reshape(image.shape()).unwrap();
            workers.copy(&mut pixels, &image.clone().flip(1).unwrap()).unwrap();
        };
        check_rows(c, [rows, len], mirror, |row, i| {
            bytes[row * len + (width - 1 - i / channels) * channels + i % channels]
        });

        let shape = [rows / 8, len];
        let floats: Vec<_> = bytes[..shape[0] * len].iter().map(|&byte| f64::from(byte)).collect();
        let narrow = View::new(&bytes[..floats.len()], &shape).unwrap();
        let wide = View::new(&floats, &shape).unwrap();
        let convert = |workers: &Workers, dst: &mut ViewMut<f64>| {
            workers.convert(dst, &narrow).unwrap();
        };
        check_rows(c, shape, convert, |row, i| floats[row * len + i]);
        let triple = |workers: &Workers, dst: &mut ViewMut<f64>| {
            workers.add(dst, &wide, &wide).unwrap();
            workers.add_assign(dst, &wide).unwrap();
        };
        check_rows(c, shape, triple, |row, i| 3.0 * floats[row * len + i]);
    });
}
