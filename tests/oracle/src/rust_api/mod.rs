//! Scenarios for the safe Rust interface.

mod operations;
mod sweep;
mod traversal;
mod views;

pub use operations::call;
pub use sweep::sweep;
pub use traversal::traversal;
pub use views::{view_chain, wild_view};

use crate::case::{Case, Crew, Family};
use crate::choices::Choices;
use triot_core::{Executor, Workers};

pub struct Backwards;

// SAFETY: each part runs once, on the calling thread.
unsafe impl Executor for Backwards {
    fn run(&self, parts: usize, task: &(dyn Fn(usize) + Sync)) {
        (0..parts).rev().for_each(task);
    }
}

fn workers(crew: Crew) -> Workers<'static> {
    match crew {
        Crew::Alone => Workers::SERIAL,
        Crew::Threads(threads) => Workers::threads(threads).grain(1),
        Crew::Backwards(parts) => Workers::executor(&Backwards, parts).grain(1),
    }
}

/// Any of the scenarios.
pub fn anything(c: &mut Choices) {
    let family = c.pick(Family::ALL);
    let dtype = c.pick(family.dtypes());
    let array = match c.below(6) {
        0 => return Case::random(c, family).check(call),
        1 => return traversal(c),
        4 => return crate::contraction::any_text(c),
        5 => return sweep(c),
        2 => Some(view_chain(c, dtype)),
        _ => wild_view(c, dtype),
    };
    if let Some(array) = array.filter(|array| array.is_small(c)) {
        Case::around(c, family, array).check(call);
    }
}
