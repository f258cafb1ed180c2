//! One call of a kernel over lanes, or of an accumulation, for either interface to make.

#![forbid(unsafe_code)]

mod draw;
mod kernel;
mod naive;

pub use kernel::{Kernel, mix, stored};

use crate::array::Array;
use crate::case::Crew;
use triot_core::ErrorKind;

/// The interfaces differ in what they accept and promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Three operands, of which lanes write two and an accumulation one.
    Rust,
    C,
}

#[derive(Debug)]
pub enum Along {
    Lanes(usize),
    /// Visits `shape`, which in C is that of the first source.
    Accumulation {
        axes: Vec<usize>,
        shape: Vec<usize>,
    },
}

#[derive(Debug)]
pub struct Sweep {
    pub language: Language,
    pub along: Along,
    /// Of `u32` and `u64` in turn, but the last is of `u16`.
    pub arrays: Vec<Array>,
    /// So many of the arrays, which come first.
    pub written: usize,
    pub any_order: bool,
    pub crew: Crew,
    /// C makes a call for each.
    pub parts: usize,
}

pub type Interface = fn(&mut Sweep, &Kernel) -> Result<(), ErrorKind>;

/// Every operand's whole buffer, gaps included.
type Contents = Vec<Vec<u32>>;

impl Sweep {
    /// Checks the outcome, and all that was written, which after an error is nothing.
    pub fn check(&mut self, interface: Interface) {
        let is_serial = matches!(self.crew, Crew::Alone) && self.parts == 1;
        let is_lanes = matches!(self.along, Along::Lanes(_));
        // C promises an accumulation's order only for each element of a destination.
        let numbers_calls =
            is_serial && !self.any_order && (is_lanes || self.language == Language::Rust);
        let [kernel, model] = [(); 2].map(|()| Kernel::new(numbers_calls, self.any_order));
        let (faults, mut wanted) = (self.faults(), self.contents());
        if faults.is_empty() {
            self.run_naively(&model, &mut wanted);
        }
        match interface(self, &kernel) {
            Ok(()) => assert!(faults.is_empty(), "{faults:?} went unnoticed in {self:?}"),
            Err(kind) => assert!(faults.contains(&kind), "{kind:?}, not {faults:?}, in {self:?}"),
        }
        assert!(self.contents() == wanted, "wrong contents in {self:?}");
        assert_eq!(kernel.digest(), model.digest(), "wrong lanes in {self:?}");
        if faults.is_empty() && self.any_order && !is_lanes && !is_serial {
            self.check_reproducible(interface, &wanted);
        }
    }

    /// The order of the terms is triot's to choose, but may not depend on who does the work.
    fn check_reproducible(&mut self, interface: Interface, start: &Contents) {
        let crews = [(Crew::Alone, 1), (self.crew, self.parts)];
        let [alone, shared] = crews.map(|crew| {
            (self.crew, self.parts) = crew;
            for (array, values) in self.arrays.iter_mut().zip(start).take(self.written) {
                values.iter().enumerate().for_each(|(at, &value)| array.set(at, value.into()));
            }
            assert_eq!(interface(self, &Kernel::new(false, false)), Ok(()), "{self:?}");
            self.contents()
        });
        assert!(alone == shared, "the order depends on the workers in {self:?}");
    }

    fn contents(&self) -> Contents {
        let of = |array: &Array| (0..array.buffer_len()).map(|at| array.get(at) as u32).collect();
        self.arrays.iter().map(of).collect()
    }
}
