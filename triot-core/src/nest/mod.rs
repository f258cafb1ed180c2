//! The one description of loops, and all that triot does with it.
//!
//! A *nest* is a list of loops, innermost first, and an address for each operand to start from. A
//! loop has a length, and for each operand the bytes that one step moves it. One turn of the
//! innermost loop is a *visit*.
//!
//! ```text
//! x[2][3][4] += y[2][3][5]                len    x    y
//!                                  loop 0   4    8    8     a row
//!                                  loop 1   6   32   40     two axes, merged
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Drop, merge, turn and sort loops | [`Nest`] |
//! | Step through them | [`Position`]; for a kernel's outer loops, `fixed` |
//! | List their offsets | [`Table`] |
//! | Copy what they reach | [`copy_block`], [`Pattern::gather`] |
//! | Hand them to a kernel, a [`Block`] at a time | [`Plan`], [`walk`] |
//! | Copy short rows into long ones, for Fortran and Go | [`Stage`] |
//!
//! Only the copies touch memory. All else computes addresses, and never reads through one.

mod block;
mod cut;
mod fixed;
pub(crate) mod gather;
mod loops;
mod offsets;
mod plan;
mod position;
mod stage;
mod walk;

pub use block::{Block, Flow, Kernel, Planes};
pub use cut::part_of;
pub use loops::{Loop, Nest};
pub use plan::{Order, Plan};
pub use position::Position;
pub use stage::{STAGE_ROOM, Stage, StageRules, Stretch};
pub use walk::{Cursor, walk};

pub(crate) use block::{prefetch_ahead, prefetch_bytes};
pub(crate) use cut::Cut;
pub(crate) use gather::copy_block;
pub(crate) use loops::{PerLoop, offset, volume};
pub(crate) use offsets::{Listed, Pattern, Table};
pub(crate) use position::{ALL_LOOPS, PositionIn};
