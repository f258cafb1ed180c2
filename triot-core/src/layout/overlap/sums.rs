//! Whether a sum of bounded multiples can equal a target.
//!
//! The problem is NP-hard, so this is a depth-first search with a work limit, from the largest
//! step down. It prunes by what the smaller steps can still cover, and by their common divisor.

use crate::error::{ErrorKind, Result};
use crate::layout::{append, sort_by_key};
use crate::limits::MAX_RANK;

/// The search nodes that one test may visit: about a millisecond on a desktop processor.
const WORK_LIMIT: usize = 1 << 17;

/// `step` taken from 0 to `steps` times.
#[derive(Clone, Copy)]
struct Term {
    step: usize,
    steps: usize,
    /// The most that the smaller terms and the slack add up to.
    below: usize,
    /// The greatest common divisor of this step and the smaller ones.
    divisor: usize,
    /// How often the search is taking the step now.
    taken: usize,
}

/// All sums of some terms and of any number from 0 to `slack`. The largest must fit `usize`.
pub(super) struct Sums {
    terms: heapless::Vec<Term, { 2 * MAX_RANK }>,
    slack: usize,
    work_left: usize,
}

impl Sums {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { terms: heapless::Vec::new(), slack: 0, work_left: WORK_LIMIT }
    }

    /// Starts another question, which shares the work limit.
    pub(super) fn restart(&mut self, slack: usize) {
        self.terms.clear();
        self.slack = slack;
    }

    pub(super) fn add(&mut self, step: usize, steps: usize) {
        if step > 0 && steps > 0 {
            append(&mut self.terms, Term { step, steps, below: 0, divisor: 0, taken: 0 });
        }
    }

    /// Fails with `Overlap` if some sum equals `target`.
    pub(super) fn check_unreachable(&mut self, target: usize) -> Result<()> {
        self.simplify();
        let (mut level, mut rest) = (self.terms.len(), target);
        loop {
            self.work_left = self.work_left.checked_sub(1).ok_or(ErrorKind::OverlapUndecided)?;
            if rest <= self.slack {
                return Err(ErrorKind::Overlap.into());
            }
            if let Some(term) = self.terms.get_mut(level.wrapping_sub(1))
                && rest % term.divisor <= self.slack
            {
                level -= 1;
                term.taken = term.steps.min(rest / term.step);
                rest -= term.taken * term.step;
                if rest <= term.below {
                    continue;
                }
            }
            loop {
                let Some(term) = self.terms.get_mut(level) else { return Ok(()) };
                if term.taken > 0 && rest + term.step <= term.below {
                    term.taken -= 1;
                    rest += term.step;
                    break;
                }
                rest += term.taken * term.step;
                level += 1;
            }
        }
    }

    /// Sorts the terms, and folds each into a smaller one whose multiples fill its gaps. Views of
    /// one array have many such terms, and each would double the search.
    fn simplify(&mut self) {
        let terms = &mut self.terms[..];
        sort_by_key(terms, |term| term.step);
        let mut kept = 0;
        for next in 0..terms.len() {
            let term = terms[next];
            let fills_gaps = |small: &&mut Term| {
                term.step.is_multiple_of(small.step) && term.step / small.step - 1 <= small.steps
            };
            if term.step - 1 <= self.slack {
                self.slack += term.step * term.steps;
            } else if let Some(small) = terms[..kept].iter_mut().find(fills_gaps) {
                small.steps += term.step / small.step * term.steps;
            } else {
                terms[kept] = term;
                kept += 1;
            }
        }
        self.terms.truncate(kept);
        let (mut below, mut divisor) = (self.slack, 0);
        for term in &mut self.terms {
            divisor = greatest_common_divisor(term.step, divisor);
            (term.below, term.divisor) = (below, divisor);
            below += term.step * term.steps;
        }
    }
}

fn greatest_common_divisor(mut a: usize, mut b: usize) -> usize {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
