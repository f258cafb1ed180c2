//! Staging, for the bindings of Fortran and Go. No struct here has a field that is a pointer, so Go's
//! memory may hold them.

use crate::library::{TRIOT_MAX_OPERANDS, TRIOT_MAX_RANK};
use crate::plan::{Planned, Stored, triot_plan};
use crate::pointer::Out;
use crate::status::*;
use core::ffi::c_char;
use core::mem::MaybeUninit;
use triot_core::__internal::{STAGE_ROOM, Stage, StageRules, Stretch};

/// For the bindings alone: the bytes of room that a stage works in.
pub const TRIOT_STAGE_ROOM_: usize = 16896;

const _: () = assert!(STAGE_ROOM <= TRIOT_STAGE_ROOM_);

/// For the bindings alone: a plan whose short or strided rows are copied into long dense ones.
#[repr(C)]
pub struct triot_stage_ {
    /// Whether that gains. If not, there are no stretches.
    pub is_staged: bool,
    /// The number of visits.
    pub visits: usize,
    /// The number of operands that are written, which come first.
    pub written: usize,
    /// The address of each operand's first visit.
    pub start: [usize; TRIOT_MAX_OPERANDS],
    /// For the library alone.
    pub opaque: [MaybeUninit<usize>; 1480],
}

/// For the bindings alone: what a language's kernels can take.
#[repr(C)]
pub struct triot_stage_rules_ {
    /// Whether a row may have any stride but 0, or must be dense.
    pub takes_strides: bool,
    /// Whether to copy only what is read.
    pub writes_in_place: bool,
    /// What it costs to start a row, in copies of one element.
    pub row_cost: u32,
    /// The same for a block of rows.
    pub block_cost: u32,
    /// A traversal of fewer visits keeps its own rows, if the kernel can take them.
    pub fewest: usize,
}

/// For the bindings alone: the loops of a plan, from the inside out, for a language that C cannot call
/// cheaply. When enumerating, the first is the last axis.
#[repr(C)]
pub struct triot_loops_ {
    /// The number of loops.
    pub rank: usize,
    /// The length of each.
    pub shape: [usize; TRIOT_MAX_RANK],
    /// For each, the stride of each operand in bytes.
    pub strides: [[isize; TRIOT_MAX_OPERANDS]; TRIOT_MAX_RANK],
}

/// For the bindings alone: consecutive visits that a kernel gets at once, as one row of each operand.
#[repr(C)]
pub struct triot_stretch_ {
    /// The number of visits, or 0 for no stretch.
    pub len: usize,
    /// Whether an operand's row is a copy.
    pub is_buffered: [bool; TRIOT_MAX_OPERANDS],
    /// The bytes to the row: from the room if it is a copy, else from the operand's start.
    pub offsets: [isize; TRIOT_MAX_OPERANDS],
    /// The bytes between its elements.
    pub strides: [isize; TRIOT_MAX_OPERANDS],
    /// The bytes from the operand's start to the stretch's first visit.
    pub homes: [isize; TRIOT_MAX_OPERANDS],
}

/// For the bindings alone. Makes the stage of a plan, and lists its `loops` unless they are NULL. A plan
/// that has moved needs a new stage.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_stage_init_(
    out: *mut triot_stage_,
    loops: *mut triot_loops_,
    plan: *const triot_plan,
    rules: triot_stage_rules_,
) -> triot_status {
    let triot_stage_rules_ { takes_strides, writes_in_place, row_cost, block_cost, fewest } = rules;
    let rules = StageRules { takes_strides, writes_in_place, row_cost, block_cost, fewest };
    // SAFETY: the pointers are valid or NULL, and the stage is written before it is borrowed.
    status_of(|| unsafe {
        let (out, traversal) =
            (Out::new(out)?.address(), &(*Stored::<Planned>::get(plan)?).traversal);
        let build = move |stage: *mut Stage| {
            stage.write(Stage::new());
            (*stage).build(&traversal.plan, traversal.written.into(), rules);
            let nest = (*stage).nest();
            ((*out).is_staged, (*out).visits) = ((*stage).is_staged(), traversal.plan.count());
            (*out).written = traversal.written.into();
            (*out).start = nest.start.map(|start| start.expose_provenance());
            if !loops.is_null() {
                (*loops).rank = nest.loops.len().min(TRIOT_MAX_RANK);
                for (depth, one) in nest.loops.iter().enumerate().take(TRIOT_MAX_RANK) {
                    ((*loops).shape[depth], (*loops).strides[depth]) = (one.len, one.strides);
                }
            }
            Ok(())
        };
        Stored::init(&raw mut (*out).opaque, build).map(drop)
    })
}

/// For the bindings alone. Stores what has been written to `stretch`, which the last call gave, unless its
/// length is 0. Then makes it the first stretch of the visits from `first` up to `end`. `start` has as
/// many entries as the stage's, and says where those operands are now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_stage_next_(
    stretch: *mut triot_stretch_,
    stage: *const triot_stage_,
    first: usize,
    end: usize,
    start: *const *mut c_char,
    room: *mut c_char,
) -> triot_status {
    // SAFETY: the pointers are valid or NULL, and the stretch, the operands and the room are the stage's.
    status_of(|| unsafe {
        let is_given = !(stretch.is_null() || stage.is_null() || start.is_null() || room.is_null());
        ensure(is_given, TRIOT_ERROR_NULL_POINTER)?;
        let stage = &*Stored::<Stage>::get(&raw const (*stage).opaque)?;
        let (start, room) = (&*start.cast(), room.cast());
        let triot_stretch_ { len, is_buffered, offsets, strides, homes } = *stretch;
        stage.store(&Stretch { len, is_buffered, offsets, strides, homes }, start, room);
        let Stretch { len, is_buffered, offsets, strides, homes } =
            stage.fetch(first..end, start, room);
        *stretch = triot_stretch_ { len, is_buffered, offsets, strides, homes };
        Ok(())
    })
}
