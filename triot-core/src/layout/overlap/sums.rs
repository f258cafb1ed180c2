//! Whether a sum of bounded multiples can equal a target.
//!
//! The problem is NP-hard, so this is a depth-first search with a work limit, from the largest
//! step down. It prunes by what the smaller steps can still cover, and by their common divisor.

use crate::error::{ErrorKind, Result};
use crate::layout::{known, set_entry, sort_by_key};
use heapless::VecView;

/// The search nodes that one test may visit: about a millisecond on a desktop processor.
const WORK_LIMIT: usize = 1 << 17;

/// `step` taken from 0 to `steps` times.
#[derive(Clone, Copy)]
pub(super) struct Term {
    step: usize,
    steps: usize,
    /// The greatest common divisor of this step and the smaller ones.
    divisor: usize,
    /// How often the search is taking the step now.
    taken: usize,
}

/// All sums of some terms and of any number from 0 to `slack`. The largest must fit `usize`.
pub(super) struct Sums<'a> {
    terms: &'a mut VecView<Term, u16>,
    slack: usize,
    work_left: usize,
}

impl<'a> Sums<'a> {
    /// `terms` must have room for all that will be added.
    #[inline(always)]
    pub(super) fn new(terms: &'a mut VecView<Term, u16>) -> Self {
        Self { terms, slack: 0, work_left: WORK_LIMIT }
    }

    /// Starts another question, which shares the work limit.
    pub(super) fn restart(&mut self, slack: usize) {
        self.terms.clear();
        self.slack = slack;
    }

    #[inline(never)]
    pub(super) fn add(&mut self, step: usize, steps: usize) {
        if step > 0 && steps > 0 {
            let outcome = self.terms.push(Term { step, steps, divisor: 0, taken: 0 });
            debug_assert!(outcome.is_ok());
        }
    }

    /// Fails with `Overlap` if some sum equals `target`.
    pub(super) fn check_unreachable(&mut self, target: usize) -> Result<()> {
        // The most that the terms under `level` and the slack add up to.
        let mut below = self.simplify();
        let (mut level, mut rest) = (self.terms.len(), target);
        loop {
            self.work_left = self.work_left.checked_sub(1).ok_or(ErrorKind::OverlapUndecided)?;
            if rest <= self.slack {
                return Err(ErrorKind::Overlap.into());
            }
            if let Some(term) = self.terms.get_mut(level.wrapping_sub(1))
                && known(rest.checked_rem(term.divisor)) <= self.slack
            {
                level -= 1;
                below -= term.step * term.steps;
                term.taken = term.steps.min(known(rest.checked_div(term.step)));
                rest -= term.taken * term.step;
                if rest <= below {
                    continue;
                }
            }
            loop {
                let Some(term) = self.terms.get_mut(level) else { return Ok(()) };
                if term.taken > 0 && rest + term.step <= below {
                    term.taken -= 1;
                    rest += term.step;
                    break;
                }
                rest += term.taken * term.step;
                below += term.step * term.steps;
                level += 1;
            }
        }
    }

    /// Sorts the terms, and folds each into a smaller one whose multiples fill its gaps. Views of
    /// one array have many such terms, and each would double the search. Gives the largest sum.
    fn simplify(&mut self) -> usize {
        let terms = &mut self.terms[..];
        sort_by_key(terms, |term| term.step);
        let mut kept = 0;
        for next in 0..terms.len() {
            let Some(&term) = terms.get(next) else { break };
            let times = |small: &Term| known(term.step.checked_div(small.step));
            let fills_gaps = |small: &&mut Term| {
                times(small) * small.step == term.step && times(small) - 1 <= small.steps
            };
            if term.step - 1 <= self.slack {
                self.slack += term.step * term.steps;
            } else if let Some(small) = terms.iter_mut().take(kept).find(fills_gaps) {
                small.steps += times(small) * term.steps;
            } else {
                set_entry(terms, kept, term);
                kept += 1;
            }
        }
        self.terms.truncate(kept);
        let (mut largest, mut divisor) = (self.slack, 0);
        for term in self.terms.iter_mut() {
            divisor = greatest_common_divisor(term.step, divisor);
            term.divisor = divisor;
            largest += term.step * term.steps;
        }
        largest
    }
}

fn greatest_common_divisor(mut a: usize, mut b: usize) -> usize {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

#[cfg(test)]
#[test]
fn terms_that_leave_no_gaps_are_folded() {
    let mut terms = crate::layout::List::<Term, 5>::new();
    let mut sums = Sums::new(&mut terms);
    sums.restart(7);
    for (step, steps) in [(8, 1), (100, 2), (300, 1), (250, 1), (777, 0)] {
        sums.add(step, steps);
    }
    assert_eq!((sums.simplify(), sums.slack), (765, 15));
    let kept = terms.iter().map(|term| (term.step, term.steps, term.divisor));
    assert!(kept.eq([(100, 5, 100), (250, 1, 50)]));
}
