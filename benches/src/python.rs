//! The other end of `plugins/numpy_worker.py`.

#![forbid(unsafe_code)]

use crate::cases::Case;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Worker {
    child: Child,
    replies: BufReader<ChildStdout>,
    pub methods: Vec<String>,
}

impl Worker {
    /// Starts the interpreter that `TRIOT_PYTHON` names, if that is set and works.
    pub fn start(case: &Case) -> Option<Self> {
        let shapes = case.shapes.iter().map(|shape| match shape.len() {
            0 => "-".into(),
            _ => Vec::from_iter(shape.iter().map(usize::to_string)).join("x"),
        });
        let mut child = Command::new(std::env::var_os("TRIOT_PYTHON")?)
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/plugins/numpy_worker.py"))
            .arg(case.task.name())
            .args(shapes)
            // One thread and ordinary pages, as all the others have.
            .envs([("NUMPY_MADVISE_HUGEPAGE", "0"), ("OPENBLAS_NUM_THREADS", "1")])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .ok()?;
        let replies = BufReader::new(child.stdout.take()?);
        let mut worker = Self { child, replies, methods: Vec::new() };
        worker.methods = worker.reply().split_whitespace().map(String::from).collect();
        (!worker.methods.is_empty()).then_some(worker)
    }

    /// The seconds that `calls` calls take, or with 0 the digest of the result.
    pub fn ask(&mut self, method: &str, calls: u64) -> f64 {
        writeln!(self.child.stdin.as_ref().unwrap(), "{method} {calls}").unwrap();
        self.reply().trim().parse().expect("the Python worker has failed")
    }

    fn reply(&mut self) -> String {
        let mut line = String::new();
        self.replies.read_line(&mut line).unwrap();
        line
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.child.wait();
    }
}
