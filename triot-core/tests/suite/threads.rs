//! What threads add: stopping, nesting and panics. `properties` checks their results.

use crate::{counting, repeated};
use std::collections::HashSet;
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;
use triot_core::{Workers, over};

#[test]
fn small_jobs_stay_on_the_calling_thread() {
    let caller = thread::current().id();
    let job = over(&[100, 100], ()).unwrap().parallel(Workers::threads(8));
    assert_eq!(
        job.fold(
            || 1,
            |parts, ()| {
                assert_eq!(thread::current().id(), caller);
                parts
            },
            |a, b| a + b
        ),
        1
    );
}

/// Another test's job may have the pool, and then a job stays on its own thread. So try again.
#[test]
fn large_jobs_use_the_threads_asked_for() {
    let threads_used = || {
        let job = over(&[2], ()).unwrap().parallel(Workers::threads(2).grain(1));
        let note = |_, ()| {
            thread::sleep(Duration::from_millis(10));
            HashSet::from([thread::current().id()])
        };
        job.fold(HashSet::new, note, |a, b| &a | &b).len()
    };
    assert!((0..5000).any(|_| threads_used() == 2));
}

#[test]
fn a_kernel_may_wait_for_another_thread_that_asks_for_threads() {
    let (workers, ones) = (|| Workers::all_cores().grain(1), repeated(&1.0, &[1 << 17]));
    over(&[64], ()).unwrap().parallel(workers()).for_each(|()| {
        let sum = thread::scope(|scope| scope.spawn(|| workers().sum(&ones)).join().unwrap());
        assert_eq!(sum, 131072.0);
    });
}

#[test]
fn folds_merge_in_order() {
    let numbers = counting(&[1, 2, 500]);
    let job = over(numbers.shape(), (&numbers,)).unwrap().parallel(Workers::threads(3).grain(7));
    let gathered =
        job.fold(Vec::new, |list, (&x,)| [list, vec![x]].concat(), |a, b| [a, b].concat());
    assert_eq!(gathered, numbers.as_slice());
}

#[test]
fn a_fold_has_the_same_bits_for_any_number_of_threads() {
    static THREE: Workers = Workers::threads(3);
    let numbers = counting(&[700, 500]);
    let sums = [Workers::SERIAL, Workers::threads(2), THREE.grain(0), Workers::threads(99)].map(
        |workers| {
            let job = over(&[500, 700], (numbers.view().transpose(),))
                .unwrap()
                .any_order()
                .parallel(workers);
            job.fold(|| 0.0_f32, |sum, (&x,)| sum + x as f32, |a, b| a + b)
        },
    );
    assert_eq!(sums, [sums[0]; 4]);
    assert!((sums[0] / (349_999.0 * 175_000.0) - 1.0).abs() < 1e-3);
}

/// Without a prompt stop, each of these would run for years.
#[test]
fn a_break_or_a_panic_ends_the_other_parts() {
    let (shape, workers) =
        ([(isize::MAX as usize >> 30).min(1 << 30), 1 << 30], Workers::threads(2));
    let job = || over(&shape, ()).unwrap().parallel(workers);
    let at_the_start =
        |index: &[usize], ()| if index == [0, 100_000] { Break(7) } else { Continue(()) };
    assert_eq!(job().try_enumerate(at_the_start), Break(7));
    let first = AtomicBool::new(true);
    assert_eq!(
        job().try_for_each(|()| if first.swap(false, Relaxed) { Break(8) } else { Continue(()) }),
        Break(8)
    );

    let crowd = over(&shape, ()).unwrap().parallel(Workers::threads(usize::MAX));
    assert_eq!(crowd.try_for_each(|()| Break(9)), Break(9));

    let failing = || job().enumerate(|index, ()| assert!(index != [0, 3_000_000], "on purpose"));
    assert!(catch_unwind(AssertUnwindSafe(failing)).is_err());
    assert_eq!(workers.sum(&repeated(&1.0, &[1 << 20])), 1048576.0);
}

#[test]
fn a_kernel_may_ask_for_threads_while_it_holds_a_lock() {
    let (total, ones) = (Mutex::new(0.0), repeated(&1.0, &[1 << 17]));
    over(&[16], ()).unwrap().parallel(Workers::threads(4).grain(1)).for_each(|()| {
        let mut total = total.lock().unwrap();
        *total += Workers::threads(4).sum(&ones);
    });
    assert_eq!(total.into_inner().unwrap(), f64::from(16 << 17));
}
