//! Kernels over lanes, and reductions that name their axes.

use crate::{counting, repeated, view};
use triot_core::ops::{self, Reduction, owned};
use triot_core::{Error, ErrorKind, Executor, Tensor, View, Workers, lanes, over, zip};

struct Scoped;

// SAFETY: each part runs once, and the scope waits for all of them.
unsafe impl Executor for Scoped {
    fn run(&self, parts: usize, task: &(dyn Fn(usize) + Sync)) {
        std::thread::scope(|scope| (0..parts).for_each(|i| _ = scope.spawn(move || task(i))));
    }
}

fn threads(count: usize) -> Workers<'static> {
    Workers::executor(&Scoped, count).grain(1)
}

/// Dense, transposed, backwards with gaps, and repeated.
fn layouts(table: &Tensor<f64>) -> [View<'_, f64>; 4] {
    let all = table.view();
    let gapped = all.slice(3, 4, 3, -2).unwrap();
    let repeated = all.select(0, 1).unwrap().broadcast(all.shape()).unwrap();
    [all.transpose(), gapped, repeated, all]
}

#[test]
fn a_lane_is_a_slice_only_if_it_is_dense() -> Result<(), Error> {
    let mut table = Tensor::from_vec(vec![3, 1, 2, 9, 8, 7], &[2, 3])?;
    lanes(1, (&mut table,))?.for_each(|(mut row,)| row.as_mut_slice().unwrap().sort());
    let mut seen = Vec::new();
    let outcome = lanes(0, (&table,))?.for_each_ok(|(column,)| {
        assert_eq!(column.as_slice(), None);
        seen.extend(column.iter().rev().copied());
        if column[0] == 2 { Err(format!("{column:?}")) } else { Ok(()) }
    });
    assert_eq!((seen, outcome), (vec![7, 1, 8, 2], Err("[2, 8]".into())));

    let (nothing, mut lens) = (counting(&[2, 0]), Tensor::filled(&[2, 1], 9)?);
    lanes(1, (&mut lens, &nothing))?.for_each(|(mut len, x)| len[0] = x.as_slice().unwrap().len());
    assert_eq!(lens.as_slice(), [0, 0]);
    lanes(0, (&nothing,))?.for_each(|_| unreachable!());
    Ok(())
}

#[test]
#[should_panic = "index 3 is outside a lane of 3"]
fn a_lane_checks_its_index() {
    lanes(1, (&counting(&[2, 3]),)).unwrap().for_each(|(row,)| assert!(row[3] >= 0.0));
}

#[test]
fn a_destination_gets_its_terms_in_order_on_any_threads() -> Result<(), Error> {
    let push = |terms: &mut Vec<f64>, (&x,): (&f64,)| terms.push(x);
    for src in layouts(&counting(&[2, 3, 4, 5])) {
        for set in 0..16 {
            let (axes, kept): (Vec<usize>, Vec<_>) = (0..4).partition(|axis| set >> axis & 1 == 1);
            let of_kept = |all: &[usize]| kept.iter().map(|&axis| all[axis]).collect::<Vec<_>>();
            let empty = Tensor::filled(&of_kept(src.shape()), Vec::new())?;
            let [mut wanted, mut serial, mut shared, mut free, mut free_shared] =
                [(); 5].map(|()| empty.clone());
            for (n, &x) in src.iter().enumerate() {
                wanted[&of_kept(&triot_core::index::to_tuple(n, src.shape()).unwrap())[..]].push(x);
            }
            let job = || zip((&src,)).unwrap();
            job().accumulate(&mut serial, &axes, push)?;
            job().parallel(threads(5)).accumulate(&mut shared, &axes, push)?;
            job().any_order().accumulate(&mut free, &axes, push)?;
            job().any_order().parallel(threads(3)).accumulate(&mut free_shared, &axes, push)?;
            assert_eq!((&serial, &shared, &free), (&wanted, &wanted, &free_shared));

            let mut sums = Tensor::zeros(empty.shape())?;
            ops::reduce_axes(&mut sums, &src, &axes, Reduction::Sum)?;
            assert!(free.iter().map(|terms| terms.iter().sum::<f64>()).eq(sums.into_vec()));
        }
    }
    Ok(())
}

#[test]
fn errors_give_the_lengths_and_count_operands_as_written() {
    let (matrix, row, mut dst) = (counting(&[2, 3]), counting(&[3]), counting(&[3]));
    let sum = |dst: &mut Tensor<f64>, axes: &[usize]| {
        zip((&matrix,)).unwrap().accumulate(dst, axes, |sum, (x,)| *sum += x).unwrap_err()
    };
    let cases = [
        (sum(&mut dst, &[1]), "(axis 0): 3 where 2 is needed"),
        (sum(&mut dst, &[0, 1]), "the ranks differ: 1 where 0 is needed"),
        (sum(&mut dst, &[2]), "named twice (axis 2)"),
        (lanes(2, (&matrix,)).unwrap_err(), "named twice (axis 2)"),
        (
            lanes(0, (&matrix, &counting(&[5, 4]))).unwrap_err(),
            "(operand 1, axis 1): 4 where 3 is needed",
        ),
        (zip((&row, &counting(&[4]))).unwrap_err(), "(operand 1, axis 0): 4 where 3 is needed"),
        (
            owned::add(&matrix, &row).unwrap_err(),
            "(operand 1): 1 where 2 is needed; to repeat an array, broadcast it",
        ),
        (
            ops::reduce_axes(&mut dst, &matrix, &[1], Reduction::Sum).unwrap_err(),
            "(operand 0, axis 0): 3 where 2 is needed",
        ),
        (owned::reduce(&counting(&[0]), &[0], Reduction::Max).unwrap_err(), "(operand 0, axis 0)"),
        (owned::reduce_argmax(&counting(&[0]), &[0]).unwrap_err(), "(operand 0, axis 0)"),
    ];
    for (error, ending) in cases {
        assert!(error.to_string().ends_with(ending), "{error}");
    }
    let part = zip((&row,)).unwrap().split(2).unwrap().next().unwrap();
    assert_eq!(part.accumulate(&mut dst, &[], |_, _| ()), Err(ErrorKind::InvalidArgument.into()));
    let r = &row;
    let eight = zip((r, r, r, r, r, r, r, r)).unwrap();
    assert_eq!(eight.accumulate(&mut dst, &[], |_, _| ()), Err(ErrorKind::OperandLimit.into()));
    assert_eq!(dst, row);
}

#[test]
fn an_executor_runs_folds_and_maps() -> Result<(), Error> {
    let table = counting(&[7, 9]);
    let job = || zip((&table,)).unwrap().parallel(threads(3));
    let all = job().fold(Vec::new, |seen, (&x,)| [seen, vec![x]].concat(), |a, b| [a, b].concat());
    assert_eq!(all, table.as_slice());
    assert_eq!(job().map(|(&x,)| x)?, table);
    assert_eq!(job().for_each_ok(|(&x,)| if x == 40.0 { Err(x) } else { Ok(()) }), Err(40.0));
    let turned =
        over(&[2, 2], (view(&[1, 2, 3, 4, 5, 6], &[2, 3]).transpose(), repeated(&1, &[2, 2])));
    assert_eq!(turned?.any_order().map(|(x, y)| x + y)?.as_slice(), [2, 5, 3, 6]);
    Ok(())
}
