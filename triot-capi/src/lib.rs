//! The C interface of triot, built as `libtriot.a` and `libtriot.so`.
//!
//! This crate checks pointers, converts arguments and calls `triot-core`.
//! The comments on its exports become `include/triot.h`, which is the reference. Its Rust names
//! are no public interface.

#![no_std]
#![allow(non_camel_case_types, reason = "the types have their C names")]
#![allow(
    clippy::missing_safety_doc,
    reason = "all exports share one contract, which the header states at its top"
)]

#[cfg(any(feature = "std", test))]
extern crate std;

// Each module imports only from those above it. The header declares things in this order.
mod status;

mod pointer;

mod library;

mod dtype;

mod view;

mod evidence;

mod explain;

mod view_operations;

mod dlpack;

mod options;

mod schedule;

mod overlap;

mod quick;

mod kernel;

mod batch;

mod request;

mod work;

mod traversal;

mod verbs;

mod sweeps;

mod plan;

mod cursor;

mod stage;

mod semiring;

mod ops;

mod panic;

pub use batch::*;
pub use cursor::*;
pub use dlpack::*;
pub use dtype::*;
pub use evidence::*;
pub use explain::*;
pub use kernel::*;
pub use library::*;
pub use ops::*;
pub use options::*;
pub use overlap::*;
pub use panic::*;
pub use plan::*;
pub use request::*;
pub use semiring::*;
pub use stage::*;
pub use status::*;
pub use sweeps::*;
pub use verbs::*;
pub use view::*;
pub use view_operations::*;
pub use work::*;
