//! The benchmark's cases under criterion, which tracks each contender from change to change.
//!
//! `TRIOT_BENCH` holds the command that starts `bench.py --serve`, which does the timing.

#![forbid(unsafe_code)]

use criterion::Criterion;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let command = std::env::var("TRIOT_BENCH").map_err(|_| "run this by `make criterion`")?;
    let mut server = Command::new("sh")
        .args(["-fc", &command])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut requests = server.stdin.take().expect("it is piped");
    let mut replies = BufReader::new(server.stdout.take().expect("it is piped")).lines();
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(10_000)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();

    while let Some(name) = replies.next() {
        criterion.bench_function(&name?, |bencher| {
            bencher.iter_custom(|calls| {
                writeln!(requests, "{calls}").expect("the server has ended");
                let seconds = replies.next().and_then(|line| line.ok()?.parse().ok());
                Duration::from_secs_f64(seconds.expect("the server gave no time"))
            });
        });
        writeln!(requests)?;
    }
    criterion.final_summary();
    if server.wait()?.success() { Ok(()) } else { Err("the benchmark has failed".into()) }
}
