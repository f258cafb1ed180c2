"""Turns times into ratios, tables and the plot."""

import csv
import os
import re
import shutil
import subprocess
import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import pages
from contenders import LEVELS, left_out, triot
from families import SEEDED, Family
from families.fixed import named, paper
from race import THREADS, Contender

LOSS = 0.9  # A ratio between this and 1 is within the noise.


class Ratio(NamedTuple):
    speed: float
    case: str
    rival: str


class Result:
    """One case's times, and the speed of each form of triot as a multiple of its rival's."""

    def __init__(self, family: Family, case: str, times: dict[str, float], field: list[Contender]):
        self.family, self.case, self.times = family, case, times
        self.roles = {c.name: c.role for c in field if c.name in times}
        rivals = [name for name, role in self.roles.items() if role == "rival"]
        self.fastest = min(rivals, key=times.__getitem__, default="")
        self.ratios = {
            c.name: Ratio(times[rival] / times[c.name], case, rival)
            for c in field
            if self.roles.get(c.name) == "triot" and (rival := c.against or self.fastest)
        }

    def lines(self, every_time: bool) -> str:
        shown = [
            f"{speed:6.2f}  {self.family.__name__}/{case}: {form} {duration(self.times[form])},"
            f" {rival} {duration(self.times[rival])}\n"
            for form, (speed, case, rival) in self.ratios.items()
        ]
        others = [f"{n} {duration(t)}" for n, t in self.times.items() if n not in self.ratios]
        return "".join(shown) + f"{'':8}{', '.join(others)}\n" * every_time


def duration(seconds: float) -> str:
    unit, scale = (
        ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6) if seconds >= 1e-6 else ("ns", 1e9)
    )
    return f"{float(f'{scale * seconds:.3g}'):g}\N{NO-BREAK SPACE}{unit}"


