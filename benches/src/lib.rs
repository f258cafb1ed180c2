//! triot's benchmarks: the cases, the contenders, and a fair way to time them.

// Each module imports only from those above it.
mod problem;

pub mod cases;

mod answers;

mod triot;

pub mod methods;

mod python;

pub mod field;

pub mod timing;

pub mod targets;
