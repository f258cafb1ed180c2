//! Runs a kernel over several N-dimensional arrays of different shapes, whose rank is known only
//! at run time. It needs no heap, and is usually faster than nested loops written for one rank.
//!
//! ```
//! use triot_core::{View, ViewMut, ops, over};
//!
//! let (small, large) = (vec![2, 2], vec![2, 3]); // any rank, chosen at run time
//! let (mut xs, ys) = (vec![1.0; 4], vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
//! let mut x = ViewMut::new(&mut xs, &small)?;
//! let y = View::new(&ys, &large)?;
//!
//! over(&small, (&mut x, &y))?.for_each(|(x, y)| *x += y * *x);
//! assert_eq!(ops::sum(&x), 16.0);
//! # Ok::<(), triot_core::Error>(())
//! ```
//!
//! - [`View`] and [`ViewMut`] describe arrays in borrowed memory. `Tensor` owns its elements.
//! - [`zip`] and [`over`] run a closure on the elements of up to eight of them, and [`lanes`] on
//!   whole lanes along an axis.
//! - [`ops`] has the common operations ready-made: copies, sums, marginals and convolution.
//! - [`Workers`] puts either on several threads.
//!
//! The method is that of Florian Heyl and Oliver Serang, "TRIOT: Faster tensor manipulation in
//! C++11": look the rank up once, then run loops that were compiled for that rank.
//!
//! The features are `std` (default), `alloc` for `Tensor`, `rayon` for threads, `fft` for fast
//! convolution with large kernels, and `ndarray` for conversions to and from that crate.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each module imports only from those above it.
mod profile;

mod limits;

mod fault;

mod explanation;

mod error;

mod layout;

mod view;

pub mod cpu;

mod nest;

mod workers;

mod traversal;

mod element;

mod engine;

pub mod ops;

#[cfg(doctest)]
mod compile_fail;

pub use error::{Error, ErrorKind};
pub use layout::{Shape, Window, common_shape, index};
pub use limits::{MAX_OPERANDS, MAX_RANK};
pub use traversal::{
    Iter, Lane, LaneIter, Lanes, Operand, Operands, Parallel, ParallelLanes, Split, Traversal,
    lanes, over, zip,
};
#[cfg(feature = "alloc")]
pub use view::Tensor;
pub use view::{AsView, AsViewMut, View, ViewMut};
pub use workers::{Executor, Workers};

/// The untyped engine, for `triot-capi` alone. It may change in any release.
#[doc(hidden)]
pub mod __internal {
    pub use crate::error::{details, message};
    pub use crate::explanation::{BROADCAST_HINT, Words, broadcast_would_help};
    pub use crate::fault::{broken, halt, known, set_hook};
    pub use crate::layout::overlap::Footprint;
    pub use crate::layout::{
        Geometry, Layout, RawView, Reach, check_operands, intersect, start_in_other,
    };
    pub use crate::limits::TYPES;
    pub use crate::nest::{Block, Cursor, Flow, Order, Plan, Position, part_of, walk};
    pub use crate::nest::{STAGE_ROOM, Stage, StageRules, Stretch};
    pub mod ops {
        pub use crate::ops::for_c::*;
    }
    pub use crate::profile::{SMALL, in_own_frame};
    pub use crate::traversal::sweep::Sweep;
    pub use crate::view::{Input, Output, Plain};
    pub use crate::workers::{Parts, Task, parts_for};
}
