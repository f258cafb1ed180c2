//! The options that traversals and built-in operations share.

use crate::schedule::Schedule;
use crate::status::*;
use core::ffi::c_void;
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr::{NonNull, null_mut};
use triot_core::__internal::{in_own_frame, part_of};
#[cfg(feature = "rayon")]
use triot_core::Workers;

/// In `triot_options.flags`: the kernel accepts any order, so triot may reorder, flip and tile the
/// axes. That is much faster when the operands are not row-major. Enumeration ignores it.
pub const TRIOT_ANY_ORDER: u32 = 1;
/// In `triot_options.flags`: where the overlap test reaches its work limit, go on. The caller then
/// vouches that there is no harmful overlap.
pub const TRIOT_ALLOW_UNDECIDED_OVERLAP: u32 = 2;
/// In `triot_options.flags`: a sum-product convolution may allocate and use an FFT where that is
/// faster. Its error is then relative to the norms of the two inputs, not to each result. A build without an FFT
/// accepts the flag and works directly.
pub const TRIOT_ALLOW_FFT: u32 = 4;

/// For `triot_options.threads`: one for each core that the calling thread may use. An executor
/// gets up to 64 parts.
pub const TRIOT_ALL_CORES: u32 = 0x7fff_ffff;

/// The fields that every caller has. Those that are added after them keep their defaults for a
/// caller who was compiled without.
const LEAST_SIZE: usize = core::mem::offset_of!(triot_options, error) + size_of::<usize>();

/// One part of a job, for an executor to call.
pub type triot_task = Option<unsafe extern "C" fn(job: *mut c_void, part: usize)>;

/// A scheduler of the caller's own. It must call `task(job, i)` exactly once for each `i` below
/// `parts`, in any order and on any threads, and return when all those calls have returned.
pub type triot_executor = Option<
    unsafe extern "C" fn(task: triot_task, job: *mut c_void, parts: usize, context: *mut c_void),
>;

/// Start from `TRIOT_OPTIONS_INIT`, or pass NULL for the defaults. Later releases may add fields
/// at the end.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct triot_options {
    /// The size of this struct, as the caller was compiled.
    pub size: usize,
    /// Any of `TRIOT_ANY_ORDER`, `TRIOT_ALLOW_UNDECIDED_OVERLAP` and `TRIOT_ALLOW_FFT`, or 0.
    pub flags: u32,
    /// The most threads to use, the calling one included; 0 counts as 1. With more, a kernel is
    /// called from several at once, with the same context. Built-in operations give the same bits
    /// for any number. On x86 and AArch64 all work in the calling thread's floating-point mode.
    /// Where threads cannot be had, the calling one does all the work.
    pub threads: u32,
    /// The fewest elements that are worth a thread, or 0 for the default of 32768. That suits
    /// cheap kernels; lower it for costly ones.
    pub grain: usize,
    /// If not NULL, runs the parts in place of triot's own threads. It gets at most `threads`
    /// parts at a time, so set that too.
    pub executor: triot_executor,
    /// Passed to `executor`.
    pub executor_context: *mut c_void,
    /// Visit only this part of a traversal, counting from 0.
    pub part: usize,
    /// The number of such parts; 0 counts as 1. They are disjoint, cover everything, and differ by
    /// one visit at most. Index tuples are those of the whole. Built-in operations take only 1.
    pub parts: usize,
    /// If not NULL, gets the details when the call returns an error.
    pub error: *mut triot_error,
}

/// Gives triot's own threads at least `bytes` of stack in all calls that start later, from any
/// thread. With 0 they have the default: as much as the platform gives the main thread or a new one,
/// and at least 8 MiB. If the system refuses that much, the calling thread does all the work. The
/// threads of an executor are not affected.
#[unsafe(no_mangle)]
pub extern "C" fn triot_set_thread_stack_size(bytes: usize) {
    #[cfg(feature = "rayon")]
    Workers::set_thread_stack_size(bytes);
    #[cfg(not(feature = "rayon"))]
    let _ = bytes;
}

