//! The contenders for one case, ready to run on the same arrays, with their answers checked.

use crate::answers::{digest_of, right_digest, set_up};
use crate::cases::{Case, Task};
use crate::methods::{ALL, BASELINES, Group, Home, Method};
use crate::problem::Problem;
use crate::python::Worker;
use crate::triot::Contender;
use libloading::Library;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;
use triot_core::cpu::{self, Level};

#[derive(Clone, Copy)]
enum Entry {
    Rust(Contender),
    Foreign(unsafe extern "C" fn(*mut Problem) -> f64),
    Python(&'static str),
}

impl Entry {
    #[inline(always)]
    fn call(self, problem: &mut Problem) -> f64 {
        match self {
            Self::Rust(contender) => contender(problem).unwrap(),
            // SAFETY: the contender was written for this task and rank.
            Self::Foreign(contender) => unsafe { contender(problem) },
            Self::Python(_) => unreachable!("it has arrays of its own"),
        }
    }
}

pub struct Field {
    problem: Problem,
    python: Option<Worker>,
    entries: Vec<Entry>,
    best_level: Level,
    pub methods: Vec<Method>,
    /// The methods that are not installed, or that this processor cannot run.
    pub missing: Vec<&'static str>,
}

/// A plug-in from the folder that `TRIOT_PLUGINS` names. It stays loaded, as Go needs.
fn plugin(name: &str) -> Option<&'static Library> {
    let path = match name {
        BASELINES => PathBuf::from(env!("BASELINES")),
        _ => PathBuf::from(std::env::var_os("TRIOT_PLUGINS")?).join(format!("{name}.so")),
    };
    // SAFETY: the plug-ins are this project's own.
    unsafe { Library::new(path) }.ok().map(|library| &*Box::leak(Box::new(library)))
}

fn symbol(library: &Library, prefix: &str, task: Task) -> Option<Entry> {
    // SAFETY: all contenders have this signature.
    let symbol = unsafe { library.get(format!("{prefix}_{}", task.name()).as_bytes()) };
    symbol.ok().map(|symbol| Entry::Foreign(*symbol))
}

impl Field {
    /// Panics if a contender's answer is wrong.
    pub fn new(case: &Case, wanted: impl Fn(&Method) -> bool) -> Self {
        let chosen = || ALL.iter().filter(|method| method.applies_to(case) && wanted(method));
        let needs_python = chosen().any(|method| matches!(method.home, Home::Python(_)));
        let mut field = Self {
            problem: set_up(case),
            python: needs_python.then(|| Worker::start(case)).flatten(),
            entries: Vec::new(),
            best_level: cpu::level(),
            methods: Vec::new(),
            missing: Vec::new(),
        };
        for method in chosen() {
            match field.find(method, case.task) {
                None => field.missing.push(method.name),
                Some(None) => {}
                Some(Some(entry)) => {
                    field.entries.push(entry);
                    field.methods.push(*method);
                }
            }
        }
        field.check_answers(case);
        field
    }

    /// Whether the method is installed, and if so whether it does the task.
    fn find(&self, method: &Method, task: Task) -> Option<Option<Entry>> {
        if method.avx2 && !Level::Avx2.is_supported() {
            return None;
        }
        Some(match method.home {
            Home::Here(contender) => contender(task).map(Entry::Rust),
            Home::Plugin(name, prefix) => {
                let library = plugin(name)?;
                [Task::Copy, Task::Dot, Task::Convolve]
                    .iter()
                    .find_map(|&t| symbol(library, prefix, t))?;
                symbol(library, prefix, task)
            }
            Home::Python(name) => self
                .python
                .as_ref()?
                .methods
                .iter()
                .any(|m| m == name)
                .then_some(Entry::Python(name)),
        })
    }

    fn check_answers(&mut self, case: &Case) {
        let right = right_digest(case);
        let tolerance = if case.task == Task::Filter { 1e-6 } else { 1e-11 } * right.abs();
        for number in 0..self.methods.len() {
            let digest = self.with_settings(number, |field, entry| match entry {
                Entry::Python(name) => field.python.as_mut().unwrap().ask(name, 0),
                _ => digest_of(&mut field.problem, case.task, |problem| entry.call(problem)),
            });
            let Method { name, group, .. } = self.methods[number];
            let is_right = group == Group::Limit || (digest - right).abs() <= tolerance;
            assert!(is_right, "{name} is wrong on {}: {digest}, not {right}", case.name);
        }
    }

    /// The seconds that `calls` calls of a contender take.
    pub fn time(&mut self, number: usize, calls: u64) -> f64 {
        self.with_settings(number, |field, entry| {
            if let Entry::Python(name) = entry {
                return field.python.as_mut().unwrap().ask(name, calls);
            }
            let start = Instant::now();
            for _ in 0..calls {
                black_box(entry.call(black_box(&mut field.problem)));
            }
            start.elapsed().as_secs_f64()
        })
    }

    fn with_settings(&mut self, number: usize, run: impl FnOnce(&mut Self, Entry) -> f64) -> f64 {
        let Method { threads, avx2, .. } = self.methods[number];
        self.problem.threads = threads;
        cpu::set_level(if avx2 { Level::Avx2 } else { self.best_level }).unwrap();
        let result = run(self, self.entries[number]);
        cpu::set_level(self.best_level).unwrap();
        result
    }
}
