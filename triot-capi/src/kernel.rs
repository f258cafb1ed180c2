//! Blocks, and the callbacks that get them.

use crate::library::{TRIOT_MAX_OPERANDS, TRIOT_MAX_RANK};
use crate::status::{Result, TRIOT_ERROR_NULL_POINTER, failure};
use core::ffi::{c_int, c_void};
use core::ptr::null;
use triot_core::__internal::{Block, Flow, Plan};

/// `rows` runs of `len` elements, so that one indirect call pays for many. Neither is ever 0.
///
/// Element `i` of row `r` of operand `k` is at
/// `(char *)data[k] + r * row_stride[k] + i * stride[k]`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct triot_block {
    /// The number of rows.
    pub rows: usize,
    /// The elements in each row.
    pub len: usize,
    /// When enumerating, the length of `index`; otherwise 0.
    pub rank: usize,
    /// When enumerating, the first element's tuple: `i` advances its last axis and `r` the one
    /// before. Otherwise NULL. It is valid until the kernel returns, or the cursor moves.
    pub index: *const usize,
    /// The first element of each operand. Entries beyond the operands are NULL.
    pub data: [*mut c_void; TRIOT_MAX_OPERANDS],
    /// The bytes between elements in a row.
    pub stride: [isize; TRIOT_MAX_OPERANDS],
    /// The bytes between rows.
    pub row_stride: [isize; TRIOT_MAX_OPERANDS],
    /// For the library and its macros alone. The macros read it, so start a block that you fill in
    /// from zeros: `triot_block block = {0};`, or `= {}` in C++.
    pub batch_: *mut c_void,
    /// Likewise.
    pub callee_: usize,
}

/// The part of a block that every caller has room for, whichever header it was compiled with.
pub(crate) const PUBLIC_BYTES: usize = core::mem::offset_of!(triot_block, batch_);

/// Works on one block, and returns 0 to go on or anything else to stop. It may call triot. It must
/// not unwind or `longjmp`. The `TRIOT_KERNEL` macros write one from a single statement.
pub type triot_kernel =
    Option<unsafe extern "C" fn(block: *const triot_block, context: *mut c_void) -> c_int>;

/// Works on one position: `elements[k]` is the element of operand `k`. `index` and `rank` are as in
/// a block. It returns 0 to go on, or anything else to stop.
pub type triot_element_kernel = Option<
    unsafe extern "C" fn(
        elements: *const *mut c_void,
        index: *const usize,
        rank: usize,
        context: *mut c_void,
    ) -> c_int,
>;

/// The context for `triot_per_element`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct triot_element_callback {
    /// Called at each position.
    pub kernel: triot_element_kernel,
    /// Passed to `kernel`.
    pub context: *mut c_void,
}

impl triot_block {
    /// A block of no operands, for [`set`](Self::set) to fill in.
    #[inline(always)]
    pub(crate) fn blank() -> Self {
        // SAFETY: zeros are valid for integers and pointers.
        unsafe { core::mem::zeroed() }
    }

    /// Becomes the first plane of a block of `plan`.
    #[inline(always)]
    pub(crate) fn set<const N: usize>(&mut self, plan: &Plan<N>, block: &Block<N>) {
        (self.rows, self.len) = (block.rows, block.len);
        if plan.order().keeps_tuples() {
            (self.rank, self.index) = (block.index.len(), block.index.as_ptr());
        }
        for k in 0..plan.operands() {
            (self.data[k], self.stride[k], self.row_stride[k]) =
                (block.data[k].cast(), block.stride[k], block.row_stride[k]);
        }
    }
}

/// A kernel that is not NULL.
#[derive(Clone, Copy)]
pub(crate) struct Callback(unsafe extern "C" fn(*const triot_block, *mut c_void) -> c_int);

impl Callback {
    #[inline]
    pub fn new(kernel: triot_kernel) -> Result<Self> {
        kernel.map(Self).ok_or(failure(TRIOT_ERROR_NULL_POINTER))
    }

    /// # Safety
    ///
    /// The kernel must accept this block and this context.
    #[inline(always)]
    pub unsafe fn call(self, block: *const triot_block, context: *mut c_void) -> Flow {
        // SAFETY: the kernel accepts this block and this context.
        if unsafe { self.0(block, context) } == 0 { Flow::Continue(()) } else { Flow::Break(()) }
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0 as usize
    }
}

/// A ready-made kernel that calls a plain function at each position, for where a macro cannot be
/// used. Pass it to any verb, with a `triot_element_callback` as the context. It stops if that is
/// NULL or has no kernel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_per_element(
    block: *const triot_block,
    callback: *mut c_void,
) -> c_int {
    // SAFETY: the pointer is valid or NULL.
    let callback = unsafe { callback.cast::<triot_element_callback>().as_ref() };
    let (false, Some(&triot_element_callback { kernel: Some(kernel), context })) =
        (block.is_null(), callback)
    else {
        return 1;
    };
    let mut copy = triot_block::blank();
    // SAFETY: every block has these bytes.
    unsafe { (&raw mut copy).cast::<u8>().copy_from_nonoverlapping(block.cast(), PUBLIC_BYTES) };
    let block = &copy;
    // Two spare entries in front take the counting at ranks 0 and 1.
    let (mut tuple, rank) = ([0; 2 + TRIOT_MAX_RANK], block.rank.min(TRIOT_MAX_RANK));
    if rank > 0 {
        // SAFETY: the block's index has so many entries.
        tuple[2..2 + rank]
            .copy_from_slice(unsafe { core::slice::from_raw_parts(block.index, rank) });
    }
    let (first_row, first_column) = (tuple[rank], tuple[rank + 1]);
    let operands = block.data.iter().take_while(|data| !data.is_null()).count();
    let mut elements = block.data;
    for r in 0..block.rows {
        tuple[rank] = first_row + r;
        for i in 0..block.len {
            tuple[rank + 1] = first_column + i;
            for (k, element) in elements.iter_mut().enumerate().take(operands) {
                *element = block.data[k].wrapping_byte_offset(
                    r as isize * block.row_stride[k] + i as isize * block.stride[k],
                );
            }
            let index = if block.index.is_null() { null() } else { tuple[2..].as_ptr() };
            // SAFETY: the caller supplied this function and its context.
            match unsafe { kernel(elements.as_ptr(), index, rank, context) } {
                0 => {}
                stop => return stop,
            }
        }
    }
    0
}
