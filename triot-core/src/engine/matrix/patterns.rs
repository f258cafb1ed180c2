//! Where each operand is at some consecutive visits of a few loops.

#![forbid(unsafe_code)]

use crate::engine::reduce::nest::{Loop, OPERANDS};
use crate::nest::{Listed, Pattern, Table};
use core::ops::Range;

pub struct Patterns<const LEN: usize> {
    pub visits: Range<usize>,
    tables: [(Table<1, LEN>, Listed); OPERANDS],
}

impl<const LEN: usize> Patterns<LEN> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { visits: 0..0, tables: [const { (Table::new(), Listed::NONE) }; OPERANDS] }
    }

    /// Takes 1 to `LEN` visits, for the operands that have a bit in `wanted`.
    pub fn cover(&mut self, loops: &[Loop], wanted: u32, visits: Range<usize>) {
        if visits != self.visits {
            for (k, (table, listed)) in
                self.tables.iter_mut().enumerate().filter(|(k, _)| wanted >> k & 1 == 1)
            {
                *listed = table.list_visits(loops, k, visits.clone());
            }
            self.visits = visits;
        }
    }

    #[inline]
    pub fn of(&self, operand: usize) -> Pattern<'_> {
        let (table, listed) = &self.tables[operand];
        table.pattern(*listed)
    }
}
