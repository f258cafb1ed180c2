//! The tests of the core's `layout` and `plan`, which touch no memory. The two modules are compiled
//! here on their own, in a second or so, which lets `make mutants` try hundreds of faults.

#![allow(dead_code, unused_imports, reason = "the rest of the core is not here to use them")]

#[path = "../../../triot-core/src/error.rs"]
mod error;
#[path = "../../../triot-core/src/explanation.rs"]
mod explanation;
#[path = "../../../triot-core/src/fault.rs"]
mod fault;
#[path = "../../../triot-core/src/layout/mod.rs"]
mod layout;
#[path = "../../../triot-core/src/limits.rs"]
mod limits;
#[path = "../../../triot-core/src/plan/mod.rs"]
mod plan;
#[path = "../../../triot-core/src/profile.rs"]
mod profile;

#[cfg(test)]
mod blocks;
#[cfg(test)]
mod indices;
#[cfg(test)]
mod layouts;
#[cfg(test)]
mod overlap;
#[cfg(test)]
mod plans;
