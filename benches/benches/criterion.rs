//! The contenders that have targets, under criterion, which tracks each one from change to change.

use criterion::{Criterion, criterion_group, criterion_main};
use std::time::Duration;
use triot_benches::field::Field;
use triot_benches::{cases, targets};

fn named_cases(criterion: &mut Criterion) {
    for case in cases::named() {
        let targets = targets::of(&case.name);
        let mut field = Field::new(&case, |method| {
            targets.iter().any(|target| [target.method, target.rival].contains(&method.name))
        });
        let mut group = criterion.benchmark_group(&case.name);
        group.sample_size(10).warm_up_time(Duration::from_millis(300));
        group.measurement_time(Duration::from_secs(1));
        for (number, method) in field.methods.clone().iter().enumerate() {
            group.bench_function(method.name, |bencher| {
                bencher.iter_custom(|calls| Duration::from_secs_f64(field.time(number, calls)));
            });
        }
        group.finish();
    }
}

criterion_group!(benches, named_cases);
criterion_main!(benches);
