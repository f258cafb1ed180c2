"""Measures what a call site costs a Rust program: machine code, and time to compile.

Usage: footprint.py FOLDER [--publish]. It writes and builds small programs there, with Cargo's
default release profile, and fails if a call site is over its limit.
"""

import subprocess
import sys
import time
from pathlib import Path

from pages import ROOT, fill, processor

# For each kind of call site: its limit in KiB, and its code. NUMBER keeps the sites distinct.
SITES = {
    "copy": (16, "over(shape, (x, y))?.for_each(|(x, y)| *x = y + NUMBER);"),
    "inner product": (
        16,
        "out[0] = over(shape, (&*x, y))?.fold(0.0, |sum, (x, y)| sum + x * y * NUMBER);",
    ),
    "fused update": (
        16,
        "over(shape, (x, y, z))?.for_each(|(x, y, z)| *x += y * *x - z * NUMBER);",
    ),
    "expected index": (
        64,
        """let mut mean = [0.0; 32];
        over(shape, (y,))?.enumerate(|index, (&weight,)| {
            let weight = weight * NUMBER;
            mean.iter_mut().zip(index).for_each(|(mean, &i)| *mean += i as f64 * weight);
        });
        *out = mean;""",
    ),
}

PROGRAM = """#![allow(unused_variables)]
use triot_core::{Error, View, ViewMut, over};
type Site = fn(&[usize], &mut ViewMut<f64>, &View<f64>, &View<f64>, &mut [f64; 32])
    -> Result<(), Error>;
fn main() {
    std::hint::black_box::<&[Site]>(&[SITES]);
}
"""


def build(folder: Path, kinds: list[str]) -> tuple[int, float]:
    """The bytes of code in a program with these call sites, and the seconds that it took."""
    bodies = [SITES[kind][1].replace("NUMBER", f"{number}.5") for number, kind in enumerate(kinds)]
    sites = ",\n".join(f"|shape, x, y, z, out| {{ {body} Ok(()) }}" for body in bodies)
    (folder / "main.rs").write_text(PROGRAM.replace("SITES", sites))
    start = time.perf_counter()
    command = ["cargo", "build", "--quiet", "--release", "--target-dir", "build"]
    subprocess.run(command, cwd=folder, check=True)
    seconds = time.perf_counter() - start
    sections = subprocess.check_output(["size", "-A", folder / "build/release/sites"], text=True)
    text = next(line for line in sections.splitlines() if line.startswith(".text"))
    return int(text.split()[1]), seconds


def main() -> int:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "Cargo.toml").write_text(
        '[package]\nname = "sites"\nedition = "2024"\n[[bin]]\nname = "sites"\npath = "main.rs"\n'
        f'[dependencies]\ntriot-core = {{ path = "{ROOT}/triot-core" }}\n[workspace]\n'
    )
    text, too_large = "| Call site | Code |\n|---|--:|\n", []
    for kind, (limit, _) in SITES.items():
        # The first site also brings in the walker, which later ones share.
        kib = (build(folder, [kind] * 3)[0] - build(folder, [kind])[0]) / 2 / 1024
        text += f"| {kind} | {kib:.1f} KiB |\n"
        too_large += [f"The {kind} is over its limit of {limit} KiB."] * (kib > limit)
    _, seconds = build(folder, list(SITES) * 5)
    text += f"\nTwenty call sites, five of each, build in {seconds:.1f} s on {processor()}.\n"
    print(text, *too_large, sep="\n")
    if "--publish" in sys.argv:
        fill({"footprint": text})
    return int(bool(too_large))


if __name__ == "__main__":
    sys.exit(main())
