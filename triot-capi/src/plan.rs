//! Plans: traversals that are checked once and run many times.

use crate::dtype::size_and_alignment;
use crate::kernel::triot_kernel;
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{triot_options, with_options};
use crate::overlap::Rule;
use crate::pointer::{Out, list};
use crate::request::{Request, check_verb, triot_verb};
use crate::status::*;
use crate::traversal::Traversal;
use crate::view::{check_address, triot_view};
use crate::work::{Work, triot_merge};
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::null_mut;
use triot_core::__internal::{Footprint, Geometry};
use triot_core::MAX_RANK;

/// A checked traversal. It is a plain value that keeps no pointer to the views it was made from:
/// copy it, and never free it. Several threads may run one plan at once.
#[repr(C)]
pub struct triot_plan {
    /// For the library alone.
    pub opaque: [MaybeUninit<usize>; 400],
}

/// What a `triot_plan` holds.
pub(crate) struct Planned {
    pub traversal: Traversal,
    /// For the addresses that the plan is moved to.
    alignments: [u8; TRIOT_MAX_OPERANDS],
    /// The bytes from each view's first element to where the loops start, which may run backwards.
    origins: [isize; TRIOT_MAX_OPERANDS],
}

/// A value in the caller's storage, with a mark that tells it from zeros or stale bytes.
#[repr(C)]
pub(crate) struct Stored<T> {
    mark: usize,
    value: T,
}

impl<T> Stored<T> {
    /// Differs between plans and cursors.
    const MARK: usize = 0x7472_0000 + size_of::<T>();

    /// # Safety
    ///
    /// `storage` must be NULL or valid. If `build` succeeds, it must have filled in its argument.
    #[inline(always)]
    pub unsafe fn init<S>(
        storage: *mut S,
        build: impl FnOnce(*mut T) -> Result<()>,
    ) -> Result<triot_status> {
        const { assert!(size_of::<Self>() <= size_of::<S>() && align_of::<Self>() <= align_of::<S>()) };
        // SAFETY: the storage is valid, and large enough.
        unsafe {
            let stored = Out::new(storage)?.address().cast::<Self>();
            build(&raw mut (*stored).value)?;
            (*stored).mark = Self::MARK;
        }
        Ok(TRIOT_OK)
    }

    /// # Safety
    ///
    /// `storage` must be NULL or valid, and be of the type that [`init`](Self::init) is used with.
    #[inline(always)]
    pub unsafe fn get<S>(storage: *const S) -> Result<*mut T> {
        // SAFETY: the storage is valid or NULL, and large enough for the mark.
        unsafe {
            let stored = Out::new(storage.cast_mut())?.address().cast::<Self>();
            ensure((*stored).mark == Self::MARK, TRIOT_ERROR_UNINITIALIZED)?;
            Ok(&raw mut (*stored).value)
        }
    }
}

/// Checks a traversal once, as `verb` would. `TRIOT_ANY_ORDER` becomes part of the plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_plan_init(
    out: *mut triot_plan,
    verb: triot_verb,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request::new(verb, (rank, shape), (count, views));
    // SAFETY: the pointers are valid, the views have been checked, and all fields are written.
    unsafe {
        with_options(options, |options| {
            Stored::init(out, |planned: *mut Planned| {
                check_verb(verb)?;
                Traversal::prepare(&raw mut (*planned).traversal, &request, options)?;
                let alignment =
                    |k| size_and_alignment((*views.add(k)).dtype).map(|(_, to)| to as u8);
                (*planned).alignments =
                    core::array::from_fn(|k| if k < count { alignment(k).unwrap_or(1) } else { 1 });
                let plan = &(*planned).traversal.plan;
                let start = plan.start;
                let origin =
                    |k: usize| start[k].addr().wrapping_sub((*views.add(k)).data.addr()) as isize;
                (*planned).origins =
                    core::array::from_fn(|k| if k < count { origin(k) } else { 0 });
                Ok(())
            })
        })
    }
}

