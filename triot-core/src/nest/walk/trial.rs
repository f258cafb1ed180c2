//! Finds out how to prefetch, by timing.
//!
//! Whether prefetching pays depends on the processor, on the kernel, and on where the data happens
//! to be. So the ways take turns on a few blocks, and the fastest runs many more until the next
//! trial. The blocks are the same for every way, so no result depends on the clock.

/// How the next block is fetched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// By the hardware alone.
    Unaided,
    /// By the kernel, a line at a time as it goes. Some kernels do not.
    Spread,
    /// By the walker, all at once.
    Burst,
}

const WAYS: [Way; 3] = [Way::Unaided, Way::Spread, Way::Burst];

/// The turns in a trial. Each way counts by the better of its two, so an interrupt does no harm.
const TURNS: usize = 2 * WAYS.len();

/// The timed blocks in a turn. They double from one trial to the next, so that short jobs spend
/// little on trials and long ones decide well.
const FIRST_TURN: usize = 4;
const LONGEST_TURN: usize = 32;

/// The winner runs for as long as so many turns.
const REIGN: usize = 128;

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// A turn's first block, which was fetched in the way of the turn before.
    Changing,
    Timing {
        since: u64,
    },
    Decided,
}

/// The state of the trials in one walk.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trials {
    way: Way,
    phase: Phase,
    /// The blocks until the phase ends.
    left: usize,
    /// The elements since it began.
    elements: usize,
    turn: usize,
    turn_len: usize,
    /// The least time for an element, by each way.
    costs: [u64; WAYS.len()],
}

impl Trials {
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            way: WAYS[0],
            phase: Phase::Changing,
            left: 1,
            elements: 0,
            turn: 0,
            turn_len: FIRST_TURN,
            costs: [u64::MAX; WAYS.len()],
        }
    }

    /// The way for a block of `elements`, which is about to run.
    #[inline(always)]
    pub fn way_for(&mut self, elements: usize, clock: impl FnOnce() -> u64) -> Way {
        if self.left == 0 {
            self.next_phase(clock());
        }
        self.left -= 1;
        self.elements = self.elements.wrapping_add(elements);
        self.way
    }

    /// The current way, and how many of the next `wanted` blocks can run in it as one. They are
    /// counted as run. A burst must come before each block.
    #[inline(always)]
    pub fn join(&mut self, wanted: usize, elements_in_each: usize) -> (Way, usize) {
        let joined = if self.way == Way::Burst { 0 } else { wanted.min(self.left) };
        self.left -= joined;
        self.elements = self.elements.wrapping_add(joined * elements_in_each);
        (self.way, joined)
    }

    #[cold]
    fn next_phase(&mut self, now: u64) {
        let elements = core::mem::take(&mut self.elements).max(1) as u64;
        match self.phase {
            Phase::Changing => {
                (self.phase, self.left) = (Phase::Timing { since: now }, self.turn_len)
            }
            Phase::Timing { since } => {
                let cost = &mut self.costs[self.way as usize];
                *cost = (now.wrapping_sub(since).saturating_mul(1 << 16) / elements).min(*cost);
                self.turn += 1;
                (self.way, self.phase, self.left) = match self.turn {
                    TURNS => (self.winner(), Phase::Decided, REIGN * self.turn_len),
                    turn => (WAYS[turn % WAYS.len()], Phase::Changing, 1),
                };
            }
            Phase::Decided => {
                *self = Self { turn_len: LONGEST_TURN.min(2 * self.turn_len), ..Self::new() };
            }
        }
    }

    /// Prefetching must be clearly faster, since a short turn does not show all that it costs.
    fn winner(&self) -> Way {
        let [unaided, spread, burst] = self.costs;
        match spread.min(burst) {
            best if best >= unaided - unaided / 16 => Way::Unaided,
            best if best == spread => Way::Spread,
            _ => Way::Burst,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The time of `blocks` blocks of uneven size, given each way's time for an element of a block.
    fn time(blocks: usize, cost: impl Fn(usize) -> [u64; 3]) -> u64 {
        let (mut trials, mut now) = (Trials::new(), u64::MAX - 1000);
        let start = now;
        for block in 0..blocks {
            let elements = [500, 500, 60][block % 3];
            let way = trials.way_for(elements, || now);
            now = now.wrapping_add(elements as u64 * cost(block)[way as usize]);
        }
        now.wrapping_sub(start)
    }

    #[test]
    fn a_walk_is_nearly_as_fast_as_its_best_way() {
        for blocks in [340, 1000, 20_000] {
            for costs in [[100, 125, 150], [140, 100, 120], [140, 140, 100]] {
                let best = time(blocks, |_| [100; 3]);
                assert!(time(blocks, |_| costs) * 100 <= best * 103, "{blocks} blocks, {costs:?}");
            }
        }
    }

    #[test]
    fn an_interrupt_or_a_change_of_fortune_misleads_no_walk_for_long() {
        let best = time(400, |_| [100; 3]);
        let interrupted = |block| if block == 3 { [1000; 3] } else { [100, 130, 130] };
        assert!(time(400, interrupted) * 100 <= best * 106);
        let best = time(50_000, |_| [100; 3]);
        let changing = |block| if block < 5000 { [150, 100, 150] } else { [100, 150, 150] };
        assert!(time(50_000, changing) * 100 <= best * 107);
    }

    #[test]
    fn without_a_clock_nothing_is_prefetched_after_the_trial() {
        let mut trials = Trials::new();
        let ways: [Way; 500] = core::array::from_fn(|_| trials.way_for(100, || 0));
        assert!(WAYS.iter().all(|way| ways[..30].contains(way)));
        assert!(ways[30..].iter().all(|&way| way == Way::Unaided));
    }
}
