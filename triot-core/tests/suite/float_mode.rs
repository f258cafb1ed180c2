//! Threads that help a job work in its caller's floating-point mode, and then get their own back.

use crate::repeated;
use std::arch::asm;
use std::ffi::c_int;
use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;
use triot_core::{Executor, Tensor, Workers, ops, over};

unsafe extern "C" {
    safe fn fesetround(direction: c_int) -> c_int;
    safe fn fegetround() -> c_int;
    safe fn fetestexcept(flags: c_int) -> c_int;
    safe fn feclearexcept(flags: c_int) -> c_int;
}

const ON_X86: bool = cfg!(any(target_arch = "x86", target_arch = "x86_64"));
const DOWNWARD: c_int = if ON_X86 { 0x400 } else { 0x80_0000 };
const UPWARD: c_int = if ON_X86 { 0x800 } else { 0x40_0000 };
const DIVISION_BY_ZERO: c_int = if ON_X86 { 4 } else { 2 };

fn round_downward() {
    assert_eq!(fesetround(DOWNWARD), 0);
}

fn round_upward() {
    assert_eq!(fesetround(UPWARD), 0);
}

fn flush_to_zero() {
    // SAFETY: this sets the mode of a thread that ends with the test.
    unsafe {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        asm!("stmxcsr [{0}]", "or dword ptr [{0}], 0x8040", "ldmxcsr [{0}]", in(reg) &mut 0_u32);
        #[cfg(target_arch = "aarch64")]
        asm!("mrs {0}, fpcr", "orr {0}, {0}, #0x1000000", "msr fpcr, {0}", out(reg) _);
    }
}

/// What arithmetic shows of this thread's mode.
#[inline(never)]
fn mode() -> (c_int, [u32; 3]) {
    let factors = [(0.1_f32, 3.0), (-0.1, 3.0), (1e-30, 1e-10)];
    (fegetround(), black_box(factors).map(|(a, b): (f32, f32)| (a * b).to_bits()))
}

/// Lends the threads of a pool, which were there before the job and stay after it.
struct Borrowed<'a>(&'a rayon::ThreadPool);

// SAFETY: each part runs once, and the scope waits for all of them.
unsafe impl Executor for Borrowed<'_> {
    fn run(&self, parts: usize, task: &(dyn Fn(usize) + Sync)) {
        self.0.in_place_scope(|scope| (0..parts).for_each(|i| scope.spawn(move |_| task(i))));
    }
}

/// Runs `test` with each kind of workers, on a thread whose mode it may change. The borrowed threads
/// round upward, and must afterwards be as they were.
fn with_each_kind_of_workers(test: impl Fn(Workers) + Sync) {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(3);
    let pool = builder.start_handler(|_| round_upward()).build().unwrap();
    let states = || pool.broadcast(|_| (mode(), fetestexcept(DIVISION_BY_ZERO)));
    let before = states();
    for workers in [Workers::threads(2), Workers::executor(&Borrowed(&pool), 3)] {
        thread::scope(|scope| _ = scope.spawn(|| test(workers)));
    }
    assert_eq!(states(), before);
    let caller = pool.install(|| {
        test(Workers::threads(3));
        rayon::current_thread_index().unwrap()
    });
    assert_eq!(states()[(caller + 1) % 3], before[0]);
    assert_eq!(states()[(caller + 2) % 3], before[0]);
}

/// Runs `work` in a job, on threads other than this one. Another test may have triot's pool, so
/// this tries until a helper comes.
fn on_helpers(workers: Workers, work: impl Fn() + Sync) {
    let (caller, helped) = (thread::current().id(), AtomicBool::new(false));
    assert!((0..5000).any(|_| {
        over(&[6], ()).unwrap().parallel(workers.grain(1)).for_each(|()| {
            if thread::current().id() == caller {
                return thread::sleep(Duration::from_millis(2));
            }
            helped.store(true, Relaxed);
            work();
        });
        helped.load(Relaxed)
    }));
}

#[test]
fn helpers_take_the_callers_mode_for_each_job() {
    with_each_kind_of_workers(|workers| {
        on_helpers(workers, || ());
        for change in [round_downward, flush_to_zero] {
            let before = mode();
            change();
            let callers = mode();
            assert_ne!(callers, before);
            on_helpers(workers, || assert_eq!(mode(), callers));
            assert_eq!(mode(), callers);
        }
    });
}

#[test]
fn built_in_operations_give_the_same_bits_in_any_mode() {
    let shape = [1 << 17];
    with_each_kind_of_workers(|workers| {
        for (change, a, b) in
            [(round_downward as fn(), 0.1_f32, 3.0), (flush_to_zero, 1e-30, 1e-10)]
        {
            change();
            let (a, b) = (repeated(&a, &shape), repeated(&b, &shape));
            let [mut alone, mut shared] = [(); 2].map(|()| Tensor::zeros(&shape).unwrap());
            ops::multiply(&mut alone, &a, &b).unwrap();
            workers.multiply(&mut shared, &a, &b).unwrap();
            let bits = |x: &f32| x.to_bits();
            assert!(alone.as_slice().iter().map(bits).eq(shared.as_slice().iter().map(bits)));
        }
    });
}

#[test]
fn the_caller_gets_the_flags_that_helpers_raise() {
    with_each_kind_of_workers(|workers| {
        feclearexcept(DIVISION_BY_ZERO);
        on_helpers(workers, || ());
        assert_eq!(fetestexcept(DIVISION_BY_ZERO), 0);
        on_helpers(workers, || _ = black_box(1.0 / black_box(0.0_f64)));
        assert_eq!(fetestexcept(DIVISION_BY_ZERO), DIVISION_BY_ZERO);
    });
}

#[test]
fn a_panic_leaves_borrowed_threads_as_they_were() {
    with_each_kind_of_workers(|workers| {
        round_downward();
        flush_to_zero();
        let failing = || on_helpers(workers, || resume_unwind(Box::new(7)));
        assert!(catch_unwind(AssertUnwindSafe(failing)).unwrap_err().is::<i32>());
    });
}