/// # Safety
///
/// As for the exports. A fold must have passed its check.
#[inline(never)]
unsafe fn run(plan: *const triot_plan, work: &Work, options: *const triot_options) -> triot_status {
    // SAFETY: the pointers are valid or NULL, and a plan that has its mark has been checked.
    unsafe {
        with_options(options, |options| {
            (*Stored::<Planned>::get(plan)?).traversal.run(work, options)
        })
    }
}

/// Runs a plan, or the part of it that the options name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_plan_run(
    kernel: triot_kernel,
    context: *mut c_void,
    plan: *const triot_plan,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { run(plan, &Work::plain(kernel, context), options) }
}

/// Runs a plan as `triot_fold` does, whatever its verb.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_plan_fold(
    kernel: triot_kernel,
    merge: triot_merge,
    states: *mut c_void,
    state_size: usize,
    state_count: usize,
    plan: *const triot_plan,
    options: *const triot_options,
) -> triot_status {
    let work = Work { kernel, context: states, state_size, state_count };
    // SAFETY: the pointers are valid.
    unsafe { work.fold(merge, options, || run(plan, &work, options)) }
}

/// Moves a plan to other arrays of the same layout. `data[k]` takes the place of the `data` field
/// of view `k`, for each of the plan's `count` operands. Alignment and overlap are checked again.
/// The arrays that the plan writes must be writable, though the pointers are const.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_plan_set_data(
    plan: *mut triot_plan,
    count: usize,
    data: *const *const c_void,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        with_options(options, |options| {
            let Planned { traversal, alignments, origins } = &mut *Stored::get(plan)?;
            ensure(count == traversal.plan.operands(), TRIOT_ERROR_INVALID_ARGUMENT)?;
            let data = list(data, count)?;
            let start = |k: usize| {
                data.get(k).map_or(null_mut(), |first| {
                    first.cast_mut().cast::<u8>().wrapping_offset(origins[k])
                })
            };
            let start = core::array::from_fn(start);
            if traversal.plan.count() > 0 {
                check_moved(traversal, (data, &start), alignments, Rule::new(options))?;
            }
            traversal.plan.move_to(start);
            Ok(TRIOT_OK)
        })
    }
}

fn check_moved(
    traversal: &Traversal,
    (data, start): (&[*const c_void], &[*mut u8; TRIOT_MAX_OPERANDS]),
    alignments: &[u8; TRIOT_MAX_OPERANDS],
    rule: Rule,
) -> Result<()> {
    let (plan, rank) = (&traversal.plan, traversal.plan.loops().len().min(MAX_RANK));
    let shape: [usize; MAX_RANK] = core::array::from_fn(|depth| plan.at(depth).len);
    let strides =
        |k: usize| -> [isize; MAX_RANK] { core::array::from_fn(|depth| plan.at(depth).strides[k]) };
    let footprint = |k: usize| {
        let address = start[k].addr();
        Footprint { address, size: plan.sizes()[k], shape: &shape[..rank], strides: &[] }
    };
    for (k, first) in data.iter().enumerate().take(TRIOT_MAX_OPERANDS) {
        let blame = |failure: Failure| failure.in_operand(k);
        let own = Footprint { strides: &strides(k)[..rank], ..footprint(k) };
        let reach =
            Geometry { shape: own.shape, strides: own.strides, unit: 1, size: own.size }.reach()?;
        ensure(!first.is_null(), TRIOT_ERROR_NULL_POINTER).map_err(blame)?;
        check_address(core::ptr::without_provenance(own.address), reach, alignments[k].into())
            .map_err(blame)?;
        for written in 0..k.min(traversal.written.into()) {
            rule.check_pair(
                &Footprint { strides: &strides(written)[..rank], ..footprint(written) },
                &own,
            )
            .map_err(blame)?;
        }
    }
    Ok(())
}
