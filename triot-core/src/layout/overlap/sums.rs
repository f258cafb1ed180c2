//! Whether a sum of bounded multiples can equal a target.
//!
//! The problem is NP-hard, so this is a depth-first search with a work limit, from the largest
//! step down. It prunes by what the smaller steps can still cover, and by their common divisor.

use crate::error::ErrorKind;
use crate::layout::{known, set_entry};
use heapless::VecView;

/// The search nodes that one test may visit: about a millisecond on a desktop processor.
const WORK_LIMIT: usize = 1 << 17;

/// `step` taken from 0 to `steps` times.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub step: usize,
    pub steps: usize,
    /// The greatest common divisor of this step and the smaller ones.
    divisor: usize,
    /// How often the search is taking the step now.
    taken: usize,
}

/// Terms from the smallest step up.
pub(super) type Terms = VecView<Term, u16>;

/// Puts a term in its place, unless it has no steps. There must be room.
#[inline(never)]
pub(super) fn add(terms: &mut Terms, step: usize, steps: usize) {
    let mut term = Term { step, steps, divisor: 0, taken: 0 };
    if steps > 0 {
        for other in terms.iter_mut() {
            if other.step > term.step {
                (term.step, other.step) = (other.step, term.step);
                (term.steps, other.steps) = (other.steps, term.steps);
            }
        }
        known(terms.push(term).ok());
    }
}

/// Questions that share one work limit.
pub(super) struct Search {
    work_left: usize,
}

impl Search {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { work_left: WORK_LIMIT }
    }

    /// Fails with `Overlap` if some sum of the terms and of any number from 0 to `slack` equals
    /// `target`. The largest must fit `usize`. The terms are left in some other form.
    #[inline(never)]
    pub(super) fn check_unreachable(
        &mut self,
        terms: &mut Terms,
        mut slack: usize,
        target: usize,
    ) -> Result<(), ErrorKind> {
        // `below` is the most that the terms under `level` and the slack add up to.
        let (terms, mut below) = simplify(terms, &mut slack);
        let (mut level, mut rest) = (terms.len(), target);
        loop {
            self.work_left = self.work_left.checked_sub(1).ok_or(ErrorKind::OverlapUndecided)?;
            if rest <= slack {
                return Err(ErrorKind::Overlap);
            }
            if let Some(term) = terms.get_mut(level.wrapping_sub(1))
                && rest % term.divisor.max(1) <= slack
            {
                level -= 1;
                below -= term.step * term.steps;
                term.taken = term.steps.min(rest / term.step.max(1));
                rest -= term.taken * term.step;
                if rest <= below {
                    continue;
                }
            }
            loop {
                let Some(term) = terms.get_mut(level) else { return Ok(()) };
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
}

/// Folds each term into the slack, or into a smaller one, if the multiples of that fill its gaps.
/// Views of one array have many such terms, and each would double the search. Gives the terms that
/// are left, and the largest sum.
#[inline(always)]
fn simplify<'a>(terms: &'a mut [Term], slack: &mut usize) -> (&'a mut [Term], usize) {
    let (mut kept, mut largest, mut divisor) = (0, *slack, 0);
    'terms: for next in 0..terms.len() {
        let Term { step, steps, .. } = terms[next];
        largest += step * steps;
        if step.saturating_sub(1) <= *slack {
            *slack += step * steps;
            continue;
        }
        for small in known(terms.get_mut(..kept)) {
            let times = step / small.step.max(1);
            if times * small.step == step && times - 1 <= small.steps {
                small.steps += times * steps;
                continue 'terms;
            }
        }
        divisor = greatest_common_divisor(step, divisor);
        set_entry(terms, kept, Term { step, steps, divisor, taken: 0 });
        kept += 1;
    }
    (known(terms.get_mut(..kept)), largest)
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
    for (step, steps) in [(8, 1), (100, 2), (300, 1), (250, 1), (777, 0)] {
        add(&mut terms, step, steps);
    }
    let mut slack = 7;
    let (kept, largest) = simplify(&mut terms, &mut slack);
    assert_eq!((largest, slack), (765, 15));
    let kept = kept.iter().map(|term| (term.step, term.steps, term.divisor));
    assert!(kept.eq([(100, 5, 100), (250, 1, 50)]));
}