def table(head: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> str:
    """In Markdown, aligned for a terminal too. The columns after the first `words` hold numbers."""
    cells = [head, *rows]
    widths = [max(3, *(len(row[k]) for row in cells)) for k in range(len(head))]
    rule = ["-" * (width - 1) + "-:"[k >= words] for k, width in enumerate(widths)]
    padded = (
        [f"{cell:{'<>'[k >= words]}{widths[k]}}" for k, cell in enumerate(row)]
        for row in (head, rule, *cells[1:])
    )
    return "".join(f"| {' | '.join(row)} |\n" for row in padded)


def grouped(results: list[Result]) -> dict[tuple[Family, str], list[Ratio]]:
    groups: dict[tuple[Family, str], list[Ratio]] = {}
    for result in results:
        for form, ratio in result.ratios.items():
            groups.setdefault((result.family, form), []).append(ratio)
    return groups


def on_one_thread(results: list[Result]) -> dict[tuple[Family, str], list[Ratio]]:
    return {key: ratios for key, ratios in grouped(results).items() if THREADS not in key[1]}


def mean(ratios: list[Ratio]) -> str:
    return f"{geometric_mean(ratio.speed for ratio in ratios):.2f}" if ratios else ""


def by_family(results: list[Result], describes: bool = False) -> str:
    groups, rows = grouped(results), []
    for (family, form), ratios in on_one_thread(results).items():
        rivals = Counter(re.split(r",| \(", ratio.rival)[0] for ratio in ratios).most_common(3)
        work = [str(family.__doc__)] * describes
        words = family.__name__, *work, form, ", ".join(name for name, _ in rivals)
        numbers = str(len(ratios)), mean(ratios), f"{min(ratios).speed:.2f}"
        rows.append([*words, *numbers, mean(groups.get((family, form + THREADS), []))])
    head = ["Family", *["Work"] * describes, "triot", "Fastest rivals"]
    return table([*head, "Cases", "Mean", "Worst", "Gain from 2 threads"], rows, len(head))


def times_table(results: list[Result]) -> str:
    roles = {name: role for result in results for name, role in result.roles.items()}
    rows = [
        ["triot, " * (roles[name] == "triot") + name]
        + [duration(result.times[name]) if name in result.times else "" for result in results]
        for name in sorted(roles, key=lambda name: roles[name] != "triot")
    ]
    return table(["Method", *(result.case for result in results)], rows)


def named_table(results: list[Result]) -> str:
    forms = ["built-in", "Rust closure", "C macro"]
    rows = [
        [r.case, r.fastest]
        + [duration(r.times[name]) if name in r.times else "" for name in [r.fastest, *forms]]
        for r in results
    ]
    return table(["Case", "Fastest rival", "Its time", *forms], rows, 2)


def losses(results: list[Result]) -> str:
    rows = []
    for (family, form), ratios in on_one_thread(results).items():
        if lost := [ratio for ratio in ratios if ratio.speed < LOSS]:
            speed, case, rival = min(lost)
            counts = f"{len(lost)} of {len(ratios)}"
            rows.append([family.__name__, form, case, rival, f"{speed:.2f}", counts])
    return table(["Family", "triot", "Worst case", "Rival", "Speed", f"Below {LOSS}"], rows, 4)


def headline(results: list[Result]) -> str:
    """For the README: a range for each family."""
    rows = [
        [
            str(family.__doc__),
            form,
            f"{min(ratios).speed:.2f} to {max(ratios).speed:.1f}",
            mean(ratios),
        ]
        for (family, form), ratios in on_one_thread(results).items()
    ]
    about = f"Speed as a multiple of the fastest rival's, on one core of {machine()}:\n\n"
    return about + table(["Work", "triot", "Range", "Mean"], rows, 2)


def machine() -> str:
    return f"{pages.processor()} at level {LEVELS[triot.lib.triot_cpu_level()]}"


def conditions(seed: int, rounds: int) -> str:
    flags = Path(os.environ["TRIOT_PLUGINS"], "flags").read_text().split()
    tools = [
        subprocess.check_output([tool, "--version"], text=True).splitlines()[0]
        for tool in ("rustc", flags[0])
    ]
    tools += [f"{name} {version(name)}" for name in ("numpy", "scipy", "opencv-python-headless")]
    words = (
        f"The figures are from `make compare SEED={seed}`, with up to {rounds} rounds, on"
        f" {machine()}, with {os.cpu_count()} cores. C was compiled with `{' '.join(flags[1:])}`."
        f" The tools were {'; '.join(tools)}."
    ) + f" Left out: {', '.join(sorted(left_out))}." * bool(left_out)
    return textwrap.fill(words, 105, break_on_hyphens=False) + "\n"


def draw(results: list[Result], path: Path) -> None:
    import matplotlib.pyplot as plt  # It is slow to load, and only `make compare` needs it.

    groups = on_one_thread(results)
    figure, axes = plt.subplots(figsize=(9, 1.2 + 0.36 * len(groups)), layout="constrained")
    for row, ratios in enumerate(groups.values()):
        speeds = [ratio.speed for ratio in ratios]
        heights = [row + 0.06 * (k % 7 - 3) for k in range(len(speeds))]
        colours = ["#d55e00" if speed < LOSS else "#0072b2" for speed in speeds]
        axes.scatter(speeds, heights, 14, colours, alpha=0.6, linewidths=0)
        axes.vlines(geometric_mean(speeds), row - 0.35, row + 0.35, "black")
    axes.axvline(1, color="grey", linewidth=1, zorder=0)
    axes.set(xscale="log", title=machine(), ylim=(len(groups) - 0.5, -0.5))
    axes.set_xlabel("Speed as a multiple of the fastest rival's. Dots are cases, bars their mean.")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_yticks(range(len(groups)), [f"{family.__name__}: {form}" for family, form in groups])
    axes.grid(axis="x", which="both", alpha=0.2)
    figure.savefig(path, dpi=100)


def save(results: list[Result], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "times.csv").open("w", newline="") as file:
        rows = [(r.family.__name__, r.case, *entry) for r in results for entry in r.times.items()]
        csv.writer(file).writerows([("family", "case", "contender", "seconds"), *rows])


def write(results: list[Result], seed: int, rounds: int, folder: Path, publish: bool) -> None:
    seeded = [result for result in results if result.family in SEEDED]
    blocks = {
        "headline": headline(seeded),
        "families": by_family(seeded, describes=True),
        "paper": times_table([result for result in results if result.family is paper]),
        "named": named_table([result for result in results if result.family is named]),
        "conditions": conditions(seed, rounds),
        "losses": losses(seeded),
    }
    (folder / "tables.md").write_text("\n".join(blocks.values()))
    draw(seeded or results, folder / "families.png")
    print(f"The tables and the plot are in {folder}.")
    if publish:
        pages.fill(blocks)
        shutil.copy(folder / "families.png", pages.ROOT / "docs/plots")
