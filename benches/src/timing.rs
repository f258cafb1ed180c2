//! Timing on a noisy machine: the contenders take turns, so that all meet the same noise.

#![forbid(unsafe_code)]

use crate::field::Field;

/// The seconds in one sample, unless a single call takes longer.
const SAMPLE: f64 = 0.002;

/// A contender stops taking turns after so many seconds, once it has `MIN_SAMPLES`.
const BUDGET: f64 = 0.8;
const MIN_SAMPLES: usize = 5;

/// Seconds per call.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub least: f64,
    pub median: f64,
    pub most: f64,
}

/// Takes up to `rounds` samples of each contender.
pub fn race(field: &mut Field, rounds: usize) -> Vec<Summary> {
    let contenders = field.methods.len();
    let calls: Vec<u64> = (0..contenders).map(|number| calls_per_sample(field, number)).collect();
    let mut samples = vec![Vec::new(); contenders];
    for _ in 0..rounds {
        for (number, samples) in samples.iter_mut().enumerate() {
            if samples.len() < MIN_SAMPLES || samples.iter().sum::<f64>() < BUDGET {
                // Each starts from the caches as it leaves them itself, not as the one before did.
                if samples.last().is_none_or(|&seconds| seconds < 0.1) {
                    field.time(number, 1);
                }
                samples.push(field.time(number, calls[number]) / calls[number] as f64);
            }
        }
    }
    let summarise = |mut samples: Vec<f64>| {
        samples.sort_by(f64::total_cmp);
        let [least, median, most] = [0, samples.len() / 2, samples.len() - 1].map(|i| samples[i]);
        Summary { least, median, most }
    };
    samples.into_iter().map(summarise).collect()
}

fn calls_per_sample(field: &mut Field, number: usize) -> u64 {
    (0..).map(|bits| 1 << bits).find(|&calls| field.time(number, calls) >= SAMPLE).unwrap_or(1)
}

pub fn format_seconds(seconds: f64) -> String {
    match seconds {
        1e-3.. => format!("{:.2} ms", seconds * 1e3),
        1e-6.. => format!("{:.2} µs", seconds * 1e6),
        _ => format!("{:.1} ns", seconds * 1e9),
    }
}