impl triot_options {
    /// What `TRIOT_OPTIONS_INIT` is in C.
    ///
    /// cbindgen:ignore
    pub const INIT: Self = Self {
        size: size_of::<Self>(),
        flags: 0,
        threads: 1,
        grain: 0,
        executor: None,
        executor_context: null_mut(),
        part: 0,
        parts: 1,
        error: null_mut(),
    };
}

/// Checked options, which are still the caller's: a small stack has no room for a copy. A kernel
/// or an executor may change them, so a call reads all that it needs before it runs either.
#[derive(Clone, Copy)]
pub(crate) struct Options<'call>(NonNull<triot_options>, PhantomData<&'call ()>);

impl Options<'_> {
    #[inline(always)]
    pub fn get(self) -> triot_options {
        // SAFETY: `with_options` lends only those that have all our fields, for as long as they last.
        unsafe { self.0.read() }
    }

    #[inline]
    pub fn has(self, flag: u32) -> bool {
        self.get().flags & flag != 0
    }

    #[inline(always)]
    pub fn schedule(self) -> Schedule {
        let triot_options { threads, grain, executor, executor_context, .. } = self.get();
        Schedule { threads, grain, executor, executor_context }
    }

    /// The visits to make, of `count` in all.
    #[inline]
    pub fn range(self, count: usize) -> Range<usize> {
        let triot_options { part, parts, .. } = self.get();
        part_of(&(0..count), part, parts.max(1))
    }

    #[inline(always)]
    fn are_valid(self) -> bool {
        let triot_options { flags, part, parts, .. } = self.get();
        let known_flags = TRIOT_ANY_ORDER | TRIOT_ALLOW_UNDECIDED_OVERLAP | TRIOT_ALLOW_FFT;
        flags & !known_flags == 0 && part < parts.max(1)
    }
}

/// Runs the body of an export with its checked options, and reports its error there.
///
/// # Safety
///
/// `options` must be NULL, or valid for as many bytes as it says.
#[inline(always)]
pub(crate) unsafe fn with_options(
    options: *const triot_options,
    body: impl FnOnce(Options) -> Result<triot_status>,
) -> triot_status {
    // SAFETY: the options are valid or NULL.
    let (options, place) = in_own_frame(
        #[inline(always)]
        move || unsafe { load(options) },
    );
    let outcome = options.ok_or(failure(TRIOT_ERROR_INVALID_OPTIONS)).and_then(body);
    // SAFETY: the place for details is valid or NULL.
    outcome.unwrap_or_else(|failure| unsafe { report(failure, place) })
}

/// The options if they are valid, and the place for an error's details.
///
/// # Safety
///
/// As for [`with_options`].
#[inline(always)]
unsafe fn load<'a>(options: *const triot_options) -> (Option<Options<'a>>, *mut triot_error) {
    // What a later release has added beyond our fields is ignored. Anything that must not be will
    // come with a new flag.
    const { assert!(LEAST_SIZE == size_of::<triot_options>(), "read only what the caller has") };
    let Some(given) = NonNull::new(options.cast_mut()) else {
        return (
            Some(Options(NonNull::from(const { &triot_options::INIT }), PhantomData)),
            null_mut(),
        );
    };
    // SAFETY: the size comes first, and vouches for the rest.
    if unsafe { (*options).size } < LEAST_SIZE {
        return (None, null_mut());
    }
    let options = Options(given, PhantomData);
    let place = options.get().error;
    if options.are_valid() { (Some(options), place) } else { (None, place) }
}

/// # Safety
///
/// `place` must be valid or NULL.
#[cold]
#[inline(never)]
unsafe fn report(failure: Failure, place: *mut triot_error) -> triot_status {
    if !place.is_null() {
        // SAFETY: the place for details is valid.
        unsafe { place.write(failure.details()) };
    }
    failure.status()
}
